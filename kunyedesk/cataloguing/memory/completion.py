"""Puts a remembered phrase into a field."""

from collections.abc import Sequence
from typing import Protocol

from kunyedesk.cataloguing.description.punctuation import dressed
from kunyedesk.cataloguing.form.draft import Draft
from kunyedesk.cataloguing.memory.facts import HEADINGS, Kind, is_imprint
from kunyedesk.marc.record import Field


class Memory(Protocol):
    """What the library's other records say, most used first. A phrase is a field without tag or punctuation."""

    def starting(self, kind: Kind, typed: str) -> Sequence[Field]: ...

    def used_with(self, kind: Kind, cue: str) -> Sequence[tuple[Field, int]]:
        """Each phrase with the number of its uses."""


def kind_at(field: Field, code: str) -> Kind | None:
    """What completes an input."""
    if is_imprint(field):
        return {"a": Kind.PLACE, "b": Kind.PUBLISHER}.get(code)
    return HEADINGS[field.tag][0] if code == "a" and field.tag in HEADINGS else None


def fitted(field: Field, kind: Kind, phrase: Field) -> Field:
    """The phrase less what would displace the cataloguer's own place, units or subdivisions."""
    own = {Kind.PUBLISHER: "a", Kind.BODY: "b", Kind.TOPIC: "vxyz", Kind.REGION: "vxyz"}.get(kind, "")
    return phrase._replace(subfields=phrase.subfields[:1]) if field.values(own) else phrase


def completed(field: Field, kind: Kind, phrase: Field, nth: int = 0) -> Field:
    """The field with a phrase in it, punctuated. `nth` counts the inputs of its kind before the one typed in."""
    if kind in (Kind.PUBLISHER, Kind.PLACE, Kind.SERIES):
        return _typed_in(field, phrase, nth)
    replaced = HEADINGS[field.tag][1] if kind is Kind.PERSON else "a"
    codes = [code for code, _ in field.subfields]
    start = next((n for n, code in enumerate(codes) if code.isalpha() and code != "i"), 0)
    end = codes.index("t") if "t" in codes else len(codes)
    kept = [part for part in field.subfields[start:end] if part.code not in replaced]
    result = field.with_subfields([*field.subfields[:start], *phrase.subfields, *kept, *field.subfields[end:]])
    for index in range(start, start + len(phrase.subfields)):
        result = dressed(result, index)
    return result.with_indicator(0, phrase.indicators[0]) if phrase.indicators[0].isdigit() else result


def _typed_in(field: Field, phrase: Field, nth: int) -> Field:
    draft = Draft.of(field)
    for code, text in phrase.subfields:
        if numbers := [number for number, slot in enumerate(draft.slots) if slot.input.code == code]:
            draft = draft.typed(numbers[min(nth, len(numbers) - 1)], text)
    return draft.field
