import subprocess
import sys

from kunyedesk.marc import formats
from tests.support import ROOT, record


def duplicates(*arguments):
    command = [sys.executable, "-m", "kunyedesk", "duplicates", "--lang", "en", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)


def test_no_group_is_success():
    result = duplicates(ROOT / "resources" / "sample.mrk")
    assert (result.stdout, result.returncode) == ("", 0)


def test_a_group_is_a_line_of_numbers_with_a_position_for_a_missing_one(tmp_path):
    records = [
        record("=001  a", "=020  \\\\$a975-510-123-3", "=245  00$aDava"),
        record("=020  \\\\$a9789755101231", "=245  00$aDAVA."),
    ]
    (tmp_path / "iki.mrc").write_bytes(b"".join(formats.write(records, formats.FORMATS[0])))
    result = duplicates(tmp_path / "iki.mrc", "--why")
    assert (result.stdout, result.returncode) == ("a\t#2\n", 1)
    assert "a, #2: same ISBN, same title" in result.stderr
