"""Files as editors, web pages and other systems leave them."""

import pytest

from kunyedesk.marc.formats import FORMATS, format_for, read
from kunyedesk.marc.formats.marcjson import MARCJSON
from kunyedesk.marc.formats.marcxml import MARCXML
from kunyedesk.marc.formats.mrk import to_text
from kunyedesk.marc.record import Field, Record
from tests.marc.files import assert_nothing_is_lost, fields_in, written
from tests.support import BOOK, record

FIXED = "240105s2019    tu            000 1 tur  "
RECORD = Record(
    BOOK,
    (
        Field.control("001", "K1"),
        Field.control("008", FIXED),
        Field.of("245", "1 ", ("a", "Işık")),
    ),
)
TEXT = to_text(RECORD) + "\n"
JSON = MARCJSON.encode(RECORD, MARCJSON.layout).decode()


@pytest.mark.parametrize(
    "text",
    [
        pytest.param(TEXT.replace("\n", " \n"), id="a space after every line"),
        pytest.param(TEXT.replace("\n", "\t\t\r\n"), id="tabs after every line"),
        pytest.param("".join(f"{line:80}\n" for line in TEXT.splitlines()), id="fixed width"),
        pytest.param(TEXT.replace("K1", "K1  ").replace("tur\\\\", "tur    "), id="spaces after control fields"),
        pytest.param(TEXT.replace("\n", "\0\n"), id="a NUL after every line"),
        pytest.param(TEXT + "\0" * 9, id="NULs after the record"),
        pytest.param(TEXT.replace("\\", " ").replace(" ", "\xa0"), id="no-break spaces"),
        pytest.param(TEXT.replace("=LDR", "=ldr"), id="ldr"),
        pytest.param(TEXT.replace("=LDR", "=000"), id="000"),
    ],
)
def test_marc_text_reads_the_same(text):
    data = f"{text}\n{text}".encode()
    assert [item.examine() for item in read(data).items] == [(RECORD, [])] * 2
    assert_nothing_is_lost(data)


def test_the_spaces_of_an_lccn_are_data():
    text = f"=LDR  {BOOK}\n=001     85153773 \n=010  \\\\$a   85153773 \n"
    (fields,) = fields_in(text.encode())
    assert (fields[0].data, fields[1].first("a")) == ("   85153773 ",) * 2


def test_a_leader_starts_a_record_without_an_empty_line_before_it():
    assert fields_in((TEXT * 4).encode()) == [RECORD.fields] * 4


@pytest.mark.parametrize("wrapper", ['{"records":[%s]}', '{\n "total": 2, "of": {"data": [\n%s\n]}, "next": [1]\n}\n'])
def test_a_wrapper_around_json_is_no_record_and_is_kept(wrapper):
    data = (wrapper % f"{JSON},{JSON}").encode()
    reading = read(data)
    assert (fields_in(data), reading.problems) == ([RECORD.fields] * 2, [])
    assert written([*reading.items, RECORD], MARCJSON, reading) == (wrapper % ",".join([JSON] * 3)).encode()


def test_no_record_hides_in_a_wrapper():
    assert fields_in(f'{{"new":[{JSON}],"old":[{JSON}]}}'.encode()).count(RECORD.fields) == 2


def test_an_open_comment_does_not_swallow_the_records_up_to_the_next_comment():
    data = written([RECORD] * 3, MARCXML).replace(b"K1", b"<!-- K1", 1) + b"<!-- end -->"
    assert fields_in(data)[1:] == [RECORD.fields] * 2


def test_a_wrong_offset_is_among_the_problems_of_the_file():
    data = written([RECORD], format_for("a.mrc")).replace(b"008004100003", b"008004100009")
    (problem,) = read(data).problems
    assert (problem.record, problem.lossy, fields_in(data)) == (1, False, [RECORD.fields])


@pytest.mark.parametrize("format", FORMATS, ids=lambda format: format.extension)
@pytest.mark.parametrize("local", [Field.of("009", "  ", ("a", "x")), Field.control("009", "US$5")])
def test_the_local_009_keeps_its_kind(format, local):
    made = record("=245  10$aDava").with_field(local)
    assert fields_in(written([made], format)) == [made.fields]


def test_xml_that_quotes_marc_text_is_xml():
    data = written([RECORD], MARCXML).replace(b"K1", b"K1\n=245  10$aDava")
    assert read(data).format is MARCXML
