from kunyedesk.ui.commands import Handlers
from kunyedesk.ui.desk import Desk
from kunyedesk.ui.record_list import RecordList


class ExportCommands:
    def __init__(self, records: RecordList, desk: Desk) -> None:
        self._records = records
        self._desk = desk

    def handlers(self) -> Handlers:
        return dict.fromkeys(("export",), lambda: None)
