"""The list of the file's records."""

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QFrame, QHeaderView, QTableView

from kunyedesk.messages import Message
from kunyedesk.ui.commands import Handlers
from kunyedesk.ui.desk import Desk
from kunyedesk.ui.record_model import RecordModel

# Each column after the title: its width, and the width of the list from which it shows, in lines of text.
_WIDTHS = {1: (9, 27), 2: (4, 32), 3: (7, 13)}


class RecordList(QTableView):
    entered = Signal()

    def __init__(self, desk: Desk) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.setTabKeyNavigation(False)
        self._desk = desk
        self._model = RecordModel(desk, self)
        self.setModel(self._model)
        self.setAccessibleName(desk.say("Records"))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        line = self.fontMetrics().height()
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(line + 10)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setHighlightSections(False)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for column, (width, _least) in _WIDTHS.items():
            self.setColumnWidth(column, width * line)
        self.selectionModel().currentRowChanged.connect(self._turn_to)
        desk.moved.connect(self._select)
        self._model.modelReset.connect(self._select)
        self._select()

    def handlers(self) -> Handlers:
        return {
            "previous_record": lambda: self._step(-1),
            "next_record": lambda: self._step(1),
            "delete_records": self._delete,
        }

    def selected_keys(self) -> list[int]:
        rows = (row for span in self.selectionModel().selection() for row in range(span.top(), span.bottom() + 1))  # type: ignore[attr-defined]
        return sorted(set(map(self._model.key_at, rows))) or ([] if self._desk.key is None else [self._desk.key])

    def shown_keys(self) -> list[int]:
        return list(self._desk.catalogue)

    def show_only(self, keys: set[int] | None, label: Message | None = None) -> None:
        pass

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.entered.emit()
        elif event.key() == Qt.Key.Key_Delete:
            self._delete()
        else:
            super().keyPressEvent(event)

    def keyboardSearch(self, search: str) -> None:
        """Qt's own would parse every record of the file."""

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        for column, (_width, least) in _WIDTHS.items():
            self.setColumnHidden(column, self.width() < least * self.fontMetrics().height())

    def _turn_to(self, index: QModelIndex) -> None:
        if index.isValid() and (key := self._model.key_at(index.row())) in self._desk.catalogue:
            self._desk.go_to(key)

    def _select(self) -> None:
        if self._desk.key is not None and self._desk.key in self._desk.catalogue:
            row = self._model.row_of(self._desk.key)
            if row != self.currentIndex().row() or not self.selectionModel().hasSelection():
                index = self._model.index(row, 0)
                flags = self.selectionModel().SelectionFlag
                self.selectionModel().setCurrentIndex(index, flags.ClearAndSelect | flags.Rows)

    def _step(self, by: int) -> None:
        row = self.currentIndex().row() + by
        if 0 <= row < self._model.rowCount():
            self._desk.go_to(self._model.key_at(row))

    def _delete(self) -> None:
        if keys := self.selected_keys():
            self._desk.catalogue.update(dict.fromkeys(keys))
            self._desk.told.emit(Message("Records deleted: {count}. Ctrl+Z brings them back.", count=len(keys)))
