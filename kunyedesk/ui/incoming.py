"""Records that come from outside the open file: appended, dropped or pasted."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication, QWidget

from kunyedesk.marc import formats
from kunyedesk.marc.formats import mrk
from kunyedesk.marc.record import Record
from kunyedesk.messages import Message, UserError
from kunyedesk.store.disk import read_file
from kunyedesk.store.exchange import is_spreadsheet
from kunyedesk.ui.chooser import Chooser, Option
from kunyedesk.ui.commands import Handlers
from kunyedesk.ui.desk import Desk
from kunyedesk.ui.files import Files
from kunyedesk.ui.sheet_import import import_sheet


class Incoming:
    def __init__(self, window: QWidget, desk: Desk, files: Files) -> None:
        self._window = window
        self._desk = desk
        self._files = files
        desk.sheet_met.connect(self.append)

    def handlers(self) -> Handlers:
        return {
            "append": self._ask_and_append,
            "paste_records": lambda: self.take_text(QApplication.clipboard().text()),
        }

    def take_files(self, paths: Sequence[Path]) -> None:
        """Dropped files: an empty desk opens the first, and one with records asks."""
        if not len(self._desk.catalogue):
            self._open_and_append(paths)
            return
        say = self._desk.say
        options = [
            Option(say("Add the records to this catalogue"), partial(self._append_all, paths)),
            Option(say("Open instead of this catalogue"), partial(self._open_and_append, paths)),
        ]
        Chooser(self._window, ", ".join(path.name for path in paths), options)

    def take_text(self, text: str) -> None:
        self._take(self._desk.say("The pasted text"), text.encode(errors="replace"))

    def append(self, path: Path) -> None:
        with self._desk.reporting():
            self._take(path.name, read_file(path))

    def _ask_and_append(self) -> None:
        if path := self._files.ask_for_file(self._desk.say("Add records from a file")):
            self.append(path)

    def _open_and_append(self, paths: Sequence[Path]) -> None:
        self._files.open(paths[0])
        self._append_all(paths[1:])

    def _append_all(self, paths: Sequence[Path]) -> None:
        for path in paths:
            self.append(path)

    def _take(self, name: str, data: bytes) -> None:
        try:
            if is_spreadsheet(data):
                import_sheet(self._window, self._desk, name, data, self._add)
                return
            reading = formats.read(data)
        except UserError as error:
            self._desk.notice(Message("{name}: nothing was added. {cause}", name=name, cause=error.message))
            return
        self._add([record for item in reading.items if (record := item.parse()).fields])
        if losses := [problem.located for problem in reading.problems if problem.lossy]:
            self._desk.notice(
                Message(
                    "{name}: only what could be read was added ({count}). {first}",
                    name=name,
                    count=len(losses),
                    first=losses[0],
                )
            )

    def _add(self, records: list[Record]) -> None:
        keys = self._desk.catalogue.add(records)
        if keys and keys[0] in self._desk.catalogue:
            self._desk.go_to(keys[0])
        self._desk.told.emit(Message("Records added: {count}. Ctrl+Z takes them out.", count=len(keys)))


def copy_records(desk: Desk, keys: Sequence[int]) -> None:
    QApplication.clipboard().setText("\n".join(mrk.to_text(desk.catalogue[key]) for key in keys))
    desk.told.emit(Message("Records copied as MARC text: {count}", count=len(keys)))
