"""The command that hands records over to another system. Its dialog is imported on first use."""

from kunyedesk.ui.commands import Handlers
from kunyedesk.ui.desk import Desk
from kunyedesk.ui.listing.view import RecordList


class ExportCommands:
    def __init__(self, records: RecordList, desk: Desk) -> None:
        self._records = records
        self._desk = desk

    def handlers(self) -> Handlers:
        return {"export": self._ask}

    def _ask(self) -> None:
        from kunyedesk.ui.exchange.export_dialog import ExportDialog

        ExportDialog(self._records, self._desk)
