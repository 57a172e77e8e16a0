"""The labels that wait for printing.

The queue is derived: a label waits while it differs from the one that is on the book. The book is taken to bear what
the file had when it was opened, unless a note says otherwise. Printing makes a note, and so does saving a change that
was not printed. So undo and recovery need no care, and a large file costs nothing until it is changed.
"""

import hashlib
import json
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from kunyedesk.cataloguing.copies import CopyScheme
from kunyedesk.cataloguing.labels import KINDS, Sticker, sticker_tags, stickers_of
from kunyedesk.jobs import Job, portions
from kunyedesk.marc.record import Record
from kunyedesk.messages import Message, UserError
from kunyedesk.store.disk import read_file, write_atomically
from kunyedesk.store.document import Document

VERSION = 1
_IDENTITY_TAGS = frozenset(("001", "008", "020", "245"))

Notes = dict[str, dict[str, str]]  # for a record, and each of its labels, the text that is on the book


class Waiting(NamedTuple):
    key: int
    record: Record
    sticker: Sticker


class LabelQueue:
    def __init__(self, folder: Path, document: Document) -> None:
        self._folder = folder
        self._document = document
        self._file = self._file_now()
        self._notes: Notes | None = None

    def waiting(self, scheme: CopyScheme) -> Job[list[Waiting]]:
        """The labels of every kind, in file order."""
        catalogue, notes = self._document.catalogue, self._read()
        found = []
        for share, keys in portions(list(catalogue), 32):
            for key in filter(catalogue.__contains__, keys):
                if self._changed(key) or (notes and _identity(catalogue.pick(key, _IDENTITY_TAGS)) in notes):
                    record = catalogue.pick(key, sticker_tags(scheme))
                    found += [Waiting(key, record, sticker) for sticker, _ in self._differing(key, record, scheme)]
            yield share
        return found

    def clear(self, labels: Iterable[tuple[Record, Sticker]]) -> None:
        """These labels are printed, or not wanted."""
        notes = self._read()
        for record, sticker in labels:
            notes.setdefault(_identity(record), {})[_name(sticker)] = sticker.text
        self._write()

    def note_saved(self, scheme: CopyScheme) -> None:
        """Keep what the books bear, which the file no longer tells. The queue follows a file to its new name."""
        catalogue, notes, tags = self._document.catalogue, self._read(), sticker_tags(scheme)
        moved, noted = self._file != self._file_now(), False
        for key in filter(self._changed, catalogue):
            record = catalogue.pick(key, tags)
            for sticker, borne in list(self._differing(key, record, scheme)):
                notes.setdefault(_identity(record), {})[_name(sticker)] = borne
                noted = True
        self._file = self._file_now()
        if noted or (moved and self._file and (notes or self._file.exists())):
            self._write()

    def _changed(self, key: int) -> bool:
        return self._document.catalogue.item(key) is not self._document.catalogue.as_opened(key)

    def _differing(self, key: int, record: Record, scheme: CopyScheme) -> Iterator[tuple[Sticker, str]]:
        """The record's waiting labels, each with the text that the book bears instead."""
        notes = self._read()
        borne: dict[str, str] = {}
        if (stored := self._document.catalogue.as_opened(key)) is not None:
            opened = stored.pick(sticker_tags(scheme)) if self._changed(key) else record
            borne = {_name(each): each.text for each in _stickers(opened, scheme)} | notes.get(_identity(opened), {})
        borne |= notes.get(_identity(record), {})
        for sticker in _stickers(record, scheme):
            if sticker.lines and (text := borne.get(_name(sticker), "")) != sticker.text:
                yield sticker, text

    def _file_now(self) -> Path | None:
        if self._document.path is None:
            return None
        name = os.fsencode(os.path.normcase(os.path.realpath(self._document.path)))
        return self._folder / f"{hashlib.sha256(name).hexdigest()[:24]}.json"

    def _read(self) -> Notes:
        if self._notes is None:
            self._notes = _notes_in(self._file) if self._file and self._file.exists() else {}
        return self._notes

    def _write(self) -> None:
        if self._file:
            stored = {"version": VERSION, "file": str(self._document.path), "borne": self._notes}
            write_atomically(self._file, [json.dumps(stored).encode()], make_folder=True)


def _notes_in(file: Path) -> Notes:
    """A file that is damaged, or of a later version, is never written over."""
    try:
        stored = json.loads(read_file(file))
        if stored["version"] == VERSION:
            return {record: dict(labels.items()) for record, labels in stored["borne"].items()}
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        pass
    raise UserError(Message("The label queue cannot be read. Delete {path} to begin a new one.", path=file))


def _stickers(record: Record, scheme: CopyScheme) -> list[Sticker]:
    return [sticker for kind in KINDS for sticker in stickers_of(record, scheme, kind)]


def _name(sticker: Sticker) -> str:
    return f"{sticker.kind} {sticker.copy}"


def _identity(record: Record) -> str:
    """Positions shift between sessions, so a record is known by its number and date of entry, or by its title."""
    entered = record.value("008")[:6]
    if number := record.value("001").strip():
        return f"{number} {entered}"
    return " ".join((entered, *(value for field in record.get("020", "245") for _, value in field.subfields)))
