import pytest

from kunyedesk.cataloguing.form.picks import suggestions
from kunyedesk.cataloguing.wordlists import WordLists
from kunyedesk.messages import Translator

SAY = Translator("tr")


@pytest.mark.parametrize(
    ("picks", "typed", "first"),
    [
        ("languages", "alm", "Almanca"),
        ("notes", "d", "Dizin var"),
        ("notes", "uz", '"Uzmanlık tezi"'),
        ("bibliography_notes", "k v d", "Kaynakça ve dizin var"),
        ("bibliography_notes", "kaynakca var", "Kaynakça var"),
        ("language_notes", "alm", "Almancadan çeviri"),
        ("frequencies", "uc", "Üç aylık"),
        ("illustrations", "tablo,s", "tablo, şekil"),
        ("illustrations", "şekil, ş", "şekil, şema"),
        ("editions", "12", "12. basım"),
        ("editions", "12. bask", "12. baskı"),
        ("editions", "12 baskı", "12. baskı"),
        ("editions", "3rd", "3rd edition"),
        ("editions", "11 e", "11th edition"),
    ],
)
def test_first_letters_find_the_entry(picks, typed, first):
    assert suggestions(picks, typed, SAY, WordLists())[0] == first


@pytest.mark.parametrize(
    ("picks", "typed"),
    [
        *(("notes", typed) for typed in ("Dizin var", "Dizin var.", "Dizin.", "Dizin eksik", " ")),
        *(("illustrations", typed) for typed in ("resim", "resim, ", "resim, desen", "portrait")),
        *(("editions", typed) for typed in ("2. baskı", "2. basım.", "2013", "2. Aufl.", "5th. edition", "Yeni")),
        ("frequencies", "Aylık"),
    ],
)
def test_the_cataloguers_own_text_is_not_replaced(picks, typed):
    assert suggestions(picks, typed, SAY, WordLists()) == []


def test_a_library_adds_its_own_notes(tmp_path):
    (tmp_path / "notes.txt").write_text("Yazarından imzalıdır\n", encoding="utf-8")
    assert suggestions("notes", "yaz", SAY, WordLists(tmp_path)) == ["Yazarından imzalıdır"]
