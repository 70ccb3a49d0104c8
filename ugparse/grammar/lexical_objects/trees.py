"""Lexical objects without disjunction, and stage 3 of the canonical form: fusion (Quesada 3.3.3).

A tree is an instruction to override. Fusion is associative, so a class is worked out once, whatever it is
later written after. For that, a tree remembers where it `erases` what came before it.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Final, NamedTuple

from ugparse.features.dag import Path
from ugparse.features.values import TOP, Value

if TYPE_CHECKING:  # parsing needs trees, for inflected forms, but no statements
    from ugparse.grammar.lexical_objects.objects import LoStatement

NO_LABELS: Final[frozenset[SharingLabel]] = frozenset()
_NO_ARCS: Final[dict[str, ValueTree]] = {}
_REMEMBERED_OVERRIDES: Final = 8


class SharingLabel(NamedTuple):
    """`~name~`, which holds throughout an entry. With a `reach`, it holds only under the node that far above."""

    name: str
    reach: int = 0


class Atoms(NamedTuple):
    """One of `names` or, if `negated`, anything else. What that leaves depends on the feature's domain."""

    names: frozenset[str]
    negated: bool = False
    weak: bool = False

    def is_plain(self) -> bool:
        return len(self.names) == 1 and not self.negated and not self.weak

    def union(self, other: Atoms) -> Atoms:
        return self.complement().intersection(other.complement()).complement()

    def intersection(self, other: Atoms) -> Atoms:
        weak = self.weak or other.weak
        if self.negated == other.negated:
            return Atoms(self.names | other.names if self.negated else self.names & other.names, self.negated, weak)
        return Atoms(other.names - self.names if self.negated else self.names - other.names, False, weak)

    def complement(self) -> Atoms:
        return Atoms(self.names, not self.negated, self.weak)


Members = frozenset[Atoms | Value]
Content = Atoms | Members | Value


class Origin(NamedTuple):
    """Where a value was written."""

    statement: LoStatement
    offset: int


class ValueTree:
    """A leaf with a `value`, a structure with `arcs`, or a blank with neither.

    A `soft` leaf overrides only another soft one, or `#`. `origin` and `overrode` are there to be shown:
    trees that differ only in them are equal.
    """

    __slots__ = ("arcs", "value", "labels", "erases", "soft", "origin", "overrode", "size", "depth", "linked", "_hash")

    def __init__(
        self,
        arcs: dict[str, ValueTree] = _NO_ARCS,
        value: Content | None = None,
        labels: frozenset[SharingLabel] = NO_LABELS,
        erases: bool = False,
        soft: bool = False,
        origin: Origin | None = None,
        overrode: tuple[ValueTree, ...] = (),
    ) -> None:
        self.arcs = arcs
        self.value = value
        self.labels = labels
        self.erases = erases
        self.soft = soft
        self.origin = origin
        self.overrode = overrode
        size, depth, linked = 1, 0, bool(labels)
        for child in arcs.values():
            size += child.size
            if child.depth >= depth:
                depth = child.depth + 1
            if child.linked:
                linked = True
        self.size: int = size
        self.depth: int = depth
        self.linked: bool = linked  # whether there is a label in it
        self._hash = 0

    def is_blank(self) -> bool:
        return self.value is None and not self.arcs

    def at(self, path: Path) -> ValueTree:
        tree = self
        for feature in path:
            tree = tree.arcs.get(feature, BLANK)
        return tree

    def atom_sets(self) -> list[Atoms]:
        """The value of a leaf, or the members of its list, unless they are special."""
        members = self.value if isinstance(self.value, frozenset) else [self.value]
        return [member for member in members if isinstance(member, Atoms)]

    def with_labels(self, labels: frozenset[SharingLabel]) -> ValueTree:
        if labels == self.labels:
            return self
        return ValueTree(self.arcs, self.value, labels, self.erases, self.soft, self.origin, self.overrode)

    def with_arcs(self, arcs: dict[str, ValueTree]) -> ValueTree:
        return ValueTree(arcs, None, self.labels, self.erases, False, None, self.overrode)

    def with_value(self, value: Content) -> ValueTree:
        return ValueTree(_NO_ARCS, value, self.labels, self.erases, self.soft, self.origin, self.overrode)

    def links(self, path: Path = ()) -> list[tuple[tuple[str, Path], Path]]:
        """Each label, as its name and the path under which it holds, with the path that bears it."""
        found = [((name, path[:-reach] if reach else ()), path) for name, reach in self.labels]
        for feature, child in self.arcs.items():
            if child.linked:
                found += child.links(path + (feature,))
        return found

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, ValueTree)
            and (self.value, self.labels, self.erases, self.soft)
            == (other.value, other.labels, other.erases, other.soft)
            and self.arcs == other.arcs
        )

    def __hash__(self) -> int:
        if self._hash == 0:
            self._hash = hash((self.value, self.labels, frozenset(self.arcs.items())))
        return self._hash


BLANK: Final = ValueTree()


def leaf(value: Content, origin: Origin | None, soft: bool = False) -> ValueTree:
    return ValueTree(_NO_ARCS, value, NO_LABELS, not soft, soft, origin)


def fusion(left: ValueTree, right: ValueTree) -> ValueTree:
    """`left, right`. A label belongs to its feature, so it outlives the value that it was written with."""
    labels = left.labels | right.labels if right.labels else left.labels
    if left.is_blank():
        return right.with_labels(labels)
    if right.erases or (left.value is not None and right.arcs):  # S.3.1, S.3.2, and S.3.4 to S.3.6
        return _replacement(left, right, labels)
    if right.soft and (left.soft or left.value is TOP):
        return _replacement(left, right, labels)
    if not right.arcs:
        return left.with_labels(labels)
    arcs = left.arcs.copy()  # S.3.9, S.3.11 and S.3.12: neither grouping nor order of features is kept
    for feature, child in right.arcs.items():
        earlier = arcs.get(feature)
        arcs[feature] = child if earlier is None or earlier is child else fusion(earlier, child)  # S.3.7, S.3.8
    return ValueTree(arcs, None, labels, left.erases, False, None, left.overrode)


def _replacement(old: ValueTree, new: ValueTree, labels: frozenset[SharingLabel]) -> ValueTree:
    lost = [
        each
        for each in (old, *old.overrode)
        if each.arcs or (each.value not in (new.value, TOP) and each.origin is not new.origin)
    ]
    overrode = tuple(dict.fromkeys([*new.overrode, *lost]))[:_REMEMBERED_OVERRIDES]
    return ValueTree(new.arcs, new.value, labels, old.erases or new.erases, new.soft, new.origin, overrode)


def shadowed(early: ValueTree, late: ValueTree) -> ValueTree:
    """The tree `early2` for which `late, early2` means `early, late`. It is `early` if they do not touch."""
    if early.is_blank() or late.is_blank():
        return early
    if late.erases and (early.arcs or late.arcs):
        return BLANK.with_labels(early.labels)
    if early.erases or early.soft:
        return fusion(early, late)
    changed = {
        feature: shadow
        for feature, child in early.arcs.items()
        if feature in late.arcs and (shadow := shadowed(child, late.arcs[feature])) is not child
    }
    return _pruned(early, changed) if changed else early


def _pruned(tree: ValueTree, changed: dict[str, ValueTree]) -> ValueTree:
    """`tree` with the arcs `changed`, and without those of them that now say nothing."""
    arcs = tree.arcs | changed
    for feature, child in changed.items():
        if child.is_blank() and not child.labels:
            del arcs[feature]
    return tree.with_arcs(arcs) if arcs else BLANK.with_labels(tree.labels)


def meet(left: ValueTree, right: ValueTree) -> ValueTree:
    """The conjunction that S.1.12 makes. It is not inheritance, so both sides hold: `-(a;b)` is neither."""
    first, second = left.value, right.value
    if left.arcs and right.arcs:
        arcs = {feature: meet(left.arcs.get(feature, BLANK), child) for feature, child in right.arcs.items()}
        return ValueTree(left.arcs | arcs, None, left.labels | right.labels, left.erases or right.erases)
    if isinstance(first, Atoms) and isinstance(second, Atoms):
        return right.with_value(first.intersection(second)).with_labels(left.labels | right.labels)
    if isinstance(first, frozenset) and isinstance(second, frozenset) and len(first) == len(second) == 1:
        member = meet(left.with_value(*first), right.with_value(*second))
        assert isinstance(member.value, Atoms | Value)
        return member.with_value(frozenset([member.value]))
    return fusion(right, left) if second is TOP else fusion(left, right)


class Footprint:
    """The paths at which some trees put a value (`ends`), and those that they go `through` on the way."""

    __slots__ = ("ends", "through")

    def __init__(self, trees: list[ValueTree]) -> None:
        self.ends: set[Path] = set()
        self.through: set[Path] = set()
        for tree in trees:
            self._add(tree, ())

    def _add(self, tree: ValueTree, path: Path) -> None:
        if tree.erases or tree.soft:
            self.ends.add(path)
        elif tree.arcs:
            self.through.add(path)
            for feature, child in tree.arcs.items():
                self._add(child, path + (feature,))

    def touches(self, other: Footprint) -> bool:
        """Whether it can matter which of the two comes first."""
        return not (
            self.ends.isdisjoint(other.ends)
            and self.ends.isdisjoint(other.through)
            and self.through.isdisjoint(other.ends)
        )

    def cut(self, tree: ValueTree, path: Path = ()) -> tuple[ValueTree, ValueTree]:
        """`tree` in two: the part that these trees cannot override, and the part that they can."""
        if path in self.ends or (path in self.through and tree.value not in (None, TOP)):
            return BLANK.with_labels(tree.labels), tree.with_labels(NO_LABELS)
        if path not in self.through:
            return tree, BLANK
        halves = {feature: self.cut(child, (*path, feature)) for feature, child in tree.arcs.items()}
        taken = {feature: half for feature, (_, half) in halves.items() if not half.is_blank()}
        if not taken:
            return tree, BLANK
        return _pruned(tree, {feature: halves[feature][0] for feature in taken}), ValueTree(taken)
