"""A grammar's templates, restated as lexical objects so that a `.lo` file can inherit from them."""

from __future__ import annotations

from typing import NamedTuple

from ugparse.errors import Place, Problem
from ugparse.features.cases import independent_groups
from ugparse.features.dag import Dag, Node, Ref
from ugparse.features.description import Description, expand
from ugparse.features.lattice import difference
from ugparse.features.unification import DagUnifier
from ugparse.features.values import Atom, Default, Term
from ugparse.grammar.definitions import Template
from ugparse.grammar.lexical_objects.objects import Blank, LexicalObject, LoStatement, Pair, Symbol, junction
from ugparse.grammar.lexical_objects.trees import NO_LABELS, SharingLabel


class _Definition(NamedTuple):
    """Stands in for the grammar file: every part of a template is said to be where it is defined."""

    start: Place

    def place(self, offset: int) -> Place:
        return self.start

    def problem(self, offset: int, message: str, kind: str = "") -> Problem:
        return Problem(self.start, message, kind=kind)


def as_statement(dags: DagUnifier, name: str, template: Template) -> LoStatement:
    """The class that says what `template` says.

    A template's parts are unified and a class's override, so disjunctions that affect each other are first
    multiplied out.
    """
    definite = template.description.definite
    parts = [_restated(definite, definite.root, name)]
    for group in independent_groups(template.description):
        added = [difference(dags, dag, definite) for dag in expand(dags, Description(definite, group))]
        alternatives = [_restated(dag, dag.root, f"{name} {len(parts)}") for dag in added]
        parts.append(junction(";", alternatives))
    body = junction(",", [part for part in parts if not isinstance(part, Blank)] or parts)
    return LoStatement("template", name, body, _Definition(template.place), 0)


def _restated(dag: Dag, term: Term, scope: str, depth: int = 0, shared: bool = False) -> LexicalObject:
    """A shared value is written out at each of its paths, provisionally: overriding one overrides them all."""
    if isinstance(term, Default):
        return Symbol(0, 0, term.name, soft=True, provisional=True)
    if isinstance(term, Atom):
        return Symbol(0, 0, term.name, provisional=shared)
    pairs: list[LexicalObject] = []
    for feature, child in term.arcs().items() if isinstance(term, Node) else ():
        labels = (
            frozenset([SharingLabel(f"{scope} #{child.index}", depth + 1)]) if isinstance(child, Ref) else NO_LABELS
        )
        value = _restated(dag, dag.resolve(child), scope, depth + 1, shared or bool(labels))
        pairs.append(Pair(0, value.depth + 1, feature, labels, value))
    return junction(",", pairs) if pairs else Blank(0, 0)
