"""Unsaved work, kept in the user's home as it is done. A journal in use is locked, so a free one is left over."""

import os
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from io import FileIO
from pathlib import Path
from typing import NamedTuple

from kunyedesk.messages import Message
from kunyedesk.store.change import Item, State
from kunyedesk.store.files.disk import not_written, sync_folder
from kunyedesk.store.files.journal_entries import Base, Entry, Work, base_of, head_line, saving_line, work_in, work_line
from kunyedesk.store.files.lock import remove_seized, seize

_DELAY_SECONDS = 0.2
_RETRY_SECONDS = 2
_BATCH = 200  # so many records are written before their change is shown, since it may take longer than the delay
_BULK = 2_000  # so many would hold the window up, and the other thread starts on them at once


class LeftOver(NamedTuple):
    """The journal of a session that ended without saving. It is ours until it is released or removed."""

    path: Path
    file: FileIO
    work: Work

    def release(self) -> None:
        self.file.close()

    def remove(self) -> None:
        if not self.file.closed:
            remove_seized(self.file, self.path)


def left_over(folder: Path, wanted: Callable[[Base], bool]) -> Iterator[LeftOver]:
    """Newest first. Those with nothing in them are removed on the way."""
    try:
        paths = sorted(folder.glob("*.journal"), key=_age)
    except OSError:
        return
    for path in paths:
        if found := _claim(path, wanted):
            if found.work.items or found.work.unread:
                yield found
            else:
                found.remove()


def _age(path: Path) -> float:
    with suppress(OSError):
        return -path.stat().st_mtime
    return 0


def _claim(path: Path, wanted: Callable[[Base], bool]) -> LeftOver | None:
    with suppress(OSError):
        file = FileIO(path, "r+")
        with suppress(OSError):
            data = b"" if seize(file) is False else file.readall()
            if data and (base := base_of(data)) and wanted(base):
                return LeftOver(path, file, work_in(data, base))
        file.close()
    return None


class _Lane:
    """Entries that wait to be written, in their order, by a thread of their own."""

    def __init__(self, write: Callable[[Entry], bool], delay: float) -> None:
        self._write = write
        self._delay = delay
        self._entries: list[Entry] = []
        self._timer: threading.Timer | None = None
        self._adding = threading.Lock()
        self._writing = threading.Lock()

    def add(self, entry: Entry) -> None:
        with self._adding:
            if self._entries and self._entries[-1].turn == entry.turn:
                entry = self._entries.pop().followed_by(entry)
            self._entries.append(entry)
            self._schedule(self._delay)

    def flush(self) -> bool:
        with self._writing:
            with self._adding:
                entries, self._entries = self._entries, []
                if self._timer:
                    self._timer.cancel()
                    self._timer = None
            try:
                while entries and self._write(entries[0]):
                    del entries[0]
            finally:
                if entries:
                    with self._adding:
                        self._entries[:0] = entries
                        self._schedule(_RETRY_SECONDS)
            return not entries

    def _schedule(self, seconds: float) -> None:
        if self._timer is None:
            self._timer = threading.Timer(seconds, self.flush)
            self._timer.daemon = True
            self._timer.start()


class Journal:
    """A keystroke only leaves a note. Another thread writes it, so a busy window does not hold it up.

    A bulk change takes seconds to write, so it has a lane of its own, and later keystrokes overtake it.
    """

    def __init__(self, folder: Path, base: Base, in_file: State, on_failure: Callable[[Message], None]) -> None:
        self._path = folder / f"{os.urandom(8).hex()}.journal"
        self._base = base
        self._in_file = in_file
        self._on_failure = on_failure  # is called once, on any thread
        self._failed = self._closed = False
        self._file: FileIO | None = None
        self._size = 0
        self._turn = 0
        self._quick = _Lane(self._write, _DELAY_SECONDS)
        self._bulk = _Lane(self._write, 0)
        self._appending = threading.Lock()

    def note(self, keys: Sequence[int], items: Sequence[Item], unread: Mapping[int, str]) -> None:
        """The keys and items are not copied, and must stay as they are."""
        if len(items) >= _BULK:
            self._bulk.add(Entry(self._turn + 1, keys, items, dict(unread)))
            self._turn += 2
            return
        self._quick.add(Entry(self._turn, keys, items, dict(unread)))
        if len(items) >= _BATCH:
            self._quick.flush()

    def flush(self) -> bool:
        """Write and sync what is noted. If that fails, it stays noted and is tried again."""
        return all([self._quick.flush(), self._bulk.flush()])

    def announce_save(self, base: Base, left: Mapping[int, Item]) -> None:
        """Lets the next session tell a file that this work was saved to from one that someone else changed."""
        self.flush()
        with self._appending:
            if self._size:
                self._append(saving_line(base, left))

    def close(self) -> None:
        """Leave the work for the next session."""
        self.flush()
        with self._appending:
            self._closed, self._in_file = True, ()
            if self._file:
                self._file.close()

    def remove(self) -> None:
        with self._appending:
            if self._file and not self._closed:
                remove_seized(self._file, self._path)
            self._closed, self._in_file = True, ()
        self.flush()  # writes nothing, and lets go of the records

    def _write(self, entry: Entry) -> bool:
        making = work_line(entry, self._in_file)
        try:
            while not self._closed:
                next(making)
                time.sleep(0)  # lets the window work
        except StopIteration as made:
            with self._appending:
                return self._append(made.value)
        return True

    def _append(self, line: bytes) -> bool:
        if self._closed:
            return True
        data = memoryview(line if self._size else b"".join([head_line(self._base), line]))
        try:
            file = self._file = self._file or self._create()
            file.seek(self._size)  # over what a failed attempt left
            written = 0
            while written < len(data):
                written += file.write(data[written:])
            file.truncate()
            os.fsync(file.fileno())
        except OSError as error:
            if not self._failed:
                self._failed = True
                self._on_failure(not_written(self._path.parent, error))
            return False
        self._size += written
        return True

    def _create(self) -> FileIO:
        self._path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        file = FileIO(self._path, "x")
        while seize(file) is False:  # a window that is starting is having a look
            pass
        sync_folder(self._path.parent)
        return file
