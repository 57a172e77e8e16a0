"""Groups the forms in which one heading was typed, and turns them into the form that the cataloguer keeps."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from functools import cache
from typing import NamedTuple

from kunyedesk.bundled import read_toml
from kunyedesk.cleaning.blocks import Blocks
from kunyedesk.cleaning.headings import HEADING_TAGS, PERSON, Form, headings_in, reheaded, text_of
from kunyedesk.cleaning.uses import Entry, Uses
from kunyedesk.cleaning.wording import words
from kunyedesk.jobs import Job, portions
from kunyedesk.marc.kinds import kind_of
from kunyedesk.marc.record import Field, Record
from kunyedesk.messages import Message
from kunyedesk.store.catalogue import Catalogue
from kunyedesk.turkish import fold, lower, nfc

_TAGS = frozenset({"008", "200", "245", *HEADING_TAGS})
_DATES = re.compile(r"[\s,(]+(?=\d{3,4}\??\s*[-–])")
_DIED = re.compile(r"\s*(?:ö|öl|ölm|ölümü|died)\b")
_NO_CIRCUMFLEX = str.maketrans("âîû", "aiu")
_COMMON = 3  # uses, which must also be a fifth of the other spelling's
_SHORT_WORD = 4

Life = tuple[str, str]


class Variant(NamedTuple):
    form: Form
    keys: list[int]  # of the records that have it


class Variants(NamedTuple):
    """The forms of one heading, the most used first."""

    kind: Message
    source: str
    forms: list[Variant]


def find_variants(catalogue: Catalogue) -> Job[list[Variants]]:
    """The groups, kind by kind, the most used first."""
    uses, blocks = Uses(), Blocks()
    for share, keys in portions(range(catalogue.end), 20):
        for key in filter(catalogue.__contains__, keys):
            for entry in _entries(catalogue.pick(key, _TAGS)):
                if (number := uses.add(entry, key)) is not None and (gist := _gist(entry)):
                    blocks.add(number, [(*entry[:2], gist)])
        yield share * 0.95
    alike: dict[int, list[int]] = {}
    for _, part in blocks.shared():
        alike |= {numbers[0]: numbers for numbers in part}
        yield 0.95
    ranked: dict[tuple[str, int], list[Variants]] = defaultdict(list)  # spares a long sort at the end
    for done, first in enumerate(sorted(alike)):
        for group in _groups_among(alike[first], uses):
            ranked[group.kind.template, -sum(len(each.keys) for each in group.forms)].append(group)
        yield 0.95 + 0.05 * done / len(alike)
    return [group for rank in sorted(ranked) for group in ranked[rank]]


def unified(record: Record, group: Variants, kept: Form, replaced: Collection[Form]) -> Record:
    """The record with the kept form for each replaced one. An entry that thereby repeats another is left out."""
    fields: list[Field] = []
    for field in record.fields:
        new = field
        for heading in reversed(list(headings_in(field))) if field.tag in HEADING_TAGS else ():
            if (heading.kind, heading.source) == (group.kind, group.source) and heading.form in replaced:
                new = reheaded(new, heading, kept)
        if new == field or field.first("6") or (new not in fields and new not in record.fields):
            fields.append(new)
    return Record(record.leader, tuple(fields))


def _entries(record: Record) -> list[Entry]:
    fields = record.get(*HEADING_TAGS) if kind_of(record) is None else []
    return [heading[:3] for field in fields for heading in headings_in(field)]


def _gist(entry: Entry) -> str:
    """Words run together, without a person's dates; numbers stay apart."""
    kind, _, form = entry
    text = _name_and_dates(form)[0] if kind == PERSON else text_of(form)
    return "".join(f"{word}." if word.isdigit() else word for word in words(text))


def _groups_among(numbers: list[int], uses: Uses) -> Iterator[Variants]:
    """Entries with one gist may still be several persons or words."""
    kind, source, _ = uses.entry(numbers[0])
    variants = sorted((Variant(uses.entry(number)[2], uses.keys(number)) for number in numbers), key=_preference)
    for one in _by_life(variants) if kind == PERSON else [variants]:
        yield from (Variants(kind, source, same) for same in _by_meaning(one) if len(same) > 1)


def _preference(variant: Variant) -> tuple[int, bool, bool, bool, int, str]:
    text = text_of(variant.form)
    return (
        -len(variant.keys),
        text.isupper() or text.islower(),
        text.isascii(),
        text != nfc(text),
        -len(variant.form),
        text,
    )


def _name_and_dates(form: Form) -> tuple[str, str]:
    name, *typed_in = _DATES.split(" ".join(value for code, value in form if code != "d"), 1)
    return name, " ".join(typed_in + [value for code, value in form if code == "d"])


def _life(form: Form) -> Life:
    dates = _name_and_dates(form)[1].replace("–", "-")
    born, _, died = ("", "", dates) if _DIED.match(lower(dates)) else dates.partition("-")
    return "".join(re.findall(r"\d+", born)), "".join(re.findall(r"\d+", died))


def _by_life(variants: list[Variant]) -> Iterator[list[Variant]]:
    """One list a person. A form with fewer dates joins a fuller one only if there is just one that it could be."""
    lives = [_life(variant.form) for variant in variants]
    fullest = set(lives).difference(*(_fitting(life) - {life} for life in lives))
    fuller: dict[Life, list[Life]] = defaultdict(list)
    for life in fullest:
        for vaguer in _fitting(life):
            fuller[vaguer].append(life)
    persons: dict[Life, list[Variant]] = defaultdict(list)
    for life, variant in zip(lives, variants, strict=True):
        persons[fuller[life][0] if len(fuller[life]) == 1 else life].append(variant)
    yield from persons.values()


def _fitting(life: Life) -> set[Life]:
    """The life, and what is left of it without either year or both."""
    born, died = life
    return {life, (born, ""), ("", died), ("", "")}


def _by_meaning(variants: list[Variant]) -> list[list[Variant]]:
    """Parts spellings that are different words, such as `Kar` and `Kâr`."""
    spellings = [tuple(re.findall(r"[^\W\d]+", lower(text_of(variant.form)))) for variant in variants]
    counts: Counter[tuple[str, ...]] = Counter()
    for spelling, variant in zip(spellings, variants, strict=True):
        counts[spelling] += len(variant.keys)
    meanings: dict[tuple[str, ...], list[Variant]] = {}
    for spelling, variant in zip(spellings, variants, strict=True):
        same = (each for each in meanings if not _other_word(spelling, each, counts))
        meanings.setdefault(spelling if spelling in meanings else next(same, spelling), []).append(variant)
    return list(meanings.values())


def _other_word(a: tuple[str, ...], b: tuple[str, ...], counts: Counter[tuple[str, ...]]) -> bool:
    differing = [pair for pair in zip(a, b, strict=False) if pair[0] != pair[1]]
    if len(a) != len(b) or len(differing) != 1 or fold(differing[0][0]) != fold(differing[0][1]):
        return False
    pair = differing[0]
    fewer, more = sorted((counts[a], counts[b]))
    common = fewer >= _COMMON and fewer * 5 >= more
    if _distinct_words().issuperset(pair):
        return common or len(a) == 1
    # A spelling with some Turkish letters was not typed on a keyboard that lacks them. `ı` may be a capital's fault.
    plain = [word.translate(_NO_CIRCUMFLEX).replace("ı", "i") for word in pair]
    meant = plain[0] != plain[1] and not any(word.isascii() for word in pair)
    return common and (meant or (len(pair[0]) <= _SHORT_WORD and len(a) == 1))


@cache
def _distinct_words() -> frozenset[str]:
    return frozenset(read_toml("likeness.toml")["distinct"].split())
