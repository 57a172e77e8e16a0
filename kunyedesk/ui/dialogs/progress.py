"""How long work shows how far it is."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtWidgets import QProgressBar, QVBoxLayout, QWidget

from kunyedesk.jobs import Job
from kunyedesk.ui.desk import Desk
from kunyedesk.ui.dialogs.frame import Dialog
from kunyedesk.ui.kit.errand import Errand
from kunyedesk.ui.kit.widgets import Words

T = TypeVar("T")

_STEPS_AT_ONCE = 6


class Progress(QProgressBar):
    def __init__(self, parent: QWidget, name: str) -> None:
        super().__init__(parent, textVisible=False)
        self.setAccessibleName(name)

    def advance(self, share: float) -> None:
        self.setValue(round(share * self.maximum()))


def wait_for(parent: QWidget, desk: Desk, title: str, job: Job[T], done: Callable[[T], object]) -> None:
    """A job of a few steps is done at once. A longer one shows its progress, and Esc cancels it."""
    try:
        for _ in range(_STEPS_AT_ONCE):
            next(job)
    except StopIteration as end:
        result: T = end.value
    else:
        _show_progress(parent, desk, title, job, done)
        return
    done(result)


def _show_progress(parent: QWidget, desk: Desk, title: str, job: Job[T], done: Callable[[T], object]) -> None:
    def end(result: T) -> None:
        dialog.accept()
        done(result)

    dialog = Dialog(parent, title)
    progress, errand = Progress(dialog, title), Errand(desk.background, dialog)
    layout = QVBoxLayout(dialog)
    for widget in (Words(dialog, title), progress, dialog.buttons):
        layout.addWidget(widget)
    dialog.rejected.connect(lambda: errand.cancel())
    errand.run(job, end, progress.advance)
    dialog.present(26, 6)
