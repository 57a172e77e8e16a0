"""Each ISO 2709 file of the shared corpus gives its right result."""

from unicodedata import normalize

import pytest

from kunyedesk.marc.formats import Oversize, kind_of, read, write
from kunyedesk.messages import Translator
from tests.support import shared, yaz

FROM_MARC8 = ("-f", "marc8", "-t", "utf8")
LIGATURES = str.maketrans({"\ufe20": "\u0361", "\ufe21": None, "\ufe22": "\u0360", "\ufe23": None})
# The number of records, their encodings, and the records that are reported.
ROWS = {
    "clean/uva-marc8": (2000, "marc-8", []),
    "clean/marc8-scripts": (76, "marc-8", []),
    "clean/multiscript": (30, "utf-8", []),
    "clean/camel": (10, "", []),
    "clean/brkrtest": (8, "marc-8", []),
    "clean/tr-nfc": (8, "utf-8", []),
    "clean/tr-nfd": (8, "utf-8", []),
    "clean/tr-marc8": (8, "marc-8", []),
    "odd/tr-cp1254-leader-blank": (8, "cp1254", [None]),
    "odd/tr-cp1254-leader-a": (8, "cp1254", [None]),
    "odd/tr-utf8-leader-blank": (8, "utf-8", [None]),
    "odd/tr-mixed-encodings": (8, "utf-8 marc-8 cp1254", [None]),
    "odd/tr-bom-crlf": (8, "utf-8", []),
    "odd/tr-newline-between": (8, "utf-8", []),
    "odd/tr-lengths-in-characters": (8, "utf-8", range(1, 9)),
    "odd/tr-wrong-length": (8, "utf-8", [4]),
    "odd/tr-cut-record": (8, "utf-8", [4]),
    "odd/tr-missing-indicators": (8, "utf-8", range(1, 9)),
    "odd/marc8-leader-a": (1, "marc-8", [None]),
    "odd/utf8-bad-byte": (1, "utf-8", [1]),
    "odd/marc8-cyrillic": (1, "marc-8", []),
    "odd/marc8-character-reference": (1, "marc-8", []),
    "odd/stray-terminator": (6, "", []),
    "odd/ctrl-z-between": (10, "", []),
    "odd/padding": (3, "", []),
    "odd/directory-order": (1, "", []),
    "odd/record-over-99999": (3, "marc-8", [1]),
    "odd/holdings": (4, "", []),
    "odd/authority": (1, "utf-8", []),
    "odd/cp1251": (6, "cp1251", [None]),
    "odd/utf8-leader-blank": (1, "utf-8", [None]),
    "odd/alpha-tags": (1, "", []),
    "odd/three-indicators": (12, "utf-8", range(1, 12)),
    "odd/unimarc": (1, "utf-8", []),
}


def path_of(name):
    return shared(f"corpus/{name}.mrc")


def opened(name):
    return read(path_of(name).read_bytes())


def records(name):
    return [item.parse() for item in opened(name).items]


def lines(records):
    return [
        normalize("NFC", normalize("NFD", f"{tag}{indicators}{data or ''}{text}").translate(LIGATURES))
        for record in records
        for tag, indicators, subfields, data in record.fields
        for text in ["".join(f"${code} {value}" for code, value in subfields)]
    ]


@pytest.mark.parametrize("name", ROWS)
def test_records_encodings_and_problems(name):
    count, encodings, reported = ROWS[name]
    reading = opened(name)
    assert (len(reading.items), set(reading.encodings())) == (count, set(encodings.split()))
    assert {problem.record for problem in reading.problems} == set(reported)
    assert b"".join(write(reading.items, reading.format, reading)) == path_of(name).read_bytes()


@pytest.mark.parametrize("name", ["clean/uva-marc8", "clean/marc8-scripts", "clean/brkrtest", "odd/marc8-leader-a"])
def test_marc8_reads_as_yaz_reads_it_and_is_written_so_that_yaz_agrees(name, tmp_path):
    ours, path = records(name), tmp_path / "out.mrc"
    if name.startswith("clean"):
        assert lines(ours) == lines(yaz(path_of(name), *FROM_MARC8))
    path.write_bytes(b"".join(write(ours[:400], opened(name).format, encoding="marc-8")))
    assert lines(yaz(path, *FROM_MARC8)) == lines(ours[:400])


@pytest.mark.parametrize("name", [name for name in ROWS if "/tr-" in name])
def test_turkish_exports_read_as_the_clean_one(name):
    found, expected = records(name), yaz(path_of("clean/tr-nfc"))
    if "cut" in name:
        del found[3], expected[3]
    assert lines(found) == lines(expected)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("marc8-cyrillic", "Одлуке и решења Савезног уставног суда."),
        ("marc8-character-reference", "char: \ufffd ."),
        ("utf8-bad-byte", "Photčhanānukrom"),
        ("cp1251", "Основы гидравлического расчета"),
        ("utf8-leader-blank", "De la solitude à la communauté."),
    ],
)
def test_text(name, text):
    assert text in "".join(lines(records(f"odd/{name}")[:1]))


@pytest.mark.parametrize("name", ["holdings", "authority", "unimarc"])
def test_other_kinds_are_named(name):
    assert all(name in kind_of(record).en.lower() for record in records(f"odd/{name}"))


def test_an_edited_unimarc_record_keeps_its_leader():
    reading = opened("odd/unimarc")
    assert b"".join(write(records("odd/unimarc"), reading.format)) == reading.items[0].raw


def test_damage_is_placed():
    assert "byte 2371" in Translator("en")(opened("odd/tr-cut-record").problems[0].located)


def test_a_record_over_the_limit_is_read_but_not_written_anew():
    reading = opened("odd/record-over-99999")
    assert len(reading.items[0].parse().fields) == 1517
    with pytest.raises(Oversize):
        list(write(reading.items, reading.format, encoding="utf-8"))
