"""`kunyedesk check FILE`: what the rules find, for a person, a script or a spreadsheet."""

import argparse
import csv
import io
import json
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from kunyedesk.cli.checking import add_input, examine, exit_code, tally, tell_file_problems
from kunyedesk.cli.console import Console
from kunyedesk.marc.formats import Reading
from kunyedesk.marc.record import storable
from kunyedesk.messages import Message, Translator
from kunyedesk.rules.base import Fix, Level
from kunyedesk.store.catalogue import Catalogue
from kunyedesk.store.checking import checker_for
from kunyedesk.store.exchange import read_any

SUMMARY = Message("list what is wrong in a file's records")

_READING = "READ"  # stands for a rule's id where the fault is in how a record is stored
_FORMULA_STARTS = ("=", "+", "-", "@")


class _Row(NamedTuple):
    record: int
    id: str
    rule: str
    level: Level
    tag: str
    message: str
    fix: Fix | None


def configure(parser: argparse.ArgumentParser, say: Translator) -> None:
    add_input(parser, say)
    parser.add_argument("--format", choices=_LINES, default="text", help=say("how the findings are written"))


def run(args: argparse.Namespace, console: Console) -> int:
    reading = read_any(args.file)
    items = reading.items
    line_of = _LINES[args.format]
    levels: Counter[Level] = Counter()
    tell_file_problems(reading, levels, console)
    if args.format == "csv":
        console.out(_csv_cells(_Row._fields))
    for row in _rows(reading, args.profile, console):
        levels[row.level] += 1
        console.out(line_of(row, console.say))
    console.tell(Message("Records checked: {count}; {tally}.", count=len(items), tally=tally(levels)))
    return exit_code(levels)


def _rows(reading: Reading, profile: str | None, console: Console) -> Iterator[_Row]:
    checker = checker_for(console.settings, console.home, Catalogue(reading.items), profile)
    for key, item in enumerate(reading.items):
        record, faults, checkable = examine(item)
        number = record.value("001")
        for level, message in faults:
            yield _Row(key + 1, number, _READING, level, "", console.say(message), None)
        for each in checker.check(checker.case(record, key)) if checkable else ():
            yield _Row(key + 1, number, each.rule.id, each.level, each.tag, console.say(each.message), each.fix)


def _text_line(row: _Row, say: Translator) -> str:
    level = say("error" if row.level is Level.ERROR else "warning" if row.level is Level.WARNING else "advice")
    fix = row.fix and say("[safe fix]" if row.fix is Fix.SAFE else "[fix on offer]")
    number = row.id.strip() and f"({row.id.strip()})"
    parts = (str(row.record), number, row.tag, level, f"{row.rule}:", row.message, fix)
    return storable(" ".join(filter(None, parts)))


def _json_line(row: _Row, _say: Translator) -> str:
    """Some readers of lines also break at these three, which JSON itself lets stand."""
    line = json.dumps(row._asdict(), ensure_ascii=False)
    return line.replace("\x85", r"\u0085").replace("\u2028", r"\u2028").replace("\u2029", r"\u2029")


def _csv_line(row: _Row, _say: Translator) -> str:
    return _csv_cells(storable(str(cell or "")) for cell in row)


def _csv_cells(cells: Iterable[str]) -> str:
    """An apostrophe keeps a spreadsheet from running a cell as a formula."""
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(
        "'" + cell if cell.lstrip().startswith(_FORMULA_STARTS) else cell for cell in cells
    )
    return line.getvalue()


_LINES = {"text": _text_line, "jsonl": _json_line, "csv": _csv_line}
