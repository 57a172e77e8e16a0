"""A trolley of books: the ISBNs in a scanned or pasted list, and the best record that the catalogues have of each."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from kunyedesk.cataloguing.numbers.printed import printed_numbers
from kunyedesk.cataloguing.numbers.verdicts import isbn13
from kunyedesk.lookup.query import Query
from kunyedesk.lookup.ranking import matches_isbn, score
from kunyedesk.lookup.search import Cancel, search
from kunyedesk.lookup.targets import Target
from kunyedesk.marc.record import Record
from kunyedesk.messages import Message, UserError

_BETWEEN = re.compile(r"""[\n\r\t,;|"'\[\]]|[^\W\d]{2,}(?:-1[03]\b)?|(?<!\S)\d{1,3}[.)](?!\S)""")
_FEWEST_DIGITS = 7  # fewer are a year, a price or a count
_RECORDS_WEIGHED = 5
_FAILURES_IN_A_ROW = 2


class Trolley(NamedTuple):
    isbns: list[str]  # each book once, in the length in which it was first given
    wrong: list[str]
    repeated: list[str]


class Answer(NamedTuple):
    """What one catalogue says of one number. Without a record or a failure, it does not have the book."""

    isbn: str
    source: Target
    record: Record | None = None
    failure: Message | None = None


def read_trolley(text: str) -> Trolley:
    """Words, and the numbers of a list's lines, are passed over.

    >>> read_trolley("1. ISBN 975-08-0171-7; 9789750801716 9789750801717")
    Trolley(isbns=['9750801717'], wrong=['9789750801717'], repeated=['9789750801716'])
    """
    books: dict[str, str] = {}
    wrong, repeated = [], []
    for number in (number for part in _BETWEEN.split(text) for number in printed_numbers(part)):
        if not (book := isbn13(number)):
            wrong += [number] if sum(map(str.isdigit, number)) >= _FEWEST_DIGITS else []
        elif book in books:
            repeated.append(number)
        else:
            books[book] = number
    return Trolley(list(books.values()), list(dict.fromkeys(wrong)), list(dict.fromkeys(repeated)))


def answers(target: Target, isbns: Sequence[str], cancel: Cancel) -> Iterator[Answer]:
    """One for each number. A catalogue that keeps failing is given up, since each try may be a long wait."""
    failures: list[Message] = []
    for isbn in isbns:
        given_up = len(failures) >= _FAILURES_IN_A_ROW
        answer = Answer(isbn, target, failure=failures[-1]) if given_up else _answer(target, isbn, cancel)
        if cancel.is_set():
            return
        failures = [*failures, answer.failure] if answer.failure else []
        yield answer


def best_of(given: Sequence[Answer]) -> Answer | None:
    """Of the answers for one number. Among equals, the first."""
    scored = [(score(each.record, Query(isbn=each.isbn))[0], each) for each in given if each.record]
    return max(scored, key=lambda pair: pair[0])[1] if scored else None


def _answer(target: Target, isbn: str, cancel: Cancel) -> Answer:
    """Only a record that has the number counts, since nobody looks at it before it becomes a draft."""
    found, failure = [], None
    try:
        for batch in search(target, Query(isbn=isbn), cancel, _RECORDS_WEIGHED):
            found += [Answer(isbn, target, record) for record in batch.records if matches_isbn(record, isbn)]
            if batch.problems:
                failure = Message("{catalogue}: {cause}", catalogue=target.name, cause=batch.problems[0])
    except UserError as error:
        failure = error.message
    return best_of(found) or Answer(isbn, target, failure=failure)
