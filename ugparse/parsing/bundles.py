"""Bundles: the short path for disjunction that does not multiply.

Most disjunctions in a real grammar are flat lists: the ten uses of a verb, the five variants of a rule. There
is nothing to factor in one such list, and against it every backend would do the same: try each alternative.
So an edge can carry a *bundle*, a set of plain labels. Each has its own quick check, and what comes of each
pair is memoised below the edge, where the many bundles with a member in common all find it.

    VP -> . V NP {active, passive}  with  V {base, past, participle}:  6 pairs, of which 3 pass the quick check

A bundle is never larger than its operands together. Where the pairs would multiply, or an operand has many more
alternatives than disjuncts, the backend takes over, and holds the result for as long as factoring pays.
"""

from __future__ import annotations

from typing import Final

from ugparse.features.cases import factored
from ugparse.features.dag import EMPTY, Dag, Structure
from ugparse.features.description import Description, expand
from ugparse.grammar.compiled import Grammar
from ugparse.grammar.rules import START, Rule
from ugparse.parsing.automaton import Automaton, Move, State
from ugparse.parsing.combiner import Combiner
from ugparse.parsing.labels import ANY_VARIANT, Constituent, Item, Label, Need
from ugparse.unifiers.protocol import Unifier

# The most alternatives of a backend's structure that are listed. Among more, its grouping is the better index.
_MOST_LISTED: Final = 256
# ... and the most for each of its disjuncts, which cost more than members: they are neither filtered nor memoised.
_LISTED_PER_DISJUNCT: Final = 2


class Bundle(Structure):
    """Two or more plain dags. `held` is the same in the backend's form, once that has been needed."""

    __slots__ = ("dags", "held")

    def __init__(self, structures: list[Structure]) -> None:
        self.dags = [each for each in structures if isinstance(each, Dag)]
        self.held: Structure | None = None


class BundlingCombiner(Combiner):
    """The parser's usual combiner. It combines bundles member by member, and leaves plain labels to `Combiner`."""

    def __init__(self, grammar: Grammar, unifier: Unifier) -> None:
        self._bundles: dict[frozenset[Label], Label] = {}
        self._variants: dict[Move, dict[int, int]] = {}
        super().__init__(grammar, unifier, True)

    def _combine(self, need: Need, constituent: Constituent, refuted: int) -> list[Label]:
        if not (need.members or constituent.members):
            return super()._combine(need, constituent, refuted)
        due = need.move.effect().due
        if _is_listed(need.structure) and _is_listed(constituent.structure) and not (due and due.disjunctions):
            found = self._pair_by_pair(need, constituent, refuted)
            if found is not None:
                return found
        active, passive = self._active(need), self._held(constituent.structure)
        return self._advance(active, need.move, passive, constituent.is_sealed, ANY_VARIANT)

    def _pair_by_pair(self, need: Need, constituent: Constituent, refuted: int) -> list[Label] | None:
        """The result of combining the members; None as soon as it has more members than both together."""
        needs, constituents = need.members or [need], constituent.members or [constituent]
        most = len(needs) + len(constituents)
        found: dict[Label, None] = {}
        for left in needs:
            if left.variants & refuted or left.excludes & constituent.has:
                continue
            for right in constituents:
                if not left.excludes & right.has:
                    for label in self.combine(left, right):
                        found[label] = None
            if len(found) > most:
                return None
        labels = list(found)
        if len(labels) < 2:
            return labels
        if need.move.target is not None:
            return [self._item_of([each for each in labels if isinstance(each, Item)])]
        by_category: dict[str, list[Constituent]] = {}
        for label in labels:
            assert isinstance(label, Constituent)
            by_category.setdefault(label.category, []).append(label)
        return [self.constituent_of(members) for members in by_category.values()]

    def constituent_of(self, members: list[Constituent]) -> Constituent:
        """The label with these alternatives, which are plain, different and of one category."""
        if len(members) == 1:
            return members[0]
        key: frozenset[Label] = frozenset(members)
        found = self._bundles.get(key)
        if found is None:
            has = -1
            for each in members:
                has &= each.has
            bundle = self._bundle([each.structure for each in members])
            found = self._bundles[key] = Constituent(self.size, bundle, members[0].category, has)
            found.members = members
        assert isinstance(found, Constituent)
        return found

    def _item_of(self, members: list[Item]) -> Item:
        if len(members) == 1:
            return members[0]
        key: frozenset[Label] = frozenset(members)
        found = self._bundles.get(key)
        if found is None:
            bundle, first = self._bundle([each.structure for each in members]), members[0]
            needs = [_need_of(bundle, [each.needs[n] for each in members]) for n in range(len(first.needs))]
            found = self._bundles[key] = Item(self.size, bundle, first.state, needs, needs[0].variants)
            found.members = members
        assert isinstance(found, Item)
        return found

    def _bundle(self, structures: list[Structure]) -> Bundle:
        self.size += 1
        self.work.alternatives_held += len(structures)
        self.work.check_alternatives(len(structures))
        return Bundle(structures)

    # To and from the backend.

    def _active(self, need: Need) -> Structure:
        state = need.move.source
        if need.members and state.position == START:
            return self.transitions.strategy.large_side(state.automaton.initial()) or EMPTY
        return self._held(need.structure)

    def _held(self, structure: Structure) -> Structure:
        if not isinstance(structure, Bundle):
            return structure
        if structure.held is None:
            description = factored(self.unifier.dags, dict.fromkeys(structure.dags, 1))
            structure.held = self.unifier.structure_for(description)
        return structure.held or EMPTY

    def _listed(self, structure: Structure) -> list[Dag] | None:
        """The alternatives of a backend's structure, unless factoring makes it much smaller."""
        if isinstance(structure, Dag):
            return None
        most = min(_LISTED_PER_DISJUNCT * self.unifier.size(structure), _MOST_LISTED)
        return self.unifier.list_alternatives(structure, most)

    def _new_item(self, state: State, structure: Structure, variants: int) -> Item:
        dags = self._listed(structure)
        if dags is None:
            return super()._new_item(state, structure, variants)
        found = self._item_of([self.item(state, dag, variants) for dag in dags])
        _remember(found, structure)
        return found

    def _new_constituent(self, category: str, structure: Structure) -> Constituent:
        dags = self._listed(structure)
        if dags is None:
            return super()._new_constituent(category, structure)
        found = self.constituent_of([self.constituent(category, dag) for dag in dags])
        _remember(found, structure)
        return found

    def described(self, category: str, description: Description) -> Constituent | None:
        disjunctions = description.disjunctions
        if len(disjunctions) != 1 or any(disjunct.disjunctions for disjunct in disjunctions[0]):
            return super().described(category, description)
        members = [self.constituent(category, dag) for dag in expand(self.unifier.dags, description)]
        return self.constituent_of(members) if members else None

    def description_of(self, label: Label) -> Description:
        structure = label.structure
        if isinstance(structure, Bundle):
            return factored(self.unifier.dags, dict.fromkeys(structure.dags, 1))
        return super().description_of(label)

    # A rule with one flat disjunction is a bundle of its variants.

    def _new_automaton(self, rule: Rule) -> Automaton:
        automaton = super()._new_automaton(rule)
        automaton.choose_early()
        return automaton

    def _new_rule_need(self, move: Move) -> Need:
        """For a later daughter too, this is what the rule alone says of it."""
        variants = move.source.automaton.variants
        if not variants:
            return super()._new_rule_need(move)
        excludes = self.quick_check.excludes
        needs = [Need(dag, move, excludes(dag, move.slot), ANY_VARIANT << n) for n, dag in enumerate(variants, 1)]
        return _need_of(Bundle([each.structure for each in needs]), needs)

    def variants_for(self, move: Move, constituent: Constituent) -> int:
        known = self._variants.get(move)
        if known is None:
            known = self._variants[move] = {}
        found = known.get(constituent.number)
        if found is None:
            found = self.rule_need(move).variants_for(constituent)
            found = known[constituent.number] = found | ANY_VARIANT if found else 0
        return found


def _is_listed(structure: Structure) -> bool:
    return isinstance(structure, Dag | Bundle)


def _remember(label: Label, held: Structure) -> None:
    if isinstance(label.structure, Bundle) and label.structure.held is None:
        label.structure.held = held


def _need_of(bundle: Bundle, members: list[Need]) -> Need:
    need = Need(bundle, members[0].move, -1, 0)
    for each in members:
        need.excludes &= each.excludes
        need.variants |= each.variants
    need.members = members
    return need
