"""NLTK's bottom-up left-corner strategy, kept to the edges that our forest shows to be part of a parse.

NLTK's agenda is a stack, and an edge that leads nowhere only makes others like it. So the edges that are left come
in the same order as before, and so do the trees.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from nltk.parse.chart import AbstractChartRule, LeafInitRule

from ugparse.grammar.rules import Entry
from ugparse.nltk.labels import Labels, first_edge, placed
from ugparse.parsing.edges import Derivation, Edge


def dotted_rule(derivation: Derivation) -> tuple[int, int]:
    """The number of a derivation's production, -1 for a word among daughters; and how many daughters it has found."""
    source = derivation.source
    if isinstance(source, Entry):
        return source.place.line - 1, 1
    return source.rule.place.line - 1, max(source.position + 1, 0)


def guided_strategy(roots: list[Edge], labels: Labels) -> list[Any]:
    """The chart rules for the one sentence whose forest has these `roots`."""
    empty: list[tuple[Any, int]] = []
    opened: dict[tuple[int, int], list[int]] = {}
    continued: set[tuple[Any, ...]] = set()
    for number, dot, start, end in sorted(_useful_edges(roots)):
        production = labels.productions[number]
        if dot == 0:
            empty.append((first_edge(production), start))
        elif dot == 1:
            opened.setdefault((start, end), []).append(number)
        else:
            continued.add((production.lhs(), production.rhs(), dot, start, end))
    return [LeafInitRule(), _EmptyRule(empty), _BottomUpRule(opened, labels), _FundamentalRule(continued, labels)]


def _useful_edges(roots: list[Edge]) -> set[tuple[int, int, int, int]]:
    """Each production, dot, start and end. This goes top-down, as our edges over no words have no place."""
    found = set()
    pending = [(derivation.right, 0) for root in roots for derivation in root.derivations]
    seen = set(pending)
    while pending:
        edge, start = pending.pop()
        assert edge is not None
        end = start + edge.end - edge.start
        for derivation in edge.derivations:
            number, dot = dotted_rule(derivation)
            if number >= 0:
                found.add((number, dot, start, end))
            left, right = derivation.left, derivation.right
            for part in (left, start), (right, start if left is None else start + left.end - left.start):
                if part[0] is not None and part not in seen:
                    seen.add(part)
                    pending.append(part)
    return found


class _EmptyRule(AbstractChartRule):  # type: ignore[misc]
    NUM_EDGES = 0

    def __init__(self, edges: list[tuple[Any, int]]) -> None:
        self._edges = edges

    def apply(self, chart: Any, grammar: Any) -> Iterator[Any]:
        edges = [placed(edge, vertex, vertex) for edge, vertex in self._edges]
        return (edge for edge in edges if chart.insert(edge, ()))


class _BottomUpRule(AbstractChartRule):  # type: ignore[misc]
    """From [B -> z .], make [A -> B . y]."""

    NUM_EDGES = 1

    def __init__(self, opened: dict[tuple[int, int], list[int]], labels: Labels) -> None:
        self._opened = opened
        self._labels = labels
        self._done: set[Any] = set()

    def apply(self, chart: Any, grammar: Any, edge: Any) -> Iterator[Any]:
        if edge.is_incomplete() or edge in self._done:  # an edge comes back with each new derivation
            return
        self._done.add(edge)
        for number in self._opened.get(edge.span(), ()):
            result = self._labels.open(number, edge.lhs())
            if result is not None and chart.insert(new := placed(result, *edge.span()), (edge,)):
                yield new


class _FundamentalRule(AbstractChartRule):  # type: ignore[misc]
    """From [A -> x . B y] and [B -> z .], make [A -> x B . y]."""

    NUM_EDGES = 1

    def __init__(self, continued: set[tuple[Any, ...]], labels: Labels) -> None:
        self._continued = continued
        self._labels = labels
        self._done: dict[tuple[Any, Any], int] = {}  # how many derivations the active edge had when they last met

    def apply(self, chart: Any, grammar: Any, edge: Any) -> Iterator[Any]:
        if edge.is_complete():
            pairs = ((each, edge) for each in chart.select(end=edge.start(), is_complete=False, nextsym=edge.lhs()))
        else:
            pairs = ((edge, each) for each in chart.select(start=edge.end(), is_complete=True, lhs=edge.nextsym()))
        for active, passive in pairs:
            derivations = len(chart.child_pointer_lists(active))
            if self._done.get((active, passive)) == derivations:
                continue
            self._done[active, passive] = derivations
            span = active.start(), passive.end()
            if (active.lhs(), active.rhs(), active.dot() + 1, *span) in self._continued:
                result = self._labels.advance(active, passive.lhs())
                if result is not None and chart.insert_with_backpointer(new := placed(result, *span), active, passive):
                    yield new
