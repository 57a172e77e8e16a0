"""Overrules the encoding in which a file is read, with a preview."""

from collections.abc import Callable, Iterator
from html import escape
from itertools import islice
from pathlib import Path

from PySide6.QtWidgets import QGridLayout, QListWidget, QWidget

from kunyedesk.marc import formats
from kunyedesk.marc.formats.mrk import field_line
from kunyedesk.messages import Translator, UserError
from kunyedesk.store.files.disk import read_file
from kunyedesk.ui.dialogs.frame import OK_OR_CANCEL, Dialog
from kunyedesk.ui.kit.widgets import Page

_LINES = 40
_RECORDS = 300


class EncodingDialog(Dialog):
    def __init__(self, window: QWidget, say: Translator, path: Path, take: Callable[[str | None], object]) -> None:
        self._data = read_file(path)
        super().__init__(window, say("Encoding"), OK_OR_CANCEL)
        self._say = say
        self._take = take
        self._encodings = [None, *formats.ENCODINGS]
        self._list = QListWidget(self)
        self._list.setAccessibleName(say("Encoding"))
        self._list.addItems([say("Decide for each record"), *map(say, formats.ENCODINGS.values())])
        self.preview = Page(say("Preview"))
        layout = QGridLayout(self)
        layout.addWidget(self._list, 0, 0)
        layout.addWidget(self.preview, 0, 1)
        layout.addWidget(self.buttons, 1, 0, 1, 2)
        layout.setColumnStretch(1, 1)
        self._list.currentRowChanged.connect(self._draw)
        self._list.setCurrentRow(0)
        self.present(52, 28, self._list)

    def accept(self) -> None:
        encoding = self._encodings[self._list.currentRow()]
        super().accept()
        self._take(encoding)

    def _draw(self, row: int) -> None:
        try:
            lines = list(islice(_telling_lines(formats.read(self._data, self._encodings[row])), _LINES))
        except UserError as error:
            lines = [self._say(error.message)]
        lines = lines or [self._say("The file has only plain letters, which every encoding reads alike.")]
        self.preview.put("<br>".join(escape(line[:200]) for line in lines))


def _telling_lines(reading: formats.Reading) -> Iterator[str]:
    """The lines that depend on the encoding."""
    items = islice((item for item in reading.items if item.encoding), _RECORDS)
    lines = (field_line(field) for item in items for field in item.parse().fields)
    return (line for line in lines if not line.isascii())
