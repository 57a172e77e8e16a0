"""`kunyedesk convert FILE OUT`: the same records in the format that OUT's extension names."""

import argparse
from collections.abc import Iterator
from pathlib import Path
from unicodedata import normalize

from kunyedesk.cli.console import Console
from kunyedesk.marc.formats import FORMATS, Format, Problem, Reading, format_for, read, write
from kunyedesk.marc.record import Field, Record
from kunyedesk.messages import Message, Translator, UserError
from kunyedesk.store.disk import read_file, write_atomically

SUMMARY = Message("write a file's records in another format")


def configure(parser: argparse.ArgumentParser, say: Translator) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help=say("the file to read; its content tells its format"))
    known = [format.extension for format in FORMATS]
    parser.add_argument("out", metavar="OUT", type=Path, help=say("the file to write: {known}", known=known))


def run(args: argparse.Namespace, console: Console) -> int:
    format = format_for(args.out)
    reading = read(read_file(args.file))
    left_out: list[Problem] = []

    def chunks() -> Iterator[bytes]:
        yield from _convert(reading, format, console, left_out)
        if left_out and args.out.exists() and args.out.samefile(args.file):
            raise UserError(Message("{path} is not written over, since records would be lost.", path=args.out))
        if left_out and len(left_out) == len(reading.items):
            raise UserError(Message("No record could be converted, so {path} is not written.", path=args.out))

    write_atomically(args.out, chunks())
    if left_out:
        console.tell(Message("Records left out: {count} of {all}.", count=len(left_out), all=len(reading.items)))
    return 1 if left_out else 0


def _convert(reading: Reading, format: Format, console: Console, left_out: list[Problem]) -> Iterator[bytes]:
    """Every record is made anew, so that it is well-formed. One that would lose anything is named and left out."""
    position = 0

    def leave_out(problem: Problem) -> None:
        left_out.append(problem)
        console.tell(Message("Record {position} is left out. {why}", position=position, why=problem.message))

    def records() -> Iterator[Record]:
        nonlocal position
        for position, item in enumerate(reading.items, 1):
            record, faults = item.examine()
            if losses := [fault for fault in faults if fault.lossy]:
                leave_out(Problem(position, *losses[0]))
                continue
            for fault in faults:
                console.tell(Problem(position, *fault).located)
            yield Record(record.leader, tuple(map(_composed, record.fields)))

    return write(records(), format, left_out=leave_out)


def _composed(field: Field) -> Field:
    if field.data is not None:
        return field._replace(data=normalize("NFC", field.data))
    return field.with_subfields((code, normalize("NFC", value)) for code, value in field.subfields)
