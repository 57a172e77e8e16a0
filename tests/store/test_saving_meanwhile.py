"""Edits that are made while a save is under way."""

import random

import pytest

from kunyedesk.jobs import finish
from kunyedesk.marc.formats import format_for
from kunyedesk.messages import UserError
from kunyedesk.store.files.document import Document
from tests.marc.files import written
from tests.support import record


def book(title):
    return record("=001  1", f"=245  10$a{title}")


def titles(document):
    return [document.catalogue[key].value("245", "a") for key in document.catalogue]


def guarded(path, journals):
    document = Document.open(path)
    document.guard(journals, pytest.fail)
    return document


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "books.mrc"
    path.write_bytes(written([book(f"Eski {number}") for number in range(120)], format_for(path)))
    return path


@pytest.fixture
def document(path, tmp_path):
    document = guarded(path, tmp_path / "journals")
    yield document
    document.close()


def edit(catalogue, chance):
    key, new = chance.choice(list(catalogue)), book(f"Yeni {chance.random()}")
    chance.choice(
        [
            lambda: catalogue.update({key: new}),
            lambda: catalogue.add([new]),
            lambda: catalogue.remove([key]),
            catalogue.undo,
            catalogue.redo,
        ]
    )()


@pytest.mark.parametrize("seed", range(12))
def test_the_file_gets_the_state_at_the_start_and_later_edits_stay_unsaved(document, tmp_path, seed):
    chance, catalogue = random.Random(seed), document.catalogue
    for _ in range(3):
        for _ in range(chance.randrange(30)):
            edit(catalogue, chance)
        at_the_start = titles(document)
        for step, _share in enumerate(document.save(document.path)):
            if step < 60 and chance.random() < 0.3:
                edit(catalogue, chance)
        assert titles(Document.open(document.path)) == at_the_start
        assert document.modified or titles(document) == at_the_start
    now = titles(document)
    document.close()
    again = guarded(document.path, tmp_path / "journals")
    assert (titles(again), again.offered) == (now, [])
    again.close()


def test_undo_returns_to_what_was_saved(document):
    document.catalogue.update({0: book("Da")}, run="typing")
    saving = document.save(document.path)
    next(saving)
    document.catalogue.update({0: book("Dava")}, run="typing")
    finish(saving)
    assert document.modified
    document.catalogue.undo()
    assert (titles(document)[0], document.modified) == ("Da", False)


def test_edits_during_a_save_outlast_a_crash_just_after_the_file_is_replaced(document, tmp_path, monkeypatch):
    document.catalogue.update({0: book("Before")})
    saving = document.save(document.path)
    next(saving)
    document.catalogue.update({1: book("During"), 2: None})
    now = titles(document)
    monkeypatch.setattr(Document, "_settle", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        finish(saving)
    document.close()
    assert titles(Document.open(document.path))[:3] == ["Before", "Eski 1", "Eski 2"]
    again = guarded(document.path, tmp_path / "journals")
    assert (titles(again), again.offered) == (now, [])
    again.close()


def test_a_batch_during_a_save_calls_it_off(document, path):
    before = path.read_bytes()
    document.catalogue.update({0: book("Typed")})
    saving = document.save(path)
    next(saving)
    document.catalogue.add([book("Batch")] * 300)
    with pytest.raises(UserError, match="Many records were changed"):
        finish(saving)
    assert (path.read_bytes(), list(path.parent.glob("*.tmp")), document.modified) == (before, [], True)
    assert finish(document.save(path)) == 420
