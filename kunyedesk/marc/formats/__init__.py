"""Files of records. A format is a module that makes a `Format`, and its place in `FORMATS`."""

from codecs import BOM_UTF8
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import PurePath

from kunyedesk.jobs import Job, finish, stage
from kunyedesk.marc.formats.base import (
    Format,
    Layout,
    Oversize,
    Problem,
    Stored,
    Unencodable,
    Unwritable,
)
from kunyedesk.marc.formats.encoding import ENCODINGS, decide, encoding_named
from kunyedesk.marc.formats.iso2709 import ISO2709
from kunyedesk.marc.formats.marcjson import MARCJSON
from kunyedesk.marc.formats.marcxml import MARCXML
from kunyedesk.marc.formats.mrk import MRK
from kunyedesk.marc.formats.reading import Reading
from kunyedesk.marc.formats.structure import validate, with_coding
from kunyedesk.marc.kinds import kind_of
from kunyedesk.marc.record import Record
from kunyedesk.messages import Message, UserError

__all__ = [
    "ENCODINGS",
    "FORMATS",
    "Format",
    "Oversize",
    "Problem",
    "Reading",
    "Stored",
    "Unencodable",
    "Unwritable",
    "check_size",
    "encoding_named",
    "format_for",
    "kind_of",
    "read",
    "read_in_steps",
    "write",
]

FORMATS = (ISO2709, MRK, MARCXML, MARCJSON)

MAX_BYTES = 2_000_000_000

_TELLING_BYTES = 200_000  # enough to see past a damaged first record


def check_size(size: int) -> None:
    """Refuse a file that is too large to be held in memory. Best asked before its bytes are read."""
    if size > MAX_BYTES:
        raise UserError(
            Message("The file is larger than {limit} MB. Export it in several parts.", limit=MAX_BYTES // 1_000_000)
        )


def read(data: bytes, encoding: str | None = None) -> Reading:
    """A file's records, unparsed, each in the encoding that it seems to have unless one is named.

    An empty file has no format of its own, and is given the first.
    """
    return finish(read_in_steps(data, encoding))


def read_in_steps(data: bytes, encoding: str | None = None) -> Job[Reading]:
    check_size(len(data))
    named = encoding_named(encoding) if encoding else None
    start = data[:_TELLING_BYTES]
    format = next((format for format in FORMATS if format.recognises(start)), None)
    if format is None:
        if not data.removeprefix(BOM_UTF8).strip(b" \t\r\n\x1a"):
            return Reading(FORMATS[0], [], [], complete=True)
        names = [format.name for format in FORMATS]
        raise UserError(Message("The file has no MARC records in a format that can be read: {names}.", names=names))
    items, layout = yield from stage(format.split(data), end=0.9)
    yield from stage(decide(items, named), 0.9)
    return Reading(format, items, None, True, layout)


def format_for(path: PurePath | str, among: Sequence[Format] = FORMATS) -> Format:
    """The format that a file's extension names."""
    path = PurePath(path)
    for format in among:
        if path.suffix.lower() == format.extension:
            return format
    known = [format.extension for format in among]
    raise UserError(Message("The name {name} must end in one of these: {known}", name=path.name, known=known))


def write(
    items: Iterable[Stored | Record],
    format: Format,
    like: Reading | None = None,
    *,
    left_out: Callable[[Problem], None] | None = None,
    encoding: str | None = None,
    references: bool = False,
) -> Iterator[bytes]:
    """A file's bytes, with the line ends, byte order mark and padding of `like` if that has the same format.

    Unless an encoding is named, what is stored in this format is written as it came, and the rest in the one
    encoding of `like`, or else in UTF-8. With `references`, what MARC-8 lacks is written as &#xXXXX;.
    A record is written whole or not at all: one that cannot be raises Unwritable, or is passed over and
    reported to `left_out` if that is given.
    """
    like = like if like and like.format is format else None
    kept = like.layout if like else None
    name, coding = _target(format, like, encoding)
    layout = (kept or format.layout)._replace(encoding=name, references=references)
    started = False
    for position, item in enumerate(items, 1):
        try:
            as_it_came = encoding is None and isinstance(item, format.stored)
            raw = item.raw if as_it_came and isinstance(item, Stored) else _encode(item, format, layout, coding)
        except UserError as error:
            problem = Problem(position, error.message, lossy=True)
            if left_out is None:
                refusal = (type(error) if isinstance(error, Unwritable) else Unwritable)(problem.located)
                refusal.position = position
                raise refusal from None
            left_out(problem)
            continue
        gap = item.gap if kept and isinstance(item, format.stored) else None
        before = (layout.gap if gap is None else gap) if started else layout.head
        yield before + raw
        started = True
    if started:
        yield layout.tail


def _target(format: Format, like: Reading | None, encoding: str | None) -> tuple[str, str]:
    """The encoding and the leader/09 of the records that are written anew."""
    if encoding is not None:
        name = encoding_named(encoding)
        if name not in format.encodings:
            raise UserError(
                Message("{format} cannot be written in {encoding}.", format=format.name, encoding=ENCODINGS[name])
            )
        return name, "a" if name == "utf-8" else " "
    if like and len(found := like.encodings()) == 1:
        (name,) = found
        if name != "utf-8" and name in format.encodings:
            model = next(item for item in like.items if item.encoding)
            return name, "a" if model.parse().leader[9:10] == "a" else " "
    return "utf-8", "a"


def _encode(item: Stored | Record, format: Format, layout: Layout, coding: str) -> bytes:
    record = (item.parse_in_full() if isinstance(item, Stored) else item).without_blanks()
    validate(record)
    return format.encode(with_coding(record, coding), layout)
