"""The order in which shelf marks stand on the shelf."""

import re

from kunyedesk.cataloguing.shelf.lc_class import parsed
from kunyedesk.turkish import nfc, sort_key

_LETTER = r"[^\W\d_]"
_PART = re.compile(rf"({_LETTER})([0-9]+)((?:{_LETTER}(?![0-9]))*)|([0-9]+)|({_LETTER}+)")
_DECIMAL_CLASS = re.compile(r"\s*([0-9]+(?:\.[0-9]+)?)(.*)", re.DOTALL)
_NUMBER_WIDTH = 12

ShelfOrder = tuple[int, str, float, str]


def shelf_order_key(mark: str) -> ShelfOrder:
    """Class numbers and volumes count as numbers, and Cutters as decimals. Marks of other schemes follow LC's.

    >>> sorted(["QA76 .B4", "QA9 .B4", "QA76 .B35", "Q300"], key=shelf_order_key)
    ['Q300', 'QA9 .B4', 'QA76 .B35', 'QA76 .B4']
    """
    mark = nfc(mark)
    if lc_class := parsed(mark):
        return 0, lc_class.letters, lc_class.number, _rest(lc_class.rest)
    if decimal := _DECIMAL_CLASS.match(mark):
        return 1, "", float(decimal[1]), _rest(decimal[2])
    return 2 if mark.strip() else 3, "", 0, _rest(mark)


def _rest(text: str) -> str:
    """A year stands before a volume, and both before a further Cutter."""
    return " ".join(
        f"0{number.zfill(_NUMBER_WIDTH)}"
        if number
        else f"1{sort_key(word)}"
        if word
        else f"2{sort_key(letter)}{digits}!{sort_key(work_letters)}"
        for letter, digits, work_letters, number, word in _PART.findall(text)
    )
