"""From a catalogue's records to the bytes of its file, with nothing lost on the way unless the user agrees."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from types import NoneType

from kunyedesk.jobs import Job, gathered, portions, stage
from kunyedesk.marc import formats
from kunyedesk.marc.formats import Format, Reading, Stored
from kunyedesk.marc.formats.base import Marked
from kunyedesk.marc.record import Record
from kunyedesk.messages import Message, UserError
from kunyedesk.store.change import Item, State, item_in

_SPREADSHEETS = (".csv", ".xlsx")
_ENCODED_A_STEP = 10
_COPIED_A_STEP = 2_000


class WouldLose(UserError):
    """A save would drop bytes that could not be read. `key` is the first such record."""

    def __init__(self, message: Message, key: int | None) -> None:
        super().__init__(message)
        self.key = key


class Refused(UserError):
    """The format cannot hold the record under `key`."""

    def __init__(self, cause: formats.Unwritable, key: int) -> None:
        super().__init__(cause.message)
        self.cause = cause
        self.key = key


def format_named(path: Path) -> Format:
    """By the extension; ISO 2709 if that names none."""
    suffix = path.suffix.lower()
    if suffix in _SPREADSHEETS:
        raise UserError(Message("A spreadsheet cannot hold whole records. Save as MARC, and export to get one."))
    return next((each for each in formats.FORMATS if each.extension == suffix), formats.format_for("file.mrc"))


def damaged(items: State, opened: Sequence[Stored | None], kept: Format | None) -> Job[list[int]]:
    """The damaged records that would not be written as the bytes they came as. Those of format `kept` are."""
    found = []
    for key in (yield from _anew(items, kept)):
        source = item if isinstance(item := items[key], Stored) else item_in(opened, key)
        if isinstance(source, Stored) and _is_damaged(source):
            found.append(key)
        yield key / len(items)
    return found


def cut_to_readable(items: list[Item], keys: Sequence[int]) -> Job[None]:
    """Leave of the items under the keys what can be read of them."""
    for done, key in enumerate(keys):
        if isinstance(item := items[key], Stored):
            items[key] = part if (part := item.parse()).fields else None
        yield done / len(keys)


def _is_damaged(item: Stored) -> bool:
    return not item.looks_whole() and any(fault.lossy or isinstance(fault, Marked) for fault in item.examine()[1])


def _anew(items: State, kept: Format | None) -> Job[list[int]]:
    copied = (NoneType, kept.stored) if kept else NoneType
    found: list[int] = []
    for _, keys in portions(range(len(items)), _COPIED_A_STEP):
        found += [key for key in keys if not isinstance(items[key], copied)]
        yield 0
    return found


class Encoder:
    """Makes a file's bytes. It keeps what it has encoded, so that only the first save after a batch is slow."""

    def __init__(self, format: Format, like: Reading | None, as_utf8: bool) -> None:
        self.format = format
        self.as_utf8 = as_utf8
        self._like = like
        self._made: dict[int, tuple[Stored | Record, Stored]] = {}  # an item, and how it lies in the file

    def chunks(self, items: State) -> Job[list[bytes]]:
        """What is encoded anew is read back; the rest is copied as it is."""
        if self._like:
            yield from stage(self._like.count_encodings(), end=0)
        if (stored := (yield from self._as_stored(items))) is not None:
            return (yield from gathered(self._written(filter(None, stored), False), _COPIED_A_STEP, lambda _: 1))
        try:
            chunks = self._written(filter(None, items), self.as_utf8)
            return (yield from gathered(chunks, _ENCODED_A_STEP, lambda made: min(len(made) / len(items), 1)))
        except formats.Unwritable as error:
            raise Refused(error, [key for key, item in enumerate(items) if item][error.position - 1]) from error

    def _as_stored(self, items: State) -> Job[State | None]:
        anew = yield from _anew(items, None if self.as_utf8 else self.format)
        stored = list(items)
        for share, keys in portions(anew, _ENCODED_A_STEP):
            due = {key: item for key in keys if (item := items[key]) and item != self._made.get(key, [None])[0]}
            if due and not self._make(due):
                return None
            for key in keys:
                stored[key] = self._made[key][1]
            yield share
        return stored

    def _make(self, items: Mapping[int, Stored | Record]) -> bool:
        """False if they have to be written among the others, as for an error that names its place in the file."""
        try:
            data = b"".join(self._written(items.values(), self.as_utf8))
        except formats.Unwritable:
            return False
        again = formats.read(data).items
        if len(again) != len(items) or any(
            isinstance(item, Record) and _tags(item) != _tags(read.parse())
            for item, read in zip(items.values(), again, strict=True)
        ):
            raise UserError(Message("The edited records do not read back as they were written."))
        if b"".join(self._written(again, as_utf8=False)) != data:
            return False
        self._made.update(zip(items, zip(items.values(), again, strict=True), strict=True))
        return True

    def _written(self, items: Iterable[Stored | Record], as_utf8: bool) -> Iterator[bytes]:
        return formats.write(items, self.format, self._like, encoding="utf-8" if as_utf8 else None)


def _tags(record: Record) -> list[str]:
    return sorted(field.tag for field in record.fields if not field.is_blank)
