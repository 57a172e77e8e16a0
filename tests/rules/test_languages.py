import pytest

from kunyedesk.rules.languages import SECTION
from tests.rules.judge import Judge, lines_of
from tests.support import field, record

JUDGE = Judge(SECTION)
NOTE = r"=546  \\$a"


def test_an_original_language_marks_a_translation():
    assert JUDGE.fixed("L1", r"=041  0\$atur$heng") == [r"=041  1\$atur$heng"]
    assert not JUDGE.findings("L1", r"=041  \\$atur", r"=041  1\$atur")


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ("$aTürkçe$hİngilizce", "$atur$heng"),
        ("$aTUR", "$atur"),
        ("$atureng", "$atur$aeng"),
        ("$aTürkçe ve Arapça", "$atur$aara"),
    ],
)
def test_names_become_codes(wrong, right):
    assert JUDGE.fixed("L2", "=041  1\\" + wrong) == ["=041  1\\" + right]


def test_an_unknown_language_has_no_fix_and_another_code_list_is_left():
    assert [each.fixed for each in JUDGE.findings("L2", r"=041  \\$aTürkç")] == [None]
    assert not JUDGE.findings("L2", r"=041  \7$atr$2iso639-1")


@pytest.mark.parametrize(
    ("codes", "notes"),
    [
        (r"1\$atur$hger", ["Almancadan çeviri."]),
        (r"1\$atur$hswe", ["İsveççeden çeviri."]),
        (r"1\$atur$hhau", ["Hausa dilinden çeviri."]),
        (r"1\$atur$hfrm", ["Ortaçağ Fransızcasından çeviri."]),
        (r"1\$atur$hara$hper", ["Arapça ve Farsçadan çeviri."]),
        (r"1\$atur", ["Çeviri."]),
        (r"0\$atur$aeng$afre", ["Metin Türkçe, İngilizce ve Fransızca."]),
        (r"1\$atur$beng$hrus", ["Rusçadan çeviri.", "İngilizce özet var."]),
    ],
)
def test_041_gives_its_notes(codes, notes):
    assert JUDGE.fixed("L3", "=041  " + codes)[1:] == [NOTE + note for note in notes]


@pytest.mark.parametrize(
    "note", ["Translated from the German.", "Almanca aslından.", "Almanca'dan çeviri.", "Eser çeviridir."]
)
def test_other_words_will_do(note):
    assert not JUDGE.findings("L3", r"=041  1\$atur$hger", NOTE + note)


def test_a_note_that_names_the_wrong_language_is_replaced():
    assert JUDGE.fixed("L3", r"=041  1\$atur$hger", NOTE + "Rusçadan çeviri.")[1:] == [NOTE + "Almancadan çeviri."]


def test_indicator_and_note_follow_041():
    now = record(r"=041  \\$atur")
    now = JUDGE.edited(now, now.replaced(0, field(r"=041  \\$atur$hger")))
    assert lines_of(now) == [r"=041  1\$atur$hger", NOTE + "Almancadan çeviri."]
    now = JUDGE.edited(now, now.replaced(0, field(r"=041  1\$atur$heng")))
    assert lines_of(now, "546") == [NOTE + "İngilizceden çeviri."]
