"""Background work that the user waits for, and of which only the latest request counts."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QObject

from kunyedesk.jobs import Job
from kunyedesk.ui.kit.background import Background, Task

T = TypeVar("T")

_STEPS_AT_ONCE = 6


def done_at_once(job: Job[T], done: Callable[[T], object]) -> bool:
    """Do a job's first few steps. False if it has more."""
    try:
        for _ in range(_STEPS_AT_ONCE):
            next(job)
    except StopIteration as end:
        result: T = end.value
    else:
        return False
    done(result)
    return True


class Errand:
    def __init__(self, background: Background, owner: QObject) -> None:
        self._background = background
        self._task: Task | None = None
        owner.destroyed.connect(lambda: self.cancel())

    def run(
        self, job: Job[T], done: Callable[[T], object] | None = None, progress: Callable[[float], object] | None = None
    ) -> None:
        self.cancel()
        self._task = self._background.run(job, done, progress, urgent=True)

    def hurry(self, job: Job[T], done: Callable[[T], object]) -> None:
        """Like `run`, but a job of a few steps is done at once."""
        self.cancel()
        if not done_at_once(job, done):
            self.run(job, done)

    def cancel(self) -> None:
        self._background.cancel(self._task)
        self._task = None
