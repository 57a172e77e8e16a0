"""Which records use each form of a heading, kept in few objects so that all can be freed without a stall."""

import pickle
from array import array

from kunyedesk.cleaning.headings import Form
from kunyedesk.messages import Message

Entry = tuple[Message, str, Form]  # a heading's kind, source and form


class Uses:
    """Entries are numbered in the order of their first use."""

    def __init__(self) -> None:
        self._numbers: dict[int, int] = {}  # by hash
        self._entries: list[bytes] = []
        self._keys: list[array[int]] = []

    def add(self, entry: Entry, key: int) -> int | None:
        """Returns the number of an entry that is new. Records must come in the order of their keys."""
        number = self._numbers.setdefault(hash(entry), len(self._keys))
        if number == len(self._keys):
            self._entries.append(pickle.dumps(entry))
            self._keys.append(array("q", [key]))
            return number
        if self._keys[number][-1] != key:
            self._keys[number].append(key)
        return None

    def entry(self, number: int) -> Entry:
        found: Entry = pickle.loads(self._entries[number])
        return found

    def keys(self, number: int) -> list[int]:
        return self._keys[number].tolist()
