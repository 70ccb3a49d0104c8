"""Véronis's strategy for a parser (1992, section 5.3): the grammar is large, and a constituent is small.

The *large side* is the rule: its own disjunctions, and what is left of it after its earlier daughters. A
rule's disjunctions are put into the backend's form once, however many constituents meet them, and keep that
form. The *small side* is the constituent, and is fitted to it, even where it happens to hold more disjuncts.
"""

from __future__ import annotations

from ugparse.features.dag import Structure
from ugparse.features.description import Description
from ugparse.unifiers.protocol import Unifier


class SmallAgainstLarge:
    def __init__(self, unifier: Unifier) -> None:
        self._unifier = unifier
        self._formatted: dict[Description, Structure | None] = {}

    def large_side(self, constraints: Description) -> Structure | None:
        """Some of a rule's constraints in the backend's form; None if they are contradictory."""
        if constraints not in self._formatted:
            self._formatted[constraints] = self._unifier.structure_for(constraints)
        return self._formatted[constraints]

    def combine(self, rule: Structure, daughter: Structure, due: Description | None) -> Structure | None:
        """The unification of a dotted rule, its next daughter, and the rule's constraints that are now `due`."""
        small = self._unifier.unify_with_grammar(rule, daughter)
        if small is None or due is None:
            return small
        large = self.large_side(due)
        return None if large is None else self._unifier.unify_with_grammar(large, small)
