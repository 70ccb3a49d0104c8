"""Rules that can never apply, because nothing has the features that they ask of a daughter."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from ugparse.errors import Problem
from ugparse.features.cases import is_satisfiable
from ugparse.features.dag import EMPTY, Dag, Path, path_value
from ugparse.features.description import Description, conjoin
from ugparse.features.values import TOP, Value
from ugparse.grammar.draft import Draft
from ugparse.grammar.rules import ANY, MOTHER, Rule
from ugparse.grammar.steps import PriorityUnion
from ugparse.workbench.check.categories import can_finish
from ugparse.workbench.wording import listed, path_text, value_text

_KIND = "rule that never applies"


class Applicability:
    """Only what is certain counts: a rule's disjunctions and steps are taken to allow anything."""

    def __init__(self, draft: Draft, relabelling: list[Rule]) -> None:
        self._draft = draft
        self._dags = draft.dags
        self._suppliers: dict[str, dict[Description, None]] = {}
        self._is_supplied = cache(self._find_supplier)
        self._relabels = bool(relabelling)
        for rule in draft.rules:
            overrides = any(isinstance(step, PriorityUnion) for step in rule.steps)
            mother = EMPTY if overrides else self._demand(rule, MOTHER)
            self._suppliers.setdefault(rule.category, {})[Description(mother or EMPTY)] = None
        for entry in draft.entries:
            self._suppliers.setdefault(entry.category, {})[entry.description] = None

    def problems(self) -> Iterator[Problem]:
        yield from self._impossible_daughters()
        if self._draft.entries and not self._relabels:  # or else anything may come from a lexicon, or such a rule
            yield from self._unsupplied()

    def _impossible_daughters(self) -> Iterator[Problem]:
        """The reader has reported the rules that contradict themselves even without their optional daughters."""
        for rule in self._draft.rules:
            optional = rule.optional_slots()
            for slot in optional if optional and rule.constraints.describe(self._dags, optional) else ():
                if rule.constraints.describe(self._dags, optional - {slot}) is None:
                    message = f"{rule.text} can never apply with its {slot}: the equations contradict each other"
                    yield Problem(rule.place, message, kind=_KIND)

    def _unsupplied(self) -> Iterator[Problem]:
        causes: dict[str, list[Rule]] = {}
        for rule in self._draft.rules:
            unmet = [self._unmet(rule, *daughter) for daughter in rule.daughters]
            if not can_finish(rule, [not each for each in unmet]):
                causes.setdefault("; ".join(dict.fromkeys(filter(None, unmet))), []).append(rule)
        for cause, (first, *others) in causes.items():
            lines = [str(rule.place.line) for rule in others]
            likewise = (
                f"; nor can the {'rules on lines' if lines[1:] else 'rule on line'} {listed(lines, most=len(lines))}"
                * bool(lines)
            )
            yield Problem(first.place, f"{first.text} can never apply: {cause}{likewise}", kind=_KIND)

    def _unmet(self, rule: Rule, slot: str, category: str) -> str:
        demand = self._demand(rule, slot) if category in self._suppliers and category != ANY else None
        if demand is None or self._is_supplied(category, demand):
            return ""
        return f"no {category} has {self._wanted(category, demand)}"

    def _demand(self, rule: Rule, slot: str) -> Dag | None:
        """What the rule says of `slot` whenever it is present."""
        absent = rule.optional_slots() - {slot}
        whole = self._dags.unify_all([dag for dag in rule.constraints.equations if absent.isdisjoint(dag.features())])
        return None if whole is None else self._dags.subdag(whole, (slot,))

    def _find_supplier(self, category: str, demand: Dag) -> bool:
        for supplier in self._suppliers[category]:
            joined = conjoin(self._dags, [supplier, Description(demand)])
            if joined is not None and is_satisfiable(self._dags, joined):
                return True
        return False

    def _wanted(self, category: str, demand: Dag) -> str:
        """A few equations of `demand` that cannot be met together, and of which none can be left out."""
        leaves = [(path, leaf) for path, leaf in demand.leaves() if isinstance(leaf, Value) and leaf is not TOP]

        def is_met(chosen: list[tuple[Path, Value]]) -> bool:
            return self._is_supplied(category, self._dags.unify_all([path_value(*each) for each in chosen]) or demand)

        if is_met(leaves):
            return "the shared values that the rule asks for"
        for leaf in list(leaves):
            if not is_met([each for each in leaves if each is not leaf]):
                leaves.remove(leaf)
        return " with ".join(f"{path_text(path)} = {value_text(value)}" for path, value in leaves)
