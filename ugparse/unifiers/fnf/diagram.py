"""The layers of an FNF structure, stored as a decision diagram.

An `Or` is an OR-arc: each of its disjuncts is a dag (the AND-part) and the `Or` of the next layer. Equal
sub-layers are one object, so k independent disjunctions take space in k where the paper's tree takes 2^k.
Every path through a diagram crosses every layer, if only with the empty dag.
"""

from __future__ import annotations

from collections.abc import Callable

from ugparse.features.dag import Dag
from ugparse.features.work import Work


class Or:
    """An OR-arc. No two of its disjuncts have the same dag. Make one with `Diagrams.make`."""

    __slots__ = ("disjuncts",)

    def __init__(self, disjuncts: list[tuple[Dag, Or | None]]) -> None:
        self.disjuncts = disjuncts


Disjunct = tuple[Dag, Or | None]


def levels(top: Or | None) -> list[list[Or]]:
    """The distinct OR-arcs of each layer."""
    found = []
    level = [] if top is None else [top]
    while level:
        found.append(level)
        below = {rest: None for arc in level for _, rest in arc.disjuncts if rest is not None}
        level = list(below)
    return found


class Diagrams:
    """Makes OR-arcs, each once."""

    def __init__(self, work: Work) -> None:
        self.work = work
        self._interned: dict[frozenset[Disjunct], Or] = {}
        self._unions: dict[tuple[Or, Or], Or] = {}

    def make(self, disjuncts: list[Disjunct]) -> Or:
        """The OR-arc with these disjuncts. Those with the same dag are grouped under it."""
        self.work.tick()
        grouped: dict[Dag, Or | None] = {}
        for dag, rest in disjuncts:
            grouped[dag] = self.union(grouped[dag], rest) if dag in grouped else rest
        self.work.check_alternatives(len(grouped))
        distinct = list(grouped.items())
        key = frozenset(distinct)
        found = self._interned.get(key)
        if found is None:
            found = self._interned[key] = Or(distinct)
        return found

    def union(self, first: Or | None, second: Or | None) -> Or | None:
        """The alternatives of two diagrams that have one format."""
        if first is None or second is None or first is second:
            return first
        found = self._unions.get((first, second))
        if found is None:
            found = self._unions[first, second] = self.make(first.disjuncts + second.disjuncts)
        return found

    def map(self, top: Or, change: Callable[[int, Dag], Dag | None]) -> Or | None:
        """The diagram with `change(layer, dag)` for each dag. None for all of a layer's dags removes it."""
        rebuilt: dict[Or | None, Or | None] = {None: None}
        layers = levels(top)
        for layer in range(len(layers) - 1, -1, -1):
            changed: dict[Dag, Dag | None] = {}
            for arc in layers[layer]:
                disjuncts: list[Disjunct] = []
                merged: Or | None = None
                for dag, rest in arc.disjuncts:
                    if dag not in changed:
                        changed[dag] = change(layer, dag)
                    new = changed[dag]
                    if new is None:
                        merged = self.union(merged, rebuilt[rest]) or rebuilt[rest]
                    else:
                        disjuncts.append((new, rebuilt[rest]))
                rebuilt[arc] = self.make(disjuncts) if disjuncts else merged
        return rebuilt[top]
