"""Saving, and the ways out when a save is refused."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from kunyedesk.marc import formats
from kunyedesk.messages import Message, UserError
from kunyedesk.store.files.document import ChangedOnDisk
from kunyedesk.store.files.writing import Refused, WouldLose
from kunyedesk.ui.desk import Desk
from kunyedesk.ui.dialogs.files import ask_to_save

_Way = tuple[Message, Callable[[], object]]


class Saving:
    def __init__(self, window: QWidget, desk: Desk, reload: Callable[[], object]) -> None:
        self._window = window
        self._desk = desk
        self._reload = reload

    def save(self) -> bool:
        path = self._desk.document.path
        return self._save_to(path) if path else self.save_as()

    def save_as(self, extension: str = ".mrc") -> bool:
        path = ask_to_save(self._window, self._desk, extension)
        return path is not None and self._save_to(path)

    def _save_to(self, path: Path, **agreed: bool) -> bool:
        desk = self._desk
        try:
            count = desk.document.save(path, **agreed)
        except UserError as error:
            ways = self._ways_out(error, partial(self._save_to, path, **agreed))
            desk.notice(Message("Not saved; your work is still here. {cause}", cause=error.message), *ways)
            return False
        desk.keep(desk.settings.with_recent(path.absolute()))
        desk.saved.emit()
        desk.told.emit(Message("Saved {name}. Records: {count}", count=count, name=path.name))
        if desk.unread:
            desk.notice(
                Message("Saved, apart from MARC text that cannot be read yet. It is still in the editor."),
                (Message("Show it"), partial(desk.go_to, next(iter(desk.unread)))),
            )
        return True

    def _ways_out(self, error: UserError, again: Callable[..., bool]) -> list[_Way]:
        elsewhere = (Message("Save as…"), self.save_as)
        match error:
            case ChangedOnDisk():
                overwrite = (Message("Overwrite it"), partial(again, overwrite=True))
                return [elsewhere, overwrite, (Message("Reload it"), self._reload)]
            case WouldLose():
                lose = (Message("Save without those bytes"), partial(again, lose=True))
                return [elsewhere if error.key is None else self._way_to(error.key), lose]
            case Refused(cause=formats.Unencodable()):
                convert = (Message("Convert the whole file to UTF-8"), partial(again, convert=True))
                return [self._way_to(error.key), convert]
            case Refused(cause=formats.Oversize()):
                return [self._way_to(error.key), (Message("Save as MARCXML…"), partial(self.save_as, ".xml"))]
            case Refused():
                return [self._way_to(error.key), elsewhere]
        return [elsewhere]

    def _way_to(self, key: int) -> _Way:
        return Message("Show that record"), lambda: self._desk.go_to(key) if key in self._desk.catalogue else None
