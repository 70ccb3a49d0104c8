"""A chart in which each edge costs the fewest faults that it can be derived with.

Like the parser's, it is filled from the last word to the first. The edges that start at one vertex are
taken cheapest first, so an edge has its final cost when it is used, and dearer ways to it are dropped.

It stays apart from `parsing/chart.py`, whose speed comes from having no costs: there an edge is final when it is
first made, and the filters drop just the edges that are wanted here. Repairs do use that chart.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ugparse.grammar.rules import ANY, Entry
from ugparse.parsing.automaton import Move, State
from ugparse.workbench.explain.budget import Budget
from ugparse.workbench.explain.cheapest_trees import Site, site_of
from ugparse.workbench.explain.lattice import Lexical
from ugparse.workbench.explain.robust_combiner import NOTHING, Outcome, RobustCombiner, RobustLabel, RobustNeed


class Way(NamedTuple):
    """One way to get an edge: an entry, or a move that extends the active edge `left` by `right`."""

    source: Move | Entry
    left: RobustEdge | None
    right: RobustEdge | None
    outcome: Outcome


class RobustEdge:
    """An edge with its `cost`, and the `ways` to derive it at that cost."""

    __slots__ = ("label", "start", "end", "cost", "serial", "ways")

    def __init__(self, start: int, end: int, cost: int, serial: int, way: Way) -> None:
        self.label = way.outcome.label
        self.start = start
        self.end = end
        self.cost = cost
        self.serial = serial
        self.ways = [way]


class RobustChart:
    """The edges that cost at most `allowance`, and the `roots` among them.

    With `sites`, only those moves are made, and only for edges that can be completed.
    """

    def __init__(
        self,
        combiner: RobustCombiner,
        lexical: Lexical,
        budget: Budget,
        allowance: int = 0,
        sites: set[Site] | None = None,
    ) -> None:
        self.combiner = combiner
        self.budget = budget
        self.allowance = allowance
        self.sites = sites
        self.edges: list[RobustEdge] = []
        self._passives: list[dict[str, list[RobustEdge]]] = [{} for _ in range(len(lexical) + 1)]
        self._costs_to_finish: dict[tuple[State, int], int] = {}
        self._serial = 0
        for start in range(len(lexical), -1, -1):
            self._fill(start, lexical[start] if start < len(lexical) else [])
        self._begin()
        need = combiner.sentence_need
        for passive in self._passives[0].get(need.move.category, []):
            if passive.end == len(lexical):
                self._combine(need, None, passive, 0)
        self.roots = list(self._packed.values())

    def useful_sites(self) -> set[Site]:
        """The moves that are part of some analysis of the whole sentence."""
        sites = set()
        seen = set(self.roots)
        pending = list(self.roots)
        while pending:
            edge = pending.pop()
            for way in edge.ways:
                if isinstance(way.source, Move):
                    sites.add(site_of(way.source, edge.start, edge.end))
                for part in (way.left, way.right):
                    if part is not None and part not in seen:
                        seen.add(part)
                        pending.append(part)
        return sites

    def _begin(self) -> None:
        self._packed: dict[tuple[RobustLabel, int], RobustEdge] = {}
        self._agenda: list[list[RobustEdge]] = [[] for _ in range(self.allowance + 1)]

    def _fill(self, start: int, entries: list[tuple[Entry, int]]) -> None:
        self._begin()
        for entry, end in entries:
            for label in self.combiner.word(entry):
                self._add(start, end, 0, Way(entry, None, None, Outcome(label)))
        for need in self.combiner.daughterless:
            self._combine(need, None, None, start)
        waiting: dict[str, list[tuple[RobustNeed, RobustEdge]]] = {}  # the needs of active edges over no words
        for edge in self._cheapest_first():
            for need in edge.label.needs:
                if edge.end == start:
                    waiting.setdefault(need.move.category, []).append((need, edge))
                self._extend(need, edge)
            if edge.label.category:
                for category in dict.fromkeys([edge.label.category, ANY]):
                    self._passives[start].setdefault(category, []).append(edge)
                    for need, active in waiting.get(category, []):
                        self._combine(need, active, edge, start)
                for need in self._opened_by(edge):
                    self._combine(need, None, edge, start)

    def _cheapest_first(self) -> Iterator[RobustEdge]:
        for edges in self._agenda:
            for edge in edges:  # the list grows meanwhile
                if self._packed[edge.label, edge.end] is edge:
                    self.budget.check()
                    self.edges.append(edge)
                    yield edge

    def _opened_by(self, passive: RobustEdge) -> list[RobustNeed]:
        label, spare = passive.label, self.allowance - passive.cost
        needs = self.combiner.first_needs(label.category)
        if not spare:
            return [need for need in needs if not need.excludes & label.has]
        return needs

    def _extend(self, need: RobustNeed, active: RobustEdge) -> None:
        spare = self.allowance - active.cost
        excludes = need.excludes
        for passive in self._passives[active.end].get(need.move.category, []):
            if passive.cost > spare:
                break
            if passive.cost < spare or not excludes & passive.label.has:
                self._combine(need, active, passive, active.start)

    def _combine(self, need: RobustNeed, active: RobustEdge | None, passive: RobustEdge | None, start: int) -> None:
        label, end, cost = (NOTHING, start, 0) if passive is None else (passive.label, passive.end, passive.cost)
        cost += 0 if active is None else active.cost
        least = self.combiner.least_faults(need.excludes & label.has)
        spare = self.allowance - cost
        if least > spare:
            return
        if self.sites is not None and need is not self.combiner.sentence_need:
            if site_of(need.move, start, end) not in self.sites:
                return
            if end > start:
                spare -= self._cost_to_finish(need.move.target, end)
        if least <= spare:
            for outcome in self.combiner.combine(need, label, spare, self.budget):
                if outcome.cost <= spare:
                    self._add(start, end, cost + outcome.cost, Way(need.move, active, passive, outcome))

    def _add(self, start: int, end: int, cost: int, way: Way) -> None:
        key = (way.outcome.label, end)
        edge = self._packed.get(key)
        if edge is None or cost < edge.cost:
            self._serial += 1
            edge = self._packed[key] = RobustEdge(start, end, cost, self._serial, way)
            self._agenda[cost].append(edge)
        elif cost == edge.cost:
            edge.ways.append(way)

    def _cost_to_finish(self, state: State | None, position: int) -> int:
        """A lower bound, without unification, on the cost of finding the rest of a rule from `position` on."""
        if state is None:
            return 0
        best = self._costs_to_finish.get((state, position))
        if best is None:
            best = self.allowance + 1
            for move in state.moves():
                excludes = self.combiner.rule_excludes(move)
                for passive in self._passives[position].get(move.category, []):
                    if passive.cost >= best:
                        break
                    cost = passive.cost + self.combiner.least_faults(excludes & passive.label.has)
                    if cost < best:
                        best = min(best, cost + self._cost_to_finish(move.target, passive.end))
            self._costs_to_finish[state, position] = best
        return best
