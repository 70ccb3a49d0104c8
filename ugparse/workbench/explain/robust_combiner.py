"""A combiner for which a failed constraint has a price, and one that ignores features altogether.

Labels hold plain dags, one for each alternative, because the nearest alternative is what has to be named.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from ugparse.errors import LimitError
from ugparse.features.cases import independent_groups
from ugparse.features.dag import EMPTY, Dag, Node, Ref, nest, path_value
from ugparse.features.description import ANYTHING, Description, Disjunction, expand
from ugparse.features.sealing import KeptPaths, replace_seals, seal
from ugparse.features.unification import DagUnifier, select
from ugparse.features.values import TOP, atom
from ugparse.features.work import Work
from ugparse.features.workspace import Workspace
from ugparse.grammar.compiled import Grammar
from ugparse.grammar.rules import ANY, END, MOTHER, NO_DAUGHTERS, START, Entry
from ugparse.limits import Limits
from ugparse.parsing.automaton import ONLY_MOTHER, Automaton, Move, State
from ugparse.parsing.combiner import Combiner
from ugparse.unifiers.dnf import DnfUnifier
from ugparse.workbench.explain.budget import Budget
from ugparse.workbench.explain.robust_unification import CONTRADICTION, Fault, cost_of, force, force_steps, skeleton

# An entry with more alternatives than this is taken without the disjunctions that make it so.
_MAX_ALTERNATIVES = 512
_ANY_COST = sys.maxsize  # the allowance of a list of outcomes to which no greater one could add


class RobustLabel:
    """A constituent of `category`, with the bits that it `has` for the quick check; or an item with `needs`."""

    __slots__ = ("dag", "category", "has", "needs")

    def __init__(self, dag: Dag, category: str, has: int, needs: list[RobustNeed]) -> None:
        self.dag = dag
        self.category = category
        self.has = has
        self.needs = needs


class Outcome(NamedTuple):
    """One result of a move, with the `faults` that were forced and the disjuncts that were `chosen`."""

    label: RobustLabel
    faults: tuple[Fault, ...] = ()
    chosen: tuple[Dag, ...] = ()
    cost: int = 0


class RobustNeed:
    """A daughter that can come next. `results` has the outcomes found so far, and for how many faults."""

    __slots__ = ("dag", "move", "excludes", "results")

    def __init__(self, dag: Dag, move: Move, excludes: int) -> None:
        self.dag = dag
        self.move = move
        self.excludes = excludes
        self.results: dict[RobustLabel, tuple[int, list[Outcome]]] = {}


NOTHING = RobustLabel(EMPTY, "", 0, [])  # what a rule with no daughters finds


def strict_combiner(grammar: Grammar, limits: Limits) -> Combiner:
    """A combiner of our own, which leaves the parser's tables and counters as they are."""
    limits = limits._replace(max_alternatives=_MAX_ALTERNATIVES)
    return Combiner(grammar, DnfUnifier(DagUnifier(Work(limits))), filters=True)


def in_slot(constituent: Dag, slot: str) -> Dag:
    root = constituent.root
    return Dag(nest((slot,), root.children[0]), constituent.shared) if isinstance(root, Node) else EMPTY


class RobustCombiner:
    """Applies the moves of `strict`, and forces those that fail."""

    judges_formulas = True

    def __init__(self, strict: Combiner) -> None:
        self.strict = strict
        self.grammar = strict.grammar
        self.dags = strict.unifier.dags
        self._labels: dict[tuple[str | State, Dag], RobustLabel] = {}
        self._words: dict[Entry, list[RobustLabel]] = {}
        self._first_needs: dict[str, list[RobustNeed]] = {}
        self._skeletons: dict[Automaton, Dag] = {}
        self._least_faults = {0: 0}
        self.sentence_need = self._first_need(strict.sentence_need.move)

    @property
    def size(self) -> int:
        """How many labels are remembered."""
        return len(self._labels)

    def word(self, entry: Entry) -> list[RobustLabel]:
        if entry not in self._words:
            self._words[entry] = [self._constituent(entry.category, dag) for dag in self._alternatives(entry)]
        return self._words[entry]

    def first_needs(self, category: str) -> list[RobustNeed]:
        if category not in self._first_needs:
            self._first_needs[category] = [self._first_need(each.move) for each in self.strict.first_needs(category)]
        return self._first_needs[category]

    @cached_property
    def backbone(self) -> RobustCombiner:
        return BackboneCombiner(self.strict)

    @cached_property
    def daughterless(self) -> list[RobustNeed]:
        rules = self.grammar.rules_starting_with(NO_DAUGHTERS)
        automata = [Automaton(rule, self.dags, self.grammar.category_feature) for rule in rules]
        return [self._first_need(Move(each.state(START), END, True)) for each in automata if each.base is not None]

    def rule_excludes(self, move: Move) -> int:
        return self.strict.rule_excludes(move)

    def least_faults(self, clashing_bits: int) -> int:
        """A lower bound from the quick check: the number of features, or bundles of them, among the bits that clash."""
        found = self._least_faults.get(clashing_bits)
        if found is None:
            found, rest = 0, clashing_bits
            for bits in self._bits_by_feature:
                found += bool(rest & bits)
                rest &= ~bits
            self._least_faults[clashing_bits] = found
        return found

    @cached_property
    def _bits_by_feature(self) -> list[int]:
        check = self.strict.quick_check
        bits: dict[str, int] = {}
        paths = [path for path, _ in self.grammar.quick_check]
        deep = {path[:length] for path in paths for length in range(len(path) - 1)}
        bundles = {path[-1]: path[-2] for path in paths if len(path) > 1 and path[:-1] not in deep}
        for path, names in self.grammar.quick_check:
            dag, name = path_value((MOTHER, *path), atom(names[0])), bundles.get(path[-1], path[-1])
            bits[name] = bits.get(name, 0) | check.has(dag, MOTHER) | check.excludes(dag, MOTHER)
        return list(bits.values())

    def combine(self, need: RobustNeed, constituent: RobustLabel, allowance: int, budget: Budget) -> list[Outcome]:
        """What comes of filling `need`: at least every outcome with no more than `allowance` faults."""
        known = need.results.get(constituent)
        if known is None or known[0] < allowance:
            budget.check()
            known = need.results[constituent] = self._advance(need, constituent, allowance, budget)
        return known[1]

    def _advance(
        self, need: RobustNeed, constituent: RobustLabel, allowance: int, budget: Budget
    ) -> tuple[int, list[Outcome]]:
        """The outcomes, and the greatest allowance for which they are all there are."""
        move = need.move
        effect = move.effect()
        due = effect.due or ANYTHING
        disjunctions = due.disjunctions
        # Most moves succeed as they are, and the parser's own step is the quickest way to find that out.
        if not disjunctions and not need.excludes & constituent.has:
            plain = self.strict.transitions.advance(need.dag, move, constituent.dag)
            if isinstance(plain, Dag):
                return _ANY_COST, [Outcome(self._label(move, plain))]
            if not allowance and (self.judges_formulas or not effect.steps):
                return 0, []
        # Without disjunctions there is one outcome, whatever it costs.
        allowance = allowance if disjunctions else _ANY_COST
        space = self.dags.workspace()
        root = self._hold(space, need)
        forced = force(space, root, due.definite) if effect.due else [Fault(CONTRADICTION, (move.slot or MOTHER,))]
        forced += force(space, root, in_slot(constituent.dag, move.slot))
        outcomes: dict[tuple[RobustLabel, tuple[Fault, ...]], Outcome] = {}
        for faults, chosen in _choices(space, root, disjunctions, tuple(forced), allowance, budget):
            broken = force_steps(space, root, effect.steps)
            faults += tuple(fault for fault in broken if self.judges_formulas or fault.step is None)
            dag = space.extract(select(space.content(root), effect.keep)) if cost_of(faults) <= allowance else None
            if dag is not None:
                label = self._label(move, dag)
                outcomes.setdefault((label, faults), Outcome(label, faults, chosen, cost_of(faults)))
        return allowance, list(outcomes.values())

    def _hold(self, space: Workspace, need: RobustNeed) -> Ref:
        """A dag does not record that an atom is shared. The rule does, so a clash can relax all its places."""
        automaton = need.move.source.automaton
        root = space.hold(need.dag)
        if need.dag is not automaton.base:
            if automaton not in self._skeletons:
                self._skeletons[automaton] = skeleton(automaton.base or EMPTY)
            mark = space.mark()
            if not space.add(root, self._skeletons[automaton]):
                space.undo(mark)
        return root

    def _alternatives(self, entry: Entry) -> list[Dag]:
        description = entry.description.under((MOTHER,))
        found, kept = [description.definite], description.disjunctions[:0]
        for group in independent_groups(description):
            try:
                found = expand(self.dags, Description(description.definite, kept + group))
            except LimitError:
                break
            kept += group
        return found

    def _first_need(self, move: Move) -> RobustNeed:
        return RobustNeed(move.source.automaton.base or EMPTY, move, self.rule_excludes(move))

    def _label(self, move: Move, dag: Dag) -> RobustLabel:
        state = move.target
        if state is None:
            return self._constituent(self.strict.transitions.category_of(dag, move), dag)
        if (state, dag) not in self._labels:
            needs = [RobustNeed(dag, each, self.strict.quick_check.excludes(dag, each.slot)) for each in state.moves()]
            self._labels[state, dag] = RobustLabel(dag, "", 0, needs)
        return self._labels[state, dag]

    def _constituent(self, category: str, dag: Dag) -> RobustLabel:
        if (category, dag) not in self._labels:
            self._labels[category, dag] = RobustLabel(dag, category, self.strict.quick_check.has(dag, MOTHER), [])
        return self._labels[category, dag]


def _choices(
    space: Workspace,
    root: Ref,
    disjunctions: tuple[Disjunction, ...],
    faults: tuple[Fault, ...],
    allowance: int,
    budget: Budget,
) -> Iterator[tuple[tuple[Fault, ...], tuple[Dag, ...]]]:
    """Pause with each choice of disjuncts that keeps within `allowance` faults unified into `root`."""
    if cost_of(faults) > allowance:
        return
    if not disjunctions:
        yield faults, ()
        return
    budget.check()
    mark = space.mark()
    for disjunct in dict.fromkeys(disjunctions[0]):
        if cost_of(faults) < allowance or any(fault.bundle for fault in faults):
            more = faults + tuple(force(space, root, disjunct.definite))
        elif space.add(root, disjunct.definite):
            more = faults
        else:
            space.undo(mark)
            continue
        for found, chosen in _choices(space, root, disjunct.disjunctions + disjunctions[1:], more, allowance, budget):
            yield found, (disjunct.definite, *chosen)
        space.undo(mark)


class RestrictedCombiner(RobustCombiner):
    """Its constituents have only the paths in `kept` (Shieber 1985), so those that differ in meaning pack.

    It may miss a fault in what it drops, but never finds one that is not there.
    """

    def __init__(self, strict: Combiner, kept: KeptPaths) -> None:
        super().__init__(strict)
        self._kept = kept
        self._restricted: dict[Dag, Dag] = {}

    def _constituent(self, category: str, dag: Dag) -> RobustLabel:
        if dag not in self._restricted:
            bare = replace_seals(seal(self.dags, dag, MOTHER, self._kept) or EMPTY, lambda _: TOP)
            self._restricted[dag] = self.dags.canonical(Dag(select(bare.root, ONLY_MOTHER), bare.shared)) or EMPTY
        return super()._constituent(category, self._restricted[dag])


class BackboneCombiner(RobustCombiner):
    """The same rules without their features."""

    def rule_excludes(self, move: Move) -> int:
        return 0

    def _alternatives(self, entry: Entry) -> list[Dag]:
        return [EMPTY]

    def _advance(
        self, need: RobustNeed, constituent: RobustLabel, allowance: int, budget: Budget
    ) -> tuple[int, list[Outcome]]:
        if need.move.target is None and need.move.source.automaton.relabels:
            return 0, [Outcome(self._constituent(category, EMPTY)) for category in self._categories]
        return 0, [Outcome(self._label(need.move, EMPTY))]

    @cached_property
    def _categories(self) -> list[str]:
        wanted = [daughter.category for rule in self.grammar.all_rules() for daughter in rule.daughters]
        return list(dict.fromkeys([ANY, self.grammar.start, *wanted]))
