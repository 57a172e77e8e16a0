"""The dialog that prints catalogue cards, a list of new books or a shelf list."""

from PySide6.QtWidgets import QCheckBox

from kunyedesk.jobs import Job
from kunyedesk.output.card_request import KINDS, ORDERS, USUAL_ORDER, Request
from kunyedesk.output.descriptions import laying_out
from kunyedesk.output.pages import Printout
from kunyedesk.ui.cleaning.scopes import scopes_of
from kunyedesk.ui.desk import Desk
from kunyedesk.ui.listing.view import RecordList
from kunyedesk.ui.printing.dialog import PrintDialog
from kunyedesk.ui.printing.paint import measure


class CardsDialog(PrintDialog):
    def __init__(self, records: RecordList, desk: Desk) -> None:
        say = desk.say
        super().__init__(records.window(), desk, say("Cards and lists"), scopes_of(records, desk))
        self._kind = self.add_choice(say("Print as"), {kind: say(name) for kind, name in KINDS.items()}, "cards")
        self._order = self.add_choice(say("In the order"), {each: say(name) for each, name in ORDERS.items()}, "file")
        self._added = self.add_option(say("Added-entry cards too"), QCheckBox())
        self._on_a4 = self.add_option(say("Three cards on an A4 sheet"), QCheckBox())
        self._kind.currentIndexChanged.connect(self._suit_the_kind)
        self.start()

    def lay_out(self, keys: list[int]) -> Job[Printout]:
        desk = self.desk
        request = Request(
            self._kind.currentData(),
            self._order.currentData(),
            self._added.isChecked(),
            self._on_a4.isChecked(),
            desk.settings.library_name,
        )
        pages, tally = yield from laying_out(desk.catalogue, keys, request, measure, desk.say)
        return Printout(pages, tally.passed_over)

    def _suit_the_kind(self) -> None:
        kind = self._kind.currentData()
        self._order.setCurrentIndex(self._order.findData(USUAL_ORDER[kind]))
        for option in (self._added, self._on_a4):
            option.setEnabled(kind == "cards")
