"""The command that prints cards and lists."""

from kunyedesk.ui.commands import Handlers
from kunyedesk.ui.desk import Desk
from kunyedesk.ui.listing.view import RecordList


class CardCommands:
    def __init__(self, records: RecordList, desk: Desk) -> None:
        self._records = records
        self._desk = desk

    def handlers(self) -> Handlers:
        return {"print_cards": self._print}

    def _print(self) -> None:
        from kunyedesk.ui.printing.cards_dialog import CardsDialog

        CardsDialog(self._records, self._desk)
