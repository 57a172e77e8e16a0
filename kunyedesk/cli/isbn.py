"""`kunyedesk isbn`: the 020 that the numbers on a book's covers make."""

import argparse

from kunyedesk.cataloguing.numbers.covers import Covers, resolve, write_covers
from kunyedesk.cataloguing.numbers.verdicts import judge_isbn
from kunyedesk.cli.console import Console
from kunyedesk.marc.formats.mrk import field_line
from kunyedesk.marc.record import Field
from kunyedesk.messages import Message, Translator, UserError

SUMMARY = Message("make the 020 from the ISBNs on a book's covers")


def configure(parser: argparse.ArgumentParser, say: Translator) -> None:
    for option, words in (
        ("--inner", say("an ISBN on the inner cover; may be repeated")),
        ("--outer", say("an ISBN on the outer cover; may be repeated")),
    ):
        parser.add_argument(option, action="append", default=[], metavar="N", help=words)


def run(args: argparse.Namespace, console: Console) -> int:
    covers = Covers(", ".join(args.inner), ", ".join(args.outer))
    resolution = resolve(covers)
    if resolution.reason is None:
        raise UserError(Message("No number was given. Name one with --inner or --outer."))
    console.out(field_line(write_covers(Field("020"), Covers(), covers)))
    console.tell(resolution.reason)
    for number in resolution.failed:
        verdict = judge_isbn(number, finished=True)
        console.tell(Message("{number}: {fault}", number=number, fault=verdict.summary))
        for hint in verdict.hints:
            console.tell(hint)
    return 1 if resolution.failed else 0
