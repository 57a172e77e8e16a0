"""A dialog that searches the whole file in the background, and lists the groups that it finds."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QAbstractListModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHeaderView, QProgressBar, QTableView, QVBoxLayout, QWidget

from kunyedesk.jobs import Job
from kunyedesk.messages import Message
from kunyedesk.store.catalogue import Change
from kunyedesk.ui.desk import Desk
from kunyedesk.ui.kit.theme import Tone, scaled_font
from kunyedesk.ui.kit.widgets import Words, fit

T = TypeVar("T")
Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()


class _Lines(QAbstractListModel):
    def __init__(self, parent: QWidget, count: int, line: Callable[[int], str]) -> None:
        super().__init__(parent)
        self._count = count
        self._line = line

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._count

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        return self._line(index.row()) if role == Qt.ItemDataRole.DisplayRole else None


class GroupsDialog(QDialog, Generic[T]):
    """A subclass words a group's `line`, shows it in `details` and does its `merge`."""

    def __init__(self, parent: QWidget, desk: Desk, title: Message, hint: Message, details: QWidget) -> None:
        super().__init__(parent)
        say = desk.say
        self.desk = desk
        self.groups: list[T] = []
        self._hint = hint
        self._changes = 0  # made here, and so to be undone here
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(f"{say(title)} – KunyeDesk")
        self._summary = Words(self, say("Searching the file. Esc cancels."), font=scaled_font(bold=True))
        self.remark = Words(self, tone=Tone.QUIET)
        self._progress = QProgressBar(self)
        self._progress.setAccessibleName(say("Records worked through"))
        self.list = QTableView(self, showGrid=False, wordWrap=False)
        self.list.setAccessibleName(say(title))
        self.list.setTabKeyNavigation(False)
        self.list.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.list.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.list.horizontalHeader().hide()
        self.list.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.list.verticalHeader().hide()
        self.list.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.list.keyboardSearch = lambda _search: None  # type: ignore[method-assign]  # it words every row
        self.list.doubleClicked.connect(self.accept)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self._merge = buttons.addButton(say("Merge…"), QDialogButtonBox.ButtonRole.AcceptRole)
        self._merge.setEnabled(False)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        parts = ((self._summary, 0), (self._progress, 0), (self.list, 3), (details, 2), (self.remark, 0), (buttons, 0))
        for widget, stretch in parts:
            layout.addWidget(widget, stretch)
        self.setTabOrder(self.list, details)
        fit(self, 58, 36)
        self.list.setFocus()
        self._task = desk.background.run(self.search(), self._found, self._advance, urgent=True, owner=self)
        desk.changed.connect(self._note)
        self.open()

    def search(self) -> Job[list[T]]:
        raise NotImplementedError

    def line(self, group: T) -> str:
        raise NotImplementedError

    def show_group(self, group: T) -> None:
        raise NotImplementedError

    def merge(self, group: T) -> None:
        raise NotImplementedError

    def accept(self) -> None:
        if self.groups:
            self.merge(self.groups[self.list.currentIndex().row()])

    def reject(self) -> None:
        self.desk.background.cancel(self._task)
        super().reject()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Undo) and self._changes:
            self.undo()
        else:
            super().keyPressEvent(event)

    def undo(self) -> None:
        self._changes -= 2  # the undoing is heard as a change too
        self.desk.catalogue.undo()

    def go_on(self) -> None:
        """Turn to the next group."""
        self.list.selectRow(min(self.list.currentIndex().row() + 1, len(self.groups) - 1))
        self.list.setFocus()
        self._refresh()

    def _advance(self, share: float) -> None:
        self._progress.setValue(int(share * 100))

    def _found(self, groups: list[T]) -> None:
        self.groups = groups
        self._progress.hide()
        self._summary.put(self.desk.say("Groups found: {count}", count=len(groups)))
        self._merge.setEnabled(bool(groups))
        self._merge.setDefault(bool(groups))
        self.list.setModel(_Lines(self, len(groups), lambda row: self.line(groups[row])))
        self.list.selectionModel().currentRowChanged.connect(self._refresh)
        self.list.selectRow(0)

    def _note(self, _change: Change) -> None:
        self._changes += 1
        self._refresh()

    def _refresh(self) -> None:
        if self.groups:
            self.remark.put(self.desk.say(self._hint), Tone.QUIET)
            self.show_group(self.groups[self.list.currentIndex().row()])
            self.list.viewport().update()
