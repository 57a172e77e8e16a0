from PySide6.QtWidgets import QWidget

from kunyedesk.ui.commands import Handlers
from kunyedesk.ui.desk import Desk


class LookupCommands:
    def __init__(self, over: QWidget, desk: Desk) -> None:
        self._over = over
        self._desk = desk

    def handlers(self) -> Handlers:
        return dict.fromkeys(("look_up", "look_up_trolley"), lambda: None)
