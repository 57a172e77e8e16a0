import pytest
from hypothesis import given
from hypothesis import strategies as st

from kunyedesk.marc.record import Field, Record, storable
from tests.support import BOOK, field, record

TITLE = field("=245  10$aDava :$broman /$cKafka.")


@pytest.mark.parametrize(
    ("typed", "stored"),
    [("a\r\nb\tc", "a b c"), ("S\u0327iir", "Şiir"), ("\ufeffa\x00\ud800", "a"), ("a\x1fb\x1ec", "a b c")],
)
def test_storable(typed, stored):
    assert storable(typed) == stored


@given(st.text(st.characters()))
def test_storable_text_can_be_encoded_and_holds_no_separator(text):
    stored = storable(text)
    assert min(stored.encode(), default=32) >= 32
    assert storable(stored) == stored


def test_reading_a_field():
    assert (TITLE.first("b"), TITLE.first("z"), TITLE.values("ca")) == ("roman /", "", ["Dava :", "Kafka."])


def test_changing_a_field_keeps_the_rest():
    assert TITLE.with_value(1, "öykü /").with_indicator(1, "4") == field("=245  14$aDava :$böykü /$cKafka.")


def test_reading_a_record():
    book = record("=001  x", "=020  \\\\$z1", "=020  \\\\$a2", "=245  10$aDava")
    assert (book.value("001"), book.value("020", "a"), book.value("020"), book.value("100", "a")) == ("x", "2", "", "")
    assert [each.tag for each in book.get("245", "100", "020")] == ["245", "020", "020"]
    assert (book.first("100", "245", "020"), book.first("100")) == (book.fields[3], None)


def test_a_blank_field_is_neither_seen_nor_saved():
    book = Record(BOOK, (Field.control("008", ""), Field("100"), TITLE))
    assert book.get("008", "100") == []
    assert book.without_blanks() == Record(BOOK, (TITLE,))


@pytest.mark.parametrize(
    ("tags", "tag", "place"),
    [
        ("", "245", 0),
        ("100 260", "245", 1),
        ("650 651 650 700", "650", 3),
        ("001 906 020 245 300", "260", 4),
        ("FMT 245", "001", 1),
        ("245 CAT", "650", 1),
        ("245 650", "CAT", 2),
    ],
)
def test_place_for_a_new_field(tags, tag, place):
    book = Record(BOOK, tuple(map(Field, tags.split())))
    assert book.place_for(tag) == place
    assert book.with_field(Field(tag, "12")).fields[place] == Field(tag, "12")


def test_replacing_a_field_makes_another_record():
    book = record("=001  x", "=245  10$aEski")
    assert book.value("245", "a") == "Eski"
    assert book.replaced(1, TITLE).value("245", "a") == "Dava :"
    assert book.replaced(1) == record("=001  x")
    assert book == record("=001  x", "=245  10$aEski")
