"""Records that begin at this desk."""

from datetime import datetime

from kunyedesk.cataloguing.forms import blank_field
from kunyedesk.marc.positions import default_data
from kunyedesk.marc.record import Field, Record

_BOOK = "00000nam a2200000 a 4500"
_BOOK_TAGS = ("020", "041", "050", "090", "100", "245", "250", "260", "300", "440", "500", "504", "650", "700")
_IDENTITY = ("001", "003", "005")


def blank_book() -> Record:
    return Record(_BOOK, (Field.control("008", default_data("008", _BOOK)), *map(blank_field, _BOOK_TAGS)))


def as_new(model: Record, now: datetime, serial: int) -> Record:
    """A record like the model, with a number and dates of its own.

    The number starts with the time, so that records made in different files do not share one.
    """
    record = Record(
        model.leader[:5] + "n" + model.leader[6:],
        tuple(_entered(field, now) for field in model.fields if field.tag not in _IDENTITY),
    )
    record = record.with_field(Field.control("001", f"kd{now:%y%m%d%H%M%S}{serial}"))
    return record.with_field(Field.control("005", f"{now:%Y%m%d%H%M%S}.0"))


def _entered(field: Field, now: datetime) -> Field:
    return Field.control("008", f"{now:%y%m%d}{field.data[6:]}") if field.tag == "008" and field.data else field
