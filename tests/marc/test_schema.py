"""The table of fields: its notation, and its facts against an independent description of the format."""

import json
import re
import string

import pytest

from kunyedesk.bundled import resource
from kunyedesk.marc.schema import field_labels, field_spec, is_local
from kunyedesk.messages import Label
from tests.support import shared

# Where we depart from the reference: the reason, and the facts that it covers.
DIFFERENCES = {
    "MARC 21 does not repeat it": "066",
    "MARC 21 has made the date of a meeting repeatable": "111$d 611$d 711$d 811$d",
    "in use, though an earlier meaning is obsolete": "082$b 650$b 886$c 886$d",
    "given a new meaning in 2022": "856$g 856$h 856$l 856$n 856$t",
    "the reference repeats the indicators of 363 here": "365/1# 365/10 365/11 365/2# 365/20 365/21",
    "the reference has 9 for 1": "411/21 411/29",
}
HOLDINGS = {"842", "843", "844", "845", "853", "854", "855", "863", "864", "865", "867", "868", "876", "877", "878"}


@pytest.fixture(scope="module")
def reference():
    fields = json.loads(shared("marc21/bibliographic.avram.json").read_text(encoding="utf-8"))["fields"]
    return {tag: each for tag, each in fields.items() if tag != "LDR"}


def our_facts(tag):
    """Repeatability of `245` and `245$a`, and the presence of an indicator value such as `245/10`."""
    spec = field_spec(tag)
    yield tag, spec.repeatable
    for code, each in spec.subfields.items():
        yield f"{tag}${code}", (each.repeatable, each.obsolete)
    for position, indicator in enumerate(spec.indicators, 1):
        for value in indicator.values if indicator else ():
            yield f"{tag}/{position}{value.replace(' ', '#')}", True


def their_facts(tag, field):
    yield tag, field["repeatable"]
    for code, each in (field.get("subfields") or {}).items():
        yield f"{tag}${code}", (each.get("repeatable", False), each.get("deprecated", False))
    for position in (1, 2):
        for value in (field.get(f"indicator{position}") or {}).get("codes", ()):
            yield f"{tag}/{position}{value.replace(' ', '#')}", True


def is_obsolete_value(fact):
    tag, position, value = fact[:3], int(fact[4]), fact[5].replace("#", " ")
    return value in field_spec(tag).indicators[position - 1].obsolete


def test_facts_agree_with_the_reference_except_where_listed(reference):
    ours = {name: fact for tag in reference for name, fact in our_facts(tag)}
    theirs = {name: fact for tag, field in reference.items() for name, fact in their_facts(tag, field)}
    # We know more obsolete values, and spell out that 880 takes any indicator, which the reference leaves undefined.
    further = {name for name in ours.keys() - theirs if "/" in name and (name[:3] == "880" or is_obsolete_value(name))}
    differing = {name for name, _ in ours.items() ^ theirs.items()} - further
    assert differing == {name for names in DIFFERENCES.values() for name in names.split()}


def test_fields_beyond_the_reference_are_holdings_or_obsolete(reference):
    assert {tag for tag in field_labels().keys() - reference if not field_spec(tag).obsolete} == HOLDINGS
    assert {tag for tag in reference if field_spec(tag).obsolete} == {"400", "410", "411", "440"}


def test_every_line_of_the_table_follows_the_notation():
    label = r"[^|]+ \| [^|]+"
    forms = (
        r"(#.*)?",
        r"=[a-z][a-z12-]+",
        rf"(=\d{{3}}|  \$[a-z\d]) [RN]!? {label}",
        rf"  [12](:|:skip|=[#\d]+!?) {label}",
        r"  \+[a-z12-]+( [a-z\d]+)?",
    )
    lines = resource("schema/fields.txt").read_text(encoding="utf-8").splitlines()
    assert [line for line in lines if not re.fullmatch("|".join(forms), line)] == []
    names = [line.split()[0] for line in lines if line.startswith("=")]
    assert len(names) == len(set(names))


def test_every_current_data_field_has_subfields_and_every_indicator_a_current_value():
    for spec in map(field_spec, field_labels()):
        assert not is_local(spec.tag)
        assert spec.obsolete or bool(spec.subfields) != spec.tag.startswith("00"), spec.tag
        assert all(each.values.keys() - each.obsolete for each in spec.indicators if each), spec.tag


def test_the_title_field():
    spec = field_spec("245")
    assert spec.label == Label("Title and responsibility", "Eser adı ve sorumluluk bildirimi")
    assert not spec.repeatable
    assert "".join(code for code, each in spec.subfields.items() if not each.obsolete) == "abcfghknps678"
    assert "".join(code for code, each in spec.subfields.items() if each.repeatable) == "knp78"
    assert ["".join(each.values) for each in spec.indicators] == ["01", string.digits]


def test_only_titles_count_non_filing_characters():
    found = [
        f"{tag}/{position}"
        for tag in field_labels()
        for position, each in enumerate(field_spec(tag).indicators, 1)
        if each and each.nonfiling
    ]
    assert " ".join(found) == "130/1 222/2 240/2 242/2 243/2 245/2 440/2 630/1 730/1 740/1 830/2"


def test_obsolete_parts_are_known_and_marked():
    surname, undefined = field_spec("100").indicators
    assert (surname.obsolete, undefined) == ({"2"}, None)
    assert field_spec("440").obsolete
    assert field_spec("020").subfields["b"].obsolete


def test_a_later_line_overrides_a_group():
    assert field_spec("886").subfields["a"].label.en == "Original tag"


@pytest.mark.parametrize("tag", ["090", "590", "999", "CAT", "", "control", "٢٤٥"])
def test_local_tags_are_not_in_the_table(tag):
    assert is_local(tag)
    assert field_spec(tag) is None


def test_an_undefined_tag_is_not_local():
    assert (field_spec("249"), is_local("249"), is_local("490")) == (None, False, False)
