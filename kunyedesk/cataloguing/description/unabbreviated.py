"""Edition statements and illustration terms, written out."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from kunyedesk.cataloguing.wordlists import WordLists
from kunyedesk.turkish import capitalize, fold, lower, nfc

_WORD = re.compile(r"(?<![^\W\d])([^\W\d_]+)(?![\w'’-])(\.?)")
_ENGLISH_ORDINAL = re.compile(r"\d(?:st|nd|rd|th)\b", re.IGNORECASE)
_VOLUME_FOLLOWS = re.compile(r"\s*\(")
_ACRONYM = 4  # letters at most


class Edition(NamedTuple):
    """A statement with the abbreviations that it had. It is not `certain` where their language is in doubt."""

    text: str
    abbreviations: list[str]  # not to be changed
    certain: bool


@lru_cache(maxsize=1024)
def edition_in_full(text: str, language: str, words: WordLists) -> Edition:
    """The period of a last abbreviation stays, since it may end the field as well."""
    table = words.built(_edition_words)
    found: dict[str, str] = {}

    def written_out(match: re.Match[str]) -> str:
        word, rest = match[1], match.string[match.end() :]
        if fold(word) not in table or rest.startswith(" by") or not (match[2] or word.islower()):
            return match[0]
        if not match[2] and rest[:1] == " " and rest[1:2].isalpha():  # a word in its own right, as Italian `ed`
            return match[0]
        full, found[match[0]] = table[fold(word)]
        before = " " if match.string[: match.start()][-1:] == "." else ""
        after = match[2] if not rest.strip() or _VOLUME_FOLLOWS.match(rest) else " " * rest[0].isalnum()
        return before + (capitalize(full) if word[0].isupper() else full) + after

    result = _WORD.sub(written_out, nfc(text))
    english = language in ("", "eng", "tur") or _ENGLISH_ORDINAL.search(text) is not None
    return Edition(result, list(found), english or "en" not in found.values())


@lru_cache(maxsize=1024)
def illustrations_in_full(text: str, words: WordLists, *, turkish: bool, keep_names: bool) -> str:
    """Terms unabbreviated and in lower case. Acronyms stay, and with `keep_names` so does any word not listed."""
    table = words.built(_illustration_words)

    def written_out(match: re.Match[str]) -> str:
        word, period = match.groups()
        full = table.get(fold(word))
        if full and fold(full) != fold(word):
            return full + " " * match.string[match.end() : match.end() + 1].isalnum()
        if word.islower() or (not full and (keep_names or (word.isupper() and len(word) <= _ACRONYM))):
            return match[0]
        return (full or (lower(word) if turkish or not word.isascii() else word.lower())) + period

    composed = nfc(text)
    result = _WORD.sub(written_out, composed)
    return text if result == composed else result


def _edition_words(words: WordLists) -> Mapping[str, tuple[str, str]]:
    rows = words.rows("edition_abbreviations", 3)
    return {short: (full, language) for full, shorts, language in rows for short in _keys(shorts)}


def _illustration_words(words: WordLists) -> Mapping[str, str]:
    return {short: full for full, shorts in words.rows("illustrations", 2) for short in (fold(full), *_keys(shorts))}


def _keys(abbreviations: str) -> list[str]:
    return fold(abbreviations).replace(".", " ").split()
