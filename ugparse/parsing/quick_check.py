"""The quick check: a single `&` that refuses most pairs of edges before any unification.

The grammar's compiler picks the paths that rules test most. Each gets a bit for each of its atoms and one
for anything else. A constituent *has* the bits of its values, a needed daughter *excludes* the bits that
its values rule out, and the two can only unify if no bit is in both.
"""

from __future__ import annotations

from ugparse.features.dag import Dag, Node, Path, Ref, Shape
from ugparse.features.values import TOP, Atom, AtomSet, Term, atom


class _Probe:
    """One step of the tested paths, which are kept as a tree."""

    __slots__ = ("feature", "below", "bits", "listed", "other", "_present")

    def __init__(self, feature: str) -> None:
        self.feature = feature
        self.below: list[_Probe] = []
        self.bits: dict[Term, int] = {}
        self.listed = 0  # the bits of all its atoms
        self.other = 0
        self._present: dict[Shape, list[tuple[_Probe, int]]] = {}

    def present_in(self, shape: Shape) -> list[tuple[_Probe, int]]:
        """The probes below this one that a node of `shape` has a feature for, each with its position."""
        found = self._present.get(shape)
        if found is None:
            positions = shape.positions
            found = self._present[shape] = [
                (each, positions[each.feature]) for each in self.below if each.feature in positions
            ]
        return found

    def child(self, feature: str) -> _Probe:
        for probe in self.below:
            if probe.feature == feature:
                return probe
        self.below.append(_Probe(feature))
        return self.below[-1]

    def has(self, term: Term) -> int:
        if isinstance(term, Atom):
            return self.bits.get(term, self.other)
        return self.other if isinstance(term, Node) else 0

    def excludes(self, term: Term) -> int:
        if isinstance(term, Atom):
            bit = self.bits.get(term)
            return self.listed if bit is None else (self.listed ^ bit) | self.other
        if isinstance(term, AtomSet) and not term.weak:
            return sum(
                [bit for each, bit in self.bits.items() if isinstance(each, Atom) and not term.allows(each.name)]
            )
        return self.listed if isinstance(term, Node) else 0


class QuickCheck:
    def __init__(self, paths: list[tuple[Path, list[str]]]) -> None:
        self._root = _Probe("")
        width = 0
        for path, names in paths:
            probe = self._root
            for feature in path:
                probe = probe.child(feature)
            probe.bits = {atom(name): 1 << (width + number) for number, name in enumerate(names)}
            probe.listed = sum(probe.bits.values())
            probe.other = 1 << (width + len(names))
            width += len(names) + 1

    def has(self, dag: Dag, slot: str) -> int:
        return self._mask(self._root, dag, dag.at((slot,)), False)

    def excludes(self, dag: Dag, slot: str) -> int:
        return self._mask(self._root, dag, dag.at((slot,)), True)

    def _mask(self, probe: _Probe, dag: Dag, term: Term | None, excluding: bool) -> int:
        mask = 0
        if isinstance(term, Node):
            for below, position in probe.present_in(term.shape):
                child = term.children[position]
                if isinstance(child, Ref):
                    child = dag.shared[child.index]
                if child is TOP:  # masks are long integers, so even adding nothing would copy one
                    continue
                if below.other:
                    mask |= below.excludes(child) if excluding else below.has(child)
                if below.below and isinstance(child, Node):
                    mask |= self._mask(below, dag, child, excluding)
        return mask
