"""The commands that open and save files."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from kunyedesk.bundled import resource
from kunyedesk.marc import formats
from kunyedesk.messages import Message, UserError
from kunyedesk.store.document import Document
from kunyedesk.ui.chooser import Chooser, Option
from kunyedesk.ui.commands import Handlers
from kunyedesk.ui.desk import Desk

_Button = QMessageBox.StandardButton


class Files:
    def __init__(self, window: QWidget, desk: Desk) -> None:
        self._window = window
        self._desk = desk

    def handlers(self) -> Handlers:
        return {
            "new_file": self._new_file,
            "open": self._ask_and_open,
            "open_recent": self._choose_recent,
            "open_sample": self._open_sample,
            "save": self.save,
            "save_as": self.save_as,
        }

    def open(self, path: Path) -> None:
        if not self.may_leave():
            return
        try:
            document = Document.open(path)
        except UserError as error:
            self._desk.notice(Message("{name} was not opened. {cause}", name=path.name, cause=error.message))
            return
        self._desk.take(document)
        if document.reading:
            self._remember()
            if not document.reading.complete:
                self._tell_unread(path, document.reading)

    def save(self) -> bool:
        document = self._desk.document
        if document.path is None or not document.may_replace(document.path):
            return self.save_as()
        return self._save_to(document.path)

    def save_as(self) -> bool:
        dialog = self._dialog(self._desk.say("Save as"))
        filters = {f"{self._desk.say(each.name)} (*{each.extension})": each.extension[1:] for each in formats.FORMATS}
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setNameFilters(list(filters))
        dialog.setDefaultSuffix("mrc")
        dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters[chosen]))
        return bool(dialog.exec()) and self._save_to(Path(dialog.selectedFiles()[0]))

    def may_leave(self) -> bool:
        """Offer to save what is unsaved. False if the user would rather stay."""
        if not self._desk.modified:
            return True
        say = self._desk.say
        box = QMessageBox(self._window, icon=QMessageBox.Icon.Question, textFormat=Qt.TextFormat.PlainText)
        box.setWindowTitle("KunyeDesk")
        box.setText(say("Save the changes to {name}?", name=self.name()))
        box.setStandardButtons(_Button.Save | _Button.Discard | _Button.Cancel)
        box.button(_Button.Discard).setText(say("&Don't save"))
        answer = box.exec()
        return (self.save() and not self._desk.modified) if answer == _Button.Save else answer == _Button.Discard

    def name(self) -> str:
        path = self._desk.document.path
        return path.name if path else self._desk.say("Untitled catalogue")

    def _save_to(self, path: Path) -> bool:
        try:
            count = self._desk.document.save(path)
        except UserError as error:
            self._desk.notice(
                Message("Not saved; your work is still here. {cause}", cause=error.message),
                (Message("Save as…"), self.save_as),
            )
            return False
        self._remember()
        self._desk.saved.emit()
        self._desk.told.emit(Message("Saved {name}. Records: {count}", count=count, name=path.name))
        if self._desk.unread:
            self._desk.notice(
                Message("Saved, apart from MARC text that cannot be read yet. It is still in the editor."),
                (Message("Show it"), partial(self._desk.go_to, next(iter(self._desk.unread)))),
            )
        return True

    def _ask_and_open(self) -> None:
        say = self._desk.say
        dialog = self._dialog(say("Open"))
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        patterns = " ".join(f"*{each.extension}" for each in formats.FORMATS)
        dialog.setNameFilters([f"{say('MARC files')} ({patterns})", f"{say('All files')} (*)"])
        if dialog.exec():
            self.open(Path(dialog.selectedFiles()[0]))

    def _choose_recent(self) -> None:
        paths = [path for path in map(Path, self._desk.settings.recent_files) if path.exists()]
        options = [Option(path.name, partial(self.open, path), str(path.parent)) for path in paths]
        Chooser(self._window, self._desk.say("Recent files"), options)

    def _new_file(self) -> None:
        if self.may_leave():
            self._desk.take(Document())

    def _open_sample(self) -> None:
        if self.may_leave():
            self._desk.take(Document(reading=formats.read(resource("sample.mrk").read_bytes())))

    def _dialog(self, title: str) -> QFileDialog:
        recent = self._desk.settings.recent_files
        documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        near = self._desk.document.path or (Path(recent[0]) if recent else None)
        return QFileDialog(self._window, title, str(near.parent) if near else documents)

    def _remember(self) -> None:
        if self._desk.document.path:
            self._desk.keep(self._desk.settings.with_recent(self._desk.document.path))

    def _tell_unread(self, path: Path, reading: formats.Reading) -> None:
        causes = [problem.located for problem in reading.problems if problem.lossy][:1]
        self._desk.notice(
            Message("{name} was not read in full, so it will not be saved over. {cause}", name=path.name, cause=causes),
            (Message("Save as…"), self.save_as),
        )
