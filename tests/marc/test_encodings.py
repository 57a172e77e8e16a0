from unicodedata import normalize

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kunyedesk.marc import formats
from kunyedesk.marc.formats import Oversize, Unencodable, format_for, marc8, read, write
from kunyedesk.marc.record import Field, Record
from kunyedesk.messages import UserError
from tests.marc.files import told
from tests.support import BOOK, record, yaz

MRC = format_for("a.mrc")
TEXT = st.text(
    st.characters(codec="utf-8", exclude_characters="\x00\x1b\x1d\x1e\x1f\u0360\u0361")
    | st.sampled_from("aİışğưйњ中α²&\u0301\u0323\u05b8 "),
    max_size=8,
)


def titled(title, coding=b" "):
    body = b"10\x1fa" + title + b"\x1e"
    return b"%05dnam %s2200037 a 4500245%04d00000\x1e%s\x1d" % (38 + len(body), coding, len(body), body)


def titles(data, encoding=None):
    return [item.parse().value("245", "a") for item in read(data, encoding).items]


def book(title):
    return Record(BOOK, (Field.of("245", "10", ("a", title)),))


@pytest.mark.parametrize("coding", [b" ", b"a"])
@pytest.mark.parametrize(
    ("encoding", "texts"),
    [
        ("cp1254", "Işık İçin|Türk|için|geçen|Kitabı|üç|üçü|söz|dönem|Çanakkale|İstanbul|dağ|şiir|Kâmil|Société|ÇIĞ"),
        ("cp857", "Işık İçin|Türkçe sözlük"),
        ("cp1251", "Война и мир|Основы расчета"),
        ("cp1256", "تاريخ الأدب العربي"),
        ("cp1253", "Ιστορία της ελληνικής γλώσσας"),
        ("marc-8", "Işık İçin|Türk|için|Kitabı|İstanbul|dağ|şiir|Kâmil|Société|Straße|Dvořák|Война|中国|H₂O|Łódź"),
        ("utf-8", "Işık İçin|ü|中国"),
    ],
)
def test_the_encoding_is_told_from_a_few_letters_whatever_the_leader_says(encoding, texts, coding):
    texts = texts.split("|")
    raws = [marc8.encode(text) if encoding == "marc-8" else text.encode(encoding) for text in texts]
    assert [titles(titled(raw, coding))[0] for raw in raws] == texts


def test_a_doubtful_record_goes_with_its_file():
    doubtful = titled(b"D\xe7edas")
    assert titles(titled(b"T\xe8urk") + doubtful)[1] == "Dėdas"
    assert titles(titled(b"T\xfcrk") + doubtful)[1] == "Dçedas"


def test_a_named_encoding_overrules_the_guess():
    data = titled(b"I\xfe\xfdk") + titled(b"plain")
    assert titles(data, "Windows-1252") == ["Iþýk", "plain"]
    assert read(data, "latin5").encodings() == {"iso-8859-9": 1}
    with pytest.raises(UserError, match="“rot13” is not one of these"):
        read(data, "rot13")


@pytest.mark.parametrize(
    ("raw", "text"),
    [
        (b"\x88The \x89end\x8d\x8e\t\n", "\x98The \x9cend\u200d\u200c\t\n"),
        (b"\x1b)!E\xe2e", "é"),
        (b"H\x1bs\x1bb2\x1bsO", "H₂O"),
        (b"\x1b)N\xc1", "а"),
        (b"5 &#x20BA; &#x1E;", "5 ₺ &#x1E;"),
        (b"a\xe2", "á"),
        (b"\xe2e\x7f", "é\x7f"),
    ],
)
def test_less_common_marc8_is_not_lost(raw, text):
    assert titles(titled(raw), "marc-8") == [text]


@pytest.mark.parametrize(
    ("raw", "encoding", "text"),
    [("Işık".encode() + b"\xff", None, "Işık\ufffd"), (b"\xe2e\xff", "marc-8", "é\ufffd")],
)
def test_a_bad_byte_is_marked_and_placed(raw, encoding, text):
    reading = read(titled(raw, b"a"), encoding)
    assert reading.items[0].parse().value("245", "a") == text
    assert "Field 245 has the byte 0xFF" in told(reading.items[0])
    assert (reading.problems[0].record, reading.problems[0].lossy) == (1, True)


@given(text=TEXT | st.just("&#x41;"))
def test_any_text_comes_back_from_marc8(text):
    assert marc8.decode(marc8.encode(text, references=True)) == normalize("NFC", text)


def test_yaz_reads_our_marc8(tmp_path):
    texts = [
        "Çağdaş Türk şiiri, IŞIK İçin",
        "Việt Nương",
        "решења й Война",
        "中国 文学",
        "H₂O x²",
        "Ιστορία",
        "שלום كتاب",
    ]
    path = tmp_path / "out.mrc"
    path.write_bytes(b"".join(write(map(book, texts), MRC, encoding="marc-8")))
    assert [normalize("NFC", each.value("245", "a")) for each in yaz(path, "-f", "marc8", "-t", "utf8")] == texts
    assert titles(path.read_bytes()) == texts


@pytest.mark.parametrize(
    ("old", "new", "coding"),
    [(b"T\xfcrk", b"I\xfe\xfdk", b"a"), (b"T\xfcrk", b"I\xfe\xfdk", b" "), (b"T\xe8urk", b"I\xf0s\xb8k", b" ")],
)
def test_a_new_record_takes_the_one_encoding_of_its_file(old, new, coding):
    like = read(titled(old, coding))
    assert b"".join(write([*like.items, book("Işık")], MRC, like)) == titled(old, coding) + titled(new, coding)
    with pytest.raises(Unencodable, match=r"Record 2: Field 245 has “₺” \(U\+20BA\).*UTF-8") as refusal:
        list(write([*like.items, book("5 ₺")], MRC, like))
    assert refusal.value.position == 2


def test_a_mixed_file_takes_utf8_and_can_be_converted_whole():
    like = read(titled(b"T\xfcrk") + titled(b"T\xe8urk"))
    utf8 = titled("Türk".encode(), b"a")
    assert b"".join(write([book("Türk")], MRC, like)) == utf8
    assert b"".join(write(like.items, MRC, like, encoding="utf-8")) == utf8 * 2


def test_an_oversize_record_has_its_own_error():
    with pytest.raises(Oversize, match="Split the field, or save as MARCXML"):
        list(write([record("=505  0\\$a" + "ş" * 5000)], MRC))


def test_limits_are_refused_clearly(monkeypatch):
    monkeypatch.setattr(formats.iso2709, "MAX_RECORDS", 2)
    with pytest.raises(UserError, match="more than 2 records"):
        read(titled(b"a") * 3)
    formats.check_size(1_000_000 * 1024)
    with pytest.raises(UserError, match="larger than 2000 MB"):
        formats.check_size(2**31)


def test_a_subfield_code_begins_no_reference():
    (item,) = read(titled(b"T\xe8urk\x1f&#x301;")).items
    assert item.parse().fields[0].subfields == (("a", "Türk"), ("&", "#x301;"))
