"""`kunyedesk check FILE`: what the rules find, for a person, a script or a spreadsheet."""

import argparse
from collections import Counter
from collections.abc import Iterator

from kunyedesk.cleaning.report import CSV_HEADER, LINES, Row, rows_of
from kunyedesk.cli.checking import add_input, exit_code, tally, tell_file_problems
from kunyedesk.cli.console import Console
from kunyedesk.marc.formats import Reading
from kunyedesk.messages import Message, Translator
from kunyedesk.rules.base import Level
from kunyedesk.store.catalogue import Catalogue
from kunyedesk.store.checking import checker_for
from kunyedesk.store.exchange import read_any

SUMMARY = Message("list what is wrong in a file's records")


def configure(parser: argparse.ArgumentParser, say: Translator) -> None:
    add_input(parser, say)
    parser.add_argument("--format", choices=LINES, default="text", help=say("how the findings are written"))


def run(args: argparse.Namespace, console: Console) -> int:
    reading = read_any(args.file)
    items = reading.items
    line_of = LINES[args.format]
    levels: Counter[Level] = Counter()
    tell_file_problems(reading, levels, console)
    if args.format == "csv":
        console.out(CSV_HEADER)
    for row in _rows(reading, args.profile, console):
        levels[row.level] += 1
        console.out(line_of(row, console.say))
    console.tell(Message("Records checked: {count}; {tally}.", count=len(items), tally=tally(levels)))
    return exit_code(levels)


def _rows(reading: Reading, profile: str | None, console: Console) -> Iterator[Row]:
    checker = checker_for(console.settings, console.home, Catalogue(reading.items), profile)
    for key, item in enumerate(reading.items):
        yield from rows_of(item, key, key + 1, checker, console.say)
