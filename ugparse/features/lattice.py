"""The order on dags: subsumption, generalization and difference."""

from __future__ import annotations

from ugparse.features.dag import EMPTY, Dag, Node, Ref, node, ref
from ugparse.features.unification import DagUnifier
from ugparse.features.values import TOP, Term, Value, generalize_values


def subsumes(dags: DagUnifier, general: Dag, specific: Dag) -> bool:
    """Whether `specific` has all the information of `general`."""
    return dags.unify(general, specific) == specific


def generalize(dags: DagUnifier, left: Dag, right: Dag, widen: bool = True) -> Dag:
    """What two dags have in common. Different atoms become a set of both or, unless `widen`, no value."""
    result = dags.canonical(_Generalization(left, right, widen).run())
    assert result is not None
    return result


def difference(dags: DagUnifier, full: Dag, base: Dag) -> Dag:
    """A small dag whose unification with `base` is `full`. `base` must subsume `full`."""
    if full == base:
        return EMPTY
    return _Difference(full, base).run(dags)


# A node of a dag: the nearest shared node above it (-1 for the root), and the path from there.
_Identity = tuple[int, tuple[str, ...]]


class _Generalization:
    """The product construction: a node for each pair of nodes that one path reaches."""

    def __init__(self, left: Dag, right: Dag, widen: bool) -> None:
        self.left = left
        self.right = right
        self.widen = widen
        self.numbers: dict[tuple[object, object], int] = {}
        self.shared: list[Term] = []

    def run(self) -> Dag:
        root = self._pair(self.left.root, (-1, ()), self.right.root, (-1, ()))
        return Dag(root, tuple(self.shared))

    def _pair(self, left: Term, left_is: _Identity, right: Term, right_is: _Identity) -> Term:
        if not isinstance(left, Ref) and not isinstance(right, Ref):
            if left is right and not left.open:
                return left
            if isinstance(left, Node) or isinstance(right, Node) or left == right:
                return self._content(left, left_is, right, right_is)
        if isinstance(left, Ref):
            left_is, left = (left.index, ()), self.left.shared[left.index]
        if isinstance(right, Ref):
            right_is, right = (right.index, ()), self.right.shared[right.index]
        # All paths to one atom count as shared, although the canonical form does not say so.
        key = (left if _is_final(left) else left_is, right if _is_final(right) else right_is)
        if key not in self.numbers:
            content = self._content(left, left_is, right, right_is)
            if _is_final(left) and _is_final(right) and not self.widen:
                return content
            self.numbers[key] = len(self.shared)
            self.shared.append(content)
        return ref(self.numbers[key])

    def _content(self, left: Term, left_is: _Identity, right: Term, right_is: _Identity) -> Term:
        if isinstance(left, Value) and isinstance(right, Value):
            if left == right:
                return left
            return generalize_values(left, right) if self.widen else TOP
        if not (isinstance(left, Node) and isinstance(right, Node)):
            value = left if isinstance(left, Value) else right
            return value if self.widen and isinstance(value, Value) and value.yields else TOP
        arcs = {}
        for feature, child in left.arcs().items():
            other = right.get(feature)
            if other is child and not child.open:
                arcs[feature] = child
            elif other is not None:
                arcs[feature] = self._pair(child, _below(left_is, feature), other, _below(right_is, feature))
        return node(arcs) if arcs or not (left.children or right.children) else TOP


def _is_final(term: Term) -> bool:
    return isinstance(term, Value) and term.final


def _below(identity: _Identity, feature: str) -> _Identity:
    return identity[0], (*identity[1], feature)


class _Difference:
    """Walks both dags twice: to find the sharing that `base` lacks, then to build what it lacks.

    A shared node of `base` is entered once. So a shared node of `full` that is still met twice is a path
    equation that `base` does not have.
    """

    def __init__(self, full: Dag, base: Dag) -> None:
        self.full = full
        self.base = base
        self.meetings = [0] * len(full.shared)
        self.entered: set[int] = set()
        self.shared: list[Term] = [TOP] * len(full.shared)
        self.built: set[int] = set()

    def run(self, dags: DagUnifier) -> Dag:
        self._count(self.full.root, self.base.root)
        self.entered.clear()
        root = self._build(self.full.root, self.base.root)
        return EMPTY if root is None else dags.part(Dag(root, tuple(self.shared)), root)

    def _enter(self, known: Term | None) -> bool:
        if not isinstance(known, Ref):
            return True
        first = known.index not in self.entered
        self.entered.add(known.index)
        return first

    def _count(self, term: Term, known: Term | None) -> None:
        if not term.open or not self._enter(known):
            return
        if isinstance(term, Ref):
            self.meetings[term.index] += 1
            if self.meetings[term.index] > 1:
                return
            term = self.full.shared[term.index]
        if isinstance(term, Node) and term.open:
            parent = None if known is None else self.base.resolve(known)
            for position, child in enumerate(term.children):
                if child.open:
                    feature = term.shape.features[position]
                    self._count(child, parent.get(feature) if isinstance(parent, Node) else None)

    def _build(self, term: Term, known: Term | None) -> Term | None:
        """What `term` adds to `known`, or None if it adds nothing."""
        if not self._enter(known):
            return None
        if known is not None:
            known = self.base.resolve(known)
        if not isinstance(term, Ref):
            return self._content(term, known)
        if self.meetings[term.index] < 2:
            return self._content(self.full.shared[term.index], known)
        if term.index not in self.built:
            self.built.add(term.index)
            self.shared[term.index] = self._content(self.full.shared[term.index], known) or TOP
        return term

    def _content(self, term: Term, known: Term | None) -> Term | None:
        if not term.open and term == known:
            return None
        if not isinstance(term, Node) or not (term.open or isinstance(known, Node)):
            return term
        arcs = {}
        for position, child in enumerate(term.children):
            feature = term.shape.features[position]
            other = known.get(feature) if isinstance(known, Node) else None
            added = None if other is child and not child.open else self._build(child, other)
            if added is not None:
                arcs[feature] = added
        return node(arcs) if arcs else None
