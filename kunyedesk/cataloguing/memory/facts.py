"""What a record teaches: phrases to complete, and what goes with what."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from functools import lru_cache

from stdnum import isbn

from kunyedesk.cataloguing.description.punctuation import bare
from kunyedesk.cataloguing.people.names import keys_of, name_in
from kunyedesk.marc.record import Field, Record
from kunyedesk.turkish import fold, nfc

SEPARATOR = "\x1f"
_ISBN = re.compile(r"\D*(?:(97[89]\d{9})\d|(\d{9})[\dXx])(?!\d)")
_PART_LENGTHS = range(6, 12)  # of an ISBN-13 up to the end of its publisher's digits
_LEADING_HEADINGS = 2  # a book is classed by its first heading, which comes in two languages


class Kind(Enum):
    """Phrases are found by their first letters; the kinds from `FORM` on, by a whole cue."""

    PERSON = auto()
    BODY = auto()
    MEETING = auto()
    PUBLISHER = auto()
    PLACE = auto()
    SERIES = auto()
    TOPIC = auto()
    REGION = auto()
    FORM = auto()  # of a person's name
    IMPRINT = auto()  # of an ISBN's publisher part
    CLASS = auto()  # of an author or a heading
    NEXT_HEADING = auto()
    PREVIOUS_HEADING = auto()

    __hash__ = object.__hash__  # Enum's own is slow


# The tags whose $a opens a phrase, with its kind and the subfields that belong to it.
HEADINGS = {
    **dict.fromkeys(("100", "600", "700"), (Kind.PERSON, "abcqd")),
    **dict.fromkeys(("110", "610", "710"), (Kind.BODY, "ab")),
    **dict.fromkeys(("111", "611", "711"), (Kind.MEETING, "a")),
    **dict.fromkeys(("440", "490", "830"), (Kind.SERIES, "a")),
    **dict.fromkeys(("650", "150"), (Kind.TOPIC, "avxyz")),
    **dict.fromkeys(("651", "151"), (Kind.REGION, "avxyz")),
}
IMPRINTS = ("260", "264")
TAGS = frozenset({*HEADINGS, *IMPRINTS, "008", "020", "050", "090", "200"})

# Very many are kept, so a phrase is one string: an indicator, and then each subfield after a separator.
Fact = tuple[Kind, str, str]  # the kind, what it is found by, and the phrase


def facts_of(record: Record) -> Iterator[Fact]:
    subjects: list[Fact] = []
    cues = []
    for field in record.fields:
        if field.tag in HEADINGS and (fact := heading_fact(field)):
            yield fact
            kind, _, phrase = fact
            if kind is Kind.PERSON:
                yield Kind.FORM, person_cue(field), phrase
            if field.tag == "100":
                cues.append(author_cue(field))
            elif field.tag in ("650", "651"):
                subjects.append(fact)
        elif is_imprint(field):
            yield from _imprint_facts(field, record)
    yield from _pairs(subjects)
    if lc_class := (record.value("090", "a") or record.value("050", "a")).strip():
        for cue in (*cues, *(start for _, start, _ in subjects[:_LEADING_HEADINGS])):
            yield Kind.CLASS, cue, f" {SEPARATOR}a{lc_class}"


def field_in(phrase: str) -> Field:
    """A phrase as a field without tag or punctuation."""
    indicator, *parts = phrase.split(SEPARATOR)
    return Field.of("", indicator + " ", *((part[:1], part[1:]) for part in parts))


@lru_cache(maxsize=4096)
def heading_fact(field: Field) -> Fact | None:
    kind, codes = HEADINGS[field.tag]
    parts = []
    for code, value in field.subfields:
        if code == "t":
            break
        if code and code in codes and (text := _plain(code, value)):
            parts.append(code + text)
    if not parts or parts[0][0] != "a":
        return None
    indicator = field.indicators[:1]
    if kind not in (Kind.BODY, Kind.MEETING) and (kind, indicator) != (Kind.PERSON, "3"):
        indicator = " "
    return kind, fold(" ".join(part[1:] for part in parts)), SEPARATOR.join([indicator, *parts])


def is_imprint(field: Field) -> bool:
    return field.tag == "260" or (field.tag == "264" and field.indicators[1:] in ("1", " "))


def person_cue(field: Field) -> str:
    """The same for every way to invert a name."""
    return " ".join(keys_of(name_in(field.first("a")).in_direct_order))


def author_cue(field: Field) -> str:
    """The year of birth keeps namesakes apart."""
    return f"{person_cue(field)}/{field.first('d').strip()[:4]}"


def publisher_parts(record: Record) -> list[str]:
    """Each ISBN up to the end of its publisher's digits."""
    found = (_ISBN.match(value.replace("-", "")) for field in record.get("020") for value in field.values("a"))
    numbers = (each[1] or "978" + each[2] for each in found if each)
    parts = (next(filter(None, (_publisher_part(number[:size]) for size in _PART_LENGTHS)), "") for number in numbers)
    return list(dict.fromkeys(filter(None, parts)))


@lru_cache(maxsize=32768)
def _publisher_part(start: str) -> str:
    """Empty if the part goes on. Splitting is slow, so it is done for the start that a publisher's books share."""
    prefix, group, publisher, *_ = isbn.split(start.ljust(13, "0"))
    part = prefix + group + publisher
    return part if publisher and len(part) <= len(start) else ""


def _imprint_facts(field: Field, record: Record) -> Iterator[Fact]:
    place, is_first = "", True
    for code, value in field.subfields:
        text = value.rstrip(" ,:;=") if code in ("a", "b") else ""
        if not text or "[" in text or "]" in text:  # what the book does not say is no model for another
            continue
        text = _plain(code, text) if value == field.subfields[-1].value else nfc(text).lstrip()
        if code == "a":
            place = place or f"{SEPARATOR}a{text}"
            yield Kind.PLACE, fold(text), f" {SEPARATOR}a{text}"
            continue
        phrase = f" {SEPARATOR}b{text}{place}"
        yield Kind.PUBLISHER, fold(text), phrase
        if is_first:
            yield from ((Kind.IMPRINT, part, phrase) for part in publisher_parts(record))
        place, is_first = "", False


def _pairs(subjects: list[Fact]) -> Iterator[Fact]:
    """Neighbours of one shape. Whether they are one heading in two languages is judged when they are asked for."""
    number = 0
    while number + 1 < len(subjects):
        (kind, start, phrase), (next_kind, next_start, following) = subjects[number : number + 2]
        if kind is next_kind and phrase.count(SEPARATOR) == following.count(SEPARATOR):
            yield Kind.NEXT_HEADING, start, following
            yield Kind.PREVIOUS_HEADING, next_start, phrase
            number += 1
        number += 1


def _plain(code: str, value: str) -> str:
    text = nfc(value).rstrip(" ,:;=/").lstrip().replace(SEPARATOR, " ")
    return text[:-1] if text.endswith(".") and _is_full_stop(code, text.rpartition(" ")[2]) else text


@lru_cache(maxsize=8192)
def _is_full_stop(code: str, word: str) -> bool:
    """An initial, an abbreviation and a ruler's numeral keep their period."""
    is_numeral = code == "b" and not word.strip("IVX.")
    return not is_numeral and bare(Field.of("650", "  ", ("a", word)), 0) != word
