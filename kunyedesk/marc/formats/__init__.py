"""Files of records. A format is a module that makes a `Format`, and its place in `FORMATS`."""

from codecs import BOM_UTF8, BOM_UTF16_BE, BOM_UTF16_LE
from collections.abc import Callable, Iterable, Iterator
from pathlib import PurePath

from kunyedesk.marc.formats.base import Format, Layout, Problem, Reading, Stored
from kunyedesk.marc.formats.iso2709 import ISO2709
from kunyedesk.marc.formats.mrk import MRK
from kunyedesk.marc.formats.structure import validate, with_unicode_leader
from kunyedesk.marc.record import Record
from kunyedesk.messages import Message, UserError

__all__ = ["FORMATS", "Format", "Problem", "Reading", "Stored", "format_for", "read", "write"]

FORMATS = (ISO2709, MRK)

_TELLING_BYTES = 200_000  # enough to see past a damaged first record


def read(data: bytes) -> Reading:
    """A file's records, unparsed. An empty file has no format of its own, and is given the first."""
    start = data[:_TELLING_BYTES]
    format = next((format for format in FORMATS if format.recognises(start)), None)
    if format is None:
        if not data.removeprefix(BOM_UTF8).strip(b" \t\r\n\x1a"):
            return Reading(FORMATS[0], [], [], complete=True)
        if data.startswith((BOM_UTF16_LE, BOM_UTF16_BE)):
            raise UserError(Message("The file is UTF-16 text. Save it as UTF-8 to open it here."))
        names = [format.name for format in FORMATS]
        raise UserError(Message("The file has no MARC records in a format that can be read: {names}.", names=names))
    items, layout = format.split(data)
    problems = [
        Problem(position, *fault)
        for position, item in enumerate(items, 1)
        if not item.looks_whole()
        for fault in item.examine()[1]
    ]
    return Reading(format, items, problems, not any(problem.lossy for problem in problems), layout)


def format_for(path: PurePath | str) -> Format:
    """The format that a file's extension names."""
    path = PurePath(path)
    for format in FORMATS:
        if path.suffix.lower() == format.extension:
            return format
    known = [format.extension for format in FORMATS]
    raise UserError(Message("The name {name} must end in one of these: {known}", name=path.name, known=known))


def write(
    items: Iterable[Stored | Record],
    format: Format,
    like: Reading | None = None,
    *,
    left_out: Callable[[Problem], None] | None = None,
) -> Iterator[bytes]:
    """A file's bytes, with the line ends, byte order mark and padding of `like` if that has the same format.

    What is stored in this format is written as it came. Anything else is written whole or not at all:
    a record that cannot be raises UserError, or is passed over and reported to `left_out` if that is given.
    """
    kept = like.layout if like and like.format is format else None
    layout = kept or format.layout
    started = False
    for position, item in enumerate(items, 1):
        try:
            raw = item.raw if isinstance(item, format.stored) else _encode(item, format, layout)
        except UserError as error:
            problem = Problem(position, error.message, lossy=True)
            if left_out is None:
                raise UserError(problem.located) from None
            left_out(problem)
            continue
        gap = item.gap if kept and isinstance(item, format.stored) else None
        before = (layout.gap if gap is None else gap) if started else layout.head
        yield before + raw
        started = True
    if started:
        yield layout.tail


def _encode(item: Stored | Record, format: Format, layout: Layout) -> bytes:
    record = (item.parse_in_full() if isinstance(item, Stored) else item).without_blanks()
    validate(record)
    return format.encode(with_unicode_leader(record), layout)
