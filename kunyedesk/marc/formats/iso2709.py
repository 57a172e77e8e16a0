"""ISO 2709, the exchange format.

Reading goes by the terminators, because exports often have wrong lengths and pymarc stops at the first.
pymarc does not write either: it checks no sizes, and has no MARC-8 or code pages to write in.
"""

import re
from collections.abc import Iterator
from itertools import accumulate, pairwise

from kunyedesk.marc.formats import encoding
from kunyedesk.marc.formats.base import Fault, Format, Layout, Mislabelled, Oversize, Stored
from kunyedesk.marc.formats.structure import LEADER_LENGTH, data_field, is_plain
from kunyedesk.marc.kinds import is_unimarc
from kunyedesk.marc.record import Field, Record
from kunyedesk.messages import Label, Message, UserError

MAX_FIELD = 9_999
MAX_RECORD = 99_999
MAX_RECORDS = 3_000_000

_RECORD_END = b"\x1d"
_FIELD_END = b"\x1e"
_SUBFIELD = "\x1f"
_ENTRY_LENGTH = 12
_STRAY_BYTES = 4  # so few at a file's end are no record, unless two digits begin one's length

# Blanks before a status letter are a leader's missing length, not padding.
_PADDING = re.compile(rb"(?:[\x00\t\n\r\x1a\x1d]|\xef\xbb\xbf| (?! {4}[a-z]))*+")
_LEADER = re.compile(rb"(?=[\d ]{5}[a-z ]{2}[ -~]{3}22(\d{5}))")
_DIRECTORY = re.compile(rb"(?:[ -~]{3}\d{9})*+")
_CONTROL_ENTRIES = re.compile(rb"(?:00.{10})*+")
_TITLE_IN_200 = re.compile(rb"(?:[01].{11})*+200")
_NO_INDICATORS = re.compile(rb"\x1e(?![ -~][ -~]\x1f)")
_NO_CODE = re.compile(rb"\x1f[^!-~]")
_UNPRINTABLE = re.compile(rb"[^ -~]")


class _Iso2709(Stored):
    __slots__ = ()

    def __init__(self, raw: bytes, gap: bytes | None, offset: int | None = None) -> None:
        super().__init__(raw, gap)
        self.offset = offset
        if raw[9:10] == b" " and b"&#x" in raw and raw.isascii():
            self.encoding = "marc-8"

    def looks_whole(self) -> bool:
        raw = self.raw
        base = raw.find(_FIELD_END, LEADER_LENGTH)
        directory = raw[LEADER_LENGTH:base]
        return (
            raw.startswith(b"%05d" % len(raw))
            and raw.endswith(_FIELD_END + _RECORD_END)
            and len(directory) == _ENTRY_LENGTH * (raw.count(_FIELD_END, base) - 1) > 0
            and (directory.isdigit() or _DIRECTORY.fullmatch(directory) is not None)
            and _total_length(directory) == len(raw) - base - 2
            and _has_indicators_and_codes(raw, directory, base)
            and (not self.encoding or encoding.is_readable(raw, self.encoding))
        )

    def is_mislabelled(self) -> bool:
        if self.encoding in ("", "utf-8" if self.raw[9:10] == b"a" else "marc-8"):
            return False
        tags = self.raw[LEADER_LENGTH : self.raw.find(_FIELD_END)]
        return not (_TITLE_IN_200.match(tags) and is_unimarc(self._examine([])))

    def examine(self) -> tuple[Record, list[Fault]]:
        faults: list[Fault] = []
        record = self._examine(faults)
        if not faults and self.is_mislabelled():
            name = encoding.ENCODINGS[self.encoding]
            message = Message("It is read as {encoding}, although its leader does not say so.", encoding=name)
            faults.append(Mislabelled(message))
        return record, faults

    def _examine(self, faults: list[Fault]) -> Record:
        leader = _UNPRINTABLE.sub(b" ", self.raw[:LEADER_LENGTH]).decode().ljust(LEADER_LENGTH)
        tags, contents = _cut_fields(self.raw, faults)
        texts = encoding.decode(contents, faults, self.encoding, tags)
        return Record(leader, tuple(_field(tag, text, faults) for tag, text in zip(tags, texts, strict=True)))


def _total_length(directory: bytes) -> int:
    """The sum of the stated lengths, added column by column, which is many times quicker than entry by entry."""
    total = 1000 * sum(directory[3::12]) + 100 * sum(directory[4::12]) + 10 * sum(directory[5::12])
    return total + sum(directory[6::12]) - 1111 * ord("0") * (len(directory) // _ENTRY_LENGTH)


def _has_indicators_and_codes(raw: bytes, directory: bytes, base: int) -> bool:
    """Only the control fields at the start, and the record's end, follow a terminator without indicators."""
    controls = _CONTROL_ENTRIES.match(directory)
    expected = (controls.end() if controls else 0) // _ENTRY_LENGTH + 1
    return len(_NO_INDICATORS.findall(raw, base)) == expected and not _NO_CODE.search(raw, base)


def _field(tag: str, text: str, faults: list[Fault]) -> Field:
    head, *parts = text.split(_SUBFIELD)
    return Field.control(tag, text) if is_plain(tag, bool(parts)) else data_field(tag, head, parts, faults)


def _cut_fields(raw: bytes, faults: list[Fault]) -> tuple[list[str], list[bytes]]:
    """The tags and the contents of the fields that can be found, in the directory's order."""
    directory, *contents = raw[LEADER_LENGTH:].removesuffix(_RECORD_END).split(_FIELD_END)
    if contents and not contents[-1]:
        contents.pop()
    if len(raw) <= LEADER_LENGTH or not _DIRECTORY.fullmatch(directory):
        faults.append(Fault(Message("Its {size} bytes have no directory that can be read.", size=len(raw)), lossy=True))
        return [], []

    text = directory.decode()
    entries = range(0, len(text), _ENTRY_LENGTH)
    tags = [text[at : at + 3] for at in entries]
    spans = [(int(text[at + 7 : at + 12]), int(text[at + 3 : at + 7])) for at in entries]
    sizes = [len(content) + 1 for content in contents]
    found = dict(zip(zip(accumulate(sizes, initial=0), sizes, strict=False), contents, strict=True))

    if len(tags) != len(contents) or not raw.endswith((_FIELD_END, _RECORD_END)):
        whole = [(tag, found[span]) for tag, span in zip(tags, spans, strict=True) if span in found]
        message = Message(
            "It is cut short or damaged: {read} of {all} fields were read.", read=len(whole), all=len(tags)
        )
        faults.append(Fault(message, lossy=True))
        return [tag for tag, _ in whole], [content for _, content in whole]

    in_place = found.keys() == set(spans)
    if not tags:
        faults.append(Fault(Message("It has no fields.")))
    elif not in_place or not raw.startswith(b"%05d" % len(raw)):
        faults.append(Fault(Message("Its stated lengths are wrong; the fields were found by their terminators.")))
    return tags, [found[span] for span in spans] if in_place else _reordered(contents, spans)


def _reordered(contents: list[bytes], spans: list[tuple[int, int]]) -> list[bytes]:
    """Spans that count characters still join end to start, and so tell the order. Other wrong ones tell nothing."""
    ordered = sorted(spans)
    if not all(start < start + size == following for (start, size), (following, _) in pairwise(ordered)):
        return contents
    by_span = dict(zip(ordered, contents, strict=True))
    return [by_span[span] for span in spans]


def _recognises(start: bytes) -> bool:
    has_directory = _FIELD_END in start and re.search(rb"\d{9}\x1e", start)
    return bool(has_directory or _LEADER.match(start, _after_padding(start, 0)))


def _after_padding(data: bytes, position: int) -> int:
    padding = _PADDING.match(data, position)
    return padding.end() if padding else position


def _split(data: bytes) -> tuple[list[Stored], Layout]:
    items: list[Stored] = []
    start = end = _after_padding(data, 0)
    head = data[:start]
    while start < len(data) - _STRAY_BYTES or (data[start : start + 2].isdigit() and start + 1 < len(data)):
        gap = data[end:start] if items else None
        end = data.find(_RECORD_END, start) + 1 or len(data)
        raw = data[start:end]
        if raw.startswith(b"%05d" % len(raw)):
            items.append(_Iso2709(raw, gap, start))
        else:
            for first, last in pairwise([0, *_inner_starts(raw), len(raw)]):
                items.append(_Iso2709(raw[first:last], b"" if first else gap, start + first))
        if len(items) > MAX_RECORDS:
            raise UserError(
                Message("The file has more than {limit} records. Export it in several parts.", limit=MAX_RECORDS)
            )
        start = _after_padding(data, end)
    return items, Layout(head=head, tail=data[end:])


def _inner_starts(raw: bytes) -> Iterator[int]:
    """Where records begin after one that lost its terminator: at a leader whose base address is right."""
    for leader in _LEADER.finditer(raw, 1):
        start, base = leader.start(), leader.start() + int(leader[1])
        directory = start + LEADER_LENGTH
        if directory < base and raw[base - 1 : base] == _FIELD_END and _DIRECTORY.fullmatch(raw, directory, base - 1):
            yield start


def _encode(record: Record, layout: Layout) -> bytes:
    directory, contents, start = [], [], 0
    for field in record.fields:
        content = _content(field, layout) + _FIELD_END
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
    base = LEADER_LENGTH + _ENTRY_LENGTH * len(directory) + len(_FIELD_END)
    total = base + start + len(_RECORD_END)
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
    return b"".join([(leader + "".join(directory)).encode(), _FIELD_END, *contents, _RECORD_END])


def _content(field: Field, layout: Layout) -> bytes:
    def encoded(text: str) -> bytes:
        return encoding.encode(text, layout.encoding, field.tag, references=layout.references)

    if field.data is not None:
        return encoded(field.data)
    subfields = ((_SUBFIELD + code).encode() + encoded(value) for code, value in field.subfields)
    return field.indicators.encode() + b"".join(subfields)


ISO2709 = Format(
    Label("MARC (ISO 2709)", "MARC (ISO 2709)"),
    ".mrc",
    _Iso2709,
    Layout(),
    _recognises,
    _split,
    _encode,
    tuple(encoding.ENCODINGS),
)
