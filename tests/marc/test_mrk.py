from contextlib import suppress

import pytest
from hypothesis import given

from kunyedesk.marc.formats import format_for, read
from kunyedesk.marc.formats.mrk import field_line, from_text, to_text
from kunyedesk.marc.record import Field, Record
from kunyedesk.messages import UserError
from tests.marc.files import DAMAGE, RECORDS, assert_nothing_is_lost, damaged, fields_in, told, written
from tests.support import BOOK, record, shared, yaz

MRK = format_for("a.mrk")
LEADER = f"=LDR  {BOOK}"
LINES = ["=001  a\\b", "=245  1\\$aIşık için /$cÇağ. "]
ONE = "\n".join([LEADER, *LINES])
RECORD = record(*LINES)


@given(records=RECORDS)
def test_any_text_comes_back(records):
    data = written(records, MRK)
    assert [item.parse() for item in read(data).items] == records
    assert [from_text(to_text(each)) for each in records] == records
    assert len(data.decode().splitlines()) == sum(len(each.fields) + 2 for each in records) - 1


@given(damage=DAMAGE)
def test_damage_loses_no_bytes(damage):
    with suppress(UserError):
        assert_nothing_is_lost(damaged("\n\n".join([ONE] * 5).encode(), damage))


@pytest.mark.parametrize(
    ("field", "line"),
    [
        (Field.of("020", "  ", ("c", "US$25.00")), r"=020  \\$cUS{dollar}25.00"),
        (Field.of("500", "1 ", ("a", r"{x} C:\ ")), r"=500  1\$a{lcub}x{rcub} C:\ "),
        (Field.control("001", r"a \b"), r"=001  a\{bsol}b"),
        (Field.of("500", "  ", ("a", "a\nb\u2028")), r"=500  \\$aa{U+000A}b{U+2028}"),
        (Field.control("SYS", "0 1"), r"=SYS  0\1"),
    ],
)
def test_lines(field, line):
    assert field_line(field) == line
    assert from_text(f"{LEADER}\n{line}").fields == (field,)


def test_blank_fields_are_left_out():
    assert to_text(RECORD.with_field(Field("500"))) == ONE


def test_an_unknown_mnemonic_is_kept_and_reported():
    (item,) = read(f"{LEADER}\n=245  10$aT{{umlaut}}urk".encode()).items
    assert item.parse().value("245", "a") == "T{umlaut}urk"
    assert told(item) == "Line 2: Not decoded, and kept as typed: {umlaut}"


@pytest.mark.parametrize(
    "text",
    [
        f"{ONE}\n\n{ONE}\n\n",
        f"{ONE}\n{ONE}",
        f"\n\n{ONE}\n\n\n   \n{ONE}\n \n\x1a",
        f"\ufeff{ONE}\n\n{ONE}\n".replace("\n", "\r\n"),
        f"\ufeff{ONE}\n\ufeff{ONE}\n",
        f"{ONE}\n\n{ONE}\n".replace("\n", "\r"),
        f"{ONE}\n{ONE}\n".replace("\n", "\n\n"),
        f"{ONE}\n\n{ONE}".replace("  ", " "),
        f"{ONE}\n\n{ONE}".replace(BOOK, BOOK.replace(" ", "\\")),
    ],
)
def test_the_ways_that_text_is_saved(text):
    reading = read(text.encode())
    assert ([item.parse() for item in reading.items], reading.problems) == ([RECORD, RECORD], [])
    assert_nothing_is_lost(text.encode())


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        (ONE.replace("Işık ", "Işık\n"), "Line 8: It has no tag"),
        (ONE.replace(BOOK, BOOK[:17]), "Line 5: The leader is too short"),
        ("\n".join(LINES), "Line 5: The record has no leader"),
    ],
)
def test_what_is_made_good_is_reported_by_line(text, notice):
    reading = read(f"{ONE}\n\n{text}".encode())
    assert (reading.complete, reading.items[1].parse()) == (True, RECORD)
    assert told(reading.items[1]).startswith(notice)


@pytest.mark.parametrize(
    ("line", "read_as"),
    [(r"=500  \\Note text", r"=500  \\$aNote text"), ("=245  $aTitle", r"=245  \\$aTitle")],
)
def test_misplaced_text_is_kept(line, read_as):
    (item,) = read(f"{LEADER}\n{line}".encode()).items
    assert item.parse() == from_text(f"{LEADER}\n{line}") == record(read_as)
    assert told(item).startswith("Line 2")


def test_a_line_that_cannot_be_read_is_reported():
    reading = read(f"{ONE}\n=24  10$aDava\n\n{ONE}".encode())
    assert (reading.problems[0].lossy, [item.parse() for item in reading.items]) == (True, [RECORD, RECORD])
    assert told(reading.items[0]).startswith("Line 4: “=24  10$aDava”")


@pytest.mark.parametrize("encoding", ["cp1254", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_other_encodings(encoding):
    assert fields_in(ONE.encode(encoding)) == [RECORD.fields]


def test_a_windows_file_keeps_its_encoding_and_what_that_lacks():
    reading = read(ONE.encode("cp1254"))
    data = written([*reading.items, record("=245  10$aIşık Ж")], MRK, reading)
    assert data.decode("cp1254").endswith("Işık {U+0416}")
    assert read(data).items[1].parse().value("245", "a") == "Işık Ж"


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("{dot}Istanbul{cedil}s{inodot}", "İstanbulşı"),
        ("{Lstrok}{acute}od{acute}z {circ}{dotb}e {hooka}{ohorn}", "Łódź ệ ở"),
        ("{eacute}{Idot}{ZHcy}{E8}u{U+1F600}", "éİЖü😀"),
        ("{lcub}uml{rcub} {and} {U+D800} {U+001E}", "{uml} {and} {U+D800} {U+001E}"),
    ],
)
def test_mnemonics(typed, meant):
    assert from_text(f"{LEADER}\n=245  10$a{typed}").value("245", "a") == meant


def test_edited_and_added_records_take_the_files_line_ends():
    def windows(*records):
        return ("\ufeff" + "\n\n".join(records) + "\n").replace("\n", "\r\n").encode()

    reading = read(windows(ONE, ONE))
    first, second = reading.items
    edited = record("=245  10$aDava")
    assert written([edited, second, edited, first], MRK, reading) == windows(to_text(edited), ONE, to_text(edited), ONE)
    assert written([second], MRK, reading) == windows(ONE)


def test_a_field_tagged_as_a_leader_is_refused():
    with pytest.raises(UserError, match="tagged LDR"):
        written([Record(BOOK, (Field.control("LDR", "x"),))], MRK)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("", "Line 1: .*=LDR"),
        (LINES[1], "Line 1: .*=LDR"),
        (f"{ONE}\n\n{ONE}", "Line 5: .*second"),
        (f"{LEADER}x", "Line 1: .*24"),
        (f"{LEADER}\nDava", "Line 2: “Dava”"),
        (f"{ONE}\n=2450  10$aDava", "Line 4: “=2450"),
        (f"{ONE}\n650  \\0$aRoman", "Line 4: “650"),
        (f"{ONE}\n=500  \\\\$ıKitap", "Line 4: .*code “ı”"),
        (f"{ONE}\n=500  ı\\$aKitap", "Line 4: .*indicators"),
        (f"{ONE}\x1f", r"Line 3: .*U\+001F"),
    ],
)
def test_typed_text_that_cannot_be_kept_names_its_line(text, named):
    with pytest.raises(UserError, match=named):
        from_text(text)


@pytest.mark.parametrize(("text", "twin"), [("camel", "camel"), ("tr-bom-crlf", "tr-nfc"), ("tr-cp1254", "tr-nfc")])
def test_real_files_equal_their_twins(text, twin):
    expected = [each.fields for each in yaz(shared(f"corpus/clean/{twin}.mrc"))]
    assert fields_in(shared(f"corpus/formats/{text}.mrk").read_bytes()) == expected


def test_the_library_of_congress_test_records_have_no_mnemonic_left():
    items = read(shared("corpus/formats/brkrtest.mrk").read_bytes()).items
    assert len(items) == 8
    assert "Not decoded" not in "".join(map(told, items))
    assert "uppercase Polish L in Łódź" in "".join(to_text(item.parse()) for item in items)
