"""A list of records on A4: shelf marks on the left, descriptions beside them."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from kunyedesk.jobs import Job
from kunyedesk.messages import Translator
from kunyedesk.output.pages import A4, Font, Measure, Page, Words, wrap

_PLAIN, _BOLD, _SMALL, _LARGE = Font(9.5), Font(9.5, bold=True), Font(8), Font(14, bold=True)
_LEFT, _TEXT, _RIGHT = 20, 67, 192
_MARK_WIDTH, _INDENT = 44, 4
_TOP, _BOTTOM, _FOOT = 22, 274, 284
_LEADING, _TITLE_LEADING, _GAP = 4.5, 7, 3


class Entry(NamedTuple):
    shelf_mark: str
    heading: str
    paragraphs: tuple[str, ...]


class Masthead(NamedTuple):
    library: str
    title: str
    date: str


def list_pages(masthead: Masthead, entries: Sequence[Entry], measure: Measure, say: Translator) -> Job[list[Page]]:
    """An entry is divided only if it is longer than a page."""
    sheets: list[list[Words]] = [[]]
    y: float = _TOP

    def turn() -> None:
        nonlocal y
        sheets.append([])
        y = _TOP

    def put(rows: list[list[Words]], leading: float) -> None:
        nonlocal y
        height = (len(rows) - 1) * leading
        if y + height > _BOTTOM and _TOP + height <= _BOTTOM:
            turn()
        for row in rows:
            if y > _BOTTOM:
                turn()
            sheets[-1] += [words._replace(y=y) for words in row]
            y += leading
        y += _GAP

    lines = [
        line for text in (masthead.library, masthead.title) for line in wrap(text, _LARGE, _RIGHT - _LEFT, measure)
    ]
    put([[Words(_LEFT, 0, line, _LARGE)] for line in lines], _TITLE_LEADING)
    for at, entry in enumerate(entries):
        put(_rows(entry, measure), _LEADING)
        yield at / len(entries)

    pages = []
    running = Words(_LEFT, _FOOT, f"{masthead.title} · {masthead.date}", _SMALL)
    for number, marks in enumerate(sheets, 1):
        place = say("Page {page} of {count}", page=number, count=len(sheets))
        pages.append(Page(*A4, (*marks, running, Words(_RIGHT - measure(place, _SMALL), _FOOT, place, _SMALL))))
        yield 1
    return pages


def _rows(entry: Entry, measure: Measure) -> list[list[Words]]:
    marks = [Words(_LEFT, 0, line, _PLAIN) for line in wrap(entry.shelf_mark, _PLAIN, _MARK_WIDTH, measure)]
    lines = [
        (line, font)
        for text, font in ((entry.heading, _BOLD), *((paragraph, _PLAIN) for paragraph in entry.paragraphs))
        for line in wrap(text, font, _RIGHT - _TEXT - _INDENT, measure)
    ]
    texts = [Words(_TEXT + (_INDENT if at else 0), 0, *line) for at, line in enumerate(lines)]
    return [[words for words in pair if words] for pair in zip_longest(marks, texts)]
