"""What every format is made of."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from kunyedesk.marc.record import Record
from kunyedesk.messages import Label, Message, UserError


class Fault(NamedTuple):
    """Something wrong in a record's bytes. It is lossy if the parsed record lacks something that the bytes hold."""

    message: Message
    lossy: bool = False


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

    __slots__ = ("gap", "raw")

    def __init__(self, raw: bytes, gap: bytes | None) -> None:
        self.raw = raw
        self.gap = gap  # what stood between it and the record before; None for a file's first

    @abstractmethod
    def examine(self) -> tuple[Record, list[Fault]]:
        """As much of the record as can be read, and what is wrong with it. Never raises."""

    @abstractmethod
    def looks_whole(self) -> bool:
        """A quick test, which no record with a lossy fault passes."""

    def parse(self) -> Record:
        return self.examine()[0]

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
    """The bytes of a file that belong to no record."""

    head: bytes = b""
    gap: bytes = b""
    tail: bytes = b""
    newline: bytes = b"\n"


@dataclass(frozen=True)
class Format:
    name: Label
    extension: str
    stored: type[Stored]
    layout: Layout  # of a new file
    recognises: Callable[[bytes], bool]  # is given the start of a file
    split: Callable[[bytes], tuple[list[Stored], Layout]]
    encode: Callable[[Record, Layout], bytes]  # is given a valid record; UserError if the format cannot hold it


class Reading(NamedTuple):
    """A file's records. If it is not `complete`, the lossy problems say why, and it must not be saved over.

    `problems` has what showed on opening. Lesser faults show in `Stored.problems` when a record is parsed.
    """

    format: Format
    items: list[Stored]
    problems: list[Problem]
    complete: bool
    layout: Layout | None = None
