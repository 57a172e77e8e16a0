"""What is shipped, tried from outside the checkout. `python packaging/dev.py shipped` builds it and runs these."""

import os
import subprocess

import pytest

from kunyedesk import __version__
from tests.shipped.desktop import Desktop
from tests.support import ROOT


@pytest.fixture(scope="session")
def archive():
    (found,) = (ROOT / "dist").glob(f"KunyeDesk-{__version__}-linux-*.tar.xz")
    return found


@pytest.fixture(scope="session")
def bundle(archive, tmp_path_factory):
    folder = tmp_path_factory.mktemp("bundle") / "İndirilen dosyalar"
    folder.mkdir()
    subprocess.run(["tar", "-xf", archive, "-C", folder], check=True)
    return folder / "KunyeDesk"


@pytest.fixture
def user(tmp_path, monkeypatch):
    """The home folder of a new user, who works in it and has none of the developer's environment."""
    folder = tmp_path / "Işıl Öğüt"
    folder.mkdir()
    for name in list(os.environ):
        monkeypatch.delenv(name)
    for name, value in {"HOME": str(folder), "PATH": os.defpath, "LANG": "C.UTF-8"}.items():
        monkeypatch.setenv(name, value)
    monkeypatch.chdir(folder)
    return folder


@pytest.fixture
def desktop(user):
    with Desktop() as started:
        yield started
