"""Z39.50's type-1 queries. A term is a value in a tree, so nothing typed can become an operator."""

from collections.abc import Iterable, Mapping, Sequence
from functools import reduce

from kunyedesk.lookup.ber import Fields
from kunyedesk.lookup.query import Clause
from kunyedesk.marc.formats import ENCODINGS, marc8
from kunyedesk.messages import Message, UserError

Tree = tuple[str, Fields]

_USE, _STRUCTURE, _WORD = 1, 4, 2
_USUAL = {"isbn": 7, "issn": 8, "title": 4, "author": 1003}
_FEWER = _USUAL | {"issn": 7, "author": 1}  # some servers have one index of numbers, and only personal names


def trees_for(clauses: Sequence[Clause], encoding: str) -> list[Tree]:
    """The same search, from its most exact form to the one that asks least of a server."""
    trees = [_tree(clauses, uses, encoding, as_words=each) for each in (True, False) for uses in (_USUAL, _FEWER)]
    return [tree for index, tree in enumerate(trees) if tree not in trees[:index]]


def plain_trees_for(clauses: Sequence[Clause], encoding: str) -> list[Tree]:
    """For a server that cannot combine terms: each form of a number by itself, or the words as one term."""
    if len({clause.field for clause in clauses}) > 1:
        return []
    terms = clauses[0].terms if len(clauses) == 1 else [" ".join(clause.terms[0] for clause in clauses)]
    return [_leaf({_USE: _USUAL[clauses[0].field]}, term, encoding) for term in terms]


def _tree(clauses: Sequence[Clause], uses: Mapping[str, int], encoding: str, *, as_words: bool) -> Tree:
    def either(clause: Clause) -> Tree:
        structure = {_STRUCTURE: _WORD} if as_words and clause.field in ("title", "author") else {}
        return _joined("or", (_leaf({_USE: uses[clause.field]} | structure, term, encoding) for term in clause.terms))

    return _joined("and", map(either, clauses))


def _joined(operator: str, trees: Iterable[Tree]) -> Tree:
    return reduce(lambda left, right: ("branch", {"left": left, "right": right, "operator": (operator, None)}), trees)


def _leaf(attributes: Mapping[int, int], term: str, encoding: str) -> Tree:
    try:
        data = marc8.encode(term) if encoding == "marc-8" else term.encode(encoding or "utf-8")
    except UnicodeEncodeError:
        raise UserError(
            Message("“{word}” cannot be written in its encoding, {encoding}.", word=term, encoding=ENCODINGS[encoding])
        ) from None
    listed = [{"type": kind, "value": value} for kind, value in attributes.items()]
    return "leaf", {"operand": {"attributes": listed, "term": data}}
