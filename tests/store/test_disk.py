import errno
import os
import sys

import pytest

from kunyedesk.messages import Message, UserError
from kunyedesk.store.files.disk import read_file, write_atomically

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX rights and links")


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "künye.mrc"
    path.write_bytes(b"old")
    return path


def assert_alone(path, content):
    assert (list(path.parent.iterdir()), read_file(path)) == ([path], content)


def test_the_old_content_stands_until_the_new_is_whole(path):
    def chunks():
        yield b"a" * 100_000
        assert path.read_bytes() == b"old"
        yield b"b"

    write_atomically(path, chunks())
    assert_alone(path, b"a" * 100_000 + b"b")


@pytest.mark.parametrize("error", [UserError(Message("It has no fields.")), KeyboardInterrupt()])
def test_a_failure_half_way_changes_nothing(path, error):
    def chunks():
        yield b"new"
        raise error

    with pytest.raises(type(error)):
        write_atomically(path, chunks())
    assert_alone(path, b"old")


@pytest.mark.parametrize(("number", "cause"), [(errno.ENOSPC, "disk is full"), (errno.EACCES, "lack the rights")])
def test_a_failing_disk_is_named(path, monkeypatch, number, cause):
    def fail(_):
        raise OSError(number, "")

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(UserError, match=f"künye.mrc cannot be written: .*{cause}"):
        write_atomically(path, [b"new"])
    assert_alone(path, b"old")


def test_a_read_only_file_is_refused(path):
    path.chmod(0o444)
    with pytest.raises(UserError, match="read-only"):
        write_atomically(path, [b"new"])
    assert_alone(path, b"old")


@posix
def test_permissions_are_kept_and_a_new_file_gets_the_usual_ones(path):
    new = path.with_name("new.mrc")
    write_atomically(new, [])
    assert new.stat().st_mode == path.stat().st_mode
    path.chmod(0o660)
    write_atomically(path, [b"new"])
    assert path.stat().st_mode & 0o777 == 0o660


@posix
def test_a_link_is_followed(path):
    link = path.with_name("link.mrc")
    link.symlink_to(path.name)
    write_atomically(link, [b"new"])
    assert (link.is_symlink(), path.read_bytes()) == (True, b"new")


@posix
def test_a_pipe_is_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(UserError, match="not an ordinary file"):
        write_atomically(tmp_path / "pipe", [b"new"])


def test_a_folder_is_made_only_when_asked(tmp_path):
    path = tmp_path / "a" / "b" / "c.mrc"
    with pytest.raises(UserError, match="folder does not exist"):
        write_atomically(path, [b"new"])
    write_atomically(path, [b"new"], make_folder=True)
    assert_alone(path, b"new")


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    with pytest.raises(UserError, match="no such file"):
        read_file(tmp_path / "none.mrc")
    with pytest.raises(UserError, match="cannot be read: it is a folder"):
        read_file(tmp_path)
    with pytest.raises(UserError, match="cannot be written: it is a folder"):
        write_atomically(tmp_path, [])
