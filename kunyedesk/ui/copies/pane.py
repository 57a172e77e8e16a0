from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from kunyedesk.marc.record import Record
from kunyedesk.ui.commands import Handlers
from kunyedesk.ui.desk import Desk


class CopiesPane(QWidget):
    def __init__(self, desk: Desk, begin: Callable[[Record], None], leave: Callable[[], None]) -> None:
        super().__init__()
        self.hide()

    def handlers(self) -> Handlers:
        return dict.fromkeys(("add_copy", "add_volumes", "clone_record", "clone_edition"), lambda: None)
