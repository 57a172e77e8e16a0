"""From a catalogue's records to the bytes of its file, with nothing lost on the way unless the user agrees."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

from kunyedesk.marc import formats
from kunyedesk.marc.formats import Format, Reading, Stored
from kunyedesk.marc.formats.base import Marked
from kunyedesk.marc.record import Record
from kunyedesk.messages import Message, UserError

Items = Mapping[int, Stored | Record]

_SPREADSHEETS = (".csv", ".xlsx")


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


def damaged(items: Items, as_opened: Callable[[int], Stored | None], kept: Format | None) -> list[int]:
    """The damaged records that would not be written as the bytes they came as. Those of format `kept` are."""
    anew = (key for key, item in items.items() if kept is None or not isinstance(item, kept.stored))
    sources = ((key, item if isinstance(item := items[key], Stored) else as_opened(key)) for key in anew)
    return [
        key
        for key, source in sources
        if source
        and not source.looks_whole()
        and any(fault.lossy or isinstance(fault, Marked) for fault in source.examine()[1])
    ]


def readable_part(items: dict[int, Stored | Record], keys: Sequence[int]) -> dict[int, Stored | Record]:
    """The items, with those under the keys cut down to what can be read of them."""
    parts = {key: item.parse() for key in keys if isinstance(item := items[key], Stored)}
    if not parts:
        return items
    return {key: parts.get(key, item) for key, item in items.items() if key not in parts or parts[key].fields}


class Encoder:
    """Makes a file's bytes. It keeps what it has encoded, so that only the first save after a batch is slow."""

    def __init__(self, format: Format, like: Reading | None, as_utf8: bool) -> None:
        self.format = format
        self.as_utf8 = as_utf8
        self._like = like
        self._made: dict[int, tuple[Stored | Record, Stored]] = {}  # an item, and how it lies in the file

    def chunks(self, items: Items) -> list[bytes]:
        """What is encoded anew is read back; the rest is copied as it is."""
        anew = {key: item for key, item in items.items() if self.as_utf8 or not isinstance(item, self.format.stored)}
        self._made = {key: made for key, made in self._made.items() if anew.get(key) == made[0]}
        if self._make({key: item for key, item in anew.items() if key not in self._made}):
            stored = (self._made[key][1] if key in anew else item for key, item in items.items())
            return self._written(stored, as_utf8=False)
        try:
            return self._written(items.values(), self.as_utf8)
        except formats.Unwritable as error:
            raise Refused(error, list(items)[error.position - 1]) from error

    def _make(self, items: Items) -> bool:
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

    def _written(self, items: Iterable[Stored | Record], as_utf8: bool) -> list[bytes]:
        return list(formats.write(items, self.format, self._like, encoding="utf-8" if as_utf8 else None))


def _tags(record: Record) -> list[str]:
    return sorted(field.tag for field in record.fields if not field.is_blank)
