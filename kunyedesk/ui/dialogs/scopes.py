"""The records that a batch can work on."""

from typing import NamedTuple

from kunyedesk.ui.desk import Desk
from kunyedesk.ui.listing.view import RecordList


class Scope(NamedTuple):
    name: str
    keys: list[int]


def scopes_of(records: RecordList, desk: Desk) -> list[Scope]:
    """The likeliest first: a selection of several, or else what the list shows. Each is in file order."""
    say, selected, shown = desk.say, records.selected_keys(), sorted(records.shown_keys())
    scopes = [Scope(say("All records ({count})", count=len(desk.catalogue)), list(desk.catalogue))]
    if len(shown) < len(desk.catalogue):
        scopes.insert(0, Scope(say("The records shown ({count})", count=len(shown)), shown))
    selection = Scope(say("The selected records ({count})", count=len(selected)), selected)
    return [selection, *scopes] if len(selected) > 1 else [*scopes, selection]
