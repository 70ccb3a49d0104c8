"""Restating an entry so that no two choices of disjuncts give the same dag: its readings are then its choices."""

from __future__ import annotations

from typing import Final

from ugparse.features.cases import independent_groups
from ugparse.features.dag import EMPTY, Dag, Node, node
from ugparse.features.description import Description, Disjunction, Disjunctions, choice_count, expand
from ugparse.features.lattice import difference
from ugparse.features.unification import DagUnifier
from ugparse.features.values import Term, atom
from ugparse.parsing.automaton import STATES

# A group of disjunctions with no more choices than this is simply multiplied out.
_FEW_CHOICES: Final = 256
# Testing that disjuncts exclude each other is quadratic.
_MOST_COMPARED: Final = 100


def with_distinct_choices(dags: DagUnifier, description: Description) -> Description:
    """The same dags, but for the root feature `STATES`. Disjuncts that exclude each other stay as they are."""
    definite = description.definite
    disjunctions: list[Disjunction] = []
    for group in independent_groups(description):
        if len(group) == 1 and _is_exclusive(dags, group[0]):
            disjunctions.append(_each_distinct(dags, definite, group[0]))
        elif all(_is_exclusive_throughout(dags, each) for each in group):
            disjunctions += group
        elif choice_count(group) <= _FEW_CHOICES:
            alternatives = expand(dags, Description(definite, group))
            disjunctions.append(tuple([Description(difference(dags, dag, definite)) for dag in alternatives]))
        else:
            disjunctions += _as_automaton(dags, Description(definite, group))
    return Description(definite, tuple(disjunctions))


def _as_automaton(dags: DagUnifier, group: Description) -> Disjunctions:
    """In factored normal form each alternative is one path through the layers.

    So there is a disjunction for each layer, and each disjunct says from which state it goes to which.
    """
    from ugparse.unifiers.fnf.backend import Fnf, FnfUnifier
    from ugparse.unifiers.fnf.diagram import levels

    backend = FnfUnifier(dags)
    built = backend.build(group)
    if not isinstance(built, Fnf) or built.top is None:
        return (() if built is None else (backend.description_of(built),),)
    root = built.root
    top = backend.diagrams.map(built.top, lambda depth, dag: difference(dags, dags.unify(root, dag) or root, root))
    disjunctions: list[Disjunction] = [(Description(root),)]
    layers = levels(top)
    name = repr(min(built.layers[0].labels))  # no other group of the entry has this label
    for depth, level in enumerate(layers):
        onward = {arc: number for number, arc in enumerate(layers[depth + 1])} if depth + 1 < len(layers) else {}
        disjuncts = []
        for number, arc in enumerate(level):
            for dag, rest in arc.disjuncts:
                states: dict[str, Term] = {f"{name} {depth}": atom(str(number))}
                if rest is not None:
                    states[f"{name} {depth + 1}"] = atom(str(onward[rest]))
                disjuncts.append(Description(dags.unify(dag, Dag(node(states)).under((STATES,))) or EMPTY))
        disjunctions.append(tuple(disjuncts))
    return tuple(disjunctions)


def with_own_states(dag: Dag, prefix: str) -> Dag:
    """`dag` with `prefix` before the names of its states, as another use of the same entry has the same."""
    states = dag.at((STATES,))
    if not (isinstance(states, Node) and isinstance(dag.root, Node)):
        return dag
    return Dag(
        dag.root.with_arc(STATES, node({prefix + name: each for name, each in states.arcs().items()})), dag.shared
    )


def _each_distinct(dags: DagUnifier, definite: Dag, disjunction: Disjunction) -> Disjunction:
    found = []
    for disjunct in disjunction:
        whole = dags.unify(definite, disjunct.definite)
        if whole is not None:
            inner = with_distinct_choices(dags, Description(whole, disjunct.disjunctions))
            found.append(Description(disjunct.definite, inner.disjunctions))
    return tuple(found)


def _is_exclusive(dags: DagUnifier, disjunction: Disjunction) -> bool:
    if len(disjunction) > _MOST_COMPARED:
        return False
    return all(
        dags.unify(disjunct.definite, other.definite) is None
        for position, disjunct in enumerate(disjunction)
        for other in disjunction[:position]
    )


def _is_exclusive_throughout(dags: DagUnifier, disjunction: Disjunction) -> bool:
    nested = [each for disjunct in disjunction for each in disjunct.disjunctions]
    return _is_exclusive(dags, disjunction) and all(_is_exclusive_throughout(dags, each) for each in nested)
