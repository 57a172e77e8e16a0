"""Finds the groups of records that describe one publication, in time that grows evenly with the file.

Only records that share a block are compared, and in a large block only those that sort next to each other.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations, product
from operator import itemgetter
from typing import Any, NamedTuple

from kunyedesk.cleaning.matching import NEAR_TITLE, TITLE, WEIGHTS, conflict, evidence
from kunyedesk.cleaning.traits import SKETCH_TAGS, Sketch, Traits, sketch_of, traits_of
from kunyedesk.cleaning.wording import slips
from kunyedesk.jobs import Job, portions
from kunyedesk.marc.kinds import kind_of
from kunyedesk.messages import Message
from kunyedesk.store.catalogue import Catalogue

_SMALL_BLOCK = 12
_NEIGHBOURS = 3
_WITNESSES = 16  # the differing records of a group against which a newcomer is tried
_EDGE = 7  # letters at either end of a title, of which a slip spoils only one end
_STEMS = Sketch._fields.index("stems")

Pair = tuple[int, int]
Links = dict[int, list[tuple[Pair, tuple[Message, ...]]]]  # matching pairs and their reasons, by weight


class Group(NamedTuple):
    keys: tuple[int, ...]
    reasons: tuple[Message, ...]


def find_duplicates(catalogue: Catalogue) -> Job[list[Group]]:
    """The groups, in the file's order. The catalogue must not change meanwhile."""
    kept: dict[int, tuple[Any, ...]] = {}  # plain tuples, which the garbage collector stops visiting
    firsts: list[dict[int, int]] = [{} for _ in range(64)]  # in parts, since a huge table stalls as it grows
    blocks: dict[int, list[int]] = {}
    for share, keys in portions(list(catalogue), 40):
        for key in keys:
            record = catalogue.pick(key, SKETCH_TAGS)
            if kind_of(record) is None:
                sketch = sketch_of(record)
                kept[key] = tuple(sketch)
                for block in map(hash, _blocks_of(sketch)):
                    if (first := firsts[block % 64].setdefault(block, key)) != key:
                        blocks.setdefault(block, [first]).append(key)
        yield share * 0.6

    @lru_cache(maxsize=2000)
    def traits(key: int) -> Traits:
        return traits_of(catalogue[key])

    links: Links = defaultdict(list)
    tried: set[Pair] = set()
    for done, members in enumerate(blocks.values()):
        share = 0.6 + 0.35 * done / len(blocks)
        if _left_to_isbns([kept[key][_STEMS] for key in members]):
            yield share
            continue
        sketches = {key: Sketch._make(kept[key]) for key in members}
        for count, pair in enumerate(_pairs(members, sketches)):
            likely = _is_likely(sketches[pair[0]], sketches[pair[1]]) and pair not in tried
            if likely:
                tried.add(pair)
                if reasons := evidence(traits(pair[0]), traits(pair[1])):
                    links[sum(map(WEIGHTS.__getitem__, reasons))].append((pair, reasons))
            if likely or not count % 500:
                yield share
    return (yield from _grouped(links, traits))


def _blocks_of(sketch: Sketch) -> Iterator[object]:
    yield from sketch.stems
    title, author, year = sketch[:3]
    if title:
        yield "title", title
        yield "start", title[:_EDGE], year
        yield "end", title[-_EDGE:], year
        if author:
            yield "author", author, year


def _left_to_isbns(stems: Sequence[tuple[str, ...]]) -> bool:
    """Records that all have ISBNs match only if they share one, and then they meet in that ISBN's own block."""
    return all(stems) and not any(all(stem in others for others in stems) for stem in stems[0])


def _pairs(keys: Sequence[int], sketches: dict[int, Sketch]) -> Iterator[Pair]:
    if len(keys) <= _SMALL_BLOCK:
        yield from combinations(keys, 2)
        return
    rows = [(*sketches[key], sketches[key].title[::-1], key) for key in keys]
    # By title and author; by year and title; by author, year and the title's end.
    for order in (itemgetter(0, 1, 2, 3, 4, 5), itemgetter(2, 0, 4, 3), itemgetter(1, 2, 7, 3)):
        ordered = [row[-1] for row in sorted(rows, key=order)]
        for step in range(1, _NEIGHBOURS + 1):
            for one, other in zip(ordered, ordered[step:], strict=False):
                yield (one, other) if one < other else (other, one)


def _is_likely(a: Sketch, b: Sketch) -> bool:
    """A quick test that spares reading most pairs in full."""
    if a.edition != b.edition and a.edition and b.edition:
        return False
    if a.stems and b.stems:
        return (a.stems == b.stems or not set(a.stems).isdisjoint(b.stems)) and _may_share_title(a, b)
    if a.year != b.year and a.year and b.year:
        return False
    most = 4 if len(a.title) > 9 else 3
    return slips(a.title, b.title, most) <= most or slips(a.whole, b.whole, 3) <= 3


def _may_share_title(a: Sketch, b: Sketch) -> bool:
    """An ISBN that a publisher gave to many books must not have them all read in full."""
    return (
        not (a.title and b.title)
        or a.whole.startswith(b.whole)
        or b.whole.startswith(a.whole)
        or min(slips(a.title, b.title), slips(a.whole, b.whole), slips(a.spelled, b.spelled)) <= 4
    )


class _Growing(NamedTuple):
    keys: list[int]
    witnesses: list[Traits]
    reasons: set[Message]


def _grouped(links: Links, traits: Callable[[int], Traits]) -> Job[list[Group]]:
    """The surest links come first, so a vague record joins its best match and cannot tie two editions together."""
    groups: dict[int, _Growing] = {}
    for weight in sorted(links, reverse=True):
        for pair, reasons in links[weight]:
            one, other = (groups.get(key) or _Growing([key], [traits(key)], set()) for key in pair)
            if len(one.keys) < len(other.keys):
                one, other = other, one
            if one is not other and (
                len(one.keys) == 1
                or not any(a != b and conflict(a, b) for a, b in product(one.witnesses, other.witnesses))
            ):
                one.keys.extend(other.keys)
                one.witnesses[:] = list(dict.fromkeys(one.witnesses + other.witnesses))[:_WITNESSES]
                one.reasons.update(reasons, other.reasons)
                groups.update(dict.fromkeys([one.keys[0], *other.keys], one))
            yield 0.97
    found = []
    for key in sorted(groups):
        if key == (group := groups[key]).keys[0]:
            told = group.reasons - {TITLE} if NEAR_TITLE in group.reasons else group.reasons
            found.append(Group(tuple(sorted(group.keys)), tuple(filter(told.__contains__, WEIGHTS))))
            yield 1.0
    return sorted(found, key=itemgetter(0))
