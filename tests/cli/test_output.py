import subprocess
import sys
from pathlib import Path

import pytest

from kunyedesk.bundled import resource

FULL = Path("/dev/full")


@pytest.mark.skipif(not FULL.exists(), reason="needs a device that is always full")
def test_a_full_disk_under_the_output_is_told_in_one_line(home):
    command = [sys.executable, "-m", "kunyedesk", "search", resource("sample.mrk"), "a", "--lang", "en"]
    with FULL.open("w") as full:
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert done.stderr.startswith("The output cannot be written")
