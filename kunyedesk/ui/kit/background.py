"""Runs jobs on the window's thread, a slice at a time, and steps aside while someone types."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import cycle
from typing import Any, NamedTuple, TypeVar

from PySide6.QtCore import QObject, QTimer

from kunyedesk.jobs import Job, finish, stage
from kunyedesk.ui.kit.garbage import Garbage, held_by

T = TypeVar("T")

_SLICE_S = 0.012
_COURTESY_MS = 60


class Task(NamedTuple):
    job: Job[Any]
    done: Callable[[Any], object] | None
    progress: Callable[[float], object] | None


class Background(QObject):
    """One job runs at a time. An urgent one, which the user is waiting for, goes before the others.

    Two more kinds take turns with those, so that nothing holds them up: what is owed, such as a save, which is finished
    before its document is left; and chores, which nobody waits for.
    """

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._tasks: list[Task] = []
        self._owed: list[Task] = []
        self._chores: list[Task] = []
        self._garbage = Garbage()
        self._turns = cycle((self._owed, self._tasks, self._chores))
        self._paused = False
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._work)

    @property
    def idle(self) -> bool:
        return not (self._tasks or self._owed or self._chores)

    @property
    def owes(self) -> bool:
        return bool(self._owed)

    def run(
        self,
        job: Job[T],
        done: Callable[[T], object] | None = None,
        progress: Callable[[float], object] | None = None,
        *,
        urgent: bool = False,
        owner: QObject | None = None,
    ) -> Task:
        """The task ends with its owner."""
        task = Task(job, done, progress)
        self._tasks.insert(0 if urgent else len(self._tasks), task)
        if owner:
            owner.destroyed.connect(lambda: self.cancel(task))
        self._timer.start(0)
        return task

    def owe(self, job: Job[None], progress: Callable[[float], object] | None = None) -> None:
        """It begins when those owed before it have ended."""
        self._owed.append(Task(job, None, progress))
        self._timer.start(0)

    def paying(self) -> Job[None]:
        """All that is owed, for someone who waits for it. If they give up, it goes on in the background."""
        while self._owed:
            task = self._owed[0]
            yield from stage(task.job)
            if task in self._owed:
                self._owed.remove(task)

    def cancel(self, task: Task | None) -> None:
        if task in self._tasks:
            self._tasks.remove(task)
            self.discard(*held_by(task.job))
            task.job.close()

    def chore(self, job: Job[None], done: Callable[[None], object] | None = None) -> None:
        self._chores.append(Task(job, done, None))
        if not self._timer.isActive():
            self._timer.start(0)

    def discard(self, *things: object, then: Callable[[None], object] | None = None) -> None:
        """For what may be large, and is about to be let go of."""
        self._garbage.add(*things)
        self.chore(self._garbage.dissolve(), then)

    def wind_up(self) -> None:
        """Finish what is owed, and give up the rest."""
        finish(self.paying())
        for task in list(self._tasks):
            self.cancel(task)

    @contextmanager
    def paused(self) -> Iterator[None]:
        before, self._paused = self._paused, True
        try:
            yield
        finally:
            self._paused = before
            self._timer.start(0)

    def step_aside(self) -> None:
        """Let a keystroke be painted before the work goes on."""
        if not self.idle:
            self._timer.start(_COURTESY_MS)

    def _work(self) -> None:
        if self.idle or self._paused:
            return
        queue = next(filter(None, self._turns))
        task = queue[0]
        self._timer.start(0)
        try:
            share = run_a_slice(task.job)
        except Exception as end:
            queue.remove(task)
            if not isinstance(end, StopIteration):
                raise
            if task.done:
                task.done(end.value)
        else:
            if task.progress:
                task.progress(share)


def run_a_slice(job: Job[Any]) -> float:
    """Returns how far the job is. Its end is a StopIteration."""
    until = time.perf_counter() + _SLICE_S
    share = next(job)
    while time.perf_counter() < until:
        share = next(job)
    return share
