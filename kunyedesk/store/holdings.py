"""Finds a catalogue's records by ISBN and by shelf mark, for the rules that look beyond one record."""

from bisect import insort
from collections.abc import Sequence
from typing import NamedTuple

from kunyedesk.cataloguing.numbers.verdicts import isbn13
from kunyedesk.cataloguing.shelf.shelf_mark import shelf_mark_of
from kunyedesk.marc.record import Record
from kunyedesk.rules.scope import is_bibliographic
from kunyedesk.store.catalogue import Catalogue, Change


class _Numbers(NamedTuple):
    isbns: tuple[str, ...] = ()
    marks: tuple[str, ...] = ()


class CatalogueHoldings:
    """The index is built on the first question, and from then on keeps in step with the catalogue.

    Watchers are called in their order, so make this before any watcher that consults it.
    """

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._built = False
        self._numbers: dict[int, _Numbers] = {}
        self._by_isbn: dict[str, list[int]] = {}
        self._by_mark: dict[str, list[int]] = {}
        catalogue.watch(self._on_change)

    def with_isbn(self, isbn13: str) -> Sequence[int]:
        self._build()
        return tuple(self._by_isbn.get(isbn13, ()))

    def with_shelf_mark(self, mark: str) -> Sequence[int]:
        self._build()
        return tuple(self._by_mark.get(mark, ()))

    def title_of(self, key: int) -> str:
        return self._catalogue[key].value("245", "a").rstrip(" /:;=,.") if key in self._catalogue else ""

    def release(self) -> None:
        self._catalogue.unwatch(self._on_change)

    def _build(self) -> None:
        if not self._built:
            for key in self._catalogue:
                self._index(key)
            self._built = True

    def _on_change(self, change: Change) -> None:
        if self._built:
            for step in change.steps:
                self._index(step.key)

    def _index(self, key: int) -> None:
        old = self._numbers.get(key, _Numbers())
        new = self._numbers[key] = _numbers_of(self._catalogue[key]) if key in self._catalogue else _Numbers()
        for index, was, now in ((self._by_isbn, old.isbns, new.isbns), (self._by_mark, old.marks, new.marks)):
            for number in was:
                index[number].remove(key)
                if not index[number]:
                    del index[number]
            for number in now:
                insort(index.setdefault(number, []), key)


def _numbers_of(record: Record) -> _Numbers:
    if not is_bibliographic(record):
        return _Numbers()
    isbns = {isbn13(value) for field in record.get("020") for value in field.values("a")}
    mark = shelf_mark_of(record)
    return _Numbers(tuple(filter(None, isbns)), (mark,) if mark else ())
