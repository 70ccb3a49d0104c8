"""Which parts of a dag a constraint touches, and so which disjunctions can affect each other.

Two paths that lead to one shared node are the same place. A *location* is therefore a path from the last
shared node on the way: its first element names that node, or is `ROOT`. A location stands for everything
under it, and two locations overlap if one is a prefix of the other. Constraints whose locations do not
overlap can be satisfied independently.
"""

from __future__ import annotations

from typing import Final

from ugparse.features.dag import Dag, Node, Path, Ref
from ugparse.features.values import TOP, Term

Location = tuple[str, ...]
Footprint = set[Location]

ROOT: Final = ""


def locate(base: Dag, path: Path) -> tuple[Location, Term | None]:
    """The location of `path` in `base`, and what `base` has there."""
    location: Location = (ROOT,)
    term: Term | None = base.root
    for feature in path:
        term = term.get(feature) if isinstance(term, Node) else None
        if isinstance(term, Ref):
            location, term = (str(term.index),), base.shared[term.index]
        else:
            location = (*location, feature)
    return location, term


def subtree_footprint(base: Dag, path: Path) -> Footprint:
    """The locations of `path` and of everything that can be reached from it."""
    location, term = locate(base, path)
    found = {location}
    if term is not None:
        add_shared_below(base, term, found)
    return found


def add_shared_below(base: Dag, term: Term, found: Footprint) -> None:
    """Add the location of each shared node of `base` that `term` leads to."""
    seen: set[int] = set()
    pending = [term]
    while pending:
        term = pending.pop()
        if isinstance(term, Node) and term.open:
            pending += [child for child in term.children if child.open]
        elif isinstance(term, Ref) and term.index not in seen:
            seen.add(term.index)
            found.add((str(term.index),))
            pending.append(base.shared[term.index])


def footprint(base: Dag, constraints: list[Dag]) -> Footprint:
    """The locations of `base` that unification with any of `constraints` could read or change."""
    found: Footprint = set()
    for dag in constraints:
        if dag.root is not TOP:
            _walk(base, dag.root, base.root, (ROOT,), found, False)
    return found


def equated_footprint(base: Dag, constraints: list[Dag]) -> Footprint:
    """The part of `footprint` that is due to path equations, through which one location affects another."""
    found: Footprint = set()
    for dag in constraints:
        if dag.shared:
            _walk(base, dag.root, base.root, (ROOT,), found, True)
    return found


def _walk(base: Dag, term: Term, known: Term | None, location: Location, found: Footprint, equated: bool) -> None:
    if isinstance(known, Ref):
        location, known = (str(known.index),), base.shared[known.index]
    if isinstance(term, Node) and term.children:
        for position, feature in enumerate(term.shape.features):
            child = term.children[position]
            if child.open or not equated:
                below = known.get(feature) if isinstance(known, Node) else None
                _walk(base, child, below, location + (feature,), found, equated)
        return
    found.add(location)
    if isinstance(term, Ref) and known is not None:
        add_shared_below(base, known, found)


def is_within(location: Location, others: Footprint) -> bool:
    """Whether `location` is one of `others`, or lies under one."""
    return any(location[:length] in others for length in range(1, len(location) + 1))


def meet(first: Footprint, second: Footprint) -> bool:
    """Whether a location of one overlaps a location of the other."""
    return any(is_within(each, second) for each in first) or any(is_within(each, first) for each in second)


class Partition:
    """Union-find over the numbers below `size`."""

    def __init__(self, size: int) -> None:
        self._parents = list(range(size))

    def find(self, member: int) -> int:
        parents = self._parents
        while parents[member] != member:
            parents[member] = parents[parents[member]]
            member = parents[member]
        return member

    def join(self, first: int, second: int) -> None:
        self._parents[self.find(second)] = self.find(first)

    def groups(self) -> list[list[int]]:
        """The classes, each in ascending order, ordered by their least members."""
        found: dict[int, list[int]] = {}
        for member in range(len(self._parents)):
            found.setdefault(self.find(member), []).append(member)
        return list(found.values())


def overlaps(footprints: list[Footprint]) -> Partition:
    """Join the positions in `footprints` that overlap, directly or through others."""
    partition = Partition(len(footprints))
    if len(footprints) < 2:
        return partition
    owners: dict[Location, int] = {}
    for number, locations in enumerate(footprints):
        for location in locations:
            partition.join(owners.setdefault(location, number), number)
    for location, number in owners.items():
        for length in range(1, len(location)):
            owner = owners.get(location[:length])
            if owner is not None:
                partition.join(owner, number)
    return partition
