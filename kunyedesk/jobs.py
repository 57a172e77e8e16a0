"""Long work as a generator, so that the command line can run it through and the window can run it between keystrokes.

Threads would not do: Python's lock makes every call from Qt wait for a busy thread, and typing would stutter.
"""

from collections.abc import Generator, Iterator, Sequence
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


def portions(items: Sequence[T], size: int) -> Iterator[tuple[float, Sequence[T]]]:
    """The items, so many at a time, each portion with the share that is done after it.

    >>> list(portions("abc", 2))
    [(0.6666666666666666, 'ab'), (1.0, 'c')]
    """
    for start in range(0, len(items), size):
        yield min(start + size, len(items)) / len(items), items[start : start + size]
