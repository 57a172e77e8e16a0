"""The links between a field and its twin in another script, an 880."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from kunyedesk.marc.record import Field
from kunyedesk.marc.schema import is_local
from kunyedesk.messages import Message
from kunyedesk.rules.base import Case, Flaw, Level

ALTERNATE = "880"
_LINK = re.compile(r"\W*([0-9]{3})-([0-9]{2,})")  # a direction mark may come first


class Link(NamedTuple):
    tag: str
    number: int  # 0 in an 880 that has no twin


def link_of(field: Field) -> Link | None:
    found = _LINK.match(field.first("6"))
    return Link(found[1], int(found[2])) if found else None


def broken_links(case: Case) -> Iterator[Flaw]:
    linked = [(index, field.tag, link) for index, field in enumerate(case.record.fields) if (link := link_of(field))]
    ends = {(tag, link) for _, tag, link in linked}
    for index, field in case.fields(ALTERNATE):
        if not link_of(field):
            yield Flaw(Message("An 880 names its field in $6, such as 245-01."), index, level=Level.ERROR)
    for index, tag, link in linked:
        if is_local(tag) or is_local(link.tag) or not link.number or ALTERNATE not in (tag, link.tag):
            continue
        if (link.tag, Link(tag, link.number)) not in ends:
            message = Message("No {tag} links back with $6 {link}.", tag=link.tag, link=f"{tag}-{link.number:02}")
            yield Flaw(message, index)
