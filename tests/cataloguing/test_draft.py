import pytest
from hypothesis import given
from hypothesis import strategies as st

from kunyedesk.bundled import resource
from kunyedesk.cataloguing.description.punctuation import punctuate
from kunyedesk.cataloguing.form.draft import Draft
from kunyedesk.cataloguing.form.forms import blank_field, form_for, form_tags
from tests.support import field, shared, yaz

LINES = resource("sample.mrk").read_text(encoding="utf-8").splitlines()
SAMPLES = [field(line) for line in dict.fromkeys(LINES) if line[1:4].isdigit() and line[1:4] > "022"]


def typed(draft, *entries):
    """Types each text, key by key, into the first slot with that code or English label."""
    for name, text in entries:
        number = next(n for n, slot in enumerate(draft.slots) if name in (slot.input.code, slot.input.label.en))
        for length in range(len(text) + 1):
            draft = draft.typed(number, text[:length])
    return draft


def new(tag):
    return Draft.of(blank_field(tag))


@pytest.mark.parametrize("step", [1, -1])
def test_every_sample_comes_from_its_bare_texts_in_any_order(step):
    for sample in SAMPLES:
        entries = [(slot.input.code, slot.text) for slot in Draft.of(sample).slots if slot.text]
        assert typed(new(sample.tag), *entries[::step]).field.subfields == sample.subfields
        assert punctuate(sample) == sample


def test_text_pasted_with_its_punctuation_is_not_doubled():
    for sample in SAMPLES:
        assert typed(new(sample.tag), *sample.subfields).field.subfields == sample.subfields


@pytest.mark.parametrize(
    ("entries", "line"),
    [
        ({"a": "XII + 620", "c": "20", "e": "1 CD"}, "=300  \\\\$aXII + 620 s. ;$c20 cm. +$e1 CD."),
        ({"a": "2 c", "c": "20x30"}, "=300  \\\\$a2 c. ;$c20x30 cm."),
        ({"a": "tur", "h": "ger"}, "=041  1\\$atur$hger"),
        ({"a": "tur", "b": "eng"}, "=041  0\\$atur$beng"),
        ({"a": "Şûra", "n": "3", "c": "Ereğli (Konya)"}, "=111  2\\$aŞûra$n(3. :$cEreğli (Konya))"),
        ({"a": "Dava", "Parallel title": "Trial"}, "=245  10$aDava =$bTrial."),
        ({"a": "Dava", "Parallel title": "Trial", "b": "roman"}, "=245  10$aDava :$broman = Trial."),
        ({"a": " Dava\n", "c": "/ Franz  Kafka"}, "=245  10$aDava /$cFranz Kafka."),
        ({"a": "Mehmet", "b": "II.", "c": "Sultan", "x": "Sanat"}, "=600  10$aMehmet,$bII.,$cSultan$xSanat."),
        ({"a": "Almancadan çeviri"}, "=546  \\\\$aAlmancadan çeviri."),
        ({"a": '"Uzmanlık tezi"'}, '=500  \\\\$a"Uzmanlık tezi"'),
    ],
)
def test_the_desk_does_the_rest(entries, line):
    assert typed(new(line[1:4]), *entries.items()).field == field(line)


@pytest.mark.parametrize(
    ("before", "name", "text", "after"),
    [
        ("=245  10$aDava :$broman /$cKafka.", "b", "", "=245  10$aDava /$cKafka."),
        ("=245  10$aDava ;$bŞato /$cKafka", "a", "Amerika", "=245  10$aAmerika ;$bŞato /$cKafka"),
        ("=245  10$aDava =$bTrial.", "a", "Şato", "=245  10$aŞato =$bTrial."),
        ("=245  10$aDava$broman$cKafka", "b", "öykü", "=245  10$aDava$böykü$cKafka"),
        ("=100  1\\$6880-01$aAk, Ayşe.$0n1", "d", "1950-", "=100  1\\$6880-01$aAk, Ayşe,$d1950-$0n1"),
        ("=111  2\\$aŞûra$n(3. :$d2000)", "n", "", "=111  2\\$aŞûra$d(2000)"),
        ("=650  \\0$aArt$xHistory.$2lcsh", "x", "", "=650  \\0$aArt.$2lcsh"),
    ],
)
def test_an_edit_touches_only_its_subfield_and_joints(before, name, text, after):
    draft = Draft.of(field(before))
    number = next(n for n, slot in enumerate(draft.slots) if slot.input.code == name)
    assert draft.typed(number, text).field == field(after)


def test_a_subdivision_goes_where_it_is_asked_for_and_a_place_after_the_places():
    subject = Draft.of(field("=650  \\\\$aEğitim$zTürkiye."))
    assert [slot.input.code for slot in subject.slots] == list("axzyv")
    subject, number = subject.with_slot(subject.form.input_for("x"), after=2)
    assert subject.typed(number, "Tarih").field == field("=650  \\\\$aEğitim$zTürkiye$xTarih.")
    imprint = Draft.of(field("=260  \\\\$aAnkara :$bCan,$c2013."))
    imprint, number = imprint.with_slot(imprint.form.input_for("a"), after=2)
    assert imprint.typed(number, "İzmir").field == field("=260  \\\\$aAnkara ;$aİzmir :$bCan,$c2013.")


def test_an_alternative_class_number_goes_after_the_cutters():
    draft = Draft.of(field("=050  \\\\$aQL618$bB355"))
    draft, number = draft.with_slot(draft.form.input_for("a"), after=0)
    assert draft.typed(number, "SH151").field == field("=050  \\\\$aQL618$bB355$aSH151")


def test_a_grid_holds_what_the_form_cannot():
    draft = Draft.of(field("=245  10$aDava :$b/$c"))
    assert draft.form.grid
    assert [slot.text for slot in draft.slots] == ["Dava :", "/", ""]
    assert draft.typed(2, "Kafka").field == field("=245  10$aDava :$b/$cKafka")
    assert typed(new("999"), ("a", "yerel ")).field == field("=999  \\\\$ayerel ")


@given(st.sampled_from(form_tags()), st.data())
def test_field_to_form_to_field(tag, data):
    draft = new(tag)
    texts = st.sampled_from(["", "Işık", "Richard P.", "1950-", "Ne?", "[Ankara]", "Ereğli (Konya)", "12", "C++"])
    for number, text in data.draw(st.lists(st.tuples(st.integers(0, len(draft.slots) - 1), texts), max_size=8)):
        draft = draft.typed(number, text)
    assert punctuate(draft.field) == draft.field or form_for(tag).grid
    reopened, again = Draft.of(draft.field), new(tag)
    for number, slot in enumerate(reopened.slots):
        again = again.typed(number, slot.text)
        reopened = reopened.typed(number, "")
    assert again.field.subfields == draft.field.subfields
    assert reopened.field.is_blank


@pytest.mark.parametrize("name", ["multiscript.mrc", "camel.mrc"])
def test_real_fields_are_shown_whole_and_edited_in_one_place(name):
    for each in (each for record in yaz(shared(f"corpus/clean/{name}")) for each in record.fields if each.subfields):
        draft = Draft.of(each)
        held = [(number, slot) for number, slot in enumerate(draft.slots) if slot.index is not None]
        assert [slot.index for _, slot in held] == list(range(len(each.subfields)))
        assert punctuate(punctuate(each)) == punctuate(each)
        for number, slot in held:
            assert draft.typed(number, slot.text).field == each
            edited = draft.typed(number, "Yeni").field
            assert "Yeni" in edited.subfields[slot.index].value
            assert edited.with_value(slot.index, each.subfields[slot.index].value) == each
