"""A title's language, from its letters and little words. What tells nothing is Turkish, as most of the books are."""

import re
import unicodedata
from collections import Counter
from functools import cache, lru_cache

from kunyedesk.bundled import read_toml
from kunyedesk.turkish import nfc

_WORD = re.compile(r"[^\W\d_]+")
_SUFFIX = re.compile(r"(?<=\w)(?<!\b[LlDd])['’](?:[dt][ae]n?|n?[ıiuü]n|y?[aeıiuü]|y?l[ae])\b")
_KANA = re.compile("[ぁ-ゖァ-ヺ]")
_NO_LANGUAGE = "zxx"
_LETTER_WEIGHT, _WORD_WEIGHT, _ENDING_WEIGHT = 2, 4, 2


def guess_language(text: str) -> str:
    """A MARC language code.

    >>> [guess_language(title) for title in ("Dava", "A history of İstanbul", "Der Prozess", "吾輩は猫である")]
    ['tur', 'eng', 'ger', 'jpn']
    """
    return evident_language(text) or "tur"


@lru_cache(maxsize=4096)
def evident_language(text: str) -> str:
    """As `guess_language`, but an empty string where the text gives no sign."""
    text = nfc(text)
    scores = Counter({"tur": _LETTER_WEIGHT * len(_SUFFIX.findall(text))})
    for word in _WORD.findall(_SUFFIX.sub("", text)):
        scores.update(_signs_in(word))
    del scores[_NO_LANGUAGE]
    best = max(_signs(), key=scores.__getitem__)
    return best if scores[best] else ""


@lru_cache(maxsize=8192)
def _signs_in(word: str) -> dict[str, int]:
    small = word.replace("İ", "i").lower()
    kana = _KANA.search(word)  # Japanese shares its other characters with Chinese
    script = unicodedata.name(kana[0] if kana else word[0], "").partition(" ")[0].lower()
    known = {code: _WORD_WEIGHT for code, signs in _signs().items() if small in signs["words"]}
    if known:
        return known if len(small) > 1 else dict.fromkeys(known, 1)
    return {
        code: _WORD_WEIGHT * (script in signs["scripts"])
        + _LETTER_WEIGHT * any(letter in small or letter in word for letter in signs["letters"])
        + _ENDING_WEIGHT * small[2:].endswith(signs["endings"])
        for code, signs in _signs().items()
    }


@cache
def _signs() -> dict[str, dict[str, tuple[str, ...]]]:
    kinds = ("words", "letters", "endings", "scripts")
    table = read_toml("language-signs.toml")
    return {code: {kind: tuple(signs.get(kind, "").split()) for kind in kinds} for code, signs in table.items()}
