"""Frees large things a little at a time. Letting go of a whole catalogue at once would stop the window."""

import gc
import sys
from typing import Any

from kunyedesk.jobs import Job

_MANY = 400  # the parts of something that has more are taken to be small
_A_STEP = 100


class Garbage:
    """Nothing is changed, only held a while longer, so what is still in use comes to no harm."""

    def __init__(self) -> None:
        self._wholes: list[object] = []
        self._alone = _holders([object()])

    def add(self, *things: object) -> None:
        self._wholes += things

    def dissolve(self) -> Job[None]:
        """The parts of a whole are taken hold of before it is dropped, so that they do not go with it."""
        while self._wholes:
            parts = gc.get_referents(self._wholes[-1]) if _holders(self._wholes) <= self._alone else []
            del self._wholes[-1]
            if len(parts) <= _MANY:
                self._wholes += parts
                parts.clear()
            yield 0
            while parts:
                del parts[-_A_STEP:]
                yield 0


def held_by(job: Job[Any]) -> list[object]:
    """What a job has gathered so far, with the jobs that it is waiting for."""
    inner = getattr(job, "gi_yieldfrom", None)
    return gc.get_referents(job) + (held_by(inner) if inner else [])


def _holders(things: list[object]) -> int:
    """Of the last thing."""
    return sys.getrefcount(things[-1])
