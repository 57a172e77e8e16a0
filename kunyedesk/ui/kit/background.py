"""Runs jobs on the window's thread, a slice at a time, and steps aside while someone types."""

import time
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from PySide6.QtCore import QObject, QTimer

from kunyedesk.jobs import Job

T = TypeVar("T")

_SLICE_S = 0.012
_COURTESY_MS = 60


class Task(NamedTuple):
    job: Job[Any]
    done: Callable[[Any], object] | None
    progress: Callable[[float], object] | None


class Background(QObject):
    """One job runs at a time. An urgent one, which the user is waiting for, goes before the others."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._tasks: list[Task] = []
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._work)

    @property
    def idle(self) -> bool:
        return not self._tasks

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

    def cancel(self, task: Task | None) -> None:
        if task in self._tasks:
            self._tasks.remove(task)
            task.job.close()

    def cancel_all(self) -> None:
        for task in list(self._tasks):
            self.cancel(task)

    def step_aside(self) -> None:
        """Let a keystroke be painted before the work goes on."""
        if self._tasks:
            self._timer.start(_COURTESY_MS)

    def _work(self) -> None:
        if not self._tasks:
            return
        task, until = self._tasks[0], time.perf_counter() + _SLICE_S
        self._timer.start(0)
        try:
            share = next(task.job)
            while time.perf_counter() < until:
                share = next(task.job)
        except Exception as end:
            self._tasks.remove(task)
            if not isinstance(end, StopIteration):
                raise
            if task.done:
                task.done(end.value)
        else:
            if task.progress:
                task.progress(share)
