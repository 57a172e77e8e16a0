"""Background work that the user waits for, and of which only the latest request counts."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QObject

from kunyedesk.jobs import Job
from kunyedesk.ui.kit.background import Background, Task

T = TypeVar("T")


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

    def cancel(self) -> None:
        self._background.cancel(self._task)
        self._task = None
