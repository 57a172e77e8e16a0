"""What the settings dialog asks of a page."""

from typing import Any, ClassVar

from PySide6.QtWidgets import QWidget

from kunyedesk.messages import Message
from kunyedesk.ui.desk import Desk


class SettingsPage(QWidget):
    title: ClassVar[Message]

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk
        self.say = desk.say

    def values(self) -> dict[str, Any]:
        """The page's settings under their names. Raises UserError if they cannot be used."""
        raise NotImplementedError
