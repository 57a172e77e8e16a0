"""What the window's views share: the open document, the record at hand and the settings."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from datetime import datetime
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from kunyedesk.cataloguing.new_records import as_new
from kunyedesk.marc.record import Record
from kunyedesk.messages import Message, Translator, UserError
from kunyedesk.store.catalogue import Catalogue, Change
from kunyedesk.store.document import Document
from kunyedesk.store.home import Home
from kunyedesk.store.settings import Settings, SettingsFile


class Notice(NamedTuple):
    """Something that the user should know, and what they can do about it."""

    message: Message
    actions: tuple[tuple[Message, Callable[[], object]], ...] = ()


class Desk(QObject):
    opened = Signal()  # another document
    changed = Signal(Change)
    moved = Signal()  # another record is at hand, or none
    edited = Signal()  # the record at hand has changed
    saved = Signal()
    configured = Signal()
    noticed = Signal(object)  # a Notice, which stays until it is closed
    told = Signal(Message)  # a passing word for the status bar

    def __init__(self, home: Home, language: str | None = None) -> None:
        super().__init__()
        self.home = home
        self.settings_file = SettingsFile(home.settings)
        self.say = Translator(language or self.settings.interface_language)
        self.key: int | None = None
        self.record = Record("")
        self.unread: dict[int, str] = {}  # MARC text that was typed for a record but cannot be read yet
        self.document = Document()
        self.catalogue.watch(self._follow)

    @property
    def settings(self) -> Settings:
        return self.settings_file.current

    @property
    def catalogue(self) -> Catalogue:
        return self.document.catalogue

    @property
    def key_is_new(self) -> bool:
        return self.key is not None and self.catalogue.is_new(self.key)

    @property
    def modified(self) -> bool:
        return self.catalogue.modified or bool(self.unread)

    def configure(self, **changes: Any) -> None:
        """Change settings that the views show."""
        self.keep(replace(self.settings, **changes))
        if "language" in changes:
            self.say = Translator(self.settings.interface_language)
        self.configured.emit()

    def keep(self, settings: Settings) -> None:
        try:
            self.settings_file.save(settings)
        except UserError as error:
            self.told.emit(error.message)

    def notice(self, message: Message, *actions: tuple[Message, Callable[[], object]]) -> None:
        self.noticed.emit(Notice(message, actions))

    def take(self, document: Document) -> None:
        self.document = document
        self.key = None
        self.unread.clear()
        self.catalogue.watch(self._follow)
        self.opened.emit()
        self._move(next(iter(self.catalogue), None))

    def go_to(self, key: int) -> None:
        if key != self.key:
            self._move(key)

    def edit(self, record: Record, run: Hashable = None) -> None:
        """Replace the record at hand. Edits with the same `run` are undone together."""
        if self.key is not None:
            self.catalogue.update({self.key: record}, None if run is None else (self.key, run))

    def begin(self, model: Record) -> None:
        """Add a new record like the model, and turn to it."""
        (key,) = self.catalogue.add([as_new(model, datetime.now(), len(self.catalogue) + 1)])
        self.go_to(key)

    def _move(self, key: int | None) -> None:
        self.key = key
        self.record = Record("") if key is None else self.catalogue[key]
        self.moved.emit()

    def _follow(self, change: Change) -> None:
        self.changed.emit(change)
        if self.key is None or self.key not in self.catalogue:
            self._move(self.catalogue.nearest(self.key or 0))
        elif any(step.key == self.key for step in change.steps):
            self.record = self.catalogue[self.key]
            self.edited.emit()
