"""Which records the rules are for."""

from kunyedesk.marc.positions import material_of
from kunyedesk.marc.record import Record


def is_bibliographic(record: Record) -> bool:
    """MARC 21, and not authority, holdings, classification or community information.

    A faulty type is for the checks to name.
    """
    if is_unimarc(record):
        return False
    return record.leader[6:7] not in tuple("quvwxyz") or bool(material_of(record.leader))


def is_unimarc(record: Record) -> bool:
    """UNIMARC has its title in 200, and neither 008 nor 245. Its other tags mean other things too."""
    tags = record.by_tag
    return "200" in tags and "245" not in tags and "008" not in tags
