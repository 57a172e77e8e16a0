"""Reading and writing whole files, with failures told in plain words."""

import errno
import os
import shutil
import stat
import sys
import time
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from kunyedesk.jobs import Job, portions
from kunyedesk.messages import Message, UserError

_ANYONE_WRITES = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH
_BLOCK = 1 << 20
_CHUNKS_A_BLOCK = 1_000
_OUTDATED = "outdated"  # marks the backup that a save replaces
_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8) if sys.platform == "win32" else ()


def read_file(path: Path) -> bytes:
    from kunyedesk.marc.formats import check_size  # a command that reads no file does without the formats

    try:
        if path.is_dir():  # Windows would call it a lack of rights
            raise OSError(errno.EISDIR, "")
        check_size(path.stat().st_size)
        return path.read_bytes()
    except OSError as error:
        cause = _cause(error, missing=Message("there is no such file"))
        raise UserError(Message("{path} cannot be read: {cause}.", path=path, cause=cause)) from error


def write_atomically(path: Path, chunks: Iterable[bytes], *, make_folder: bool = False) -> None:
    """Whatever fails, be it the disk or the making of the chunks, the file is either all new or as it was."""
    with _replacing(path) as (target, temporary):
        if make_folder:
            target.parent.mkdir(parents=True, exist_ok=True)
        _write(temporary, chunks, _replaceable(target))
    sync_folder(target.parent)


def save_verified(
    path: Path, chunks: Sequence[bytes], last_look: Callable[[], None], announce: Callable[[str], None]
) -> Job[str]:
    """Write atomically, reading the new file back first and leaving the previous one as `NAME.bak`.

    `last_look` is called on another thread, and then `announce`, in the very step that replaces the file, with the
    fingerprint that is also returned. Either may call the save off by raising. `wind_up_save` must follow.
    """
    from kunyedesk.store.files.waiting import in_thread

    def blocks() -> Iterator[bytes]:
        """Large ones are written and summed without Python's lock."""
        return (b"".join(some) for _, some in portions(chunks, _CHUNKS_A_BLOCK))

    def prepare() -> str:
        _write(temporary, blocks(), _replaceable(target))
        written = fingerprint(blocks())
        if fingerprint_of(temporary) != written:
            raise UserError(Message("The disk did not give back what was written to {path}.", path=path))
        last_look()
        if target.exists():
            with _naming(backup):
                _duplicate(target, previous)
            _link(backup, _temporary(target, _OUTDATED))  # giving its room back would hold up the last step
        return written

    with _replacing(path) as (target, temporary):
        backup, previous = target.with_name(f"{target.name}.bak"), _temporary(target)
        try:
            written = yield from in_thread(prepare, 1)
            announce(written)
            if previous.exists():
                with _naming(backup):
                    _rename(previous, backup)
        except BaseException:
            _remove(_temporary(target, _OUTDATED))
            raise
        finally:
            _remove(previous)
    return written


def wind_up_save(path: Path) -> None:
    """What may take long once the file is replaced."""
    target = Path(os.path.realpath(path))
    sync_folder(target.parent)
    _remove(_temporary(target, _OUTDATED))


def not_written(path: Path, error: OSError) -> Message:
    cause = _cause(error, missing=Message("its folder does not exist"))
    return Message("{path} cannot be written: {cause}.", path=path, cause=cause)


def fingerprint(chunks: Iterable[bytes]) -> str:
    """Tells contents apart, which times of change on a shared drive do not."""
    size = checksum = 0
    for chunk in chunks:
        size += len(chunk)
        checksum = zlib.crc32(chunk, checksum)
    return f"{size}-{checksum:08x}"


def fingerprint_of(path: Path) -> str | None:
    """None if there is no such file."""
    try:
        with path.open("rb") as file:
            return fingerprint(iter(partial(file.read, _BLOCK), b""))
    except (FileNotFoundError, NotADirectoryError):
        return None


def stamp_of(path: Path) -> tuple[int, ...] | None:
    """Tells at once of most changes to a file, though not of all."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns


def sweep(path: Path) -> None:
    """Remove what interrupted saves of a file left behind. For the holder of its lock."""
    target = Path(os.path.realpath(path))
    with suppress(OSError):
        for each in target.parent.glob(_temporary(target, "*").name):
            each.unlink()


def _temporary(target: Path, mark: str = "") -> Path:
    return target.with_name(f".kunyedesk-{zlib.crc32(os.fsencode(target.name)):08x}-{mark or os.urandom(8).hex()}.tmp")


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def _duplicate(target: Path, name: Path) -> None:
    """A second name for the file, or a copy on drives without those: the file itself never leaves its place."""
    if not _link(target, name):
        with target.open("rb") as source, name.open("xb") as copy:
            _copy_rights(target.stat(), name)
            shutil.copyfileobj(source, copy)
            copy.flush()
            os.fsync(copy.fileno())


def _link(target: Path, name: Path) -> bool:
    """Not on Windows, where the new name could be neither changed nor removed while a program reads the file."""
    if sys.platform != "win32":
        with suppress(OSError):
            os.link(target, name)
            return True
    return False


def _rename(temporary: Path, target: Path) -> None:
    """Windows refuses while either file is open, and virus scanners and indexers open every new file for a moment."""
    for seconds in _PAUSES:
        try:
            temporary.replace(target)
            return
        except PermissionError:
            time.sleep(seconds)
    temporary.replace(target)


def _replaceable(target: Path) -> os.stat_result | None:
    """The status of the file that is there. Renaming over it would succeed even where writing to it must not."""
    try:
        status = target.stat()
    except FileNotFoundError:
        return None
    if not stat.S_ISREG(status.st_mode):
        raise OSError(errno.EISDIR if stat.S_ISDIR(status.st_mode) else errno.ENODEV, "")
    if not status.st_mode & _ANYONE_WRITES or not os.access(target, os.W_OK):
        raise OSError(errno.EROFS, "")
    return status


@contextmanager
def _replacing(path: Path) -> Iterator[tuple[Path, Path]]:
    """Gives the real file, and the name of one that takes its place unless something is raised."""
    with _naming(path):
        target = Path(os.path.realpath(path))
        temporary = _temporary(target)
        try:
            yield target, temporary
            _rename(temporary, target)
        except BaseException:
            _remove(temporary)
            raise


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    """Tells of a failure as one to write this file."""
    try:
        yield
    except OSError as error:
        raise UserError(not_written(path, error)) from error


def _write(temporary: Path, chunks: Iterable[bytes], old: os.stat_result | None) -> None:
    with temporary.open("xb", _BLOCK) as file:
        if old:
            _copy_rights(old, temporary)
        file.writelines(chunks)
        file.flush()
        os.fsync(file.fileno())


def _copy_rights(old: os.stat_result, path: Path) -> None:
    """As far as it can be done: only root gives a file away, and some drives have no rights at all."""
    if hasattr(os, "chown"):
        for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
            with suppress(OSError):
                os.chown(path, owner, group)
    with suppress(OSError):
        path.chmod(stat.S_IMODE(old.st_mode))


def sync_folder(folder: Path) -> None:
    """Make the new name outlast a power cut, on systems where a folder can be opened."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _cause(error: OSError, missing: Message) -> Message | str:
    causes: dict[int | None, Message] = {
        errno.ENOENT: missing,
        errno.ENOTDIR: missing,
        errno.EISDIR: Message("it is a folder"),
        errno.ENODEV: Message("it is not an ordinary file"),
        errno.EROFS: Message("it is read-only"),
        errno.ENOSPC: Message("the disk is full"),
        errno.EDQUOT: Message("your share of the disk is full"),
        errno.EFBIG: Message("it is larger than the disk allows"),
        errno.ENAMETOOLONG: Message("its name is too long"),
        errno.EIO: Message("the disk or network drive does not answer"),
    }
    if isinstance(error, PermissionError):
        return Message("you lack the rights, or another program has it open")
    return causes.get(error.errno) or error.strerror or str(error)
