"""Feature structures without disjunction.

A `Dag` is an immutable tree of `Node`s, plus a table of the nodes that several paths share; a `Ref` in
the tree stands for one of those. A subtree with no `Ref` in it means the same wherever it stands, so any
number of dags can hold it without copying.

Every dag that unification returns is in canonical form, so equal structures compare equal: features are
sorted, shared nodes are numbered in order of first visit, and neither an atom nor a node with one parent
is in the table.

>>> path_equation(("subj", "agr"), ("agr",))
[agr:#0, subj:[agr:#0]] where #0=#
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Final

from mypy_extensions import mypyc_attr

from ugparse.features.values import TOP, Term

Path = tuple[str, ...]


class Shape:
    """A sorted set of feature names. It is interned, so the merge of two shapes is worked out once."""

    __slots__ = ("features", "positions", "number")

    def __init__(self, features: Path) -> None:
        self.features = features
        self.positions = {feature: position for position, feature in enumerate(features)}
        self.number = next(_shape_numbers)


_shape_numbers: Final = iter(range(1 << 30))
_shapes: Final[dict[Path, Shape]] = {}


def shape_of(sorted_features: Path) -> Shape:
    found = _shapes.get(sorted_features)
    return found if found is not None else _shapes.setdefault(sorted_features, Shape(sorted_features))


class Node(Term):
    """A complex value: one child for each feature of its shape."""

    __slots__ = ("shape", "children", "_hash")

    def __init__(self, shape: Shape, children: tuple[Term, ...]) -> None:
        is_open = False
        size = 1
        depth = 0
        for child in children:
            size += child.size
            if child.open:
                is_open = True
            if child.depth > depth:
                depth = child.depth
        self.open = is_open
        self.size = size
        self.depth = depth + 1
        self.shape = shape
        self.children = children
        self._hash = 0

    def get(self, feature: str) -> Term | None:
        position = self.shape.positions.get(feature)
        return None if position is None else self.children[position]

    def arcs(self) -> dict[str, Term]:
        return {feature: self.children[position] for position, feature in enumerate(self.shape.features)}

    def with_arc(self, feature: str, child: Term) -> Node:
        """A copy in which `feature` leads to `child`."""
        position = self.shape.positions.get(feature)
        children = list(self.children)
        if position is None:
            shape = shape_of(tuple(sorted(self.shape.features + (feature,))))
            children.insert(shape.positions[feature], child)
            return Node(shape, tuple(children))
        children[position] = child
        return Node(self.shape, tuple(children))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Node) and self.shape is other.shape and self.children == other.children

    def __hash__(self) -> int:
        if self._hash == 0:
            self._hash = (hash(self.children) >> 4) ^ self.shape.number
        return self._hash

    def __repr__(self) -> str:
        return f"[{', '.join([f'{feature}:{child!r}' for feature, child in self.arcs().items()])}]"


class Ref(Term):
    """A pointer into a table of shared nodes. Get one from `ref`, which interns them."""

    __slots__ = ("index",)

    def __init__(self, index: int) -> None:
        super().__init__(True, 1, 0)
        self.index = index

    def __repr__(self) -> str:
        return f"#{self.index}"


_COMMON_REFS: Final = 512
_refs: Final = [Ref(index) for index in range(_COMMON_REFS)]
_rare_refs: Final[dict[int, Ref]] = {}


def ref(index: int) -> Ref:
    return _refs[index] if index < _COMMON_REFS else _rare_refs.setdefault(index, Ref(index))


def node(arcs: Mapping[str, Term]) -> Node:
    features = tuple(sorted(arcs))
    return Node(shape_of(features), tuple([arcs[feature] for feature in features]))


def nest(path: Path, term: Term) -> Term:
    """The term that has `term` at `path` and nothing else."""
    for feature in reversed(path):
        term = Node(shape_of((feature,)), (term,))
    return term


@mypyc_attr(allow_interpreted_subclasses=True)
class Structure:
    """A feature structure as a unifier holds it: a `Dag`, or a backend's own disjunctive form.

    Structures are immutable and hashable. The chart packs edges whose structures are equal.
    """

    __slots__ = ()


class Dag(Structure):
    """A feature structure without disjunction."""

    __slots__ = ("root", "shared", "_hash")

    def __init__(self, root: Term, shared: tuple[Term, ...] = ()) -> None:
        self.root = root
        self.shared = shared
        self._hash = 0

    def resolve(self, term: Term) -> Term:
        """`term`, or the shared node that it points to."""
        return self.shared[term.index] if isinstance(term, Ref) else term

    def at(self, path: Path) -> Term | None:
        """The node or value at `path`, or None if there is no such path."""
        term: Term | None = self.root
        for feature in path:
            term = term.get(feature) if isinstance(term, Node) else None
            if term is None:
                return None
            term = self.resolve(term)
        return term

    def features(self) -> Path:
        """The features of the root."""
        return self.root.shape.features if isinstance(self.root, Node) else ()

    def under(self, path: Path) -> Dag:
        """The dag that has this one at `path`."""
        return Dag(nest(path, self.root), self.shared)

    def leaves(self) -> Iterator[tuple[Path, Term]]:
        """Every leaf with one path to it. What lies under a shared node is visited once."""
        seen: set[int] = set()
        pending: list[tuple[Path, Term]] = [((), self.root)]
        while pending:
            path, term = pending.pop()
            if isinstance(term, Ref):
                if term.index in seen:
                    continue
                seen.add(term.index)
                term = self.shared[term.index]
            if isinstance(term, Node) and term.children:
                for position in range(len(term.children) - 1, -1, -1):
                    pending.append((path + (term.shape.features[position],), term.children[position]))
            else:
                yield path, term

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Dag) and self.root == other.root and self.shared == other.shared

    def __hash__(self) -> int:
        if self._hash == 0:
            self._hash = hash((self.root, self.shared)) >> 4
        return self._hash

    def __repr__(self) -> str:
        table = ", ".join([f"#{index}={term!r}" for index, term in enumerate(self.shared)])
        return f"{self.root!r} where {table}" if table else repr(self.root)


EMPTY: Final = Dag(TOP)


def path_value(path: Path, value: Term) -> Dag:
    """The dag for `<path> = value`."""
    return Dag(nest(path, value))


def path_equation(left: Path, right: Path) -> Dag | None:
    """The dag for `<left> = <right>`, or None if one path leads through the other."""
    if left == right:
        return path_value(left, TOP)
    fork = 0
    while left[fork : fork + 1] == right[fork : fork + 1]:
        fork += 1
    if fork in (len(left), len(right)):
        return None
    branches = node({path[fork]: nest(path[fork + 1 :], ref(0)) for path in (left, right)})
    return Dag(nest(left[:fork], branches), (TOP,))
