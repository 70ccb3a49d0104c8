"""Véronis's strategy for a parser (1992, section 5.3): the grammar is large, and a constituent is small.

The *large side* is a rule's own disjunctions. It is put into the backend's form once, however many
constituents meet it, and keeps that form. The *small side* is what has come up from the words: the daughter
that has just been found, with what the earlier daughters have left of the rule. It is fitted to the large side.
"""

from __future__ import annotations

from ugparse.features.dag import Structure
from ugparse.features.description import Description
from ugparse.unifiers.protocol import Unifier


class SmallAgainstLarge:
    def __init__(self, unifier: Unifier) -> None:
        self._unifier = unifier
        self._formatted: dict[Description, Structure | None] = {}
        self._of_the_grammar: set[Structure] = set()

    def large_side(self, constraints: Description) -> Structure | None:
        """Some of a rule's constraints in the backend's form; None if they are contradictory."""
        if constraints not in self._formatted:
            formatted = self._formatted[constraints] = self._unifier.structure_for(constraints)
            if formatted is not None and constraints.disjunctions:
                self._of_the_grammar.add(formatted)
        return self._formatted[constraints]

    def combine(self, active: Structure, daughter: Structure, due: Description | None) -> Structure | None:
        """The unification of an active edge, its next daughter, and the rule's constraints that are now `due`."""
        small = self._unify(active, daughter)
        if small is None or due is None:
            return small
        large = self.large_side(due)
        return None if large is None else self._unify(large, small)

    def _unify(self, rule: Structure, found: Structure) -> Structure | None:
        if rule in self._of_the_grammar:
            return self._unifier.unify_with_grammar(rule, found)
        return self._unifier.conjoin(rule, found)  # neither has a form that is worth keeping for next time
