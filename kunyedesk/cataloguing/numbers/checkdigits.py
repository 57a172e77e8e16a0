"""Which standard numbers are sound, and the sum behind a check digit.

An ISBN is judged by that sum. python-stdnum would take nine digits for an old British SBN and printed music for a
book, and it cleans each number anew, which takes long over a whole catalogue.
"""

from dataclasses import dataclass
from operator import mul

from stdnum import issn

from kunyedesk.cataloguing.numbers.printed import BOOK_PREFIXES, SERIAL_PREFIX, is_barcode, is_digits
from kunyedesk.messages import Message

MUSIC_PREFIX = "9790"
_CHECK_DIGITS = "0123456789X"
_VALUES = bytes.maketrans(b"0123456789", bytes(range(10)))
# By a number's length: the modulus, and the weights of the digits before the last.
_SCHEMES = {8: (11, tuple(range(8, 1, -1))), 10: (11, tuple(range(10, 1, -1))), 13: (10, (1, 3) * 6)}


@dataclass(frozen=True)
class Working:
    """The weighted sum over the digits before the check digit."""

    digits: tuple[int, ...]
    weights: tuple[int, ...]
    products: tuple[int, ...]
    total: int
    expected: str
    closing: Message


def is_isbn(number: str) -> bool:
    if len(number) not in (10, 13) or not is_digits(number[:-1]) or is_music(number) or is_placeholder(number):
        return False
    if len(number) == 13 and not number.startswith(BOOK_PREFIXES):
        return False
    return number[-1].upper() == check_digit(number[:-1])


def in_13_digits(isbn: str) -> str:
    """
    >>> in_13_digits("9754033811")
    '9789754033816'
    """
    return isbn if len(isbn) == 13 else f"978{isbn[:9]}{check_digit('978' + isbn[:9])}"


def check_digit(digits: str) -> str:
    """The one that follows 7, 9 or 12 digits."""
    modulus, weights = _SCHEMES[len(digits) + 1]
    return _CHECK_DIGITS[-sum(map(mul, digits.encode().translate(_VALUES), weights)) % modulus]


def is_issn(number: str) -> bool:
    return len(number) == 8 and number.isascii() and not is_placeholder(number) and issn.is_valid(number)


def is_music(number: str) -> bool:
    return len(number) == 13 and number.startswith(MUSIC_PREFIX)


def is_placeholder(number: str) -> bool:
    """One digit repeated, which often passes the check."""
    return is_digits(number) and len(set(number[3:-1] if len(number) == 13 else number)) == 1


def issn_in(barcode: str) -> str | None:
    """The ISSN in a serial's barcode, which holds its first seven digits but not its check digit."""
    if not (barcode.startswith(SERIAL_PREFIX) and is_barcode(barcode)):
        return None
    return barcode[3:10] + issn.calc_check_digit(barcode[3:10])


def work_out(number: str) -> Working:
    """The sum for 8, 10 or 13 characters, of which all but the last are digits."""
    digits = tuple(map(int, number[:-1]))
    modulus, weights = _SCHEMES[len(number)]
    products = tuple(digit * weight for digit, weight in zip(digits, weights, strict=True))
    total = sum(products)
    missing = -total % modulus
    expected = _CHECK_DIGITS[missing]
    closing = Message(
        "{total} + {missing} = {multiple} divides by {modulus}, so the check digit is {expected}; typed: {typed}.",
        total=total,
        missing=missing,
        multiple=total + missing,
        modulus=modulus,
        expected=expected,
        typed=number[-1],
    )
    return Working(digits, weights, products, total, expected, closing)
