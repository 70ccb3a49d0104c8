"""Constructive unification (Quesada 5.3): in place, undone from a trail, and copied only on success.

A `Workspace` has one mutable cell for each shared node of the dags loaded into it. The dags' own terms
are never copied in: a term travels with the *offset* of its dag's cells. Unification writes only to
cells, so failure costs nothing to clean up, and `extract` copies only the nodes that lead to a cell.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Final

from ugparse.features.dag import Dag, Node, Path, Ref, Shape, nest, ref, shape_of
from ugparse.features.values import TOP, Seal, Special, Term, TouchedError, Value, unify_values
from ugparse.features.work import Work

# What a cell holds while its content is being unified. To meet it again is to have walked round a cycle.
BUSY: Final = Special("busy", False)

_MAX_PLANS: Final = 100_000
_ON_PATH: Final = -1


class Plan:
    """How nodes of two shapes merge. No feature is searched for during unification."""

    __slots__ = ("shape", "left_common", "right_common", "right_only", "order")

    def __init__(self, left: Shape, right: Shape, failures: Mapping[str, int]) -> None:
        common = [feature for feature in left.features if feature in right.positions]
        if failures:
            common.sort(key=lambda feature: -failures.get(feature, 0))  # strategic order
        added = [feature for feature in right.features if feature not in left.positions]
        unsorted = [*left.features, *added]
        self.shape = shape_of(tuple(sorted(unsorted))) if added else left
        self.left_common = [left.positions[feature] for feature in common]
        self.right_common = [right.positions[feature] for feature in common]
        self.right_only = [right.positions[feature] for feature in added]
        self.order = [0] * len(unsorted)
        for position, feature in enumerate(unsorted):
            self.order[self.shape.positions[feature]] = position


class Plans:
    """The plans met so far.

    They follow the strategic order: `failures` says how often a unification failed under each feature on a
    training corpus. `clashes` counts the same now, for the next time.
    """

    def __init__(self, failures: Mapping[str, int]) -> None:
        self._failures = failures
        self._plans: dict[Shape, dict[Shape, Plan]] = {}
        self._count = 0
        self.clashes: dict[str, int] = {}

    def note_clash(self, feature: str) -> None:
        self.clashes[feature] = self.clashes.get(feature, 0) + 1

    def get(self, left: Shape, right: Shape) -> Plan:
        row = self._plans.get(left)
        plan = None if row is None else row.get(right)
        if plan is None:
            self._count += 1
            if self._count % _MAX_PLANS == 0:
                self._plans.clear()
            plan = self._plans.setdefault(left, {})[right] = Plan(left, right, self._failures)
        return plan


class Workspace:
    """Destructive graph unification with a trail, as in a Prolog machine. A cell is a logic variable.

    To unify `[a: #0, b: #0]` with `[a: x]`, `load` makes a cell for `#0`, `merge` writes `x` into it, and
    `extract` copies out `[a: x, b: x]`. The terms that its methods return have offset 0."""

    def __init__(self, plans: Plans, work: Work) -> None:
        self.plans = plans
        self.work = work
        self.terms: list[Term] = []
        self.offsets: list[int] = []
        self.trail: list[tuple[int, Term, int]] = []
        # A seal is taken to unify with anything. That is an error only if the whole unification then succeeds.
        self.touches: list[tuple[Seal, Term]] = []

    def load(self, dag: Dag) -> int:
        """Make cells for the shared nodes of `dag`, and return the offset that its terms then have."""
        offset = len(self.terms)
        for term in dag.shared:
            self.terms.append(term)
            self.offsets.append(offset)
        return offset

    def box(self, term: Term, offset: int) -> Ref:
        """A new cell that holds `term`."""
        self.terms.append(term)
        self.offsets.append(offset)
        return ref(len(self.terms) - 1)

    def hold(self, dag: Dag) -> Ref:
        """A cell for the root of `dag`, into which other dags can be unified with `add`."""
        return self.box(dag.root, self.load(dag))

    def add(self, root: Ref, dag: Dag) -> bool:
        """Unify `dag` into the cell `root`. After a failure the cells must be restored with `undo`."""
        self.work.dag_unifications += 1
        self.work.tick()
        mark, touched = len(self.trail), len(self.touches)
        merged = self.merge(root, 0, dag.root, self.load(dag), True)
        if merged is None or (dag.shared and not self.is_acyclic(mark)):
            del self.touches[touched:]
            return False
        if self.touches:
            self.postpone(root, self.touches)
        return True

    def postpone(self, root: Ref, touches: list[tuple[Seal, Term]]) -> Seal:
        """Deal with `touches` under `root`. Only a `Postponing` workspace can go on after them."""
        raise TouchedError(touches)

    def check_seals(self) -> None:
        """Raise `TouchedError` if what has succeeded so far depends on what a seal hides."""
        if self.touches:
            raise TouchedError(self.touches)

    def mark(self) -> tuple[int, int]:
        return len(self.trail), len(self.terms)

    def undo(self, mark: tuple[int, int]) -> None:
        """Disunification: put every cell back as it was at `mark`."""
        changes, cells = mark
        while len(self.trail) > changes:
            cell, term, offset = self.trail.pop()
            self.terms[cell] = term
            self.offsets[cell] = offset
        while len(self.terms) > cells:
            self.terms.pop()
            self.offsets.pop()

    def accepts(self, root: Ref, dag: Dag) -> bool:
        """Whether `dag` could be added to `root`. Nothing is changed."""
        mark = self.mark()
        accepted = self.add(root, dag)
        self.undo(mark)
        return accepted

    def write(self, cell: int, term: Term, offset: int) -> None:
        self.trail.append((cell, self.terms[cell], self.offsets[cell]))
        self.terms[cell] = term
        self.offsets[cell] = offset

    def find(self, cell: int) -> int:
        """The cell that `cell` has been forwarded to."""
        term = self.terms[cell]
        while isinstance(term, Ref):
            cell = term.index + self.offsets[cell]
            term = self.terms[cell]
        return cell

    def place(self, term: Term, offset: int) -> Term:
        """A term with offset 0 that means the same as `term` at `offset`."""
        if offset == 0 or not term.open:
            return term
        return ref(term.index + offset) if isinstance(term, Ref) else self.box(term, offset)

    def merge(self, left: Term, left_offset: int, right: Term, right_offset: int, wanted: bool) -> Term | None:
        """Unify two terms. If the result is not `wanted`, only its effect on the cells is worked out."""
        if isinstance(left, Ref):
            return self.bind(left.index + left_offset, right, right_offset)
        if isinstance(right, Ref):
            return self.bind(right.index + right_offset, left, left_offset)
        if isinstance(left, Node):
            if isinstance(right, Node):
                return self._merge_nodes(left, left_offset, right, right_offset, wanted)
            assert isinstance(right, Value)
            return self.place(left, left_offset) if right.yields else self._touch(right, left)
        assert isinstance(left, Value)
        if not isinstance(right, Value):
            return self.place(right, right_offset) if left.yields else self._touch(left, right)
        if (isinstance(left, Seal) or isinstance(right, Seal)) and not (left.yields or right.yields or left == right):
            touched = self._touch(left, right)
            return self._touch(right, left) or touched
        return unify_values(left, right)

    def _touch(self, value: Value, other: Term) -> Term | None:
        """The outcome where `value` seems to clash with `other`: failure, unless it is a seal."""
        if not isinstance(value, Seal):
            return None
        self.touches.append((value, other))
        return value

    def bind(self, cell: int, term: Term, offset: int) -> Term | None:
        """Unify the content of `cell` with `term`, and leave the result in the cell."""
        cell = self.find(cell)
        content = self.terms[cell]
        if content is BUSY:
            return None
        if isinstance(term, Ref):
            other = self.find(term.index + offset)
            if other == cell:
                return ref(cell)
            term, offset = self.terms[other], self.offsets[other]
            if term is BUSY:
                return None
            self.write(other, ref(cell), 0)
        if content is TOP or term is TOP:
            if term is not TOP:
                self.write(cell, term, offset)
            elif content.open:
                self.write(cell, content, self.offsets[cell])  # unchanged, but it may now be on a cycle
            return ref(cell)
        content_offset = self.offsets[cell]
        self.write(cell, BUSY, 0)
        merged = self.merge(content, content_offset, term, offset, True)
        if merged is None:
            return None
        self.terms[cell] = merged
        return ref(cell)

    def _merge_nodes(self, left: Node, left_offset: int, right: Node, right_offset: int, wanted: bool) -> Term | None:
        if left is right and not left.open:
            return left
        plan = self.plans.get(left.shape, right.shape)
        lefts, rights = left.children, right.children
        merged: list[Term] | None = None
        for step, position in enumerate(plan.left_common):
            child, other = lefts[position], rights[plan.right_common[step]]
            if child is other and not child.open:
                continue
            result = self.merge(child, left_offset, other, right_offset, wanted)
            if result is None:
                self.plans.note_clash(left.shape.features[position])
                return None
            if wanted and (result is not child or (left_offset != 0 and child.open)):
                if merged is None:
                    merged = self._placed_children(left, left_offset)
                merged[position] = result
        if not wanted:
            return TOP
        if merged is None:
            if not plan.right_only:
                return self.place(left, left_offset)
            merged = self._placed_children(left, left_offset)
        self.work.nodes_built += 1
        if not plan.right_only:
            return Node(left.shape, tuple(merged))
        for position in plan.right_only:
            merged.append(self.place(rights[position], right_offset))
        return Node(plan.shape, tuple([merged[position] for position in plan.order]))

    def _placed_children(self, parent: Node, offset: int) -> list[Term]:
        if offset == 0 or not parent.open:
            return list(parent.children)
        return [self.place(child, offset) for child in parent.children]

    def is_acyclic(self, since: int) -> bool:
        """Whether no cycle runs through a cell written after the trail had length `since`."""
        visits = [0] * len(self.terms)
        return self._visit_written(since, visits)

    def _visit_written(self, since: int, visits: list[int]) -> bool:
        for position in range(since, len(self.trail)):
            cell = self.trail[position][0]
            if isinstance(self.terms[cell], Node) and not self._visit(ref(cell), 0, visits):
                return False
        return True

    def _visit(self, term: Term, offset: int, visits: list[int]) -> bool:
        """Count the arcs into each cell under `term`. False if there is a cycle."""
        if isinstance(term, Node):
            for child in term.children:  # noqa: SIM110 - a generator would be slow in compiled code
                if child.open and not self._visit(child, offset, visits):
                    return False
            return True
        assert isinstance(term, Ref)
        cell = self.find(term.index + offset)
        count = visits[cell]
        if count == _ON_PATH:
            return False
        content = self.terms[cell]
        if count == 0 and content.open:
            visits[cell] = _ON_PATH
            if not self._visit(content, self.offsets[cell], visits):
                return False
        visits[cell] = count + 1
        return True

    def extract(self, term: Term, unchecked_since: int = -1) -> Dag | None:
        """Post-copy: the canonical dag for `term`, or None if it is cyclic.

        `merge` does not look for cycles. If it was called directly, pass the length that the trail had
        before: a cycle is then a failure even where `term` does not lead to it.
        """
        visits = [0] * len(self.terms)
        if term.open and not self._visit(term, 0, visits):
            return None
        if unchecked_since >= 0 and not self._visit_written(unchecked_since, visits.copy()):
            return None
        self.check_seals()
        shared: list[Term] = []
        root = self._copy(term, 0, visits, shared) if term.open else term
        return Dag(root, tuple(shared))

    def _copy(self, term: Term, offset: int, visits: list[int], shared: list[Term]) -> Term:
        """Copy an open term. Once a cell has its number in `shared`, `visits` holds that number, negated."""
        if isinstance(term, Node):
            children: list[Term] | None = None
            for position, child in enumerate(term.children):
                if child.open:
                    copy = self._copy(child, offset, visits, shared)
                    if copy is not child:
                        if children is None:
                            children = list(term.children)
                        children[position] = copy
            if children is None:
                return term
            self.work.nodes_built += 1
            return Node(term.shape, tuple(children))
        assert isinstance(term, Ref)
        cell = self.find(term.index + offset)
        count = visits[cell]
        if count < 0:
            return ref(-1 - count)
        content = self.terms[cell]
        if count == 1 or (isinstance(content, Value) and content.final):
            return self._copy(content, self.offsets[cell], visits, shared) if content.open else content
        number = len(shared)
        visits[cell] = -1 - number
        shared.append(content)
        if content.open:
            shared[number] = self._copy(content, self.offsets[cell], visits, shared)
        return ref(number)

    def content(self, term: Term) -> Term:
        """The node or value that `term` stands for, with offset 0."""
        if not isinstance(term, Ref):
            return term
        cell = self.find(term.index)
        term, offset = self.terms[cell], self.offsets[cell]
        if offset != 0 and term.open and isinstance(term, Node):
            # Keep the placed children, so that a child that was boxed has one cell only.
            term = Node(term.shape, tuple(self._placed_children(term, offset)))
            self.write(cell, term, 0)
        return term

    def inspect(self, term: Term) -> Term:
        """`content`, for a caller that depends on what it is. Raises `TouchedError` for a seal."""
        found = self.content(term)
        if isinstance(found, Seal):
            raise TouchedError([(found, TOP)])
        return found

    def follow(self, term: Term, path: Path) -> Term | None:
        """The term at `path` under `term`, or None if there is no such path."""
        for feature in path:
            parent = self.inspect(term)
            child = parent.get(feature) if isinstance(parent, Node) else None
            if child is None:
                return None
            term = child
        return term

    def overwrite(self, term: Term, path: Path, value: Term) -> Term:
        """Point the last arc of `path` at `value`, whatever was there. Return what `term` has become.

        This is not unification: other paths to the old value keep it. It may make a cycle.
        """
        if not path:
            return value
        parent = self.inspect(term)
        old = parent.get(path[0]) if isinstance(parent, Node) else None
        new = self.overwrite(old or TOP, path[1:], value)
        if new is old:
            return term
        changed = parent.with_arc(path[0], new) if isinstance(parent, Node) else nest(path[:1], new)
        if not isinstance(term, Ref):
            return changed
        self.write(self.find(term.index), changed, 0)
        return term
