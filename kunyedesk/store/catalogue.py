"""The records of the open file, and the one way in which they change."""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, compress, count, islice, repeat
from operator import is_not
from typing import NamedTuple

from kunyedesk.cataloguing.new_records import is_untouched
from kunyedesk.jobs import Job
from kunyedesk.marc.formats import Stored
from kunyedesk.marc.record import Record

# A record as it lies in the file, one that was edited or added, or the place of one that is not there.
Item = Stored | Record | None
# What a catalogue or its file holds at some moment, by key.
State = Sequence[Item]

_MOST_COMPARED = 50  # at once, since each is parsed


def item_in(state: State, key: int) -> Item:
    return state[key] if 0 <= key < len(state) else None


def keys_differing(state: State, earlier: State) -> list[int]:
    """The keys of a state under which an earlier one has another item, be it an equal one."""
    return list(compress(count(), map(is_not, state, chain(earlier, repeat(None)))))


class Step(NamedTuple):
    key: int
    before: Item
    after: Item


@dataclass(frozen=True)
class Change:
    """Records before and after. A batch is one change.

    Changes that follow each other with the same `run`, such as the keystrokes in one input, are undone together.
    """

    steps: tuple[Step, ...]
    run: Hashable = None

    def inverse(self) -> "Change":
        return Change(tuple(Step(key, after, before) for key, before, after in reversed(self.steps)))


class Catalogue:
    """Records under keys. Keys rise in file order, and a deleted record's key stays free for its return."""

    def __init__(self, stored: Sequence[Stored | None] = ()) -> None:
        self._items: list[Item] = list(stored)
        self.opened = stored
        self._count = len(stored) - stored.count(None)
        self.allows: Callable[[], bool] = lambda: True  # is asked before every change
        self._as_saved: dict[int, Item] = {}  # for each record that may differ from the file, what the file has
        self._differing: set[int] = set()  # those of them that were compared; a batch is too large to compare at once
        self._writables: dict[int, tuple[Record, Item]] = {}  # spares each save the parsing of all that was edited
        self._done: list[Change] = []
        self._undone: list[Change] = []
        self._run: Hashable = None
        self._watchers: list[Callable[[Change], None]] = []

    def __len__(self) -> int:
        return self._count

    def __contains__(self, key: int) -> bool:
        return self.item(key) is not None

    def __iter__(self) -> Iterator[int]:
        return (key for key, item in enumerate(self._items) if item is not None)

    def __getitem__(self, key: int) -> Record:
        item = self.item(key)
        if item is None:
            raise KeyError(key)
        return item if isinstance(item, Record) else item.parse()

    def pick(self, key: int, tags: Collection[str]) -> Record:
        """A record with at least its fields under these tags, which is quicker to get than all of it."""
        item = self.item(key)
        if item is None:
            raise KeyError(key)
        return item if isinstance(item, Record) else item.pick(tags)

    def item(self, key: int) -> Item:
        return self._items[key] if 0 <= key < len(self._items) else None

    def nearest(self, key: int) -> int | None:
        """The record at or after a key, or else the last one before it."""
        keys = chain(range(key, len(self._items)), reversed(range(min(key, len(self._items)))))
        return next((each for each in keys if self._items[each] is not None), None)

    @property
    def end(self) -> int:
        """The first key that has never been used."""
        return len(self._items)

    def is_new(self, key: int) -> bool:
        """Was the record added since the file was opened?"""
        return key >= len(self.opened)

    def as_opened(self, key: int) -> Stored | None:
        return None if self.is_new(key) else self.opened[key]

    def is_unsaved(self, key: int) -> bool:
        if key in self._as_saved and key not in self._differing:
            if self._writable(key, self._as_saved[key]) == self._writable(key, self._items[key]):
                del self._as_saved[key]
            else:
                self._differing.add(key)
        return key in self._differing

    @property
    def modified(self) -> bool:
        """If one large batch took back another, they count as a change until all their records are compared."""
        few = list(islice(self._as_saved, _MOST_COMPARED))
        return bool(self._differing or any(map(self.is_unsaved, few)) or self._as_saved)

    @property
    def unsaved_at_most(self) -> int:
        return len(self._as_saved)

    def watch(self, watcher: Callable[[Change], None]) -> None:
        """Have a function called after every change, undo and redo."""
        self._watchers.append(watcher)

    def add(self, records: Iterable[Stored | Record]) -> list[int]:
        """Returns their keys, and none if the change was not allowed."""
        steps = tuple(Step(key, None, record) for key, record in enumerate(records, len(self._items)))
        self.apply(Change(steps))
        return [step.key for step in steps if step.key in self]

    def update(self, records: Mapping[int, Record | None], run: Hashable = None) -> None:
        """Replace records, or delete those given as None."""
        changed = (key for key, record in records.items() if (key in self if record is None else record != self[key]))
        self.apply(Change(tuple(Step(key, self.item(key), records[key]) for key in changed), run))

    def apply(self, change: Change) -> None:
        if not change.steps or not self.allows():
            return
        remembered = change
        if change.run is not None and change.run == self._run:
            first = {step.key: step for step in self._done.pop().steps}
            joined = {step.key: step._replace(before=first.get(step.key, step).before) for step in change.steps}
            remembered = replace(change, steps=tuple((first | joined).values()))
        self._done.append(remembered)
        self._undone.clear()
        self._carry_out(change)

    def undo(self) -> Change | None:
        """Take back the last change. Returns what that did."""
        if not self._done:
            return None
        self._undone.append(self._done.pop())
        return self._carry_out(self._undone[-1].inverse())

    def redo(self) -> Change | None:
        if not self._undone:
            return None
        self._done.append(self._undone.pop())
        return self._carry_out(replace(self._done[-1], run=None))

    def outgoing(self, key: int) -> Item:
        """A record as it is saved or exported.

        One that is again as it came has the bytes it came with, and a new one that was not typed in is nothing.
        """
        return self._writable(key, self.item(key))

    def snapshot(self) -> State:
        """What is typed next is undone apart from what came before, so that undo can return to this state."""
        self._run = None
        return self._items.copy()

    def changed_since(self, state: State) -> list[int]:
        return keys_differing(self._items, state)

    def to_write(self, state: State) -> Job[list[Item]]:
        """A snapshot with each record as `outgoing` gives it."""
        items = list(state)
        for key in compress(count(), map(isinstance, state, repeat(Record))):
            items[key] = self._writable(key, state[key])
            yield key / len(state)
        return items

    def mark_saved(self, state: State) -> None:
        """The file now has a snapshot. What was changed since stays unsaved."""
        self._as_saved = {key: item_in(state, key) for key in self.changed_since(state)}
        self._differing.clear()

    def _writable(self, key: int, item: Item) -> Item:
        if not isinstance(item, Record):
            return item
        if (known := self._writables.get(key)) is None or known[0] is not item:
            known = self._writables[key] = item, self._settled(key, item)
        return known[1]

    def _settled(self, key: int, item: Record) -> Item:
        record = item.without_blanks()
        if (opened := self.as_opened(key)) is not None:
            return opened if record == opened.parse().without_blanks() else record
        return None if is_untouched(record) else record

    def _carry_out(self, change: Change) -> Change:
        for key, before, after in change.steps:
            if key >= len(self._items):
                self._items.extend([None] * (key + 1 - len(self._items)))
            self._items[key] = after
            self._count += (after is not None) - (before is not None)
            self._differing.discard(key)
            if self._as_saved.setdefault(key, before) is after:
                del self._as_saved[key]
        self._run = change.run
        for watcher in list(self._watchers):
            watcher(change)
        return change
