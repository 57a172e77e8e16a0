"""What a record's fields tell of the codes in its 008."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from kunyedesk.cataloguing.description.dates import imprint_of
from kunyedesk.cataloguing.language.language_guess import guess_language
from kunyedesk.cataloguing.language.language_notes import text_language
from kunyedesk.cataloguing.wordlists import WordLists
from kunyedesk.marc.record import Record
from kunyedesk.turkish import fold

_WORD = re.compile(r"[^\W_]+")
_LONGEST_PHRASE = 4
_DENIED = re.compile(r"\b(?:yok(?:tur)?|no|without|lacks)\b")
_SCRIPTS = {"ARABIC": "f", "CYRILLIC": "c", "GREEK": "g", "HEBREW": "h"}


class Clues:
    """Words and the codes that they stand for, by kind."""

    def __init__(self, words: WordLists) -> None:
        rows = words.rows("fixed-codes", 3) + [["place", *row] for row in words.rows("publishing-places", 2)]
        self._codes = {(kind, _key(name)): code for kind, code, names in rows for name in names.split(",")}

    def whole(self, kind: str, text: str) -> str:
        return self._codes.get((kind, _key(text)), "")

    def within(self, kind: str, text: str) -> list[str]:
        """The codes of the phrases in a text, in order. A longer phrase hides the shorter ones inside it."""
        words, found = _key(text), []
        while words:
            lengths = range(min(len(words), _LONGEST_PHRASE), 0, -1)
            length = next((n for n in lengths if (kind, words[:n]) in self._codes), 1)
            found.append(self._codes.get((kind, words[:length]), ""))
            words = words[length:]
        return [code for code in found if code]


def told_codes(record: Record, words: WordLists) -> dict[str, str]:
    """Values under the keys of 008's positions, all but the dates. What the fields do not tell is left out."""
    clues = words.built(Clues)
    title = " ".join(text for field in record.get("245") for text in field.values("abp"))
    subjects = [text for field in record.get("600", "610", "650", "651", "655") for text in field.values("avx")]
    forms = [clues.whole("subject", text) for text in subjects]
    notes = {code for text in _sentences(record) for code in clues.within("note", text)}
    contents = notes - {"index"} | ({"m"} if record.first("502") else set())
    if any(not clues.within("note", field.first("a")) and not _denies(field.first("a")) for field in record.get("504")):
        contents.add("b")
    pictures = " , ".join(text for field in record.get("300") for text in field.values("b"))
    frequency = next(iter(clues.within("frequency", record.value("310", "a"))), "")
    told = {
        "place": _place(record, clues),
        "language": text_language(record) or (title and guess_language(title)),
        "illustrations": "".join(sorted(set(clues.within("illustration", pictures)))),
        "contents": "".join(sorted(contents)),
        "conference": "1" * bool(record.first("111", "711") or "conference" in forms),
        "index": "1" * ("index" in notes),
        "literary_form": "" if "criticism" in forms else _literary_form(record, clues),
        "frequency": " " if frequency == "irregular" else frequency,
        "regularity": "x" if frequency == "irregular" else frequency and "r",
        "serial_type": next(iter(clues.within("serial", " ".join([title, *subjects]))), ""),
        "script": _script(title),
    }
    return {key: value for key, value in told.items() if value}


def _place(record: Record, clues: Clues) -> str:
    """The first place counts. What qualifies it wins, as in `Cambridge, Mass.`, unless it is only the country."""
    text = next((text for field in imprint_of(record) if (text := field.first("a"))), "")
    first, *later = clues.within("place", text.partition(";")[0]) or [""]
    qualifier = next((code for code in later if re.search(r"[,(\[]", text[1:])), first)
    return first if qualifier.startswith("xx") and first[2:] == qualifier[2:] else qualifier


def _sentences(record: Record) -> Iterable[str]:
    notes = (field.first("a") for field in record.get("500", "504"))
    return (part for note in notes for part in re.split("[.;,]", note) if not _denies(part))


def _denies(text: str) -> bool:
    return _DENIED.search(fold(text)) is not None


def _literary_form(record: Record, clues: Clues) -> str:
    subtitle = [word for word in _key(record.value("245", "b")) if not word.isdigit()]
    if subtitle and len(subtitle) <= 2 and (form := clues.whole("genre", subtitle[-1])):
        return form
    forms = []
    for field in record.get("600", "650", "651", "655"):
        parts = field.values("vx")
        if parts or field.tag == "655":
            forms.append(clues.whole("genre", (parts or [field.first("a")])[-1]))
        elif field.tag == "650" and len(heading := _key(field.first("a"))) > 1:
            forms.append(clues.whole("literature", heading[-1]))
    return next((form for form in forms if form and form != "1"), "1" * ("1" in forms))


def _script(title: str) -> str:
    scripts = [unicodedata.name(letter, "").partition(" ")[0] for letter in title if letter.isalpha()]
    if scripts and scripts[0] == "LATIN":
        return "a" if all(letter.isascii() for letter in title if unicodedata.category(letter)[0] in "LM") else "b"
    return _SCRIPTS.get(scripts[0], "") if scripts else ""


@lru_cache(maxsize=2048)
def _key(text: str) -> tuple[str, ...]:
    return tuple(_WORD.findall(fold(text)))
