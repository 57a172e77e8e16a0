"""Where standard MARC 21 has a translation's original title: 240 under an author, or else 246."""

from kunyedesk.marc.record import Field, Record, Subfield

UNDER_AUTHOR, AS_VARIANT = Field("240", "10"), Field("246", "1 ")
INTRODUCTION = Subfield("i", "Özgün eser adı:")


def place_in(record: Record) -> Field:
    """The empty panel for a record's original title."""
    return UNDER_AUTHOR if record.first("100", "110", "111") else AS_VARIANT


def holds_original(field: Field) -> bool:
    """Whether a field is the original title's, typed in or not."""
    if field.tag == "246":
        return field == AS_VARIANT or field.subfields[:1] == (INTRODUCTION,)
    return field.tag == "240"


def moved(field: Field, place: Field) -> Field:
    """An original title in one of its two places. One with more to it than a title stays where it is."""
    title = [each for each in field.subfields if each != INTRODUCTION]
    if any(code != "a" for code, _ in title):
        return field
    return place.with_subfields([INTRODUCTION, *title] if title and place == AS_VARIANT else title)
