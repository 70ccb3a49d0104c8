"""Working on part of a description: expand only the disjunctions that matter, and factor the result again."""

from __future__ import annotations

from ugparse.features.dag import Dag, Path
from ugparse.features.description import Description, Disjunctions, dags_of, solutions, tally
from ugparse.features.lattice import difference, generalize
from ugparse.features.linking import along_links, neighbours_of
from ugparse.features.locations import Footprint, equated_footprint, footprint, meet, overlaps, subtree_footprint
from ugparse.features.projection import project
from ugparse.features.sealing import atom_at
from ugparse.features.unification import DagUnifier

__all__ = ["cases", "factored", "in_linked_order", "independent_groups", "is_satisfiable", "project", "split_by_atom"]


def independent_groups(description: Description) -> list[Disjunctions]:
    """The disjunctions, in groups that cannot affect each other."""
    disjunctions = description.disjunctions
    if len(disjunctions) < 2:
        return [disjunctions] if disjunctions else []
    prints = [footprint(description.definite, dags_of(each)) for each in disjunctions]
    return [tuple([disjunctions[number] for number in group]) for group in overlaps(prints).groups()]


def in_linked_order(description: Description) -> Disjunctions:
    """The disjunctions, with those that affect each other side by side: a chain from one end to the other."""
    disjunctions = description.disjunctions
    if len(disjunctions) < 3:
        return disjunctions
    prints = [footprint(description.definite, dags_of(each)) for each in disjunctions]
    return tuple([disjunctions[number] for number in along_links(neighbours_of(prints))])


def is_satisfiable(dags: DagUnifier, description: Description) -> bool:
    for group in independent_groups(description):
        space = dags.workspace()
        ordered = in_linked_order(Description(description.definite, group))
        if next(solutions(space, space.hold(description.definite), ordered), None) is None:
            return False
    return True


def cases(dags: DagUnifier, description: Description, read: Footprint) -> tuple[dict[Dag, int], Disjunctions]:
    """Expand the disjunctions that can change the locations `read`. Return the dags, and the other disjunctions.

    Those may still rule some of the dags out, by what they say about other locations.
    """
    definite = description.definite
    inside = []
    outside = [(each, footprint(definite, dags_of(each))) for each in description.disjunctions]
    while read:
        touching = [(each, meet(read, touched), touched) for each, touched in outside]
        found = [each for each, touches, _ in touching if touches]
        outside = [(each, touched) for each, touches, touched in touching if not touches]
        inside += found
        # A path equation lets the step see further.
        read = equated_footprint(definite, [dag for each in found for dag in dags_of(each)])
    alternatives = tally(dags, Description(definite, tuple(inside), description.weight))
    return alternatives, tuple([each for each, _ in outside])


def factored(dags: DagUnifier, alternatives: dict[Dag, int], others: Disjunctions = ()) -> Description:
    """The inverse of `cases`: what the alternatives share is definite, and the rest one disjunction."""
    common, *rest = alternatives
    if not rest:
        return Description(common, others, alternatives[common])
    for dag in rest:
        common = generalize(dags, common, dag, widen=False)
    disjunction = tuple(
        [Description(difference(dags, dag, common), (), weight) for dag, weight in alternatives.items()]
    )
    return Description(common, (disjunction, *others))


def split_by_atom(dags: DagUnifier, description: Description, path: Path) -> dict[str | None, Description]:
    """`description` divided by the atom at `path`. The alternatives that have none there go under None."""
    alternatives, others = cases(dags, description, subtree_footprint(description.definite, path))
    groups: dict[str | None, dict[Dag, int]] = {}
    for dag, weight in alternatives.items():
        groups.setdefault(atom_at(dag, path), {})[dag] = weight
    parts = {name: factored(dags, group, others) for name, group in groups.items()}
    return {name: part for name, part in parts.items() if len(parts) == 1 or is_satisfiable(dags, part)}
