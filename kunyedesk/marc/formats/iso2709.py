"""ISO 2709, the exchange format.

Reading goes by the terminators, because exports often have wrong lengths and pymarc stops at the first.
pymarc writes, once the sizes that it does not check have been checked.
"""

import re
from collections.abc import Iterator
from itertools import accumulate, pairwise

from kunyedesk.marc.formats import encoding
from kunyedesk.marc.formats.base import Fault, Format, Layout, Stored
from kunyedesk.marc.formats.structure import LEADER_LENGTH, data_field, is_plain
from kunyedesk.marc.record import Field, Record
from kunyedesk.messages import Label, Message, UserError

MAX_FIELD = 9_999
MAX_RECORD = 99_999

_RECORD_END = b"\x1d"
_FIELD_END = b"\x1e"
_SUBFIELD = "\x1f"
_ENTRY_LENGTH = 12
_STRAY_BYTES = 4  # so few at a file's end are no record, unless they begin one's length

# Blanks before a status letter are a leader's missing length, not padding.
_PADDING = re.compile(rb"(?:[\x00\t\n\r\x1a\x1d]|\xef\xbb\xbf| (?! {4}[a-z]))*+")
_LEADER = re.compile(rb"(?=[\d ]{5}[a-z ]{2}[ -~]{3}22(\d{5}))")
_DIRECTORY = re.compile(rb"(?:[ -~]{3}\d{9})*+")
_UNPRINTABLE = re.compile(rb"[^ -~]")


class _Iso2709(Stored):
    __slots__ = ()

    def looks_whole(self) -> bool:
        raw = self.raw
        directory = raw[LEADER_LENGTH : raw.find(_FIELD_END, LEADER_LENGTH)]
        return (
            raw.startswith(b"%05d" % len(raw))
            and raw.endswith(_FIELD_END + _RECORD_END)
            and len(directory) == _ENTRY_LENGTH * (raw.count(_FIELD_END, LEADER_LENGTH) - 1) > 0
            and (directory.isdigit() or _DIRECTORY.fullmatch(directory) is not None)
            and encoding.is_readable(raw)
        )

    def examine(self) -> tuple[Record, list[Fault]]:
        raw = self.raw
        leader = _UNPRINTABLE.sub(b" ", raw[:LEADER_LENGTH]).decode().ljust(LEADER_LENGTH)
        faults: list[Fault] = []
        tags, contents = _cut_fields(raw, faults)
        texts = encoding.decode(contents, faults)
        if not faults and leader[9] != "a" and not raw.isascii():
            faults.append(Fault(Message("It is read as UTF-8, although its leader does not say so.")))
        return Record(leader, tuple(_field(tag, text, faults) for tag, text in zip(tags, texts, strict=True))), faults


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
    while start < len(data) - _STRAY_BYTES or data[start:].isdigit():
        gap = data[end:start] if items else None
        end = data.find(_RECORD_END, start) + 1 or len(data)
        raw = data[start:end]
        if raw.startswith(b"%05d" % len(raw)):
            items.append(_Iso2709(raw, gap))
        else:
            for first, last in pairwise([0, *_inner_starts(raw), len(raw)]):
                items.append(_Iso2709(raw[first:last], b"" if first else gap))
        start = _after_padding(data, end)
    return items, Layout(head=head, tail=data[end:])


def _inner_starts(raw: bytes) -> Iterator[int]:
    """Where records begin after one that lost its terminator: at a leader whose base address is right."""
    for leader in _LEADER.finditer(raw, 1):
        start, base = leader.start(), leader.start() + int(leader[1])
        directory = start + LEADER_LENGTH
        if directory < base and raw[base - 1 : base] == _FIELD_END and _DIRECTORY.fullmatch(raw, directory, base - 1):
            yield start


def _encode(record: Record, _layout: Layout) -> bytes:
    import pymarc

    result = pymarc.Record(leader=record.leader, force_utf8=True)
    total = LEADER_LENGTH + len(_FIELD_END + _RECORD_END)
    for field in record.fields:
        if field.is_control:
            made = pymarc.Field("001", data=field.data)
            made.tag = field.tag  # given a local tag at once, pymarc would drop the data
        else:
            subfields = [pymarc.Subfield(*subfield) for subfield in field.subfields]
            made = pymarc.Field(field.tag, pymarc.Indicators(*field.indicators), subfields)
        size = len(made.as_marc("utf-8"))
        if size > MAX_FIELD:
            raise UserError(
                Message(
                    "Field {tag} has {size} bytes, and ISO 2709 allows {limit}. Split the field, or save as .mrk.",
                    tag=field.tag,
                    size=size,
                    limit=MAX_FIELD,
                )
            )
        total += _ENTRY_LENGTH + size
        result.fields.append(made)
    if total > MAX_RECORD:
        raise UserError(
            Message(
                "It has {size} bytes, and ISO 2709 allows {limit}. Shorten it, or save as .mrk.",
                size=total,
                limit=MAX_RECORD,
            )
        )
    return result.as_marc()


ISO2709 = Format(Label("MARC (ISO 2709)", "MARC (ISO 2709)"), ".mrc", _Iso2709, Layout(), _recognises, _split, _encode)
