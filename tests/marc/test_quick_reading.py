"""The short cuts that large files need give what the long way gives."""

from hypothesis import given
from hypothesis import strategies as st

from kunyedesk.marc.formats import format_for, marc8, read, write
from kunyedesk.marc.record import Field, Record
from tests.benchmarks.records import records
from tests.marc.files import DAMAGE, RECORDS, damaged, written
from tests.support import BOOK, record

MRC = format_for("a.mrc")
LATIN = [byte for byte in range(0x100) if marc8.is_latin(bytes([byte]))]


@given(books=RECORDS, damage=DAMAGE, tags=st.sets(st.sampled_from(["001", "008", "020", "245", "CAT"])))
def test_picked_fields_are_those_of_the_whole_record(books, damage, tags):
    data = written(books, MRC)
    for item in read(data + damaged(data, damage)).items:
        picked, whole = item.pick(tags), item.examine()[0]
        assert picked.leader == whole.leader
        assert picked.get(*sorted(tags)) == whole.get(*sorted(tags))


@given(raw=st.lists(st.sampled_from(LATIN) | st.sampled_from(b"\x1fa\xe8\xf0\x1e"), max_size=8).map(bytes))
def test_latin_marc8_reads_the_same_after_an_idle_escape(raw):
    assert marc8.decode(raw) == marc8.decode(b"\x1bs" + raw)


def test_a_doubtful_record_goes_with_a_large_file_whichever_is_read_first():
    books = [record("=245  10$aBir şölen"), *records(600)]
    for encoding in ("cp1254", "cp857", "marc-8"):
        items = read(b"".join(write(books, MRC, encoding=encoding))).items
        assert [item.parse().fields for item in items] == [book.fields for book in books]


def test_local_control_fields_are_written():
    fields = (Field.control("00A", "x"), Field.control("FMT", "BK"), Field.of("CAT", "  ", ("a", "Işık")))
    assert read(written([Record(BOOK, fields)], MRC)).items[0].parse().fields == fields
