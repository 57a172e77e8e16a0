"""The scripts, around a stand-in for the program."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.support import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the scripts are for Linux")


@pytest.fixture
def bundle(tmp_path):
    folder = shutil.copytree(ROOT / "packaging/linux", tmp_path / "yeni sürüm")
    shutil.copytree(ROOT / "resources/icons", folder / "_internal/kunyedesk/resources/icons")
    (folder / "THIRD-PARTY-NOTICES.txt").touch()
    (folder / "kunyedesk").touch()
    return folder


@pytest.fixture
def user(tmp_path):
    return tmp_path / "Işıl'ın $evi"


def run(script, user):
    return subprocess.run([script], env={"HOME": str(user), "PATH": os.defpath}, capture_output=True).returncode


def test_the_menu_entry_quotes_the_path(bundle, user):
    assert run(bundle / "install.sh", user) == 0
    entry = (user / ".local/share/applications/kunyedesk.desktop").read_text(encoding="utf-8")
    assert entry.endswith(rf'''Exec="{user.parent}/Işıl'ın \\$evi/.local/opt/kunyedesk/kunyedesk" %f''' + "\n")


def test_an_upgrade_replaces_the_program_whole_or_not_at_all(bundle, user):
    program = user / ".local/opt/kunyedesk"
    run(bundle / "install.sh", user)
    (program / "_internal/old").touch()
    (bundle / "kunyedesk").unlink()
    assert run(bundle / "install.sh", user) != 0
    assert run(program / "install.sh", user) == 0
    assert (program / "_internal/old").exists()
    (bundle / "kunyedesk").touch()
    assert run(bundle / "install.sh", user) == 0
    assert not (program / "_internal/old").exists()


def test_what_is_not_ours_stays(bundle, user):
    others = [user / ".local/bin/kunyedesk", user / ".local/opt/kunyedesk/katalog.mrc"]
    for file in others:
        file.parent.mkdir(parents=True)
        file.write_text("mine")
    assert run(bundle / "install.sh", user) == 0
    assert run(user / ".local/opt/kunyedesk/uninstall.sh", user) == 0
    assert [file.read_text() for file in others] == ["mine", "mine"]
    assert list(others[1].parent.iterdir()) == [others[1]]
