import json

import pytest

from kunyedesk.marc import codes
from kunyedesk.messages import Label
from tests.support import shared


@pytest.mark.parametrize(
    ("name", "current", "obsolete"),
    [
        ("languages", codes.languages, codes.obsolete_languages),
        ("countries", codes.countries, codes.obsolete_countries),
    ],
)
def test_the_codes_are_those_of_the_reference(name, current, obsolete):
    reference = json.loads(shared(f"marc21/{name}.json").read_text(encoding="utf-8"))
    assert set(current()) == set(reference["current"])
    assert obsolete() == set(reference["obsolete"]) - set(reference["current"])


def test_the_most_often_met_come_first_under_everyday_names():
    assert list(codes.languages())[:6] == ["tur", "eng", "ger", "fre", "ara", "ota"]
    assert list(codes.countries())[:5] == ["tu", "xxu", "enk", "gw", "fr"]
    assert codes.languages()["ota"] == Label("Ottoman Turkish", "Osmanlıca")
    assert codes.countries()["gw"] == Label("Germany", "Almanya")


@pytest.mark.parametrize("labels", [codes.languages, codes.countries])
def test_no_two_codes_share_a_name(labels):
    for names in zip(*labels().values(), strict=True):
        assert [name for name in names if names.count(name) > 1] == []


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("TUR", "tur"),
        ("turkce", "tur"),
        (" İNGİLİZCE ", "eng"),
        ("German", "ger"),
        ("Osmanlı  Türkçesi", "ota"),
        ("Yunanca", "gre"),
        ("Eski Yunanca", "grc"),
        ("Farsça", "per"),
        ("Romence", "rum"),
        ("scc", None),
        ("Alman", None),
        ("", None),
    ],
)
def test_a_language_is_found_by_code_or_name(text, code):
    assert codes.language_code(text) == code


def test_every_language_is_found_by_its_own_names():
    names = [(code, name) for code, label in codes.languages().items() for name in label]
    assert [(code, name) for code, name in names if codes.language_code(name) != code] == []
