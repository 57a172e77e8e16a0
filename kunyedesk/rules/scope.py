"""Which records the rules are for."""

from kunyedesk.marc.kinds import kind_of
from kunyedesk.marc.record import Record


def is_bibliographic(record: Record) -> bool:
    return kind_of(record) is None
