import pytest

from kunyedesk.rules import storage
from tests.rules.judge import Judge

judge = Judge(storage.SECTION)
TITLE = "=245  10$aÇağdaş Türk şiirinde İstanbul’un ışığı :$bŞÖĞÜ kâğıt."


def misread(text, page):
    return "".join(bytes([byte]).decode(page, "ignore") or chr(byte) for byte in text.encode())


@pytest.mark.parametrize("pages", [["cp1252"], ["cp1254"], ["latin-1"], ["cp1252", "cp1252"]])
def test_utf8_that_was_read_as_a_code_page_is_mended(pages):
    garbled = TITLE
    for page in pages:
        garbled = misread(garbled, page)
    assert judge.fixed("MARC-ENCODING", garbled) == [TITLE]


def test_turkish_that_was_read_as_western_is_mended():
    assert judge.fixed("MARC-ENCODING", TITLE.encode("cp1254").decode("cp1252")) == [TITLE]


@pytest.mark.parametrize(
    "lines",
    [
        ["=245  10$aSÃO PAULO «HÂLÂ» Ångström Ärger."],
        [r"=100  1\$aNovotný, Jan.", "=245  10$aIşık."],
        [r"=041  \\$aice", "=245  10$aÞað er."],
        ["=245  10$aGuðrún."],
    ],
)
def test_other_languages_keep_their_letters(lines):
    assert not judge.findings("MARC-ENCODING", *lines)


@pytest.mark.parametrize("text", ["ş" * 5000, " -- ".join(["Bölüm başlığı"] * 1500)])
def test_a_note_that_is_too_long_is_split_with_all_its_text(text):
    lines = judge.fixed("MARC-SIZE", rf"=505  0\$a{text}")
    assert len(lines) > 1
    assert (" " * (" " in text)).join(line[10:] for line in lines) == text


def test_a_note_that_just_fits_is_left():
    assert not judge.findings("MARC-SIZE", r"=505  0\$a" + "ş" * 4997)


def test_a_record_that_is_too_long_is_named():
    (finding,) = judge.findings("MARC-SIZE", *[r"=500  \\$a" + "a" * 9000] * 12)
    assert finding.message.values["size"] == 26 + 12 * (12 + 9005)
