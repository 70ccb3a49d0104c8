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
from ugparse.nltk.labels import Labels, first_edge
from ugparse.nltk.timing import pythons_errors
from ugparse.parsing.edges import Edge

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
            self._streams[edge] = tee(self._distinct(edge), 1)[0]
        return copy(self._streams[edge])  # a copy reads from the start, and none finds an analysis twice

    def _distinct(self, edge: Edge) -> Iterator[_Analysis]:
        """Two productions that have become the same give one tree."""
        seen = set()
        for dotted, children in self._analyses(edge):
            key = (dotted, *map(id, children))
            if key not in seen:
                seen.add(key)
                is_finished = dotted is not None and dotted.is_complete()
                yield dotted, (self._tree_class(dotted.lhs().symbol(), children),) if is_finished else children

    def _analyses(self, edge: Edge) -> Iterator[_Analysis]:
        labels = self._labels
        for derivation in edge.derivations:
            number, dot = dotted_rule(derivation)
            word = (None, tuple(self._tokens[edge.start : edge.end][:1]))
            if number < 0:
                yield word
                continue
            if dot == 0:
                yield first_edge(labels.productions[number]), ()
                continue
            for active, before in [(None, ())] if derivation.left is None else self._of(derivation.left):
                for passive, (child,) in [word] if derivation.right is None else self._of(derivation.right):
                    self._work.tick()
                    found = child if passive is None else passive.lhs()
                    result = labels.open(number, found) if active is None else labels.advance(active, found)
                    if result is not None:
                        yield result, (*before, child)
