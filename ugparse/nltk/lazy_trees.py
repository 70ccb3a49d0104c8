"""NLTK's trees straight from our forest, each built only when it is asked for: for sentences that have very many."""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy
from functools import cache
from itertools import chain, tee
from typing import Any

from nltk.featstruct import FeatStruct

from ugparse.features.work import Work
from ugparse.limits import Limits
from ugparse.nltk.guidance import dotted_rule
from ugparse.nltk.labels import Labels, category_of, first_edge
from ugparse.nltk.timing import pythons_errors
from ugparse.parsing.edges import Derivation, Edge

# NLTK's edge, or None for a word; and what is under it: the children so far, or alone the finished tree or the word.
_Analysis = tuple[Any, tuple[Any, ...]]


class LazyTrees:
    """The trees of a forest without cycles. Subtrees are built once and shared, as in NLTK."""

    def __init__(self, tokens: list[Any], labels: Labels, tree_class: Any, limits: Limits) -> None:
        self._tokens = tokens
        self._labels = labels
        self._tree_class = tree_class
        self._work = Work(limits)
        self._streams: dict[Edge, Iterator[_Analysis]] = {}

    def trees(self, roots: list[Edge], start: Any) -> Iterator[Any]:
        """The time limit is for each tree: NLTK may reject any number that are in the forest."""
        is_start = cache(lambda label: not isinstance(start, FeatStruct) or start.unify(label) is not None)
        sentences = [derivation.right for root in roots for derivation in root.derivations if derivation.right]
        self._work.start_clock()
        with pythons_errors(self._work.limits):
            for edge, (tree,) in chain.from_iterable(map(self._of, sentences)):
                if is_start(edge.lhs()):
                    yield tree
                    self._work.start_clock()

    def _of(self, edge: Edge) -> Iterator[_Analysis]:
        if edge not in self._streams:
            self._streams[edge] = tee(self._finished(edge), 1)[0]
        return copy(self._streams[edge])  # a copy reads from the start, and none finds an analysis twice

    def _finished(self, edge: Edge) -> Iterator[_Analysis]:
        """The analyses of `edge`, each made into a tree if its rule is complete."""
        numbers = [dotted_rule(derivation)[0] for derivation in edge.derivations]
        if numbers[0] < 0:
            yield None, (self._tokens[edge.start],)
            return
        analyses: Iterator[_Analysis]
        analyses = chain.from_iterable(self._analyses(edge, derivation) for derivation in edge.derivations)
        right_sides = {tuple(map(category_of, self._labels.productions[number].rhs())) for number in numbers}
        if len(right_sides) < len(set(numbers)):
            analyses = _distinct(analyses)
        for dotted, children in analyses:
            yield dotted, (self._tree_class(dotted.lhs().symbol(), children),) if dotted.is_complete() else children

    def _analyses(self, edge: Edge, derivation: Derivation) -> Iterator[_Analysis]:
        labels = self._labels
        number, dot = dotted_rule(derivation)
        if dot == 0:
            yield first_edge(labels.productions[number]), ()
            return
        results: dict[tuple[int, int], Any] = {}  # by identity, as the streams keep their edges alive
        for active, before in [(None, ())] if derivation.left is None else self._of(derivation.left):
            daughters = self._of(derivation.right) if derivation.right else [(None, (self._tokens[edge.start],))]
            for passive, (child,) in daughters:
                self._work.tick()
                key = id(active), id(passive)
                if key not in results:
                    found = child if passive is None else passive.lhs()
                    results[key] = labels.open(number, found) if active is None else labels.advance(active, found)
                if results[key] is not None:
                    yield results[key], (*before, child)


def _distinct(analyses: Iterator[_Analysis]) -> Iterator[_Analysis]:
    """Two productions that have become the same give one tree."""
    seen = set()
    for dotted, children in analyses:
        key = (dotted, *map(id, children))
        if key not in seen:
            seen.add(key)
            yield dotted, children
