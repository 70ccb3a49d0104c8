"""Counting readings: trees with one alternative chosen in every disjunction.

One pass over the forest finds, for each edge, what it can carry and in how many ways. Where the alternatives
are few, each is a plain label, and the combiner has mostly unified them before. Where they are many, they stay
factored, as one of Kasper's descriptions with a weight on each disjunct: a disjunction that is dropped then
becomes a factor of the count. The chosen backend takes no part, so the count is the same under all of them.
"""

from __future__ import annotations

from typing import Final

from ugparse.features.dag import EMPTY, Dag, Structure
from ugparse.features.description import Description, choice_count, tally
from ugparse.features.sealed_descriptions import seal_description
from ugparse.features.sealing import renamed_apart
from ugparse.grammar.rules import MOTHER, Entry
from ugparse.parsing.automaton import STATES, Move
from ugparse.parsing.distinct import with_distinct_choices, with_own_states
from ugparse.parsing.edges import Derivation, Edge
from ugparse.parsing.forest import Forest
from ugparse.parsing.labels import ANY_VARIANT, Constituent, Item, Label, Need
from ugparse.parsing.packing import Packing
from ugparse.parsing.transitions import Transitions
from ugparse.unifiers.kasper import KasperUnifier

# A description with no more choices than this is listed, as lists from different derivations add up into one.
_FEW_CHOICES: Final = 128
# Descriptions do not add up. If an edge has more of them than this, they are listed after all.
_MOST_DESCRIPTIONS: Final = 16

Ways = dict[Label | Description, int]


def _has_choice(derivation: Derivation) -> bool:
    source = derivation.source
    if isinstance(source, Entry):
        return len(source.description.disjunctions) > 0
    due = source.effect().due
    return len(source.source.automaton.variants) > 0 or (due is not None and len(due.disjunctions) > 0)


class Readings:
    """Counts the readings of the forests of one combiner."""

    def __init__(self, packing: Packing) -> None:
        self.packing = packing
        self.combiner = packing.combiner
        self.dags = self.combiner.unifier.dags.weighing()
        self.transitions = Transitions(KasperUnifier(self.dags), self.combiner.grammar.category_feature)
        self._words: dict[Entry, Ways] = {}
        self._results: dict[tuple[Move, Structure, Structure, str], Ways] = {}
        self._ways: dict[Edge, Ways] = {}  # only for the edges with a disjunction somewhere below
        self._seals: dict[tuple[Description, str], Ways] = {}
        self._steps_left = 0

    def count(self, forest: Forest) -> int:
        """The number of readings in an acyclic forest. Raises `LimitError` past the budget."""
        try:
            self._visit(forest, forest.edges)
            return sum([self._total(each) * n for root in forest.roots for each, n in self._of(forest, root).items()])
        finally:
            self._ways.clear()
            self._seals.clear()

    def alternatives(self, forest: Forest, constituents: list[Edge]) -> dict[Edge, dict[Dag, int]]:
        """For each of some passive edges, the plain dags that it can have, and in how many readings."""
        try:
            self._visit(forest, Forest(constituents).edges)
            return {edge: self._plain(self._of(forest, edge)) for edge in constituents}
        finally:
            self._ways.clear()
            self._seals.clear()

    def word_alternatives(self, entry: Entry) -> dict[Dag, int]:
        """The same for an entry."""
        return self._plain(self._of_word(entry))

    def _plain(self, ways: Ways) -> dict[Dag, int]:
        found: dict[Dag, int] = {}
        for carried, times in ways.items():
            description = carried if isinstance(carried, Description) else self.combiner.description_of(carried)
            for dag, weight in tally(self.dags, description).items():
                found[dag] = found.get(dag, 0) + weight * times
        return found

    def _visit(self, forest: Forest, edges: list[Edge]) -> None:
        self._steps_left = self.dags.work.limits.max_reading_steps
        ways = self._ways
        for edge in edges:
            for derivation in edge.derivations:
                if derivation.left in ways or derivation.right in ways or _has_choice(derivation):
                    ways[edge] = self._of_edge(forest, edge)
                    break

    def _total(self, carried: Label | Description) -> int:
        """How many readings one label or description stands for: its weight, once every feature is dropped."""
        if isinstance(carried, Label):
            return 1
        unifier = self.transitions.unifier
        return unifier.description_of(unifier.keep(carried, {})).weight

    def _of(self, forest: Forest, edge: Edge) -> Ways:
        found = self._ways.get(edge)
        return {edge.label: forest.counts[edge]} if found is None else found

    def _spend(self, steps: int) -> None:
        self._steps_left -= steps
        if self._steps_left < 0:
            raise self.dags.work.limits.exceeded("max_reading_steps")

    def _of_edge(self, forest: Forest, edge: Edge) -> Ways:
        found: Ways = {}
        label = edge.label
        for derivation in edge.derivations:
            move = derivation.source
            if isinstance(move, Entry):
                self._add(found, self._of_word(move), 1, label)
            elif derivation.right is None:
                self._add(found, self._advance(move.source.automaton.base or EMPTY, move, EMPTY, label), 1, label)
            else:
                rights = self._of(forest, derivation.right)
                for left, ways in self._lefts(forest, derivation.left, move):
                    self._extend(found, left, move, rights, ways, label)
        descriptions = [each for each in found if isinstance(each, Description)]
        if len(descriptions) > _MOST_DESCRIPTIONS:
            for each in descriptions:
                if choice_count(each.disjunctions) <= self.dags.work.limits.max_alternatives:
                    self._add(found, self._listed(each, label), found.pop(each), label)
        return found

    def _lefts(self, forest: Forest, edge: Edge | None, move: Move) -> list[tuple[Need | Description, int]]:
        if edge is None:
            need = self.combiner.rule_need(move)
            return [(each, 1) for each in need.members or [need]]
        found: list[tuple[Need | Description, int]] = []
        for each, ways in self._of(forest, edge).items():
            found.append((each if isinstance(each, Description) else _item(each).need_for(move), ways))
        return found

    def _extend(self, found: Ways, left: Need | Description, move: Move, rights: Ways, ways: int, like: Label) -> None:
        """Add to `found` what comes of `left` with each of `rights`, for an edge with the label `like`."""
        due = move.effect().due
        is_plain = due is not None and not due.disjunctions
        if isinstance(left, Need) and isinstance(like, Item) and not _may_lead_to(left, like):
            return
        for right, right_ways in rights.items():
            if isinstance(left, Need) and isinstance(right, Constituent):
                if left.excludes & right.has:
                    continue
                if is_plain:
                    self._spend(1)
                    for label in self.combiner.combine(left, right):
                        if not isinstance(like, Constituent) or _constituent(label).category == like.category:
                            self._add_label(found, label, ways * right_ways)
                    continue
            active = left.structure if isinstance(left, Need) else left
            passive = right.structure if isinstance(right, Label) else right
            self._add(found, self._advance(active, move, passive, like), ways * right_ways, like)

    def _add(self, found: Ways, more: Ways, times: int, like: Label) -> None:
        self._spend(len(more))
        for each, ways in more.items():
            if isinstance(each, Label):
                self._add_label(found, each, ways * times)
            elif self.packing.is_sealing and isinstance(like, Constituent):
                for sealed, weight in self._sealed(each, like).items():
                    found[sealed] = found.get(sealed, 0) + weight * ways * times
            else:
                found[each] = found.get(each, 0) + ways * times

    def _add_label(self, found: Ways, label: Label, ways: int) -> None:
        for each in self.packing.sealed(label) if self.packing.is_sealing else [label]:
            found[each] = found.get(each, 0) + ways

    def _sealed(self, description: Description, like: Constituent) -> Ways:
        found = self._seals.get((description, like.category))
        if found is None:
            sealed = seal_description(self.dags, description, MOTHER, self.packing.kept())
            found = self._seals[description, like.category] = {} if sealed is None else self._carried(sealed, like)
            for each in found:
                if isinstance(each, Constituent):
                    each.is_sealed = True
        return found

    def _of_word(self, entry: Entry) -> Ways:
        """Alternatives of an entry that come out equal are one reading."""
        found = self._words.get(entry)
        if found is None:
            word = self.combiner.word(entry)
            assert word is not None, "it is in the forest"
            if word.members or isinstance(word.structure, Dag):
                found = dict.fromkeys(word.members or [word], 1)
            else:
                found = self._carried(
                    with_distinct_choices(self.combiner.unifier.dags, entry.description.under((MOTHER,))), word
                )
            self._words[entry] = found
        return found

    def _advance(self, active: Structure, move: Move, passive: Structure, like: Label) -> Ways:
        key = (move, active, passive, like.category if isinstance(like, Constituent) else "")
        found = self._results.get(key)
        if found is None:
            unifier = self.transitions.unifier
            if self.packing.is_sealing and move.target is not None:
                renamed = unifier.description_of(passive).map(lambda dag: renamed_apart(dag, f"{move.slot}:"))
                passive = renamed if renamed.disjunctions else renamed.definite
            if isinstance(passive, Description):
                passive = passive.map(lambda dag: with_own_states(dag, f"{move.slot}:"))
            result = self.transitions.advance(active, move, passive)
            if result is not None and isinstance(like, Constituent):
                result = dict(self.transitions.by_category(result, move)).get(like.category)
            found = self._results[key] = {} if result is None else self._carried(unifier.description_of(result), like)
            self.combiner.size += 1
        return found

    def _carried(self, description: Description, like: Label) -> Ways:
        if choice_count(description.disjunctions) <= _FEW_CHOICES:
            return self._listed(description, like)
        return {Description(description.definite, description.disjunctions): description.weight}

    def _listed(self, description: Description, like: Label) -> Ways:
        found: Ways = {}
        slots = {slot: slot for dag in description.dags() for slot in dag.features() if slot != STATES}
        for dag, ways in tally(self.dags, description, slots).items():
            if isinstance(like, Constituent):
                found[self.combiner.constituent(like.category, dag)] = ways
            else:
                found[self.combiner.item(_item(like).state, dag, ANY_VARIANT)] = ways
        return found


def _may_lead_to(need: Need, item: Item) -> bool:
    """False for a variant that the chart has found to be of no use here."""
    return (need.variants | item.variants) & ANY_VARIANT != 0 or need.variants & item.variants != 0


def _item(label: Label) -> Item:
    assert isinstance(label, Item)
    return label


def _constituent(label: Label) -> Constituent:
    assert isinstance(label, Constituent)
    return label
