"""Long work as a generator, so that the command line can run it through and the window can run it between keystrokes.

Threads would not do: Python's lock makes every call from Qt wait for a busy thread, and typing would stutter.
"""

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from itertools import islice
from typing import TypeVar

T = TypeVar("T")

# It yields how far it is, from 0 to 1, at least every few milliseconds, and returns its result.
Job = Generator[float, None, T]


def finish(job: Job[T]) -> T:
    try:
        while True:
            next(job)
    except StopIteration as end:
        result: T = end.value
        return result


def stage(job: Job[T], start: float = 0.0, end: float = 1.0) -> Job[T]:
    """A job as a stretch of a larger one. If that is given up, whoever still holds this one can go on with it.

    >>> list(stage(gathered("abcd", 2, lambda letters: len(letters) / 4), 0.5))
    [0.75, 1.0]
    """
    while True:
        try:
            share = next(job)
        except StopIteration as over:
            result: T = over.value
            return result
        yield start + (end - start) * share


def gathered(items: Iterable[T], size: int, share: Callable[[list[T]], float]) -> Job[list[T]]:
    """The items as a list, so many at a step. `share` tells from those it has how far it is."""
    found: list[T] = []
    rest = iter(items)
    while more := list(islice(rest, size)):
        found += more
        yield share(found)
    return found


def portions(items: Sequence[T], size: int) -> Iterator[tuple[float, Sequence[T]]]:
    """The items, so many at a time, each portion with the share that is done after it.

    >>> list(portions("abc", 2))
    [(0.6666666666666666, 'ab'), (1.0, 'c')]
    """
    for start in range(0, len(items), size):
        yield min(start + size, len(items)) / len(items), items[start : start + size]
