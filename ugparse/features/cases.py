"""Working on part of a description: expand only the disjunctions that matter, and factor the result again."""

from __future__ import annotations

from ugparse.features.dag import EMPTY, Dag, Node, Path
from ugparse.features.description import Description, Disjunction, dags_of, expand, solutions
from ugparse.features.lattice import difference, generalize
from ugparse.features.locations import ROOT, Footprint, add_shared_below, footprint, overlaps, subtree_footprint
from ugparse.features.unification import DagUnifier, Renaming, extract_projection
from ugparse.features.values import Atom

Disjunctions = tuple[Disjunction, ...]


def independent_groups(description: Description) -> list[Disjunctions]:
    """The disjunctions, in groups that cannot affect each other."""
    disjunctions = description.disjunctions
    if len(disjunctions) < 2:
        return [disjunctions] if disjunctions else []
    prints = [footprint(description.definite, dags_of(each)) for each in disjunctions]
    return [tuple([disjunctions[number] for number in group]) for group in overlaps(prints).groups()]


def is_satisfiable(dags: DagUnifier, description: Description) -> bool:
    for group in independent_groups(description):
        space = dags.workspace()
        if next(solutions(space, space.hold(description.definite), group), False) is False:
            return False
    return True


def cases(dags: DagUnifier, description: Description, read: Footprint) -> tuple[list[Dag], Disjunctions]:
    """Expand the disjunctions that can affect the locations `read`. Return the dags, and the other ones."""
    disjunctions = description.disjunctions
    prints = [footprint(description.definite, dags_of(each)) for each in disjunctions]
    partition = overlaps([read, *prints])
    touched = [partition.find(number + 1) == partition.find(0) for number in range(len(disjunctions))]
    inside = tuple([each for number, each in enumerate(disjunctions) if touched[number]])
    outside = tuple([each for number, each in enumerate(disjunctions) if not touched[number]])
    return expand(dags, Description(description.definite, inside)), outside


def factored(dags: DagUnifier, alternatives: list[Dag], others: Disjunctions = ()) -> Description:
    """The inverse of `cases`: what the alternatives share is definite, and the rest one disjunction."""
    distinct = list(dict.fromkeys(alternatives))
    common = distinct[0]
    if len(distinct) == 1:
        return Description(common, others)
    for dag in distinct[1:]:
        common = generalize(dags, common, dag, widen=False)
    disjunction = tuple([Description(difference(dags, dag, common)) for dag in distinct])
    return Description(common, (disjunction, *others))


def split_by_atom(dags: DagUnifier, description: Description, path: Path) -> dict[str | None, Description]:
    """`description` divided by the atom at `path`. The alternatives that have none there go under None."""
    alternatives, others = cases(dags, description, subtree_footprint(description.definite, path))
    groups: dict[str | None, list[Dag]] = {}
    for dag in alternatives:
        value = dag.at(path)
        groups.setdefault(value.name if isinstance(value, Atom) else None, []).append(dag)
    return {name: factored(dags, group, others) for name, group in groups.items()}


def project(dags: DagUnifier, description: Description, renaming: Renaming) -> Description:
    """Keep the root features in `renaming`, and all that the disjunctions of the others impose on them.

    `description` must be satisfiable. Each disjunct is restated as what it adds to the part that stays.
    Disjunctions that meet inside the part that goes are first joined, as that link could not be restated.
    """
    if all(feature in renaming for dag in description.dags() for feature in dag.features()):
        return description.map(lambda dag: dags.project(dag, renaming))
    base = dags.project(description.definite, renaming)
    added = _project_disjunctions(dags, description, base, renaming)
    definite = None if added is None else dags.unify(base, added.definite)
    assert added is not None and definite is not None, "the description is satisfiable"
    return Description(definite, added.disjunctions)


def _project_disjunctions(
    dags: DagUnifier, description: Description, base: Dag, renaming: Renaming
) -> Description | None:
    """What the disjunctions of `description` add to `base`, its projected definite part."""
    certain = []
    disjunctions: list[Disjunction] = []
    for group in _groups_in_dropped_part(description, renaming):
        disjuncts = _project_group(dags, description.definite, group, base, renaming)
        if not disjuncts:
            return None
        if len(disjuncts) == 1:
            certain.append(disjuncts[0].definite)
            disjunctions += disjuncts[0].disjunctions
        else:
            disjunctions.append(tuple(disjuncts))
    definite = dags.unify_all([dag for dag in certain if dag != EMPTY])
    return None if definite is None else Description(definite, tuple(disjunctions))


def _project_group(
    dags: DagUnifier, definite: Dag, group: Disjunctions, base: Dag, renaming: Renaming
) -> list[Description]:
    if len(group) > 1:
        joined = expand(dags, Description(definite, group), renaming)
        return [Description(difference(dags, dag, base)) for dag in joined]
    space = dags.workspace()
    root = space.hold(definite)
    mark = space.mark()
    found: dict[Description, None] = {}
    for disjunct in group[0]:
        if space.add(root, disjunct.definite):
            chosen = extract_projection(space, root, renaming)
            nested: Description | None = Description()
            if disjunct.disjunctions:
                whole = Description(extract_projection(space, root, None), disjunct.disjunctions)
                nested = _project_disjunctions(dags, whole, chosen, renaming)
            settled = None if nested is None else dags.unify(chosen, nested.definite)
            if nested is not None and settled is not None:
                found[Description(difference(dags, settled, base), nested.disjunctions)] = None
        space.undo(mark)
    return list(found)


def _groups_in_dropped_part(description: Description, renaming: Renaming) -> list[Disjunctions]:
    definite, disjunctions = description.definite, description.disjunctions
    if len(disjunctions) < 2:
        return [disjunctions] if disjunctions else []
    staying: Footprint = set()
    if isinstance(definite.root, Node):
        for feature, child in definite.root.arcs().items():
            if feature in renaming:
                add_shared_below(definite, child, staying)
    prints = [
        {
            location
            for location in footprint(definite, dags_of(each))
            if location[:1] not in staying and not (location[0] == ROOT and location[1] in renaming)
        }
        for each in disjunctions
    ]
    return [tuple([disjunctions[number] for number in group]) for group in overlaps(prints).groups()]
