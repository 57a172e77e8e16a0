"""What a catalogue sends, as records and plain remarks."""

from collections.abc import Iterable
from typing import NamedTuple

from kunyedesk.marc.formats import read
from kunyedesk.marc.formats.base import Marked
from kunyedesk.marc.kinds import is_unimarc
from kunyedesk.marc.record import Record, storable
from kunyedesk.messages import Message, UserError

PAGE = 10  # records asked for at a time


class Batch(NamedTuple):
    records: list[Record]
    total: int  # the hits that the catalogue counts, which may be more than are fetched
    problems: list[Message]


def quoted(text: str) -> str:
    """A server's own words, fit for one line of a message."""
    return " ".join(storable(text[:200]).split())


def batch_of(items: Iterable[bytes | Message], first: int, total: int, encoding: str) -> Batch:
    """Each item is a record's bytes, or the reason why it was not sent. `first` is the position of the first."""
    batch = Batch([], total, [])
    for position, item in enumerate(items, first):
        record, problem = (None, item) if isinstance(item, Message) else _parsed(item, encoding)
        if record:
            batch.records.append(record)
        if problem:
            batch.problems.append(Message("Record {position}: {problem}", position=position, problem=problem))
    return batch


def _parsed(data: bytes, encoding: str) -> tuple[Record | None, Message | None]:
    """A record that has lost a field is left out. One with a byte that is no character is kept, and named."""
    try:
        items = read(data, encoding or None).items
    except UserError:
        items = []
    if not items:
        return None, Message("It is not a MARC 21 record.")
    record, faults = items[0].examine()
    losses = [fault for fault in faults if fault.lossy]
    if grave := [fault for fault in losses if not isinstance(fault, Marked)]:
        return None, grave[0].message
    if is_unimarc(record) or not record.fields:
        return None, Message("It is not a MARC 21 record.")
    return record, losses[0].message if losses else None
