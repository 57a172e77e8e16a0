"""What every format is made of."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import NamedTuple

from kunyedesk.jobs import Job
from kunyedesk.marc.record import Record
from kunyedesk.messages import Label, Message, UserError

SPLIT_STEP = 250  # records


class Fault(NamedTuple):
    """Something wrong in a record's bytes. It is lossy if the parsed record lacks something that the bytes hold."""

    message: Message
    lossy: bool = False


class Marked(Fault):
    """Bytes that are no character. The record is whole but for U+FFFD in their place."""


class Mislabelled(Fault):
    """The leader names another encoding. Whole files are like this, so it is told once for all their records."""


class Unwritable(UserError):
    """A record that would be written broken. `write` sets its position, from 1."""

    position = 0


class Oversize(Unwritable):
    """A field or a record is longer than the format allows."""


class Unencodable(Unwritable):
    """The encoding or the format lacks a character."""


class Problem(NamedTuple):
    record: int | None  # its position, from 1; None for the file as a whole
    message: Message
    lossy: bool

    @property
    def located(self) -> Message:
        """The message with the record's number before it."""
        if self.record is None:
            return self.message
        return Message("Record {position}: {problem}", position=self.record, problem=self.message)


class Stored(ABC):
    """A record as it lies in a file. A catalogue holds very many, so nothing parsed is kept."""

    __slots__ = ("_encoding", "gap", "offset", "raw")

    def __init__(self, raw: bytes, gap: bytes | None) -> None:
        self.raw = raw
        self.gap = gap  # what stood between it and the record before; None for a file's first
        self._encoding: str | Callable[[bytes], str] = ""
        self.offset: int | None = None  # of its first byte in the file, where lines cannot tell the place

    @property
    def source(self) -> bytes:
        """Its bytes in the file's own encoding."""
        return self.raw

    @property
    def encoding(self) -> str:
        """`read` decides it, unless the format knows it. It is empty where plain ASCII says nothing."""
        known = self._encoding
        if not isinstance(known, str):
            known = self._encoding = known(self.source)
        return known

    @encoding.setter
    def encoding(self, name: str) -> None:
        self._encoding = name

    def leave_encoding_to(self, decide: Callable[[bytes], str]) -> None:
        """It is asked when the record is first read, so that a large file opens without waiting for all."""
        self._encoding = decide

    @abstractmethod
    def examine(self) -> tuple[Record, list[Fault]]:
        """As much of the record as can be read, and what is wrong with it. Never raises."""

    @abstractmethod
    def looks_whole(self) -> bool:
        """A quick test, which no record with a lossy fault passes."""

    def is_mislabelled(self) -> bool:
        """Does the record itself name another encoding than it is read in?"""
        return False

    def placed(self, message: Message) -> Message:
        """A message with the record's place in the file after it."""
        if self.offset is None:
            return message
        return Message("{problem} (The record begins at byte {offset}.)", problem=message, offset=self.offset)

    def parse(self) -> Record:
        return self.examine()[0]

    def pick(self, tags: Collection[str]) -> Record:
        """What `parse` gives, though perhaps without the fields under other tags."""
        return self.parse()

    def parse_in_full(self) -> Record:
        """The record, or UserError if part of it would be missing."""
        record, faults = self.examine()
        for fault in faults:
            if fault.lossy:
                raise UserError(fault.message)
        return record

    def problems(self) -> list[Message]:
        return [fault.message for fault in self.examine()[1]]


class Layout(NamedTuple):
    """The bytes of a file that belong to no record, and how the text of a record that is written is encoded."""

    head: bytes = b""
    gap: bytes = b""
    tail: bytes = b""
    newline: bytes = b"\n"
    encoding: str = "utf-8"
    references: bool = False  # whether what MARC-8 lacks is written as &#xXXXX; instead of being refused


@dataclass(frozen=True)
class Format:
    name: Label
    extension: str
    stored: type[Stored]
    layout: Layout  # of a new file
    recognises: Callable[[bytes], bool]  # is given the start of a file
    split: Callable[[bytes], Job[tuple[list[Stored], Layout]]]
    encode: Callable[[Record, Layout], bytes]  # is given a valid record; UserError if the format cannot hold it
    encodings: tuple[str, ...] = ("utf-8",)  # those that `encode` heeds in its layout
