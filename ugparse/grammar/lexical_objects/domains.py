"""The representation level (Quesada 4): which atoms a feature can have, and so what a negation leaves."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Final

from ugparse.errors import Place, Problem
from ugparse.features.dag import Dag, Node, Ref
from ugparse.features.values import Atom, Default, Term
from ugparse.grammar.draft import Draft
from ugparse.grammar.lexical_objects.describer import KnownDomains
from ugparse.grammar.lexical_objects.objects import List, LoStatement, Symbol
from ugparse.grammar.lexical_objects.prototypes import VARIABLE
from ugparse.grammar.steps import PriorityUnion

# A DataDefined feature with more atoms than this counts as EndLess: to list the rest of its domain at each
# negation would make a large lexicon quadratic.
_MAX_DATA_DEFINED: Final = 1_000


class Domains(KnownDomains):
    """InRange and EndLess domains are declared; a DataDefined one is what has been seen.

    Features that an equation or a label joins hand their atoms to each other, so a DataDefined domain takes
    in those of every feature that it is joined to.
    """

    def __init__(self, draft: Draft) -> None:
        super().__init__({}, {}, set())
        self._draft = draft
        self._declarations: dict[str, LoStatement] = {}
        self._endless = {draft.definitions.feature_names[key] for key in ("lex", "gloss", "rootgloss")}
        self._seen: dict[str, set[str]] = {}
        self._joined: dict[str, set[str]] = {}
        self.has_negation = False
        self.has_used_data = False  # whether some value has depended on a DataDefined domain

    def declare(self, statement: LoStatement) -> None:
        feature, body = statement.name, statement.body
        members = body.members if isinstance(body, List) else []
        names = dict.fromkeys([member.name for member in members if isinstance(member, Symbol)])
        earlier = self._declarations.setdefault(feature, statement)
        if earlier is not statement and names != self.in_range.get(feature, {}):
            raise statement.error(f"'{feature}' already has another domain, declared at {earlier.place()}")
        if names and feature in self._endless:
            raise statement.error(f"'{feature}' is always endless")
        if names:
            self.in_range[feature] = names
        else:
            self._endless.add(feature)

    def admit(self, feature: str, name: str) -> str:
        """Note that `feature` is given the atom `name`. Returns what is wrong with that, if anything."""
        if feature in self.in_range:
            return "" if name.startswith(VARIABLE) else self.complaint(feature, name)
        if name.startswith(VARIABLE):  # such as $word, which can be anything
            self._endless.add(feature)
        elif feature not in self._endless:
            self._seen.setdefault(feature, set()).add(name)
        return ""

    def join(self, features: Iterable[str]) -> None:
        first, *others = features
        for other in others:
            self._joined.setdefault(first, set()).add(other)
            self._joined.setdefault(other, set()).add(first)

    def survey_draft(self) -> None:
        """Take in, and check, the atoms of the grammar and of the lexicons in other notations."""
        draft = self._draft
        for template in draft.definitions.templates.values():
            self._survey(template.description.dags(), template.place)
        for rule in draft.rules:
            self._survey(rule.constraints.dags(), rule.place)
        assignments = [
            (rule.place, step.target, step.source, step.value)
            for rule in draft.rules
            for step in rule.steps
            if isinstance(step, PriorityUnion)
        ]
        for lexical_rule in draft.definitions.lexical_rules.values():
            assignments += [(lexical_rule.place, *each[:3]) for each in lexical_rule.assignments]
        for place, target, source, value in assignments:
            if value is None:
                self.join([target[-1], source[-1]])
            else:
                self._note(target[-1], value, place)
        for entry in draft.entries:
            self._survey(entry.description.dags(), entry.place)

    def _survey(self, dags: list[Dag], place: Place) -> None:
        for dag in dags:
            sharers: dict[int, list[str]] = {}
            pending = [dag.root, *dag.shared]
            while pending:
                term = pending.pop()
                for feature, child in term.arcs().items() if isinstance(term, Node) else ():
                    pending.append(child)
                    self._note(feature, dag.resolve(child), place)
                    if isinstance(child, Ref):
                        sharers.setdefault(child.index, []).append(feature)
            for features in sharers.values():
                self.join(features)

    def _note(self, feature: str, term: Term, place: Place) -> None:
        if isinstance(term, Atom | Default):
            self.foreign.add(term.name)
            if complaint := self.admit(feature, term.name):
                self._draft.problems.error(Problem(place, complaint))

    def closed(self, feature: str) -> frozenset[str] | None:
        if feature not in self._closed:
            declared = self.in_range.get(feature)
            self._closed[feature] = self._data_defined(feature) if declared is None else frozenset(declared)
        return self._closed[feature]

    def _data_defined(self, feature: str) -> frozenset[str] | None:
        self.has_used_data = self.has_used_data or feature not in self._endless
        names: set[str] = set()
        reached, pending = {feature}, [feature]
        while pending:
            each = pending.pop()
            names.update(self.in_range.get(each) or self._seen.get(each, ()))
            if each in self._endless or len(names) > _MAX_DATA_DEFINED:
                return None
            if each not in self.in_range:
                pending += self._joined.get(each, set()) - reached
                reached.update(self._joined.get(each, ()))
        return frozenset(names)
