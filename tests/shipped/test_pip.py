import subprocess
import sys

import pytest

from kunyedesk import __version__
from tests.support import ROOT, yaz

SOURCES = {"wheel": ROOT / f"dist/kunyedesk-{__version__}-py3-none-any.whl", "git": f"git+{ROOT.as_uri()}"}


@pytest.fixture(params=SOURCES)
def program(request, tmp_path):
    """Installed with only the libraries that it declares."""
    venv = tmp_path / "sanal ortam ığ"
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", venv], check=True)
    pip = [sys.executable, "-m", "pip", "--python", venv / "bin/python"]
    subprocess.run([*pip, "install", "--quiet", "--no-compile", SOURCES[request.param]], check=True, cwd=tmp_path)
    return venv / "bin/kunyedesk"


def test_it_runs_outside_the_checkout(program, user, desktop):
    subprocess.run([program, "convert", ROOT / "resources/sample.mrk", "örnek.mrc"], check=True)
    assert yaz(user / "örnek.mrc")
    desktop.start([program, "örnek.mrc"])
    assert "KunyeDesk" in desktop.title(desktop.window())
