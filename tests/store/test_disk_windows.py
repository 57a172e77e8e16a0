import sys
import time

import pytest

from kunyedesk.jobs import finish
from kunyedesk.messages import UserError
from kunyedesk.store.files.disk import save_verified

pytestmark = pytest.mark.skipif(sys.platform != "win32", reason="only Windows keeps an open file from being replaced")


@pytest.fixture
def reader(tmp_path):
    (tmp_path / "künye.mrc").write_bytes(b"old")
    with (tmp_path / "künye.mrc").open("rb") as file:
        yield file


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_a_save_waits_for_a_passing_reader(tmp_path, reader, monkeypatch):
    monkeypatch.setattr(time, "sleep", lambda _: reader.close())
    finish(save_verified(tmp_path / "künye.mrc", [b"new"], lambda: None, print))
    assert contents(tmp_path) == {"künye.mrc": b"new", "künye.mrc.bak": b"old"}


def test_a_reader_that_stays_is_told_of_and_nothing_is_left_behind(tmp_path, reader):
    with pytest.raises(UserError, match=r"künye\.mrc cannot be written: .* another program has it open"):
        finish(save_verified(tmp_path / "künye.mrc", [b"new"], lambda: None, print))
    assert contents(tmp_path) == {"künye.mrc": b"old", "künye.mrc.bak": b"old"}
