"""Books that are not among the manual's examples, typed key by key."""

import pytest

TROLLEY = {
    "a title whose language shows late": (
        {"245": "II. Abdülhamid'in 33 yılı"},
        ["=246  30$a2. Abdülhamid'in 33 yılı", "=246  30$aİkinci Abdülhamid'in 33 yılı"],
    ),
    "a classic under a surname": (
        {"245": "Diriliş||Tolstoy ; Rusçadan çeviren Ayşe Hacıhasanoğlu", "050": "PG3366"},
        [r"=050  \\$aPG3366$bD57", r"=100  1\$aTolstoy, Lev Nikolayeviç,$d1828-1910."],
    ),
    "an unlisted author of one word": ({"245": "Satirler||Iuvenalis"}, [r"=100  1\$aIuvenalis."]),
    "one word that grows into a name": ({"245": "Roma||Iuvenalis Decimus"}, [r"=100  1\$aDecimus, Iuvenalis."]),
    "a retired general": ({"245": "Harp||E. Tümg. Fahri Belen"}, [r"=100  1\$aBelen, Fahri."]),
    "a thesis": (
        {"245": "Arıcılık||hazırlayan Elif Şahin", "502": "Tez (Doktora) – Ege Üniversitesi, 2019", "300": "98 y"},
        [r"=100  1\$aŞahin, Elif.", r"=300  \\$a98 y."],
    ),
    "a first novel": (
        {"245": "Kayıp gül|roman|Serdar Özkan", "260": "İstanbul|Timaş|2003", "650": "<F7>"},
        [
            r"=650  \\$aTürk edebiyatı$xRoman$y21. yüzyıl.",
            r"=650  \\$aTurkish literature$xFiction$y21st century.",
            r"=650  \\$aTürk romanı.",
            r"=650  \\$aTurkish fiction.",
        ],
    ),
}


@pytest.mark.parametrize("book", TROLLEY)
def test_the_desk_does_the_rest(blank, book):
    typed, expected = TROLLEY[book]
    for tag, text in typed.items():
        blank.type(f"<Ctrl+G>{tag}<Enter>" + text.replace("|", "<Tab>"))
    assert blank.lines(*(line[1:4] for line in expected)) == expected


def test_a_bare_edition_number_is_completed_however_the_field_is_left(blank):
    assert blank.type("<Ctrl+G>250<Enter>2<Ctrl+G>260<Enter>").lines("250") == [r"=250  \\$a2. basım."]
