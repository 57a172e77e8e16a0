import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kunyedesk.cataloguing.description.punctuation import bare, punctuate, punctuate_end, punctuate_joints
from kunyedesk.marc.record import Field
from tests.support import field


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ("=100  1\\$aKafka, Franz.$d1883-1924$0x$4aut", "=100  1\\$aKafka, Franz,$d1883-1924.$0x$4aut"),
        ("=100  1\\$aFeynman, Richard P.$d1918-", "=100  1\\$aFeynman, Richard P.,$d1918-"),
        ("=110  2\\$aDPT$bDaire", "=110  2\\$aDPT.$bDaire."),
        ("=111  2\\$aKurultay$n1.$d1978$cAnkara.", "=111  2\\$aKurultay$n(1. :$d1978 :$cAnkara)"),
        ("=111  2\\$aKurultay$d1978", "=111  2\\$aKurultay$d(1978)"),
        ("=245  10$6880-01$aDava:$broman :$cKafka /", "=245  10$6880-01$aDava :$broman /$cKafka."),
        ("=245  10$aC++$bgiriş (2)", "=245  10$aC++ :$bgiriş (2)."),
        ("=260  \\\\$aAnkara$aİzmir$bKök Mat.$c[1990]", "=260  \\\\$aAnkara ;$aİzmir :$bKök Mat.,$c[1990]"),
        ("=300  \\\\$a3 s.$btablo$c20 cm.$e1 CD", "=300  \\\\$a3 s. :$btablo ;$c20 cm. +$e1 CD."),
        ("=440  \\2$aCan :$v12", "=440  \\2$aCan ;$v12."),
        ("=505  0\\$a1.c.$tBilgisayar$rYurtseven", "=505  0\\$a1.c.$tBilgisayar /$rYurtseven"),
    ],
)
def test_marks_are_added_and_mended(wrong, right):
    assert punctuate(field(wrong)) == field(right)


@pytest.mark.parametrize(
    "line",
    [
        "=100  0\\$aJohn Paul$bII,$cPope,$d1920-2005.",
        "=700  1\\$aKing, S.$q(Stephen),$d1947-$eauthor.",
        "=111  2\\$aOlympic Games$n(23rd :$d1984 :$cLos Angeles, Calif.).$eCommittee.",
        "=111  2\\$aŞûra$n(9. :$d1974)$n(11. :$d1976)",
        "=245  10$aDava$h[ses kaydı] =$bThe trial?",
        '=245  10$aHe said "no."',
        "=500  \\\\$aNo period",
        "=651  \\\\$aTürkiye$y1960-",
        "=690  \\\\$aYerel",
    ],
)
def test_what_is_right_is_left_alone(line):
    assert punctuate(field(line)) == field(line)


@pytest.mark.parametrize("form", ["NFC", "NFD"])
@pytest.mark.parametrize(
    ("value", "text"),
    [("Ak, Ayşe.", "Ak, Ayşe"), ("Ak, Ş.", "Ak, Ş."), ("Kök A.Ş.", "Kök A.Ş."), ("Ve...", "Ve..."), ("TDK.", "TDK")],
)
def test_only_a_closing_period_is_stripped(form, value, text):
    name = Field.of("700", "1 ", ("a", unicodedata.normalize(form, value)))
    assert bare(name, 0) == unicodedata.normalize(form, text)


@given(
    st.sampled_from(["100", "110", "111", "245", "260", "300", "440", "505", "650"]),
    st.lists(st.tuples(st.sampled_from("abcdenrvx0"), st.text("aş1 .,:;/=+-()]?", max_size=6)), max_size=4),
)
def test_punctuating_is_idempotent_and_loses_no_text(tag, subfields):
    def words(each):
        return [(code, "".join(filter(str.isalnum, value))) for code, value in each.subfields]

    before = Field.of(tag, "  ", *subfields)
    for mend in (punctuate_joints, punctuate_end, punctuate):
        after = mend(before)
        assert mend(after) == after
        assert words(after) == words(before)
