"""Finds the groups of records that describe one publication, in time that grows evenly with the file."""

import pickle
from collections import defaultdict, deque
from functools import lru_cache
from typing import TypeVar

from kunyedesk.cleaning.candidates import Partners, find_candidates
from kunyedesk.cleaning.grouping import Group, Links, Reader, grouped
from kunyedesk.cleaning.matching import WEIGHTS, evidence
from kunyedesk.cleaning.traits import Traits, traits_of
from kunyedesk.jobs import Job
from kunyedesk.store.catalogue import Catalogue

T = TypeVar("T")


def find_duplicates(catalogue: Catalogue) -> Job[list[Group]]:
    """The groups, in the file's order. The catalogue must not change meanwhile."""
    traits = _reader(catalogue)
    partners = yield from _stage(find_candidates(catalogue), 0, 0.85)
    links = yield from _stage(_linked(partners, traits), 0.85, 0.98)
    return (yield from _stage(grouped(links, traits), 0.98, 1))


def _reader(catalogue: Catalogue) -> Reader:
    """Reads a record once. Pickled, its traits take a fifth of the room, and many are freed without a stall."""
    kept: dict[int, bytes] = {}

    @lru_cache(maxsize=256)
    def traits(key: int) -> Traits:
        if key in kept:
            found: Traits = pickle.loads(kept[key])
        else:
            found = traits_of(catalogue[key])
            kept[key] = pickle.dumps(found)
        return found

    return traits


def _linked(partners: Partners, traits: Reader) -> Job[Links]:
    """The pairs that match, each weight's in the file's order. The partners are used up."""
    links: Links = defaultdict(deque)
    keys = sorted(partners)
    for done, one in enumerate(keys):
        for other in sorted(partners.pop(one)):
            if reasons := evidence(traits(one), traits(other)):
                links[sum(map(WEIGHTS.__getitem__, reasons))].append((one, other, reasons))
            yield done / len(keys)
    return links


def _stage(job: Job[T], start: float, end: float) -> Job[T]:
    """A job as the part of a longer one that lies between two shares."""
    try:
        while True:
            yield start + next(job) * (end - start)
    except StopIteration as finished:
        result: T = finished.value
        return result
