"""The set-up of system packages, against stand-ins for Debian's programs."""

import os
import runpy
import sys

import pytest

from tests.support import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs system packages")
dev = runpy.run_path(str(ROOT / "packaging/dev.py"))


@pytest.fixture
def debian(tmp_path, monkeypatch):
    """Makes a machine with glib under its newer name and yaz removed, and gives the log of its apt-get."""

    def make(*, user, sudo):
        scripts = {
            "dpkg-query": "echo 'installed libglib2.0-0t64 libglib2.0-0 (= 2.80)'; echo 'config-files yaz '",
            "apt-get": f'echo "$*" >> "{tmp_path}/log"',
            "sudo": 'shift; exec "$@"' if sudo else "exit 1",
        }
        for name, script in scripts.items():
            (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
            (tmp_path / name).chmod(0o755)
        monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
        monkeypatch.setattr(os, "geteuid", lambda: user)
        return tmp_path / "log"

    return make


@pytest.mark.parametrize(("user", "sudo"), [(0, False), (1000, True)])
def test_only_what_is_missing_is_installed(debian, user, sudo):
    log = debian(user=user, sudo=sudo)
    dev["ensure_system"](["libglib2.0-0"])
    assert not log.exists()
    dev["ensure_system"](["libglib2.0-0", "yaz"])
    assert log.read_text().splitlines() == ["update -qq", "install --yes --no-install-recommends yaz -qq"]


def test_without_the_rights_the_command_is_named(debian):
    log = debian(user=1000, sudo=False)
    with pytest.raises(dev["SetupError"], match=r"sudo apt-get install --yes --no-install-recommends yaz$"):
        dev["ensure_system"](["libglib2.0-0", "yaz"])
    assert not log.exists()
