"""The catalogue as a Qt table."""

from bisect import bisect_left
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt

from kunyedesk.marc.record import Record
from kunyedesk.messages import Message
from kunyedesk.store.catalogue import Change
from kunyedesk.turkish import nfc
from kunyedesk.ui.desk import Desk
from kunyedesk.ui.widgets import tooltip

Index = QModelIndex | QPersistentModelIndex
COLUMNS = (Message("Title"), Message("Author"), Message("Year"), Message("Shelf mark"))
_ROOT = QModelIndex()
_CACHED_ROWS = 2000


def columns_of(record: Record) -> tuple[str, ...]:
    author = record.first("100", "110", "111")
    shelf_mark = record.first("090", "050")
    cells = (
        record.value("245", "a"),
        author.first("a") if author else "",
        record.value("260", "c") or record.value("264", "c"),
        " ".join(shelf_mark.values("ab")[:2]) if shelf_mark else "",
    )
    return tuple(nfc(cell).rstrip(" /:;=,.") for cell in cells)


class RecordModel(QAbstractTableModel):
    def __init__(self, desk: Desk, parent: QObject) -> None:
        super().__init__(parent)
        self._desk = desk
        self._keys = list(desk.catalogue)
        self._cells: dict[int, tuple[str, ...]] = {}
        desk.opened.connect(self._reset)
        desk.changed.connect(self._follow)
        desk.saved.connect(self._repaint)

    def key_at(self, row: int) -> int:
        return self._keys[row]

    def row_of(self, key: int) -> int:
        return bisect_left(self._keys, key)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._keys)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(COLUMNS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        shown = role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal
        return self._desk.say(COLUMNS[section]) if shown else None

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole) or not index.isValid():
            return None
        key = self._keys[index.row()]
        if key not in self._desk.catalogue:  # it has gone, and its row is about to
            return None
        if key not in self._cells:
            if len(self._cells) > _CACHED_ROWS:
                self._cells.clear()
            self._cells[key] = columns_of(self._desk.catalogue[key])
        cells = self._cells[key]
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(" · ".join(filter(None, cells)))
        if index.column():
            return cells[index.column()]
        mark = "● " if self._desk.catalogue.is_unsaved(key) else ""
        return mark + (cells[0] or self._desk.say("(no title)"))

    def _reset(self) -> None:
        self.beginResetModel()
        self._keys = list(self._desk.catalogue)
        self._cells.clear()
        self.endResetModel()

    def _repaint(self) -> None:
        if self._keys:
            self.dataChanged.emit(self.index(0, 0), self.index(len(self._keys) - 1, 0))

    def _follow(self, change: Change) -> None:
        if len(change.steps) > 1:
            self._reset()
            return
        key, before, after = change.steps[0]
        row = self.row_of(key)
        self._cells.pop(key, None)
        if before is None:
            self.beginInsertRows(_ROOT, row, row)
            self._keys.insert(row, key)
            self.endInsertRows()
        elif after is None:
            self.beginRemoveRows(_ROOT, row, row)
            del self._keys[row]
            self.endRemoveRows()
        else:
            for column in range(len(COLUMNS)):  # a range of cells would repaint the whole list
                self.dataChanged.emit(self.index(row, column), self.index(row, column))
