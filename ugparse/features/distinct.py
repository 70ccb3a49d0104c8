"""Restating a description so that no two choices of disjuncts give the same dag, and choices can be counted."""

from __future__ import annotations

from ugparse.features.cases import independent_groups
from ugparse.features.dag import Dag
from ugparse.features.description import Description, Disjunction, expand
from ugparse.features.lattice import difference
from ugparse.features.unification import DagUnifier


def with_distinct_choices(dags: DagUnifier, description: Description) -> Description:
    """Disjuncts that exclude each other stay as they are. A group in which some do not is multiplied out."""
    definite = description.definite
    disjunctions: list[Disjunction] = []
    for group in independent_groups(description):
        if len(group) == 1 and _is_exclusive(dags, group[0]):
            disjunctions.append(_each_distinct(dags, definite, group[0]))
        elif all(_is_exclusive_throughout(dags, each) for each in group):
            disjunctions += group
        else:
            alternatives = expand(dags, Description(definite, group))
            disjunctions.append(tuple([Description(difference(dags, dag, definite)) for dag in alternatives]))
    return Description(definite, tuple(disjunctions))


def _each_distinct(dags: DagUnifier, definite: Dag, disjunction: Disjunction) -> Disjunction:
    found = []
    for disjunct in disjunction:
        whole = dags.unify(definite, disjunct.definite)
        if whole is not None:
            inner = with_distinct_choices(dags, Description(whole, disjunct.disjunctions))
            found.append(Description(disjunct.definite, inner.disjunctions))
    return tuple(found)


def _is_exclusive(dags: DagUnifier, disjunction: Disjunction) -> bool:
    if len(disjunction) > 100:  # listing is linear
        return False
    return all(
        dags.unify(disjunct.definite, other.definite) is None
        for position, disjunct in enumerate(disjunction)
        for other in disjunction[:position]
    )


def _is_exclusive_throughout(dags: DagUnifier, disjunction: Disjunction) -> bool:
    nested = [each for disjunct in disjunction for each in disjunct.disjunctions]
    return _is_exclusive(dags, disjunction) and all(_is_exclusive_throughout(dags, each) for each in nested)
