"""Dropping root features from a description, such as the daughter that a rule has consumed."""

from __future__ import annotations

from typing import Final

from ugparse.features.dag import EMPTY, Dag, Node, Ref, node
from ugparse.features.description import Description, Disjunction, Disjunctions, choice_count, dags_of, tally
from ugparse.features.lattice import difference
from ugparse.features.locations import (
    ROOT,
    Footprint,
    Location,
    add_shared_below,
    equated_footprint,
    footprint,
    is_within,
    meet,
    overlaps,
)
from ugparse.features.unification import DagUnifier, Renaming, extract_projection
from ugparse.features.values import Term

# Linked disjunctions with no more choices than this are simply multiplied.
_FEW_CHOICES: Final = 32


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
    return Description(definite, added.disjunctions, description.weight * added.weight)


def _project_disjunctions(
    dags: DagUnifier, description: Description, base: Dag, renaming: Renaming
) -> Description | None:
    """What the disjunctions of `description` add to `base`, its projected definite part."""
    certain = []
    disjunctions: list[Disjunction] = []
    weight = 1
    dropped = _Dropped(dags, description.definite, renaming)
    for group in dropped.groups(description.disjunctions):
        disjuncts = _project_group(dags, description.definite, group, base, renaming)
        if not disjuncts:
            return None
        if len(disjuncts) == 1:
            certain.append(disjuncts[0].definite)
            disjunctions += disjuncts[0].disjunctions
            weight *= disjuncts[0].weight
        else:
            disjunctions.append(tuple(disjuncts))
    definite = dags.unify_all([dag for dag in certain if dag != EMPTY])
    return None if definite is None else Description(definite, tuple(disjunctions), weight)


def _project_group(
    dags: DagUnifier, definite: Dag, group: Disjunctions, base: Dag, renaming: Renaming
) -> list[Description]:
    if len(group) > 1:
        joined = _multiplied(dags, definite, group, renaming)
        return [Description(difference(dags, dag, base), (), weight) for dag, weight in joined.items()]
    space = dags.workspace()
    root = space.hold(definite)
    mark = space.mark()
    found: dict[Description, int] = {}
    for disjunct in group[0]:
        if space.add(root, disjunct.definite):
            chosen = extract_projection(space, root, renaming)
            nested: Description | None = Description()
            if disjunct.disjunctions:
                whole = Description(extract_projection(space, root, None), disjunct.disjunctions)
                nested = _project_disjunctions(dags, whole, chosen, renaming)
            settled = None if nested is None else dags.unify(chosen, nested.definite)
            if nested is not None and settled is not None:
                restated = Description(difference(dags, settled, base), nested.disjunctions)
                found[restated] = dags.plus(found.get(restated, 0), disjunct.weight * nested.weight)
        space.undo(mark)
    return [disjunct.times(weight) for disjunct, weight in found.items()]


def _multiplied(dags: DagUnifier, definite: Dag, group: Disjunctions, renaming: Renaming) -> dict[Dag, int]:
    """The projected alternatives of linked disjunctions.

    If they are many, they are taken in one at a time, and a root feature goes as soon as none of the rest speaks
    of it. The choices that differed only there are then one.
    """
    if choice_count(group) <= _FEW_CHOICES:
        return tally(dags, Description(definite, group), renaming)
    pending = [(each, {feature for dag in dags_of(each) for feature in dag.features()}) for each in group]
    alternatives = {definite: 1}
    opened = set(renaming)
    while pending:
        disjunction, features = pending.pop(min(range(len(pending)), key=lambda n: len(pending[n][1] - opened)))
        opened |= features
        staying = {feature: feature for feature in set(renaming).union(*[each for _, each in pending])}
        found: dict[Dag, int] = {}
        for dag, weight in alternatives.items():
            for each, ways in tally(
                dags, Description(dag, (disjunction,), weight), staying if pending else renaming
            ).items():
                found[each] = dags.plus(found.get(each, 0), ways)
            dags.work.check_alternatives(len(found))
        alternatives = found
    return alternatives


class _Dropped:
    """The part of a definite dag that goes, and the links that disjunctions have through it."""

    def __init__(self, dags: DagUnifier, definite: Dag, renaming: Renaming) -> None:
        self.dags = dags
        self.definite = definite
        self.staying: Footprint = {(ROOT, feature) for feature in renaming}

    def groups(self, disjunctions: Disjunctions) -> list[Disjunctions]:
        """Disjunctions that impose the same on what stays, in groups that have no link through what goes."""
        if len(disjunctions) < 2:
            return [disjunctions] if disjunctions else []
        if isinstance(self.definite.root, Node):
            for feature, child in self.definite.root.arcs().items():
                if (ROOT, feature) in self.staying:
                    add_shared_below(self.definite, child, self.staying)
        found: list[Disjunctions] = []
        for group in self._linked(disjunctions):
            is_large = len(group) > 2 and choice_count(group) > _FEW_CHOICES
            found += self._linked(self._eliminated(group)) if is_large else [group]
        return found

    def _linked(self, disjunctions: Disjunctions) -> list[Disjunctions]:
        groups = overlaps([self._touched(each) for each in disjunctions]).groups()
        return [tuple([disjunctions[number] for number in group]) for group in groups]

    def _touched(self, disjunction: Disjunction) -> Footprint:
        return {each for each in footprint(self.definite, dags_of(disjunction)) if not is_within(each, self.staying)}

    def _eliminated(self, group: Disjunctions) -> Disjunctions:
        """Variable elimination: join the disjunctions that speak of one location, and forget that location.

        The location with the fewest neighbours goes first, so a chain is eaten from its ends, and never
        multiplied out. A location in a path equation has to stay.
        """
        touched = [self._touched(each) for each in group]
        everything = {location for each in touched for location in each}
        equated = equated_footprint(self.definite, [dag for each in group for dag in dags_of(each)])
        outermost = [each for each in sorted(everything) if not is_within(each[:-1], everything)]
        variables = [each for each in outermost if not meet({each}, equated)]
        pending = [
            (group[number], {each for each in variables if meet({each}, locations)})
            for number, locations in enumerate(touched)
        ]
        while variables:
            variable = min(variables, key=lambda each: len(_neighbours(each, pending)))
            variables.remove(variable)
            bucket = tuple([each for each, scope in pending if variable in scope])
            joined = (self._joined(bucket, variable), _neighbours(variable, pending) - {variable})
            pending = [(each, scope) for each, scope in pending if variable not in scope] + [joined]
        return tuple([each for each, _ in pending])

    def _joined(self, bucket: Disjunctions, variable: Location) -> Disjunction:
        space = self.dags.workspace()
        root = space.hold(self.definite)
        found: dict[Dag, int] = {}
        for dag, weight in tally(self.dags, Description(EMPTY, bucket)).items():
            if space.accepts(root, dag):
                left = self._without(dag.root, self.definite.root, (ROOT,), variable)
                rest = EMPTY if left is None else self.dags.part(dag, left)
                found[rest] = self.dags.plus(found.get(rest, 0), weight)
        return tuple([Description(dag, (), weight) for dag, weight in found.items()])

    def _without(self, term: Term, known: Term | None, location: Location, variable: Location) -> Term | None:
        """`term`, which stands at `location`, without what it says at `variable`."""
        if isinstance(known, Ref):
            location, known = (str(known.index),), self.definite.shared[known.index]
        if not (isinstance(term, Node) and term.children):
            return None if location[: len(variable)] == variable else term
        arcs = {}
        for feature, child in term.arcs().items():
            below = known.get(feature) if isinstance(known, Node) else None
            left = self._without(child, below, location + (feature,), variable)
            if left is not None:
                arcs[feature] = left
        return node(arcs) if arcs else None


def _neighbours(variable: Location, pending: list[tuple[Disjunction, Footprint]]) -> Footprint:
    return {each for _, scope in pending if variable in scope for each in scope}
