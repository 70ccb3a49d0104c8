"""Counting readings: trees with one alternative chosen in every disjunction.

One pass over the forest finds, for each edge, every plain dag that it can have and in how many ways. It
uses no backend, so the count is the same under all of them.
"""

from __future__ import annotations

from ugparse.features.cases import independent_groups
from ugparse.features.dag import EMPTY, Dag
from ugparse.features.description import Description, expand, solutions
from ugparse.grammar.rules import MOTHER, Entry
from ugparse.grammar.steps import finish
from ugparse.parsing.automaton import Move
from ugparse.parsing.combiner import Constituent
from ugparse.parsing.edges import Derivation, Edge
from ugparse.parsing.forest import Forest
from ugparse.parsing.transitions import Transitions

Ways = dict[Dag, int]


def count_readings(forest: Forest, transitions: Transitions) -> int:
    """The number of readings in an acyclic forest. Raises `LimitError` past the budget."""
    return _Readings(forest, transitions).total()


def _has_choice(derivation: Derivation) -> bool:
    source = derivation.source
    description = source.description if isinstance(source, Entry) else source.effect().due
    return description is not None and bool(description.disjunctions)


class _Readings:
    def __init__(self, forest: Forest, transitions: Transitions) -> None:
        self.forest = forest
        self.transitions = transitions
        self.dags = transitions.dags
        self.steps_left = self.dags.work.limits.max_reading_steps
        self.ways: dict[Edge, Ways] = {}  # only for the edges with a disjunction somewhere below
        self.results: dict[tuple[Move, Dag, Dag], Ways] = {}

    def total(self) -> int:
        for edge in self.forest.edges:
            for derivation in edge.derivations:
                if derivation.left in self.ways or derivation.right in self.ways or _has_choice(derivation):
                    self.ways[edge] = self._expand(edge)
                    break
        return sum([sum(self._ways(root).values()) for root in self.forest.roots])

    def _ways(self, edge: Edge) -> Ways:
        found = self.ways.get(edge)
        if found is not None:
            return found
        assert isinstance(edge.label.structure, Dag)
        return {edge.label.structure: self.forest.counts[edge]}

    def _spend(self, steps: int) -> None:
        self.steps_left -= steps
        if self.steps_left < 0:
            raise self.dags.work.limits.exceeded("max_reading_steps")

    def _expand(self, edge: Edge) -> Ways:
        found: Ways = {}
        label = edge.label
        for derivation in edge.derivations:
            move = derivation.source
            if isinstance(move, Entry):
                for dag in self._alternatives(move.description.under((MOTHER,))):
                    found[dag] = found.get(dag, 0) + 1
                continue
            lefts = {move.source.automaton.base or EMPTY: 1} if derivation.left is None else self._ways(derivation.left)
            rights = {EMPTY: 1} if derivation.right is None else self._ways(derivation.right)
            self._spend(len(lefts) * len(rights))
            for left, left_ways in lefts.items():
                for right, right_ways in rights.items():
                    for dag, ways in self._advance(left, move, right).items():
                        if (
                            not isinstance(label, Constituent)
                            or self.transitions.category_of(dag, move) == label.category
                        ):
                            found[dag] = found.get(dag, 0) + ways * left_ways * right_ways
        return found

    def _alternatives(self, description: Description) -> list[Dag]:
        """An entry's distinct alternatives. Their number is estimated first, to give up at once if need be."""
        estimate = 1
        for group in independent_groups(description):
            estimate *= len(expand(self.dags, Description(description.definite, group)))
        self._spend(estimate)
        self.dags.work.check_alternatives(estimate)
        return expand(self.dags, description)

    def _advance(self, active: Dag, move: Move, passive: Dag) -> Ways:
        found = self.results.get((move, active, passive))
        if found is not None:
            return found
        found = self.results[move, active, passive] = {}
        effect = move.effect()
        assert effect.due is not None, "the move has succeeded"
        space = self.dags.workspace()
        root = self.transitions.join(space, active, move.slot, passive, effect.due.definite)
        if root is not None:
            for _ in solutions(space, root, effect.due.disjunctions):
                self._spend(1)
                dag = finish(space, root, effect.steps, effect.keep)
                if dag is not None:
                    found[dag] = found.get(dag, 0) + 1
        return found
