"""What the parts of a copy are called, and which of them are remembered from book to book."""

from collections.abc import Mapping
from dataclasses import replace

from kunyedesk.messages import Message
from kunyedesk.ui.desk import Desk

NAMES = {
    "barcode": Message("Barcode"),
    "accession": Message("Accession no."),
    "library": Message("Library"),
    "location": Message("Location"),
    "item_type": Message("Item type"),
    "volume": Message("Volume"),
    "year": Message("Year"),
    "number": Message("Copy no."),
    "shelf_mark": Message("Shelf mark"),
    "date": Message("Date acquired"),
}


def setting_for_last(part: str) -> str:
    return f"last_{part}"


def last_typed(desk: Desk, part: str) -> str:
    value: object = desk.settings.copies.get(setting_for_last(part))
    return value if isinstance(value, str) else ""


def remember(desk: Desk, texts: Mapping[str, str]) -> None:
    if changed := {setting_for_last(part): text for part, text in texts.items() if text != last_typed(desk, part)}:
        desk.keep(replace(desk.settings, copies=desk.settings.copies | changed))
