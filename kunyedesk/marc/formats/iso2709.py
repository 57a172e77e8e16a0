"""ISO 2709, the exchange format.

Reading goes by the terminators, because exports often have wrong lengths and pymarc stops at the first.
pymarc writes UTF-8, once the sizes are checked, which it does not do. It has no MARC-8 or code pages to write in.
"""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, compress, pairwise
from operator import itemgetter

from kunyedesk.marc.formats import encoding
from kunyedesk.marc.formats.base import Fault, Format, Layout, Mislabelled, Oversize, Stored
from kunyedesk.marc.formats.structure import CODES, LEADER_LENGTH, data_field, is_plain
from kunyedesk.marc.kinds import is_unimarc
from kunyedesk.marc.record import Field, Record, Subfield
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
    __slots__ = ("_regular",)

    def __init__(self, raw: bytes, gap: bytes | None, offset: int | None = None) -> None:
        Stored.__init__(self, raw, gap)
        self.offset = offset
        self._regular = False  # whether its directory is known to be right, and in the order of its fields
        if raw.isascii() and raw[9:10] == b" " and b"&#x" in raw:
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

    def parse(self) -> Record:
        return self._examine([])

    def pick(self, tags: Collection[str]) -> Record:
        found, contents = self._cut([])
        wanted = [tag in tags for tag in found]
        return self._record(list(compress(found, wanted)), list(compress(contents, wanted)), [])

    def _examine(self, faults: list[Fault]) -> Record:
        return self._record(*self._cut(faults), faults)

    def _cut(self, faults: list[Fault]) -> tuple[Sequence[str], list[bytes]]:
        directory, *contents = self.raw[LEADER_LENGTH:-2].split(_FIELD_END)
        self._regular = self._regular or _is_regular(self.raw, directory, contents)
        if self._regular:
            return _column(len(contents), 0, 3)(directory.decode()), contents
        return _cut_fields(self.raw, faults)

    def _record(self, tags: Sequence[str], contents: list[bytes], faults: list[Fault]) -> Record:
        leader = _UNPRINTABLE.sub(b" ", self.raw[:LEADER_LENGTH]).decode().ljust(LEADER_LENGTH)
        return Record(leader, _fields(tags, encoding.decode(contents, faults, self.encoding, tags), faults))


@lru_cache(maxsize=600)
def _column(count: int, start: int, end: int) -> Callable[[str], tuple[str, ...]]:
    """Cuts the same part out of each entry of a directory that has at least two, in one call."""
    return itemgetter(*(slice(at + start, at + end) for at in range(0, count * _ENTRY_LENGTH, _ENTRY_LENGTH)))


def _is_regular(raw: bytes, directory: bytes, contents: list[bytes]) -> bool:
    """Is every stated length right, and every field where the one before it ends? Nearly all records are so."""
    count = len(contents)
    if not (
        len(directory) == count * _ENTRY_LENGTH > _ENTRY_LENGTH
        and (directory.isdigit() or _DIRECTORY.fullmatch(directory))
        and raw.endswith(_FIELD_END + _RECORD_END)
        and raw.startswith(b"%05d" % len(raw))
    ):
        return False
    start = 0
    for stated, content in zip(_column(count, 3, 12)(directory.decode()), contents, strict=True):
        size = len(content) + 1
        if int(stated) != size * 100_000 + start:
            return False
        start += size
    return True


def _total_length(directory: bytes) -> int:
    """The sum of the stated lengths, added column by column, which is many times quicker than entry by entry."""
    total = 1000 * sum(directory[3::12]) + 100 * sum(directory[4::12]) + 10 * sum(directory[5::12])
    return total + sum(directory[6::12]) - 1111 * ord("0") * (len(directory) // _ENTRY_LENGTH)


def _has_indicators_and_codes(raw: bytes, directory: bytes, base: int) -> bool:
    """Only the control fields at the start, and the record's end, follow a terminator without indicators."""
    controls = _CONTROL_ENTRIES.match(directory)
    expected = (controls.end() if controls else 0) // _ENTRY_LENGTH + 1
    return len(_NO_INDICATORS.findall(raw, base)) == expected and not _NO_CODE.search(raw, base)


def _fields(tags: Sequence[str], texts: list[str], faults: list[Fault]) -> tuple[Field, ...]:
    """Most of the time of reading is spent here, so sound data fields are made without a call for each."""
    new, fields = tuple.__new__, []
    for tag, text in zip(tags, texts, strict=True):
        parts = text.split(_SUBFIELD)
        if len(parts) > 1 and len(parts[0]) == 2 and tag[:2] != "00":
            subfields = []
            for part in parts[1:]:
                if (code := part[:1]) not in CODES:
                    break
                subfields.append(new(Subfield, (code, part[1:])))
            else:
                fields.append(new(Field, (tag, parts[0], tuple(subfields), None)))
                continue
        fields.append(_field(tag, text, faults))
    return tuple(fields)


def _field(tag: str, text: str, faults: list[Fault]) -> Field:
    head, *parts = text.split(_SUBFIELD)
    return Field(tag, "  ", (), text) if is_plain(tag, bool(parts)) else data_field(tag, head, parts, faults)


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
    start = end = _after_padding(data, 0)
    head = data[:start]
    if items := _split_sound(data, start):
        end = start + sum([len(item.raw) for item in items])
        start = _after_padding(data, end)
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


def _split_sound(data: bytes, start: int) -> list[Stored]:
    """The first records, as far as they have right lengths and nothing between them. In most files that is all."""
    items: list[Stored] = []
    gap = None
    for _ in range(MAX_RECORDS):
        end = data.find(_RECORD_END, start) + 1
        raw = data[start:end]
        if raw[:5] != b"%05d" % (end - start):
            break
        items.append(_Iso2709(raw, gap, start))
        start, gap = end, b""
    return items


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
    if layout.encoding == "utf-8":
        return _by_pymarc(leader, record.fields)
    return b"".join([(leader + "".join(directory)).encode(), _FIELD_END, *contents, _RECORD_END])


def _by_pymarc(leader: str, fields: Sequence[Field]) -> bytes:
    import pymarc

    record = pymarc.Record(to_unicode=False, force_utf8=True)  # so that it leaves UNIMARC's leader/09 alone
    record.leader = pymarc.Leader(leader)
    for tag, indicators, subfields, data in fields:
        field = pymarc.Field(tag, pymarc.Indicators(*indicators), list(map(pymarc.Subfield._make, subfields)))
        field.control_field, field.data = data is not None, data  # it would not take SYS or FMT for control fields
        record.fields.append(field)
    return record.as_marc()


def _content(field: Field, layout: Layout) -> bytes:
    def encoded(text: str) -> bytes:
        return encoding.encode(text, layout.encoding, field.tag, references=layout.references)

    if field.data is not None:
        return encoded(field.data)
    if layout.encoding == "utf-8":
        return encoded(_SUBFIELD.join([field.indicators, *map("".join, field.subfields)]))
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
