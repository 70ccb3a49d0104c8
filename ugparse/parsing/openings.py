"""How a constituent can open a rule: as its first daughter, or as the first after some empty ones."""

from __future__ import annotations

from ugparse.grammar.rules import ANY
from ugparse.parsing.automaton import Move
from ugparse.parsing.combiner import Combiner, Constituent, Item, Label, Need
from ugparse.parsing.edges import Derivation, Edge


class Opening:
    """A need of a rule that has covered no words yet. `edge` holds its empty daughters, if it has any.

    `variants` are those of the rule that are worth trying.
    """

    __slots__ = ("need", "edge", "variants")

    def __init__(self, need: Need, edge: Edge | None, variants: int) -> None:
        self.need = need
        self.edge = edge
        self.variants = variants


class Openings:
    """The edges over no words, which are built once, and for each constituent the rules that it can open."""

    def __init__(self, combiner: Combiner) -> None:
        self.combiner = combiner
        self.empty: list[Edge] = []  # the passive edges over no words
        self._waiting: dict[str, list[Opening]] = {}  # the needs of the active ones, by category
        self._edges: dict[Label, Edge] = {}
        self._agenda: list[Edge] = []
        self._openings: dict[Constituent, list[Opening]] = {}
        for move, label in combiner.without_daughters():
            self._add(label, move, None, None)
        while self._agenda:
            self._process(self._agenda.pop())

    def of(self, constituent: Constituent) -> list[Opening]:
        """The openings that pass the quick check, worked out once for each constituent."""
        found = self._openings.get(constituent)
        if found is None:
            found = self._openings[constituent] = self._matching(constituent)
        return found

    def _matching(self, constituent: Constituent) -> list[Opening]:
        category, has = constituent.category, constituent.has
        first = self.combiner.first_needs(category)
        waiting = self._waiting.get(category, []) + (self._waiting.get(ANY, []) if category != ANY else [])
        found = [Opening(need, None, need.variants) for need in first if not need.excludes & has]
        found += [opening for opening in waiting if not opening.need.excludes & has]
        if constituent.members or any([opening.need.members for opening in found]):  # noqa: C419 - faster compiled
            found = [Opening(each.need, each.edge, each.need.variants_for(constituent)) for each in found]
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
            pairs = [(opening, edge) for opening in self._matching(label)]
        else:
            assert isinstance(label, Item)
            openings = [Opening(need, edge, need.variants) for need in label.needs]
            for opening in openings:
                self._waiting.setdefault(opening.need.move.category, []).append(opening)
            pairs = [(opening, passive) for opening in openings for passive in self.empty]
        for opening, passive in pairs:
            need, constituent = opening.need, passive.label
            assert isinstance(constituent, Constituent)
            if need.move.category in (ANY, constituent.category) and not need.excludes & constituent.has:
                for result in self.combiner.combine(need, constituent):
                    self._add(result, need.move, opening.edge, passive)
