from PySide6.QtWidgets import QVBoxLayout, QWidget

from kunyedesk.ui.commands import Handlers
from kunyedesk.ui.desk import Desk
from kunyedesk.ui.record_list import RecordList


class ListPane(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.records = RecordList(desk)
        QVBoxLayout(self).addWidget(self.records)

    def handlers(self) -> Handlers:
        return self.records.handlers() | dict.fromkeys(("search", "show_only", "sort_by"), lambda: None)
