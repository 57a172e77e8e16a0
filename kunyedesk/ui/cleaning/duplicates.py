"""The commands that look for duplicate records and variant headings. Their dialogs are imported on first use."""

from kunyedesk.ui.commands import Handlers
from kunyedesk.ui.desk import Desk
from kunyedesk.ui.listing.view import RecordList


class DuplicateCommands:
    def __init__(self, records: RecordList, desk: Desk) -> None:
        self._records = records
        self._desk = desk

    def handlers(self) -> Handlers:
        return {"duplicates": self._duplicates, "variant_headings": self._variants}

    def _duplicates(self) -> None:
        from kunyedesk.ui.cleaning.duplicates_dialog import DuplicatesDialog

        DuplicatesDialog(self._records.window(), self._desk)

    def _variants(self) -> None:
        from kunyedesk.ui.cleaning.variants_dialog import VariantsDialog

        VariantsDialog(self._records.window(), self._desk)
