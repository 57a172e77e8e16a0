import pytest

from kunyedesk.jobs import finish
from kunyedesk.marc.record import Field
from kunyedesk.store.files.document import Document
from tests.benchmarks.records import write


def guarded(path, home):
    document = Document.open(path)
    document.guard(home / "journals", pytest.fail)
    return document


def test_damage_far_into_a_large_file_is_told(tmp_path, sit_down):
    path = tmp_path / "large.mrc"
    write(path, 600)
    path.write_bytes(path.read_bytes()[:-100])
    assert "Record 600: It is cut short" in sit_down(path).settle().notices()


def test_a_change_to_thousands_of_records_comes_back(tmp_path, home):
    path = tmp_path / "large.mrc"
    write(path, 2_100)
    first = guarded(path, home)
    changed = {key: first.catalogue[key].with_field(Field.of("590", "  ", ("a", "Bağış"))) for key in first.catalogue}
    first.catalogue.update(changed)
    first.close()
    again = guarded(path, home)
    assert {key: again.catalogue[key] for key in again.catalogue} == changed
    assert again.modified and again.catalogue.is_unsaved(2_099)
    again.catalogue.undo()
    assert not again.modified
    again.close()


def test_a_position_finds_its_record_after_a_recovery(tmp_path, home):
    path = tmp_path / "small.mrc"
    write(path, 4)
    first = guarded(path, home)
    first.catalogue.update({0: None})
    finish(first.save(path))
    first.catalogue.update({3: None})
    first.close()
    again = guarded(path, home)
    assert again.catalogue[again.key_at(1)].value("001") == "kd0000002"
    assert again.key_at(3) is None
    again.close()
