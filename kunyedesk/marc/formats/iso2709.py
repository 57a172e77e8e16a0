"""ISO 2709, the exchange format.

Reading goes by the terminators, because exports often have wrong lengths and pymarc stops at the first.
pymarc writes UTF-8, once the sizes are checked, which it does not do. It has no MARC-8 or code pages to write in.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from kunyedesk.jobs import Job, gathered
from kunyedesk.marc.formats import encoding
from kunyedesk.marc.formats.base import SPLIT_STEP, Format, Layout, Oversize, Stored
from kunyedesk.marc.formats.iso_record import DIRECTORY, ENTRY_LENGTH, FIELD_END, RECORD_END, SUBFIELD, IsoRecord
from kunyedesk.marc.formats.structure import LEADER_LENGTH
from kunyedesk.marc.kinds import is_unimarc
from kunyedesk.marc.record import Field, Record
from kunyedesk.messages import Label, Message, UserError

MAX_FIELD = 9_999
MAX_RECORD = 99_999
MAX_RECORDS = 3_000_000

_STRAY_BYTES = 4  # so few at a file's end are no record, unless two digits begin one's length

# Blanks before a status letter are a leader's missing length, not padding.
_PADDING = re.compile(rb"(?:[\x00\t\n\r\x1a\x1d]|\xef\xbb\xbf| (?! {4}[a-z]))*+")
_LEADER = re.compile(rb"(?=[\d ]{5}[a-z ]{2}[ -~]{3}22(\d{5}))")


def _recognises(start: bytes) -> bool:
    has_directory = FIELD_END in start and re.search(rb"\d{9}\x1e", start)
    return bool(has_directory or _LEADER.match(start, _after_padding(start, 0)))


def _after_padding(data: bytes, position: int) -> int:
    padding = _PADDING.match(data, position)
    return padding.end() if padding else position


def _split(data: bytes) -> Job[tuple[list[Stored], Layout]]:
    start = end = _after_padding(data, 0)
    head = data[:start]
    items = yield from gathered(_sound(data, start), SPLIT_STEP, lambda found: (found[-1].offset or 0) / len(data))
    if items:
        end = (items[-1].offset or 0) + len(items[-1].raw)
        start = _after_padding(data, end)
    while start < len(data) - _STRAY_BYTES or (data[start : start + 2].isdigit() and start + 1 < len(data)):
        gap = data[end:start] if items else None
        end = data.find(RECORD_END, start) + 1 or len(data)
        raw = data[start:end]
        if raw.startswith(b"%05d" % len(raw)):
            items.append(IsoRecord(raw, gap, start))
        else:
            for first, last in pairwise([0, *_inner_starts(raw), len(raw)]):
                items.append(IsoRecord(raw[first:last], b"" if first else gap, start + first))
        if len(items) > MAX_RECORDS:
            raise UserError(
                Message("The file has more than {limit} records. Export it in several parts.", limit=MAX_RECORDS)
            )
        start = _after_padding(data, end)
        yield start / len(data)
    return items, Layout(head=head, tail=data[end:])


def _sound(data: bytes, start: int) -> Iterator[Stored]:
    """The first records, as far as they have right lengths and nothing between them. In most files that is all."""
    gap = None
    for _ in range(MAX_RECORDS):
        end = data.find(RECORD_END, start) + 1
        raw = data[start:end]
        if raw[:5] != b"%05d" % (end - start):
            return
        yield IsoRecord(raw, gap, start)
        start, gap = end, b""


def _inner_starts(raw: bytes) -> Iterator[int]:
    """Where records begin after one that lost its terminator: at a leader whose base address is right."""
    for leader in _LEADER.finditer(raw, 1):
        start, base = leader.start(), leader.start() + int(leader[1])
        directory = start + LEADER_LENGTH
        if directory < base and raw[base - 1 : base] == FIELD_END and DIRECTORY.fullmatch(raw, directory, base - 1):
            yield start


def _encode(record: Record, layout: Layout) -> bytes:
    directory, contents, start = [], [], 0
    for field in record.fields:
        content = _content(field, layout) + FIELD_END
        if len(content) > MAX_FIELD:
            raise Oversize(
                Message(
                    "Field {tag} has {size} bytes, and ISO 2709 allows {limit}. Split the field, or save as MARCXML.",
                    tag=field.tag,
                    size=len(content),
                    limit=MAX_FIELD,
                )
            )
        directory.append(f"{field.tag}{len(content):04}{start:05}")
        contents.append(content)
        start += len(content)
    base = LEADER_LENGTH + ENTRY_LENGTH * len(directory) + len(FIELD_END)
    total = base + start + len(RECORD_END)
    if total > MAX_RECORD:
        raise Oversize(
            Message(
                "It has {size} bytes, and ISO 2709 allows {limit}. Shorten it, or save as MARCXML.",
                size=total,
                limit=MAX_RECORD,
            )
        )
    last = record.leader[23] if is_unimarc(record) else "0"
    leader = f"{total:05}{record.leader[5:10]}22{base:05}{record.leader[17:20]}450{last}"
    if layout.encoding == "utf-8":
        return _by_pymarc(leader, record.fields)
    return b"".join([(leader + "".join(directory)).encode(), FIELD_END, *contents, RECORD_END])


def _by_pymarc(leader: str, fields: Sequence[Field]) -> bytes:
    import pymarc

    record = pymarc.Record(to_unicode=False, force_utf8=True)  # so that it leaves UNIMARC's leader/09 alone
    record.leader = pymarc.Leader(leader)
    for tag, indicators, subfields, data in fields:
        field = pymarc.Field("999", pymarc.Indicators(*indicators), list(map(pymarc.Subfield._make, subfields)))
        # It would tell a field's kind from its tag, and so lose the text of SYS, FMT or a 009 with subfields.
        field.tag, field.control_field, field.data = tag, data is not None, data
        record.fields.append(field)
    return record.as_marc()


def _content(field: Field, layout: Layout) -> bytes:
    def encoded(text: str) -> bytes:
        return encoding.encode(text, layout.encoding, field.tag, references=layout.references)

    if field.data is not None:
        return encoded(field.data)
    if layout.encoding == "utf-8":
        return encoded(SUBFIELD.join([field.indicators, *map("".join, field.subfields)]))
    subfields = ((SUBFIELD + code).encode() + encoded(value) for code, value in field.subfields)
    return field.indicators.encode() + b"".join(subfields)


ISO2709 = Format(
    Label("MARC (ISO 2709)", "MARC (ISO 2709)"),
    ".mrc",
    IsoRecord,
    Layout(),
    _recognises,
    _split,
    _encode,
    tuple(encoding.ENCODINGS),
)
