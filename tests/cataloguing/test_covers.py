from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kunyedesk.cataloguing.numbers.covers import Covers, read_covers, read_issn, resolve, write_covers, write_issn
from kunyedesk.marc.record import Field
from kunyedesk.messages import Translator
from tests.support import ROOT, field, shared, yaz


def isbn_field(subfields):
    return field(rf"=020  \\{subfields}")


def issn_field(subfields):
    return field(rf"=022  \\{subfields}")


def written(covers):
    return write_covers(Field("020"), Covers(), covers)


def typed(covers):
    """The 020 after typing each input, one character at a time."""
    result, before = Field("020"), Covers()
    for name in ("inner", "outer", "qualifier", "price"):
        text = getattr(covers, name)
        for end in range(len(text)):
            after = replace(before, **{name: text[: end + 1]})
            result, before = write_covers(result, before, after), after
    return result


@pytest.mark.parametrize(
    ("inner", "outer", "subfields", "said"),
    [
        ("975-403-381-1", "978-975-403-381-6", "$a9754033811", "same book"),
        ("975-403-381-1", "975-19-3773-6", "$a9754033811", "The covers differ"),
        ("975-403-381-1, 978-975-19-3773-5", "", "$a9754033811", "the 10-digit 975-403-381-1 wins"),
        ("975-403-381-2, 978-975-403-381-6", "", "$a9789754033816$z9754033812", "9754033812 failed"),
        ("975-403-381-2", "975-403-381-1", "$a9754033811$z9754033812", "the outer cover's 975-403-381-1"),
        ("975-403-381-2", "975-19-3773-8", "$z9754033812$z9751937738", "No number passes"),
        ("975-403-381-2", "9754033812", "$z9754033812", "No number passes"),
        ("975-403", "", "$z975403", "No number passes"),
    ],
)
def test_which_cover_wins(inner, outer, subfields, said):
    covers = Covers(inner, outer)
    assert written(covers) == typed(covers) == isbn_field(subfields)
    assert said in Translator("en")(resolve(covers).reason)


def number_of(body, length, valid):
    """A number made without the library, its check digit right or off by one."""
    if length == 10:
        total = sum(int(digit) * (10 - at) for at, digit in enumerate(body))
        return body + "0123456789X"[(-total + (not valid)) % 11]
    total = sum(int(digit) * (3 if at % 2 else 1) for at, digit in enumerate(f"978{body}"))
    return f"978{body}{(-total + (not valid)) % 10}"


@settings(max_examples=15)
@given(st.lists(st.integers(975000000, 975999999).map(str), min_size=4, max_size=4, unique=True), st.booleans())
def test_the_rule_in_every_combination_of_absent_valid_and_wrong(bodies, keep):
    for states in product((None, True, False), repeat=4):
        places = zip(bodies, (10, 13, 10, 13), states, strict=True)
        numbers = ["" if valid is None else number_of(body, length, valid) for body, length, valid in places]
        valid = [number for number, state in zip(numbers, states, strict=True) if state]
        wrong = [number for number, state in zip(numbers, states, strict=True) if state is False]
        covers = Covers(f"{numbers[1]} {numbers[0]}", f"{numbers[2]}, {numbers[3]}", keep_others=keep)
        resolution, result = resolve(covers), written(covers)
        assert (resolution.failed, resolution.others) == (tuple(wrong), tuple(valid[1:]))
        assert result.values("a") == valid[:1]
        assert result.values("z") == [each for each in numbers if each in wrong or (keep and each in valid[1:])]
        assert sorted(written(read_covers(result)).subfields) == sorted(result.subfields)


def test_the_numbers_of_the_sample_can_be_typed():
    lines = (ROOT / "resources/sample.mrk").read_text(encoding="utf-8").splitlines()
    isbns = [field(line) for line in lines if line.startswith("=020")]
    assert len(isbns) == 9
    assert [typed(read_covers(each)) for each in isbns] == isbns
    serial, text = Field("022"), "1301-3416"
    for end in range(len(text)):
        serial = write_issn(serial, text[: end + 1])
    assert serial == field(next(line for line in lines if line.startswith("=022")))


@pytest.mark.parametrize(
    ("covers", "subfields"),
    [
        (Covers("9789944884648", qualifier="Takım"), "$a9789944884648 (Takım)"),
        (Covers("9789944884648", qualifier="(Takım)"), "$a9789944884648 (Takım)"),
        (Covers("9789944884648", qualifier="(Takım"), "$a9789944884648 (Takım)"),
        (Covers("9789944884648 (Takım)"), "$a9789944884648 (Takım)"),
        (Covers("9751937738", "9751937736", "2.c."), "$a9751937736 (2.c.)$z9751937738 (2.c.)"),
        (Covers("9754033811", price="25 TL"), "$a9754033811 :$c25 TL"),
        (Covers(" ", qualifier="Takım"), ""),
    ],
)
def test_qualifier_and_price(covers, subfields):
    assert written(covers) == typed(covers) == isbn_field(subfields)


def test_a_price_alone_makes_no_field():
    assert written(Covers(price="25 TL")).is_blank
    assert Translator("en")(resolve(Covers(price="25 TL")).reason) == "A price without a number makes no 020."


@pytest.mark.parametrize(
    ("stored", "edit", "expected"),
    [
        ("$a9754033811 :", {"inner": "9751937736"}, "$a9751937736 :"),
        ("$a9754033811 (pbk.) :$c5 TL", {"price": ""}, "$a9754033811 (pbk.)"),
        ("$a975-403-381-2$c5 TL", {"price": "6 TL"}, "$a975-403-381-2$c6 TL"),
        ("$c5 TL", {"price": "6 TL"}, "$c6 TL"),
        ("$a9754033811$q(pbk. ;$qv. 1)", {"inner": "9751937736"}, "$a9751937736$q(pbk. ;$qv. 1)"),
        ("$a9754033811$q(pbk.)", {"qualifier": "ciltli"}, "$a9754033811$q(ciltli)"),
        ("$a9754033811$qpbk.", {"qualifier": "ciltli"}, "$a9754033811$qciltli"),
        ("$a9754033811 (v. 1) (pbk.)", {"inner": "9751937736"}, "$a9751937736 (v. 1) (pbk.)"),
        ("$6880-01$a9754033811$9x", {"qualifier": "1.c."}, "$6880-01$a9754033811 (1.c.)$9x"),
        ("$a9754033811$z9751937736", {"qualifier": "1.c."}, "$a9754033811 (1.c.)$z9751937736 (1.c.)"),
        ("$a9754033811$z9751937738 (2.c.)", {"inner": "9751937736"}, "$a9751937736$z9751937738 (2.c.)"),
        ("$a9754033811 :", {"inner": ""}, ""),
    ],
)
def test_an_edit_keeps_the_rest(stored, edit, expected):
    before = read_covers(isbn_field(stored))
    assert write_covers(isbn_field(stored), before, replace(before, **edit)) == isbn_field(expected)


@pytest.mark.parametrize(
    "stored",
    ["$z9754033811", "$a9754033811$a9751937736", "$a9754033811$z9789754033816", "$a(pbk.)", "$qpbk.", "$c1$c2"],
)
def test_what_the_inputs_would_change_is_not_held(stored):
    assert read_covers(isbn_field(stored)) is None


def test_real_fields_are_held_and_survive_an_edit():
    fields = [each for record in yaz(shared("corpus/clean/tr-nfc.mrc")) for each in record.get("020")]
    held = [(each, covers) for each in fields if (covers := read_covers(each))]
    assert len(held) > 0.95 * len(fields)
    for each, covers in held:
        assert write_covers(each, covers, covers) is each
        assert read_covers(write_covers(each, covers, replace(covers, inner=f"{covers.inner} "))) == covers


@pytest.mark.parametrize(
    ("stored", "text", "expected"),
    [
        ("", "9771301746003", "$a13017462"),
        ("$a13017462$z13013416$21", "1301-7463", "$y13017463$z13013416$21"),
        ("$y13017463", "1301-7462", "$a13017462"),
        ("$a1301-7462", "1301-7462", "$a1301-7462"),
        ("$6880-01$l13017462", "13017462", "$6880-01$a13017462$l13017462"),
        ("$a13017462", "", ""),
    ],
)
def test_writing_an_issn(stored, text, expected):
    assert write_issn(issn_field(stored), text) == issn_field(expected)


@pytest.mark.parametrize("stored", ["$y13017462", "$a13017462$y13017463", "$a13017462 (Print)"])
def test_an_022_that_one_input_cannot_hold(stored):
    assert read_issn(issn_field(stored)) is None
