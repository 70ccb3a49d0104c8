"""Sealing a description, without multiplying out the disjunctions that have nothing to do with each other."""

from __future__ import annotations

from typing import Final

from ugparse.features.cases import factored, independent_groups
from ugparse.features.dag import EMPTY, Dag, Path
from ugparse.features.description import Description, Disjunction, Disjunctions, choice_count, dags_of, tally
from ugparse.features.lattice import difference
from ugparse.features.sealing import KeptPaths, seal
from ugparse.features.unification import DagUnifier
from ugparse.features.values import Seal, TouchedError, is_unfilled

# A group of linked disjunctions with more choices than this is kept as it is, rather than listed.
_MOST_CHOICES: Final = 1024


def seal_description(dags: DagUnifier, description: Description, slot: str, kept: KeptPaths) -> Description | None:
    """`seal` for each alternative; None if all have a cycle.

    Disjunctions that can change what is shared, or what is under a seal, are multiplied out together.
    Any other group is sealed on its own, and disappears if it only speaks of what is not kept.
    """
    has_gaps = any(is_unfilled(leaf) for dag in description.dags() for _, leaf in dag.leaves())
    joint: Disjunctions = ()
    apart: list[Disjunctions] = []
    for group in independent_groups(description):
        if _reshapes(group, slot) or (has_gaps and _fills(description.definite, group)):
            joint += group
        else:
            apart.append(group)
    cases: dict[Description, int] = {}
    for definite, weight in tally(dags, Description(description.definite, joint, description.weight)).items():
        for case in _sealed_cases(dags, definite, apart, slot, kept):
            bare = Description(case.definite, case.disjunctions)
            cases[bare] = dags.plus(cases.get(bare, 0), weight * case.weight)
    if len(cases) < 2:
        return next((case.times(weight) for case, weight in cases.items()), None)
    if len({case.disjunctions for case in cases}) == 1:
        return factored(dags, {case.definite: weight for case, weight in cases.items()}, next(iter(cases)).disjunctions)
    return Description(EMPTY, (tuple([case.times(weight) for case, weight in cases.items()]),))


def _reshapes(group: Disjunctions, slot: str) -> bool:
    for dag in [dag for each in group for dag in dags_of(each)]:
        if dag.shared or any(feature != slot for feature in dag.features()):
            return True
        if any(is_unfilled(leaf) or (isinstance(leaf, Seal) and leaf.reaches) for _, leaf in dag.leaves()):
            return True
    return False


def _fills(definite: Dag, group: Disjunctions) -> bool:
    paths = _paths(group)
    return any(is_unfilled(definite.at(path[:end]) or EMPTY.root) for path in paths for end in range(len(path) + 1))


def _paths(group: Disjunctions) -> list[Path]:
    return [path for each in group for dag in dags_of(each) for path, _ in dag.leaves()]


def _sealed_cases(
    dags: DagUnifier, definite: Dag, groups: list[Disjunctions], slot: str, kept: KeptPaths
) -> list[Description]:
    base = seal(dags, definite, slot, kept)
    if base is None:
        return []
    disjunctions: list[Disjunction] = []
    weight = 1
    for position, group in enumerate(groups):
        if choice_count(group) > _MOST_CHOICES:
            _check_kept(group, kept)
            disjunctions += group
            continue
        alternatives = tally(dags, Description(definite, group))
        added: dict[Dag, int] = {}
        for dag, ways in alternatives.items():
            sealed = seal(dags, dag, slot, kept) or EMPTY
            if not _extends(dags, base, sealed):  # the seals fall differently, so each alternative is a case
                others = groups[:position] + groups[position + 1 :]
                return _each_case(dags, alternatives, others, slot, kept)
            addition = difference(dags, sealed, base)
            added[addition] = dags.plus(added.get(addition, 0), ways)
        if list(added) == [EMPTY]:
            weight *= added[EMPTY]
        else:
            disjunctions.append(tuple([Description(dag, (), ways) for dag, ways in added.items()]))
    return [Description(base, tuple(disjunctions), weight)]


def _each_case(
    dags: DagUnifier, alternatives: dict[Dag, int], groups: list[Disjunctions], slot: str, kept: KeptPaths
) -> list[Description]:
    found: list[Description] = []
    for dag, weight in alternatives.items():
        found += [case.times(weight) for case in _sealed_cases(dags, dag, groups, slot, kept)]
        dags.work.check_alternatives(len(found))
    return found


def _extends(dags: DagUnifier, base: Dag, dag: Dag) -> bool:
    try:
        return dags.unify(base, dag) == dag
    except TouchedError:
        return False


def _check_kept(group: Disjunctions, kept: KeptPaths) -> None:
    """A group can stay as it is only if all that it speaks of is kept, and it has no seals of its own."""
    leaves = [(path[1:], leaf) for each in group for dag in dags_of(each) for path, leaf in dag.leaves()]
    touched = [leaf for _, leaf in leaves if isinstance(leaf, Seal)]
    missing = frozenset([path for path, _ in leaves if not kept.has(path)])
    if missing:
        touched.append(Seal("", missing, False, False, False))
    if touched:
        raise TouchedError([(each, EMPTY.root) for each in touched])


def may_have(description: Description, paths: list[Path]) -> bool:
    """False only if no alternative has any of `paths`. A disjunct can reach one by another name for a shared node."""
    if any(description.definite.at(path) is not None for path in paths):
        return True
    last = {path[-1] for path in paths}
    disjuncts = [dag for each in description.disjunctions for dag in dags_of(each)]
    return any(dag.shared or any(not last.isdisjoint(path) for path, _ in dag.leaves()) for dag in disjuncts)
