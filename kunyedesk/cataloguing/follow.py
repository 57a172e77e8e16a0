"""Keeps dependent fields in step with an edit."""

from kunyedesk.marc.positions import retyped
from kunyedesk.marc.record import Field, Record


def follow(before: Record, after: Record) -> Record:
    fixed = after.first("008")
    if before.leader == after.leader or fixed is None or fixed != before.first("008"):
        return after
    data = retyped("008", fixed.data or "", before.leader, after.leader)
    return after.replaced(after.fields.index(fixed), Field.control("008", data))
