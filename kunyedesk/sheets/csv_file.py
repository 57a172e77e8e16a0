"""Rows in a text file, whatever parts their cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

from kunyedesk.messages import Message, UserError
from kunyedesk.sheets.columns import recognised
from kunyedesk.sheets.table import MOST_BYTES, Sheet, sheet_of, too_large

_DELIMITERS = ";\t,|"
_TELLING_ROWS = 60
_TELLING_CHARACTERS = 100_000
_DECLARED = re.compile(r'\s*"?sep=([^\r\n"])"?[;,\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
# What Excel would take for a formula, or change as a number or date. An apostrophe before it keeps it text.
_AT_RISK = re.compile(r"'*(?:[=+\-@\t\r].*|0\d+|\d{10,}|\d+[eE]\d+|\d{1,4}(?:[-./,:]\d{1,2}){1,2})", re.DOTALL)
_TEXT_FORMULA = re.compile(r'="([^"]*)"')  # how other programs keep a number text


def read_csv(text: str) -> Sheet:
    if len(text) > MOST_BYTES:
        raise too_large()
    declared = _DECLARED.match(text)
    body = text[declared.end() :] if declared else text
    delimiter = declared[1] if declared else max(_DELIMITERS, key=lambda each: _merit(body, each))
    return sheet_of("", (map(_unguarded, cells) for cells in _lines(body, delimiter)))


def looks_like_csv(start: str) -> bool:
    """Whether it has a header that is known, or else lines of equally many cells."""
    merits = [_merit(start, each) for each in _DELIMITERS]
    return bool(_DECLARED.match(start)) or any(known or evenness > 0.7 for known, evenness in merits)


def csv_line(cells: Iterable[str]) -> bytes:
    """With semicolons, which Turkish Excel expects."""
    line = io.StringIO()
    guarded = (f"'{cell}" if _AT_RISK.fullmatch(cell) else cell for cell in cells)
    csv.writer(line, delimiter=";", quoting=csv.QUOTE_ALL).writerow(guarded)
    return line.getvalue().encode()


def _unguarded(cell: str) -> str:
    if found := _TEXT_FORMULA.fullmatch(cell):
        return found[1]
    return cell[1:] if cell.startswith("'") and _AT_RISK.fullmatch(cell) else cell


def _lines(text: str, delimiter: str) -> Iterator[list[str]]:
    """Where quotation marks do not pair up, each line is read alone, so that one mark cannot swallow other rows."""
    lines = io.StringIO(text.rstrip("\x1a").replace("\r\r\n", "\n"), newline=None)
    while lines.readline(1):
        lines.seek(start := lines.tell() - 1)
        try:
            yield next(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True))
        except csv.Error:
            lines.seek(start)
            yield _loose_cells(lines.readline().rstrip("\n"), delimiter)


def _loose_cells(line: str, delimiter: str) -> list[str]:
    if len(line) > csv.field_size_limit():
        raise UserError(Message("A line of the spreadsheet is too long to be read."))
    mark = re.escape(delimiter)
    cells = re.findall(f'{mark}(?: *"((?:[^"]|"")*+)" *(?={mark}|$)|([^{mark}]*))', f"{delimiter}{line}")
    return [quoted.replace('""', '"') or plain for quoted, plain in cells]


def _merit(text: str, delimiter: str) -> tuple[int, float]:
    """The most headers that a row has with this delimiter, and the share of rows that are equally wide."""
    try:
        rows = list(islice(filter(any, _lines(text[:_TELLING_CHARACTERS], delimiter)), _TELLING_ROWS))
    except UserError:
        return 0, 0
    widths = Counter(len(row) for row in rows if len(row) > 1)
    alike = max(widths.values(), default=0)
    return max(map(recognised, rows), default=0), alike / len(rows) if alike > 1 else 0
