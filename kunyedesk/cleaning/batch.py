"""Works out what a change would do to many records, without making it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from kunyedesk.cleaning.report import examine
from kunyedesk.jobs import Job
from kunyedesk.marc.formats import Problem
from kunyedesk.marc.formats.iso2709 import ISO2709
from kunyedesk.marc.formats.structure import validate
from kunyedesk.marc.record import Record
from kunyedesk.messages import Message, UserError
from kunyedesk.store.catalogue import Catalogue, Step

Edit = Callable[[int, Record], Record | None]  # gets a key and its record; None deletes the record


@dataclass
class Proposal:
    steps: list[Step] = field(default_factory=list)
    damaged: int = 0  # passed over, since a change would lose what cannot be read
    refused: list[Problem] = field(default_factory=list)  # passed over, since the result could not be saved


def propose(catalogue: Catalogue, keys: Sequence[int], edit: Edit) -> Job[Proposal]:
    """A UserError from `edit` ends the whole job."""
    proposal = Proposal()
    for done, key in enumerate(keys):
        yield done / len(keys)
        if (item := catalogue.item(key)) is None:
            continue
        before, _faults, whole = examine(item)
        if not whole:
            proposal.damaged += 1
        elif (after := edit(key, before)) is None:
            proposal.steps.append(Step(key, item, None))
        elif after != before:
            if why := refusal(before, after):
                proposal.refused.append(Problem(key + 1, why, lossy=False))
            else:  # a copy, without the index of tags that would be kept for every record
                proposal.steps.append(Step(key, item, Record(after.leader, after.fields)))
    return proposal


def refusal(before: Record, after: Record) -> Message | None:
    """Why a changed record could not be saved, unless that was so before the change."""
    why = _unsavable(after)
    return why if why and not ((was := _unsavable(before)) and was.template == why.template) else None


def _unsavable(record: Record) -> Message | None:
    record = record.without_blanks()
    try:
        validate(record)
        ISO2709.encode(record, ISO2709.layout)
    except UserError as error:
        return error.message
    return None
