"""Top-down guidance for generation.

Constituents are built bottom-up by the parser's own combiner, so what is generated is exactly what parses.
A *goal* only says which are worth building: a category, and a restriction (Shieber 1985) of what is known
of its structure. The restriction keeps no sharing, no deep paths and no open-ended features such as a
predicate's name, so that there are few goals and the work done for one can be used again.
"""

from __future__ import annotations

from functools import cache, cached_property

from ugparse.features.dag import EMPTY, Dag, Node, node
from ugparse.features.values import Atom, AtomSet, Term
from ugparse.grammar.rules import ANY, MOTHER, START, Entry, Rule
from ugparse.grammar.steps import PriorityUnion
from ugparse.parsing.automaton import Automaton, Move
from ugparse.parsing.combiner import Combiner
from ugparse.parsing.labels import Constituent, Need
from ugparse.parsing.left_corners import LeftCorners
from ugparse.workbench.generate.empty_constituents import Filler
from ugparse.workbench.generate.lengths import Lengths, length_of

_DEPTH = 4
_CLOSED_FEATURE = 32  # a feature with more values than this is open-ended, unless the rules test it
_ENTRIES_SURVEYED = 1500
_SOME_STRUCTURE = node({})


class Goal:
    """`dag` is the restriction, under `MOTHER`, and `excludes` its side of the quick check. Goals are interned."""

    __slots__ = ("category", "dag", "excludes")

    def __init__(self, category: str, dag: Dag, excludes: int) -> None:
        self.category = category
        self.dag = dag
        self.excludes = excludes


class Goals:
    def __init__(self, combiner: Combiner, entries: list[Entry], max_length: int) -> None:
        self.combiner = combiner
        self.dags = combiner.unifier.dags
        grammar = combiner.grammar
        rules = grammar.all_rules()
        self._rules: dict[str, list[Rule]] = {ANY: rules}
        self._entries: dict[str, list[Entry]] = {ANY: entries}
        for rule in rules:
            if rule.category != ANY:
                self._rules.setdefault(rule.category, []).append(rule)
        for entry in entries:
            if entry.category != ANY:
                self._entries.setdefault(entry.category, []).append(entry)
        self._automaton = cache(lambda rule: Automaton(rule, self.dags, grammar.category_feature))
        suspects = [rule for rule in rules if rule.category == ANY or rule.steps]
        self._relabelling = [rule for rule in suspects if self._automaton(rule).relabels]
        self.lengths = Lengths(rules, entries, self._relabelling, max_length)
        self.filler = Filler(LeftCorners(combiner))
        self._open_features = _open_features(entries) - {path[-1] for path, _ in grammar.quick_check}
        # What depends only on its arguments is worked out once.
        self.entries = cache(self._matching_entries)
        self.first_needs = cache(self._matching_needs)
        self.daughter = cache(self._daughter)
        self.splits = cache(self._splits)
        self.empty_for = cache(lambda goal: [each for each in self.filler.empty if self.fits(each, goal)])
        self._interned = cache(lambda name, dag: Goal(name, dag, combiner.quick_check.excludes(dag, MOTHER)))
        self._context = cache(self._unified)
        self._rule_needs = cache(self._needs_of)
        self._word_classes = cache(self._classify)

    @cached_property
    def categories(self) -> list[str]:
        return [category for category in self._rules | self._entries if category != ANY]

    def goal(self, category: str, dag: Dag = EMPTY, slot: str = MOTHER) -> Goal:
        """The goal for a constituent of `category` that is to unify with `slot` of `dag`."""
        return self._interned(category, self._restriction(dag, dag.at((slot,))))

    def fits(self, constituent: Constituent, goal: Goal) -> bool:
        return goal.category in (ANY, constituent.category) and not goal.excludes & constituent.has

    def _splits(self, move: Move, length: int) -> list[int]:
        return self.lengths.splits(move.rule, move.position, move.target is None, length)

    def _restriction(self, dag: Dag, term: Term | None) -> Dag:
        kept = self._restricted(dag, term, _DEPTH) if isinstance(term, Node) else None
        return EMPTY if kept is None else Dag(node({MOTHER: kept}))

    def _restricted(self, dag: Dag, term: Node, depth: int) -> Node | None:
        arcs: dict[str, Term] = {}
        for feature, child in zip(term.shape.features, term.children, strict=True):
            value: Term | None = dag.resolve(child)
            if isinstance(value, Node):
                value = (self._restricted(dag, value, depth - 1) if depth > 1 else None) or _SOME_STRUCTURE
            elif feature in self._open_features or not _is_firm(value):
                value = None
            if value is not None:
                arcs[feature] = value
        return node(arcs) if arcs else None

    def _matching_entries(self, goal: Goal, length: int) -> list[Entry]:
        classes = self._word_classes(goal.category, length)
        fitting = [
            entry
            for (restriction, has), entries in classes.items()
            if not goal.excludes & has and self.dags.unify(restriction, goal.dag) is not None
            for entry in entries
        ]
        return sorted(fitting, key=lambda entry: entry.number)

    def _classify(self, category: str, length: int) -> dict[tuple[Dag, int], list[Entry]]:
        """The entries of a category and length, grouped by their restrictions."""
        classes: dict[Dag, list[Entry]] = {}
        for entry in self._entries.get(category, []):
            if length_of(entry) == length:
                dag = entry.description.definite
                classes.setdefault(self._restriction(dag, dag.root), []).append(entry)
        return {(dag, self.combiner.quick_check.has(dag, MOTHER)): entries for dag, entries in classes.items()}

    def _matching_needs(self, goal: Goal) -> list[Need]:
        """The first daughters of the rules whose mothers pass the quick check for `goal`."""
        rules = dict.fromkeys(self._rules.get(goal.category, []) + self._relabelling)
        return [need for has, needs in map(self._rule_needs, rules) if not goal.excludes & has for need in needs]

    def _needs_of(self, rule: Rule) -> tuple[int, list[Need]]:
        automaton = self._automaton(rule)
        base = automaton.base
        if base is None:
            return 0, []
        needs = [Need(base, move, self.combiner.rule_excludes(move)) for move in automaton.state(START).moves()]
        return 0 if _overrides(rule) else self.combiner.quick_check.has(base, MOTHER), needs

    def _daughter(self, need: Need, mother: Goal, move: Move | None = None) -> Goal | None:
        """The goal for the daughter of `need`, or for that of a later `move`; None if there can be none."""
        due = (move or need.move).effect().due
        context = self._context(need, mother)
        if context is not None and due is not None:
            context = self.dags.unify(context, due.definite)
        if context is None or due is None:
            return None
        return self.goal((move or need.move).category, context, (move or need.move).slot)

    def _unified(self, need: Need, mother: Goal) -> Dag | None:
        structure = need.structure
        known = structure if isinstance(structure, Dag) else self.combiner.unifier.definite(structure)
        return known if _overrides(need.move.rule) else self.dags.unify(known, mother.dag)


def _overrides(rule: Rule) -> bool:
    """Whether the finished mother can differ from what the equations say, so that a goal tells nothing."""
    return any(isinstance(step, PriorityUnion) for step in rule.steps)


def _is_firm(value: Term | None) -> bool:
    return isinstance(value, Atom) or (isinstance(value, AtomSet) and not value.weak)


def _open_features(entries: list[Entry]) -> set[str]:
    values: dict[str, set[Term]] = {}
    for entry in entries[:: 1 + len(entries) // _ENTRIES_SURVEYED]:
        for path, leaf in entry.description.definite.leaves():
            if path:
                values.setdefault(path[-1], set()).add(leaf)
    return {feature for feature, found in values.items() if len(found) > _CLOSED_FEATURE}
