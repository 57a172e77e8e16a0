import pytest

from kunyedesk.messages import Translator
from kunyedesk.rules.notes import SECTION
from tests.rules.judge import Judge

JUDGE = Judge(SECTION)


@pytest.mark.parametrize(
    ("note", "lacking"),
    [
        ("$aTez (Yüksek Lisans Tezi) – Ağrı İbrahim Çeçen Üniversitesi, 1992", None),
        ("$aThesis (Ph. D.)--Harvard, 1971.", None),
        ("$aDoktora tezi, Ankara Üniversitesi, 2004.", None),
        ("$bPh.D.$cODTÜ$d2008", None),
        ("$aTez (Doktora) – ODTÜ", "the year of the thesis"),
        ("$aTez (Doktora), 1992", "the institution"),
        ("$aTez – Ege Üniversitesi, 1992", "the degree"),
    ],
)
def test_a_thesis_note_is_told_what_it_lacks(note, lacking):
    said = [Translator("en")(each.message) for each in JUDGE.findings("M2", rf"=502  \\{note}")]
    assert said == ([f"The thesis note lacks {lacking}."] if lacking else [])


@pytest.mark.parametrize(
    "note",
    [
        "$a1.c.$tBilgisayar /$rMüslüm Yurtseven$a2.c.$tElektronik",
        "$a1.c. Bilgisayar / Müslüm Yurtseven -- 2.c. Elektronik.",
        "$a1.c. Bilgisayar / Müslüm Yurtseven ; 2.c. Elektronik",
        "$a1.c. Bilgisayar / Müslüm Yurtseven. 2.c. Elektronik",
        "$g1.c.$tBilgisayar /$rMüslüm Yurtseven --$g2.c.$tElektronik.",
        "$a1.c.$tBilgisayar$rMüslüm Yurtseven -- 2.c.$tElektronik",
    ],
)
def test_volumes_in_one_note_are_split(note):
    assert JUDGE.fixed("M3", rf"=505  0\{note}") == [
        r"=505  0\$a1.c.$tBilgisayar /$rMüslüm Yurtseven",
        r"=505  0\$a2.c.$tElektronik",
    ]


@pytest.mark.parametrize(
    "note",
    ["$a2.c. $tElektronik", "$a1. Giriş -- 2. Cilt bakımı -- 3. Sonuç.", "$a1.c. -- 2.c.", "$av. 1. Roe v. 2 others"],
)
def test_chapters_and_single_volumes_stay(note):
    assert not JUDGE.findings("M3", rf"=505  0\{note}")


def test_a_slash_goes_before_the_responsibility():
    assert JUDGE.fixed("M3", r"=505  0\$a3.c.$tElektrik$rSelman Erol.") == [r"=505  0\$a3.c.$tElektrik /$rSelman Erol."]
