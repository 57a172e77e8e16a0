"""What `check` and `fix` have in common."""

import argparse
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from kunyedesk.cataloguing.profiles import PROFILES
from kunyedesk.cli.console import Console
from kunyedesk.marc.formats import Reading, Stored
from kunyedesk.marc.kinds import is_unimarc
from kunyedesk.marc.record import Record
from kunyedesk.messages import Message, Translator
from kunyedesk.rules.base import Level


class Examined(NamedTuple):
    record: Record
    faults: list[tuple[Level, Message]]  # in how it is stored
    checkable: bool  # the rules would find false faults in a part of a record, and a fix would lose the rest


def add_input(parser: argparse.ArgumentParser, say: Translator) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help=say("the file to read; its content tells its format"))
    parser.add_argument("--profile", choices=PROFILES, help=say("the rules to go by; otherwise those of the settings"))


def examine(item: Stored) -> Examined:
    record, faults = item.examine()
    if losses := [fault.message for fault in faults if fault.lossy]:
        skipped = (Message("It cannot be read in full, so the rules pass it over. {why}", why=why) for why in losses)
        return Examined(record, [(Level.ERROR, message) for message in skipped], False)
    if is_unimarc(record):
        foreign = Message("It is UNIMARC, not MARC 21, so the rules pass it over.")
        return Examined(record, [(Level.WARNING, foreign)], False)
    return Examined(record, [(Level.ADVICE, fault.message) for fault in faults], True)


def tell_file_problems(reading: Reading, levels: Counter[Level], console: Console) -> None:
    """What is wrong with the file and no one record. A loss counts as an error."""
    for problem in reading.problems:
        if problem.record is None:
            console.tell(problem.message)
            levels[Level.ERROR] += problem.lossy


def tally(levels: Counter[Level]) -> Message:
    return Message(
        "errors: {errors}, warnings: {warnings}, advice: {advice}",
        errors=levels[Level.ERROR],
        warnings=levels[Level.WARNING],
        advice=levels[Level.ADVICE],
    )


def exit_code(levels: Counter[Level]) -> int:
    return 1 if levels[Level.ERROR] or levels[Level.WARNING] else 0
