import shutil

import pytest

from tests.support import ROOT
from tests.ui.librarian import Librarian


@pytest.fixture
def sit_down(qtbot):
    """Opens a window, and returns the librarian at it."""
    seated = []

    def sit(file=None, language="en"):
        seated.append(Librarian(file, language))
        return seated[-1]

    yield sit
    for each in seated:
        each.leave()


@pytest.fixture
def new_file(tmp_path):
    return tmp_path / "gün.mrc"


@pytest.fixture
def blank(sit_down, new_file):
    """A librarian with a new record in a file that is yet to be made."""
    return sit_down(new_file).type("<Ctrl+N>")


@pytest.fixture
def sample_file(tmp_path):
    return shutil.copy(ROOT / "resources" / "sample.mrk", tmp_path) and tmp_path / "sample.mrk"


@pytest.fixture
def sample(sit_down, sample_file):
    """A librarian at the first of the sample records."""
    return sit_down(sample_file)
