"""Viterbi parsing: the probability of the best analysis of every span, under a PCFG.

This is CKY over a prefix tree of the rules' right sides, so rules that start alike share their work. It stands beside
`chart.py` because it keeps one number for each edge and no derivations, of which a treebank grammar has many millions.
`best_first.py` reads the trees off the table.

A *symbol* is a number that stands for a category or for a prefix. A *cost* is a negated logarithm of a probability,
as an integer above 0: sums are then exact, and going round a cycle always costs something.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, Final, NamedTuple

from ugparse.features.work import Work

NO_DAUGHTERS_YET: Final = 0  # the empty prefix
_UNITS: Final = float(1 << 42)
_COST_OF_ZERO: Final = 10_000 << 42  # more than that of the smallest float


def cost_of(probability: float) -> int:
    return max(round(-math.log(probability) * _UNITS), 1) if probability > 0 else _COST_OF_ZERO


class Production(NamedTuple):
    """A rule or, with no daughters, an entry. `source` is whatever the caller wants to find in the trees."""

    mother: Hashable
    daughters: Sequence[Hashable]
    probability: float
    source: Any


class PrefixTree:
    """A PCFG's rules. `S -> NP VP` and `S -> NP VP PP` make the prefixes `NP`, `NP VP` and `NP VP PP`."""

    def __init__(self, productions: Iterable[Production], start: Hashable) -> None:
        self.categories: dict[Hashable, int] = {}
        self.longer: list[dict[int, int]] = [{}]  # by prefix: a category, and the prefix that ends with it
        self.shorter: dict[int, tuple[int, int]] = {}  # the same, the other way round
        self.rules: dict[int, list[tuple[int, int, Production]]] = {}  # by mother: right side, cost, production
        self.mothers: list[list[tuple[int, int]]] = [[]]  # by prefix: what it is the right side of, at what cost
        self._category(start)  # it may be in no rule, if words have it
        for production in productions:
            prefix = NO_DAUGHTERS_YET
            for daughter in production.daughters:
                prefix = self._extend(prefix, self._category(daughter))
            mother, cost = self._category(production.mother), cost_of(production.probability)
            self.rules.setdefault(mother, []).append((prefix, cost, production))
            self.mothers[prefix].append((mother, cost))
        self.empty = self._costs_over_no_words()
        # By symbol: what it can become without taking another word, and at what cost.
        self.unary = [list(each) for each in self.mothers]
        for prefix, (before, last) in self.shorter.items():
            if before in self.empty:
                self.unary[last].append((prefix, self.empty[before]))
            if last in self.empty:
                self.unary[before].append((prefix, self.empty[last]))

    def _category(self, name: Hashable) -> int:
        symbol = self.categories.get(name)
        if symbol is None:
            symbol = self.categories[name] = self._new_symbol()
        return symbol

    def cycle_through(self, name: Hashable) -> list[Production]:
        """The rules by which a category can become itself over the same words; none if it cannot."""
        category = self.categories[name]
        paths: dict[int, list[Production]] = {category: []}
        reached = [category]
        for symbol in reached:  # breadth first: the list grows meanwhile
            for result, _ in self.unary[symbol]:
                path = paths[symbol] + [each for prefix, _, each in self.rules.get(result, []) if prefix == symbol][:1]
                if result == category:
                    return path
                if result not in paths:
                    paths[result] = path
                    reached.append(result)
        return []

    def _new_symbol(self) -> int:
        self.longer.append({})
        self.mothers.append([])
        return len(self.longer) - 1

    def _extend(self, prefix: int, category: int) -> int:
        if category not in self.longer[prefix]:
            extended = self.longer[prefix][category] = self._new_symbol()
            self.shorter[extended] = (prefix, category)
        return self.longer[prefix][category]

    def _costs_over_no_words(self) -> dict[int, int]:
        costs = {NO_DAUGHTERS_YET: 0}
        while True:
            before = dict(costs)
            for symbol, cost in before.items():
                extensions = [(prefix, before[last]) for last, prefix in self.longer[symbol].items() if last in before]
                for result, more in self.mothers[symbol] + extensions:
                    costs[result] = min(cost + more, costs.get(result, cost + more))
            if costs == before:
                return costs


class ViterbiTable:
    """The least cost of each symbol over each span. `words[i]` lists the entries that start at i, with their ends."""

    def __init__(self, grammar: PrefixTree, words: list[list[tuple[Production, int]]], work: Work) -> None:
        self.grammar = grammar
        self.words = words
        self.length = len(words)
        self._work = work
        vertices = range(self.length + 1)
        self._cells: list[list[dict[int, int]]] = [[] for _ in vertices]
        # By vertex: the categories that start there, each with its ends and costs; and what a prefix can become there.
        self._constituents: list[dict[int, list[tuple[int, int]]]] = [{} for _ in vertices]
        self._continuations: list[dict[int, list[tuple[int, list[tuple[int, int]]]]]] = [{} for _ in vertices]
        # From the last word to the first, as in `chart.py`: all that can follow a prefix is then already known.
        for start in range(self.length - 1, -1, -1):
            self._fill(start)
        self._constituents, self._continuations = [], []

    def cost(self, symbol: int, start: int, end: int) -> int | None:
        return (self.grammar.empty if start == end else self._cells[start][end]).get(symbol)

    def _fill(self, start: int) -> None:
        grammar = self.grammar
        cells = self._cells[start] = [{} for _ in range(self.length + 1)]
        for entry, end in self.words[start]:
            category, cost = grammar.categories.get(entry.mother), cost_of(entry.probability)
            if category is not None:
                cells[end][category] = min(cost, cells[end].get(category, cost))
        for middle in range(start + 1, self.length + 1):
            self._work.tick()
            self._close(cells[middle])
            for symbol, cost in cells[middle].items():
                if symbol not in grammar.shorter:
                    self._constituents[start].setdefault(symbol, []).append((middle, cost))
                elif grammar.longer[symbol]:
                    # The fundamental rule, keeping only the cheapest way to each result.
                    for prefix, daughters in self._continue(symbol, middle):
                        for end, more in daughters:
                            cell = cells[end]
                            total = cost + more
                            if prefix not in cell or total < cell[prefix]:
                                cell[prefix] = total

    def _close(self, cell: dict[int, int]) -> None:
        """Add all that the symbols of `cell` become over the same words: Dijkstra's algorithm, so cycles end."""
        unary = self.grammar.unary
        improved: list[tuple[int, int]] = []
        pending = list(cell)
        while pending or improved:
            if pending:
                symbol = pending.pop()
                cost = cell[symbol]
            else:
                cost, symbol = heapq.heappop(improved)
                if cost > cell[symbol]:
                    continue
            for result, more in unary[symbol]:
                total = cost + more
                if result not in cell or total < cell[result]:
                    cell[result] = total
                    if unary[result]:
                        heapq.heappush(improved, (total, result))

    def _continue(self, prefix: int, vertex: int) -> list[tuple[int, list[tuple[int, int]]]]:
        """The longer prefixes that can still finish, each with the ends and costs of its daughter at `vertex`."""
        found = self._continuations[vertex].get(prefix)
        if found is None:
            found = self._continuations[vertex][prefix] = []
            constituents = self._constituents[vertex]
            for category, longer in self.grammar.longer[prefix].items():
                daughters = constituents.get(category)
                if daughters and not self.grammar.unary[longer]:
                    daughters = [each for each in daughters if self._continue(longer, each[0])]
                if daughters:
                    found.append((longer, daughters))
        return found
