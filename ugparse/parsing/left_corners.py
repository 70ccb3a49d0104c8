"""The rules of which a constituent can be the left corner: the first daughter, or the first after some empty ones."""

from __future__ import annotations

from collections.abc import Iterable

from ugparse.grammar.rules import ANY, END, START
from ugparse.parsing.automaton import Move
from ugparse.parsing.combiner import Combiner
from ugparse.parsing.edges import Derivation, Edge
from ugparse.parsing.labels import Constituent, Item, Label, Need


class LeftCorner:
    """A need of a rule that has covered no words yet. `edge` holds its empty daughters, if it has any.

    `variants` are those of the rule that are worth trying.
    """

    __slots__ = ("need", "edge", "variants", "next_category")

    def __init__(self, need: Need, edge: Edge | None, variants: int) -> None:
        self.need = need
        self.edge = edge
        self.variants = variants
        self.next_category = need.move.next_category


class _FirstRules:
    """The rules that one category can start. Each is set up only once its second daughter has been seen to follow."""

    def __init__(self, combiner: Combiner, category: str) -> None:
        self.combiner = combiner
        self.rules = combiner.first_rules(category)
        self.needs: list[Need] = []  # of the rules that are set up, in the grammar's order
        self.corners: dict[Constituent, list[LeftCorner]] = {}
        self.asleep: dict[str, list[int]] = {}  # the other rules, by a category that can follow; ANY always does
        self._awake: dict[int, list[Need]] = {}
        for number, (rule, wanted) in enumerate(self.rules):
            for first in rule.after(START):
                if first != END and rule.daughters[first].category == wanted:
                    for second in rule.after(first):
                        following = ANY if second == END else rule.daughters[second].category
                        self.asleep.setdefault(following, []).append(number)

    def wake(self, following: Iterable[str]) -> None:
        before = len(self._awake)
        for category in following:
            for number in self.asleep.pop(category, []):
                if number not in self._awake:
                    rule, wanted = self.rules[number]
                    self._awake[number] = self.combiner.initial_needs(rule, wanted)
        if len(self._awake) > before:
            self.needs = [need for number in sorted(self._awake) for need in self._awake[number]]
            self.corners = {}


class LeftCorners:
    """The edges over no words, which are built once, and for each constituent the rules that it can start."""

    def __init__(self, combiner: Combiner) -> None:
        self.combiner = combiner
        self.empty: list[Edge] = []  # the passive edges over no words
        self._waiting: dict[str, list[LeftCorner]] = {}  # the needs of the active ones, by category
        self._edges: dict[Label, Edge] = {}
        self._agenda: list[Edge] = []
        self._first: dict[str, _FirstRules] = {}
        for move, label in combiner.without_daughters():
            self._add(label, move, None, None)
        while self._agenda:
            self._process(self._agenda.pop())

    def of(self, constituent: Constituent, following: dict[str, list[Edge]] | None = None) -> list[LeftCorner]:
        """The left corners that pass the quick check, worked out once for each constituent.

        Given the edges `following` it, by category, a rule whose second daughter is not among them may be left out.
        """
        rules = self._first_rules(constituent.category, following)
        found = rules.corners.get(constituent)
        if found is None:
            found = rules.corners[constituent] = self._matching(constituent, rules.needs)
        return found

    def _first_rules(self, category: str, following: dict[str, list[Edge]] | None) -> _FirstRules:
        rules = self._first.get(category)
        if rules is None:
            rules = self._first[category] = _FirstRules(self.combiner, category)
        if rules.asleep and (following is None or not rules.asleep.keys().isdisjoint(following.keys())):
            rules.wake(list(rules.asleep if following is None else following))
        return rules

    def _matching(self, constituent: Constituent, first: list[Need]) -> list[LeftCorner]:
        category, has = constituent.category, constituent.has
        waiting = self._waiting.get(category, []) + (self._waiting.get(ANY, []) if category != ANY else [])
        found = [LeftCorner(need, None, need.variants) for need in first if not need.excludes & has]
        found += [corner for corner in waiting if not corner.need.excludes & has]
        if constituent.members or any([corner.need.members for corner in found]):  # noqa: C419 - faster compiled
            found = [LeftCorner(each.need, each.edge, each.need.variants_for(constituent)) for each in found]
            found = [each for each in found if each.variants]
        self.combiner.work.filtered += len(first) + len(waiting) - len(found)
        return found

    def _add(self, label: Label, move: Move, left: Edge | None, right: Edge | None) -> None:
        derivation = Derivation(move, left, right)
        if label in self._edges:
            self._edges[label].derivations.append(derivation)
            return
        limits = self.combiner.work.limits
        if len(self._edges) >= limits.max_edges:
            raise limits.exceeded("max_edges")
        self._edges[label] = Edge(label, 0, 0, len(self._edges), derivation)
        self._agenda.append(self._edges[label])

    def _process(self, edge: Edge) -> None:
        label = edge.label
        if isinstance(label, Constituent):
            self.empty.append(edge)
            first = self._first_rules(label.category, None).needs
            pairs = [(corner, edge) for corner in self._matching(label, first)]
        else:
            assert isinstance(label, Item)
            corners = [LeftCorner(need, edge, need.variants) for need in label.needs]
            for corner in corners:
                self._waiting.setdefault(corner.need.move.category, []).append(corner)
            pairs = [(corner, passive) for corner in corners for passive in self.empty]
        for corner, passive in pairs:
            need, constituent = corner.need, passive.label
            assert isinstance(constituent, Constituent)
            if need.move.category in (ANY, constituent.category) and not need.excludes & constituent.has:
                for result in self.combiner.combine(need, constituent):
                    self._add(result, need.move, corner.edge, passive)
