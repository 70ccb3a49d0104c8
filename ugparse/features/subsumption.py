"""The order on sets of dags."""

from __future__ import annotations

from collections.abc import Iterable

from ugparse.features.dag import Dag
from ugparse.features.lattice import subsumes
from ugparse.features.unification import DagUnifier


def covers(dags: DagUnifier, general: list[Dag], specific: Iterable[Dag]) -> bool:
    """Whether each of the `specific` dags is subsumed by one of the `general` ones."""
    return all(any(subsumes(dags, each, dag) for each in general) for dag in specific)


def most_general(dags: DagUnifier, alternatives: Iterable[Dag]) -> list[Dag]:
    """`alternatives` without those that another one subsumes."""
    kept: list[Dag] = []
    for dag in alternatives:
        if not covers(dags, kept, [dag]):
            kept = [*(each for each in kept if not subsumes(dags, dag, each)), dag]
    return kept
