"""Lays a panel's inputs out in rows, each under its caption."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent, QPalette, QResizeEvent
from PySide6.QtWidgets import QWidget

from kunyedesk.ui.form.paragraph import Paragraph
from kunyedesk.ui.kit.theme import Tone, colour, scaled_font
from kunyedesk.ui.kit.widgets import fill

WHOLE_ROW = 4
_ROW_HOLDS = 6  # a row squeezes in more than its four quarters before it breaks
_GAP = 8


class Cell(NamedTuple):
    widget: QWidget
    caption: str
    width: int = 1  # in quarters of a row


class InputGrid(QWidget):
    """It places and captions its children itself: a label and a layout for each would triple the cost of a panel."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.cells: Sequence[Cell] = ()
        self._font = scaled_font(0.88)
        self._captions: list[tuple[QRect, str]] = []
        self.setFixedHeight(0)
        fill(self, QPalette.ColorRole.Base, Tone.INPUT)

    def arrange(self, cells: Sequence[Cell]) -> None:
        if cells == self.cells and not any(isinstance(cell.widget, Paragraph) for cell in cells):
            return
        gone = {cell.widget for cell in self.cells} - {cell.widget for cell in cells}
        self.cells = cells
        for cell in cells:
            cell.widget.show()
        for widget in gone:
            widget.hide()
        self._place()
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setFont(self._font)
            painter.setPen(colour(Tone.QUIET))
            for place, caption in self._captions:
                text = painter.fontMetrics().elidedText(caption, Qt.TextElideMode.ElideRight, place.width())
                painter.drawText(place, Qt.AlignmentFlag.AlignVCenter, text)

    def _place(self) -> None:
        line = self.fontMetrics().height()
        top = 0
        self._captions = []
        for row in _rows(self.cells, _ROW_HOLDS if self.width() > line * 28 else WHOLE_ROW):
            caption = QFontMetrics(self._font).height() + 1 if any(cell.caption for cell in row) else 0
            quarter = (self.width() + _GAP) / max(WHOLE_ROW, sum(cell.width for cell in row))
            first, left = row[0].widget, 0.0
            height = first.heightForWidth(self.width()) if isinstance(first, Paragraph) else line + 9
            for cell in row:
                width = round(left + cell.width * quarter) - round(left) - _GAP
                self._captions.append((QRect(round(left) + 1, top, width + _GAP // 2, caption), cell.caption))
                cell.widget.setGeometry(round(left), top + caption, width, height)
                left += cell.width * quarter
            top += caption + height + 3
        self.setFixedHeight(max(0, top - 3))


def _rows(cells: Sequence[Cell], holds: int) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    room = 0
    for cell in cells:
        needs = holds if cell.width >= WHOLE_ROW else cell.width
        if needs > room:
            rows.append([])
            room = holds
        rows[-1].append(cell)
        room -= needs
    return rows
