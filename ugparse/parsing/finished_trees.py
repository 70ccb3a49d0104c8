"""Keeping only the trees that meet the conditions on a finished tree (`derivations.py`), still packed and counted.

The part of the forest that a condition can affect is built again. There, an edge is split by the set of readings
that its trees can have, so trees that the conditions treat alike stay packed. Most forests have no such part.
"""

from __future__ import annotations

from ugparse.features.dag import Dag
from ugparse.features.description import Description, Disjunction, expand
from ugparse.grammar.rules import MOTHER, Entry
from ugparse.parsing.automaton import Move
from ugparse.parsing.derivations import Complete, Derived, Deriver, Partial
from ugparse.parsing.edges import Derivation, Edge
from ugparse.parsing.exposure import idle_disjunctions
from ugparse.parsing.forest import Forest
from ugparse.parsing.labels import Constituent
from ugparse.parsing.pending import Recheck, earliest
from ugparse.parsing.readings import Readings

Ways = dict[Derived, int]


class FinishedTrees:
    """The `forest` of the trees that meet the conditions, and the number of their `readings`.

    `failed` is a constraint that cost some reading its place. Raises `LimitError` past the budget for readings.
    If it may `skip_idle` disjunctions and finds some, `readings` is None; `splits_trees` then says whether a tree
    has lost some readings and kept others, so that those of `forest` would be too many.
    """

    def __init__(
        self, forest: Forest, exposed: set[Edge], deriver: Deriver, readings: Readings, skip_idle: bool
    ) -> None:
        self._deriver = deriver
        self._counter = readings
        self._work = readings.dags.work
        self._steps_left = self._work.limits.max_reading_steps
        self._parts: dict[Edge, dict[frozenset[Derived], Edge]] = {}  # what each edge is split into
        self._readings: dict[Edge | None, list[Derived | None]] = {None: [None]}  # those of each part
        self._ways: dict[Edge, Ways] = {}
        self._idle: set[Disjunction] = set()
        self._rebuild(forest, exposed, skip_idle and not forest.cycle)
        parts = [part for root in forest.roots for part in self._parts.get(root, {}).values()]
        failures = {
            each: deriver.failure(each) for part in parts for each in self._readings[part] if isinstance(each, Complete)
        }
        self.failed: Recheck | None = earliest(list(failures.values()))
        passing = {each for each, failure in failures.items() if failure is None}
        self.forest = Forest([part for part in parts if not passing.isdisjoint(self._readings[part])])
        self.forest.left_out = forest.cycle
        self.splits_trees = any(not passing.issuperset(self._readings[root]) for root in self.forest.roots)
        self.readings: int | None = None
        if not self._idle:
            self._count(self.forest)
            self.readings = sum([self._ways[root].get(each, 0) for root in self.forest.roots for each in passing])

    def _rebuild(self, forest: Forest, exposed: set[Edge], skip_idle: bool) -> None:
        """Like a chart parser with an agenda, but it tries only the derivations that the forest has."""
        uses, unaffected, leaves = _affected_part(forest, exposed)
        agenda: list[tuple[Edge, Edge]] = []
        combiner = self._counter.combiner
        given = {edge: combiner.description_of(edge.label) for edge in unaffected}
        if skip_idle:
            sources = {derivation.source for each in uses.values() for _, derivation in each}
            sources.update([derivation.source for _, derivation in leaves])
            words = [each.description.under((MOTHER,)) for each in sources if isinstance(each, Entry)]
            moves = {each for each in sources if isinstance(each, Move)}
            self._idle = idle_disjunctions(moves, [*given.values(), *words], combiner.grammar.category_feature)
        if self._idle:
            self._deriver = self._deriver.skipping(self._idle)
            alternatives = {edge: self._without_idle(description) for edge, description in given.items()}
        else:
            alternatives = self._counter.alternatives(forest, unaffected)
        for edge, ways in alternatives.items():
            self._ways[edge] = self._weighted(edge, ways)
            self._readings[edge] = list(self._ways[edge])
            agenda.append((edge, edge))
        for edge, derivation in leaves:
            self._derive(edge, Derivation(derivation.source, None, None), agenda)
        done: dict[Edge | None, list[Edge | None]] = {None: [None]}
        for edge, part in agenda:
            done.setdefault(edge, []).append(part)
            for above, derivation in uses.get(edge, ()):
                for left in [part] if derivation.left is edge else done.get(derivation.left, ()):
                    for right in [part] if derivation.right is edge else done.get(derivation.right, ()):
                        self._derive(above, Derivation(derivation.source, left, right), agenda)

    def _derive(self, edge: Edge, derivation: Derivation, agenda: list[tuple[Edge, Edge]]) -> None:
        """Add `derivation` to the part of `edge` that has just its readings."""
        readings = frozenset(self._outcomes(edge, derivation, weigh=False))
        if not readings:
            return
        parts = self._parts.setdefault(edge, {})
        if readings in parts:
            parts[readings].derivations.append(derivation)
        else:
            part = parts[readings] = Edge(edge.label, edge.start, edge.end, edge.serial, derivation)
            self._readings[part] = list(readings)
            agenda.append((edge, part))

    def _count(self, forest: Forest) -> None:
        self._steps_left = self._work.limits.max_reading_steps
        for edge in forest.edges:
            if edge in self._readings and edge not in self._ways:
                found = self._ways[edge] = {}
                for derivation in edge.derivations:
                    for each, ways in self._outcomes(edge, derivation, weigh=True).items():
                        found[each] = found.get(each, 0) + ways

    def _outcomes(self, edge: Edge, derivation: Derivation, weigh: bool) -> Ways:
        """The readings that `derivation` gives an edge like `edge`; if `weigh`, with the number of ways to each."""
        move, left, right = derivation.source, derivation.left, derivation.right
        if isinstance(move, Entry) and self._idle:
            return self._weighted(edge, self._without_idle(move.description.under((MOTHER,))))
        if isinstance(move, Entry):
            return self._weighted(edge, self._counter.word_alternatives(move))
        self._steps_left -= len(self._readings[left]) * len(self._readings[right])
        if self._steps_left < 0:
            raise self._work.limits.exceeded("max_reading_steps")
        self._work.tick()
        has_words = [each is not None and each.start != each.end for each in (left, right)]
        found: Ways = {}
        for before in self._readings[left]:
            for daughter in self._readings[right]:
                assert not isinstance(before, Complete) and not isinstance(daughter, Partial)
                ways = self._weight(left, before) * self._weight(right, daughter) if weigh else 1
                for each, _ in self._deriver.advance(before, move, daughter, *has_words):
                    if isinstance(each, Partial) or each.category == _category(edge):
                        found[each] = found.get(each, 0) + ways
        return found

    def _without_idle(self, description: Description) -> dict[Dag, int]:
        choices = tuple([each for each in description.disjunctions if each not in self._idle])
        return dict.fromkeys(expand(self._counter.dags, Description(description.definite, choices)), 1)

    def _weight(self, edge: Edge | None, reading: Derived | None) -> int:
        return 1 if edge is None or reading is None else self._ways[edge][reading]

    def _weighted(self, edge: Edge, alternatives: dict[Dag, int]) -> Ways:
        return {Complete(_category(edge), dag): ways for dag, ways in alternatives.items()}


def _category(edge: Edge) -> str:
    assert isinstance(edge.label, Constituent)
    return edge.label.category


_Use = tuple[Edge, Derivation]


def _affected_part(forest: Forest, exposed: set[Edge]) -> tuple[dict[Edge, list[_Use]], list[Edge], list[_Use]]:
    """What has to be built again: all above an exposed edge, or the whole of a forest with a cycle.

    Returns where each edge is used in it, the constituents that it takes as they are, and its derivations that
    have no daughters.
    """
    affected = set(exposed)
    for edge in forest.edges:
        if any(each.left in affected or each.right in affected for each in edge.derivations):
            affected.add(edge)
    uses: dict[Edge, list[_Use]] = {}
    unaffected, leaves, pending = [], [], list(forest.roots)
    for edge in pending:
        if isinstance(edge.label, Constituent) and edge not in affected and not forest.cycle and edge in uses:
            unaffected.append(edge)
            continue
        for derivation in edge.derivations:
            if derivation.right is None:
                leaves.append((edge, derivation))
            for part in (derivation.left, derivation.right):
                if part is not None:
                    pending += [part] * (part not in uses)
                    uses.setdefault(part, []).append((edge, derivation))
    return uses, unaffected, leaves
