"""Reading and writing whole files, with failures told in plain words."""

import errno
import os
import stat
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from kunyedesk.messages import Message, UserError

_ANYONE_WRITES = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


def read_file(path: Path) -> bytes:
    try:
        if path.is_dir():  # Windows would call it a lack of rights
            raise OSError(errno.EISDIR, "")
        return path.read_bytes()
    except OSError as error:
        cause = _cause(error, missing=Message("there is no such file"))
        raise UserError(Message("{path} cannot be read: {cause}.", path=path, cause=cause)) from error


def write_atomically(path: Path, chunks: Iterable[bytes], *, make_folder: bool = False) -> None:
    """Whatever fails, be it the disk or the making of the chunks, the file is either all new or as it was."""
    try:
        target = Path(os.path.realpath(path))
        if make_folder:
            target.parent.mkdir(parents=True, exist_ok=True)
        _replace(target, chunks, _replaceable(target))
    except OSError as error:
        cause = _cause(error, missing=Message("its folder does not exist"))
        raise UserError(Message("{path} cannot be written: {cause}.", path=path, cause=cause)) from error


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


def _replace(target: Path, chunks: Iterable[bytes], old: os.stat_result | None) -> None:
    temporary = target.with_name(f".kunyedesk-{os.urandom(8).hex()}.tmp")
    try:
        with temporary.open("xb") as file:
            if old:
                _copy_rights(old, temporary)
            file.writelines(chunks)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(target)
    except BaseException:
        with suppress(OSError):
            temporary.unlink()
        raise
    _sync_folder(target.parent)


def _copy_rights(old: os.stat_result, path: Path) -> None:
    """As far as it can be done: only root gives a file away, and some drives have no rights at all."""
    if hasattr(os, "chown"):
        for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
            with suppress(OSError):
                os.chown(path, owner, group)
    with suppress(OSError):
        path.chmod(stat.S_IMODE(old.st_mode))


def _sync_folder(folder: Path) -> None:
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
