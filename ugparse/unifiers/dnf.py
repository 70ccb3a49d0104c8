"""Disjunctive normal form: a set of dags. The baseline, kept obviously right."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import product, starmap

from mypy_extensions import mypyc_attr

from ugparse.features.dag import EMPTY, Dag, Structure
from ugparse.features.description import Description, expand, one_of
from ugparse.features.lattice import generalize
from ugparse.features.unification import Renaming
from ugparse.unifiers.protocol import Unifier


class Alternatives(Structure):
    """Two or more different dags."""

    __slots__ = ("dags", "_members")

    def __init__(self, dags: list[Dag]) -> None:
        self.dags = dags
        self._members = frozenset(dags)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Alternatives) and self._members == other._members

    def __hash__(self) -> int:
        return hash(self._members)


def _dags(structure: Structure) -> list[Dag]:
    if isinstance(structure, Dag):
        return [structure]
    assert isinstance(structure, Alternatives)
    return structure.dags


@mypyc_attr(allow_interpreted_subclasses=True)
class DnfUnifier(Unifier):
    def takes_bundles(self) -> bool:
        return type(self) is DnfUnifier

    def build(self, description: Description) -> Structure | None:
        return self._collect(expand(self.dags, description))

    def unify(self, large: Structure, small: Structure) -> Structure | None:
        return self._collect(starmap(self.dags.unify, product(_dags(large), _dags(small))))

    def project(self, structure: Structure, renaming: Renaming) -> Structure:
        return self._collect([self.dags.project(dag, renaming) for dag in _dags(structure)]) or EMPTY

    def describe(self, structure: Structure) -> Description:
        return one_of([Description(dag) for dag in _dags(structure)])

    def definite(self, structure: Structure) -> Dag:
        common, *others = _dags(structure)
        for dag in others:
            common = generalize(self.dags, common, dag, widen=False)
        return common

    def size(self, structure: Structure) -> int:
        return 0 if isinstance(structure, Dag) else len(_dags(structure))

    def list_alternatives(self, structure: Structure, most: int) -> list[Dag] | None:
        return _dags(structure) if len(_dags(structure)) <= most else None

    def _collect(self, dags: Iterable[Dag | None]) -> Structure | None:
        distinct: dict[Dag, None] = {}
        for dag in dags:
            if dag is not None:
                distinct[dag] = None
                self.work.check_alternatives(len(distinct))
        found = list(distinct)
        return Alternatives(found) if len(found) > 1 else found[0] if found else None
