"""For each word of a parsed lattice, the cheapest tree that has it: Viterbi's inside and outside passes."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from ugparse.grammar.rules import Entry, Rule
from ugparse.parsing.automaton import Move
from ugparse.parsing.edges import Derivation, Edge
from ugparse.parsing.forest import Forest

# A rule, the position in it of the daughter just found, whether that was the last, and the words covered so far.
Site = tuple[Rule, int, bool, int, int]


def site_of(move: Move, start: int, end: int) -> Site:
    return move.rule, move.position, move.target is None, start, end


class Outline(NamedTuple):
    """One tree without its features: its `entries` from left to right, and the `sites` of its rules."""

    entries: list[Entry]
    sites: set[Site]


class CheapestTrees:
    """A tree costs the sum of `price` over its rules and entries."""

    def __init__(self, forest: Forest, price: Callable[[Rule | Entry], float], check: Callable[[], None]) -> None:
        self._forest = forest
        self._price = cache(price)
        self._inside: dict[Edge | None, float] = {None: 0.0}
        self._best: dict[Edge, Derivation] = {}
        for edge in forest.edges:  # bottom-up
            check()
            self._best[edge] = min(forest.derivations(edge), key=self._cost)
            self._inside[edge] = self._cost(self._best[edge])
        self._outside = dict.fromkeys(forest.roots, 0.0)
        self._above: dict[Edge, tuple[Edge, Derivation]] = {}
        for edge in reversed(forest.edges):
            check()
            for derivation in forest.derivations(edge):
                whole = self._outside[edge] + self._cost(derivation)
                for part in (derivation.left, derivation.right):
                    if part is not None and whole - self._inside[part] < self._outside.get(part, float("inf")):
                        self._outside[part] = whole - self._inside[part]
                        self._above[part] = edge, derivation

    def words(self) -> Iterator[tuple[float, Edge, Entry]]:
        """Each use of an entry, with the cost of its cheapest tree."""
        for edge in self._forest.edges:
            for derivation in self._forest.derivations(edge):
                if isinstance(derivation.source, Entry):
                    yield self._outside[edge] + self._cost(derivation), edge, derivation.source

    def outline(self, word: Edge, entry: Entry) -> Outline:
        """That tree. Its sites count words, not the lattice's vertices."""
        chosen, root = {word: Derivation(entry, None, None)}, word
        while root in self._above:
            root, chosen[root] = self._above[root]
        outline = Outline([], set())

        def walk(edge: Edge, start: int) -> int:
            derivation = chosen.get(edge) or self._best[edge]
            if isinstance(derivation.source, Entry):
                outline.entries.append(derivation.source)
                return start + derivation.source.word.count(" ") + 1
            end = start
            for part in (derivation.left, derivation.right):
                end = end if part is None else walk(part, end)
            outline.sites.add(site_of(derivation.source, start, end))
            return end

        walk(root, 0)
        return outline

    def _cost(self, derivation: Derivation) -> float:
        source = derivation.source
        if isinstance(source, Entry):
            return self._price(source)
        own = self._price(source.rule) if source.target is None else 0.0
        return own + self._inside[derivation.left] + self._inside[derivation.right]
