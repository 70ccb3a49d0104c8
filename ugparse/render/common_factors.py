"""Restating a description so that each disjunct says only what sets it apart, by one path to each node."""

from __future__ import annotations

from ugparse.features.description import Description, Disjunction
from ugparse.features.lattice import difference, generalize
from ugparse.features.unification import DagUnifier


def with_common_factors(description: Description) -> Description:
    """The same dags, with what all the disjuncts of a disjunction say moved into the definite part."""
    return _factored_out(DagUnifier(), description) or description


def _factored_out(dags: DagUnifier, description: Description) -> Description | None:
    definite = description.definite
    disjunctions: list[Disjunction] = []
    for disjunction in description.disjunctions:
        cases = []
        for disjunct in disjunction:
            assumed = dags.unify(definite, disjunct.definite)
            case = None if assumed is None else _factored_out(dags, Description(assumed, disjunct.disjunctions))
            if case is not None:
                cases.append(case)
        if not cases:
            return None
        common = cases[0].definite
        for case in cases[1:]:
            common = generalize(dags, common, case.definite, widen=False)
        definite = dags.unify(definite, common) or definite
        added = [Description(difference(dags, case.definite, definite), case.disjunctions) for case in cases]
        distinct = tuple(dict.fromkeys(added))
        disjunctions += [distinct] if len(distinct) > 1 else distinct[0].disjunctions
    return Description(definite, tuple(disjunctions))
