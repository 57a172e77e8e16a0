"""Joins matching pairs of records into groups in which no two conflict."""

from collections import deque
from collections.abc import Callable
from itertools import product
from typing import NamedTuple

from kunyedesk.cleaning.matching import NEAR_TITLE, TITLE, WEIGHTS, conflict
from kunyedesk.cleaning.traits import Traits
from kunyedesk.jobs import Job, portions
from kunyedesk.messages import Message

_WITNESSES = 16  # the differing records of a group against which a newcomer is tried

Reader = Callable[[int], Traits]
Link = tuple[int, int, tuple[Message, ...]]  # two keys, and why they match
Links = dict[int, deque[Link]]  # by weight


class Group(NamedTuple):
    keys: tuple[int, ...]
    reasons: tuple[Message, ...]


class _Growing(NamedTuple):
    keys: list[int]
    witnesses: list[int]
    reasons: set[Message]


def grouped(links: Links, traits: Reader) -> Job[list[Group]]:
    """The groups in the file's order. The links are used up, so that they are not all freed in one step.

    The surest links come first, so a vague record joins its best match and cannot tie two editions together.
    """
    groups: dict[int, _Growing] = {}
    done, total = 0, sum(map(len, links.values()))
    for weight in sorted(links, reverse=True):
        while links[weight]:
            _join(links[weight].popleft(), groups, traits)
            done += 1
            yield done / total
    found = []
    for _, keys in portions(sorted(groups), 200):
        for key in keys:
            if (group := groups.pop(key)).keys:
                found.append(_finished(group))
                group.keys.clear()  # its later keys are not to list it again
        yield 1.0
    return found


def _join(link: Link, groups: dict[int, _Growing], traits: Reader) -> None:
    *pair, reasons = link
    one, other = (groups.get(key) or _Growing([key], [key], set()) for key in pair)
    if one is other:
        return
    if len(one.keys) < len(other.keys):
        one, other = other, one
    if len(one.keys) > 1:
        ours, theirs = (map(traits, each.witnesses) for each in (one, other))
        if any(a != b and conflict(a, b) for a, b in product(ours, theirs)):
            return
    one.keys.extend(other.keys)
    one.witnesses[:] = list({traits(key): key for key in one.witnesses + other.witnesses}.values())[:_WITNESSES]
    one.reasons.update(reasons, other.reasons)
    groups.update(dict.fromkeys([one.keys[0], *other.keys], one))


def _finished(group: _Growing) -> Group:
    told = group.reasons - {TITLE} if NEAR_TITLE in group.reasons else group.reasons
    return Group(tuple(sorted(group.keys)), tuple(filter(told.__contains__, WEIGHTS)))
