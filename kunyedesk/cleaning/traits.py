"""What a record says of which publication it describes: a quick sketch of every record, traits of the likely ones."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

from kunyedesk.cataloguing.numbers.verdicts import isbn13
from kunyedesk.cataloguing.people.roles import TRANSLATOR
from kunyedesk.cataloguing.wordlists import WordLists
from kunyedesk.cleaning.wording import genre_words, listed, with_digits, words
from kunyedesk.marc.record import Field, Record

SKETCH_TAGS = frozenset({"008", "020", "100", "110", "111", "245", "250", "260", "264", "300"})

_YEAR = re.compile(r"(?<!\d)(?:1\d|20)\d\d(?!\d)")
_ISBN_STEM = re.compile(r"(?<!\d)(?:97[89])?(\d{9})[\dXx]")
_ISBN_GAPS = re.compile(r"[-‐-―. ]")
_SUBTITLE = re.compile(r":| [=;] ")
_PAGES = re.compile(r"(\d+)\]?\s*(?:,\s*\[\d+\]\s*)?(?:s|p|pp|sayfa|pages|sf|y|yaprak|leaves)\b", re.IGNORECASE)
_QUALIFIER = re.compile(r"\(.*|\s[^\W\dXx].*")
_NO_LANGUAGE = ("und", "mul", "zxx")
_CARRIERS = dict.fromkeys("oqs", "electronic") | dict.fromkeys("abc", "microform") | {"d": "large", "f": "braille"}
# Numbers and statements that two records of one publication cannot differ in.
_IDENTIFYING = {"022": "a", "028": "a", "086": "a", "088": "a", "111": "n", "130": "a", "254": "a", "255": "a"}


class Sketch(NamedTuple):
    """Texts are folded and run together. `title` has the part's number and name, `whole` the subtitle too."""

    title: str
    author: str
    year: str
    edition: str
    whole: str
    stems: tuple[str, ...]  # the nine digits that both lengths of an ISBN have
    spelled: str  # the title as typed
    pages: int


class Title(NamedTuple):
    words: tuple[str, ...]  # with numbers as digits
    spelled: str  # as typed, in case a slip has hit a number word
    length: int  # in words as typed
    subtitle: tuple[str, ...]
    part: str
    volumes: frozenset[str]  # named in the subtitle or the part


class Name(NamedTuple):
    words: tuple[str, ...]  # the surname first
    born: str
    is_person: bool


class Traits(NamedTuple):
    title: Title
    author: Name | None
    others: tuple[Name, ...]
    credited: frozenset[str]
    translators: frozenset[str]
    year: str
    edition_number: str
    edition_words: tuple[str, ...]
    isbns: frozenset[str]
    side_isbns: frozenset[str]  # the set's, and those in $z
    isbn_volumes: frozenset[str]
    publisher: tuple[str, ...]
    pages: int
    language: str
    material: str
    carrier: str
    marks: frozenset[tuple[str, str]]  # a kind of number, and the number


def sketch_of(record: Record) -> Sketch:
    title, subtitle, part = _title_parts(record.first("245"))
    head = "".join(_significant(title, part))
    author = record.first("100", "110", "111")
    numbers = (value for field in record.get("020") for value in field.values("az"))
    return Sketch(
        head,
        _surname(author.first("a")) if author else "",
        _year(record),
        _edition(record.value("250", "a"))[0],
        head + "".join(with_digits(subtitle)),
        tuple({stem for number in numbers for stem in _ISBN_STEM.findall(_ISBN_GAPS.sub("", number))}),
        "".join(title + part),
        _pages(record),
    )


def traits_of(record: Record) -> Traits:
    author = record.first("100", "110", "111")
    statement = record.value("245", "c")
    fixed = record.value("008")
    language = (fixed[35:38].strip(" |") or record.value("041", "a")[:3]).lower()
    kind = record.leader[6:7].replace("t", "a").strip() or "a"
    return Traits(
        _title(record.first("245")),
        _name(author) if author else None,
        tuple(name for name in map(_name, record.get("700", "710", "711")[:12]) if name.words),
        frozenset(word for word in words(statement) if len(word) > 2 and word not in _roles()),
        frozenset(_translators(record, statement)),
        _year(record),
        *_edition(record.value("250", "a")),
        *_isbns(record),
        tuple(word for field in record.get("260", "264")[:1] for word in words(" ".join(field.values("b")))),
        _pages(record),
        "" if language in _NO_LANGUAGE else language,
        kind + "s" * (record.leader[7:8] == "s"),
        _carrier(record, fixed[29:30] if kind in "efgkor" else fixed[23:24]),
        frozenset(_marks(record)),
    )


def is_generic(title: Title) -> bool:
    """Is it a title such as `Şiirler`, which says nothing without its author?"""
    return all(word in genre_words() or word.isdigit() for word in (*title.words, *title.subtitle))


def _title_parts(field: Field | None) -> tuple[list[str], list[str], list[str]]:
    if field is None:
        return [], [], []
    title, *rest = _SUBTITLE.split(field.first("a").partition(" / ")[0], 1)
    if len(field.subfields) == 1 and not rest:
        return words(title), [], []
    subtitle, part = " ".join(rest + field.values("b")), " ".join(field.values("npfgks"))
    return words(title), words(subtitle) if subtitle else [], words(part) if part else []


def _significant(title: list[str], part: list[str]) -> list[str]:
    """Without an opening article, and without `cilt` beside a number."""
    found = title[1:] + part if len(title) > 1 and title[0] in listed("articles") else title + part
    volume = listed("volume")
    if volume.isdisjoint(found):
        return with_digits(found)
    found = with_digits([word for word, after in pairwise([*found, ""]) if not (word == "v" and after.isdigit())])
    around = zip(["", *found], found, [*found[1:], ""], strict=False)
    return [word for before, word, after in around if not (word in volume and (before.isdigit() or after.isdigit()))]


def _title(field: Field | None) -> Title:
    title, subtitle, part = _title_parts(field)
    numbered = with_digits(subtitle)
    volumes = set(_volumes(numbered)) | {word for word in with_digits(part) if word.isdigit()}
    if len(numbered) == 1 and numbered[0].isdigit() and len(numbered[0]) < 3:
        volumes.add(numbered[0])
    return Title(
        tuple(_significant(title, part)),
        "".join(title + part),
        len(title + part),
        tuple(numbered),
        "".join(_significant([], part)),
        frozenset(volumes),
    )


def _volumes(found: list[str]) -> Iterable[str]:
    for pair in pairwise(found):
        for word, number in (pair, pair[::-1]):
            if word in listed("volume") and number.isdigit():
                yield number


@lru_cache(maxsize=20_000)
def _surname(name: str) -> str:
    surname, comma, _ = name.rstrip(" ,").partition(",")
    return "".join(words(surname) if comma else words(name)[-1:])


def _name(field: Field) -> Name:
    if not field.tag.endswith("00"):
        return Name(tuple(words(" ".join(field.values("ab")))), "", is_person=False)
    surname = _surname(field.first("a"))
    before, comma, after = field.first("a").rstrip(" ,").partition(",")
    given = [word for word in (words(after) if comma else words(before)[:-1]) if not word.isdigit()]
    born = _YEAR.match(field.first("d").strip(" ("))
    return Name((surname, *given) if surname else (), born[0] if born else "", is_person=True)


def _year(record: Record) -> str:
    for field in record.get("260", "264"):
        if found := _YEAR.search(field.first("c")):
            return found[0]
    coded = record.value("008")[7:11]
    return coded if _YEAR.fullmatch(coded) else ""


def _pages(record: Record) -> int:
    return max(map(int, _PAGES.findall(record.value("300", "a")[:200])), default=0)


@lru_cache(maxsize=2000)
def _edition(statement: str) -> tuple[str, tuple[str, ...]]:
    found = with_digits(["1" if word == "ilk" else word for word in words(statement)])
    return (
        " ".join(word for word in found if word.isdigit() and len(word) < 4),
        tuple(word for word in found if not word.isdigit() and word not in listed("edition")),
    )


def _isbns(record: Record) -> tuple[frozenset[str], frozenset[str], frozenset[str]]:
    own: set[str | None] = set()
    side: set[str | None] = set()
    volumes: set[str] = set()
    for field in record.get("020"):
        qualifier = words(" ".join(field.values("q") + _QUALIFIER.findall(field.first("a"))))
        (own if listed("set").isdisjoint(qualifier) else side).update(map(isbn13, field.values("a")))
        side.update(map(isbn13, field.values("z")))
        volumes.update(_volumes([word.lstrip("0") for word in qualifier]))
    return frozenset(filter(None, own)), frozenset(filter(None, side)), frozenset(volumes)


@cache
def _roles() -> dict[str, str]:
    """The role words that are not names too."""
    rows = WordLists().rows("roles", 2)
    return {"".join(words(word)): role for role, row in rows for word in row.split() if word[-1] not in "*+"}


def _translators(record: Record, statement: str) -> Iterable[str]:
    """Their surnames."""
    roles = _roles()
    for field in record.get("700"):
        if "trl" in field.values("4") or TRANSLATOR in map(roles.get, words(" ".join(field.values("e")))):
            yield from words(field.first("a").partition(",")[0])[-1:]
    for clause in statement.split(";"):
        found = words(clause)
        if TRANSLATOR in map(roles.get, found) and found[-1] not in roles:
            yield found[-1]


def _carrier(record: Record, code: str) -> str:
    """Empty for print, and for whatever is not marked."""
    medium = " ".join(words(f"{record.value('245', 'h')} {record.value('338', 'a')} {record.value('300', 'a')}"))
    if re.search("ele[ck]troni|online|cevrimici", medium):
        return "electronic"
    return "microform" if re.search("mi[ck]rof", medium) else _CARRIERS.get(code, "")


def _marks(record: Record) -> Iterable[tuple[str, str]]:
    for tag, code in _IDENTIFYING.items():
        for field in record.get(tag):
            if mark := "".join(with_digits(words(field.first(code)))):
                yield tag, mark
    if years := _YEAR.findall(record.value("245", "c")):
        yield "245", " ".join(years)
    for field in record.get("440", "490", "830"):
        if number := " ".join(filter(str.isdigit, with_digits(words(field.first("v"))))):
            yield "series " + "".join(words(field.first("a"))), number
