"""Unification of whole dags: the one dag unifier that every backend calls.

>>> from ugparse.features.dag import path_equation, path_value
>>> from ugparse.features.values import atom
>>> DagUnifier().unify(path_equation(("a",), ("b",)), path_value(("a", "num"), atom("sg")))
[a:#0, b:#0] where #0=[num:sg]
"""

from __future__ import annotations

from collections.abc import Mapping

from ugparse.features.dag import EMPTY, Dag, Node, Path, Ref, nest, node, shape_of
from ugparse.features.values import TOP, Term
from ugparse.features.work import Work
from ugparse.features.workspace import Plans, Workspace

# Which features of a root to keep, and what to call each afterwards.
Renaming = dict[str, str]


class DagUnifier:
    """Unifies dags, counts the work, and tries first the features with most `failures`."""

    def __init__(self, work: Work | None = None, failures: Mapping[str, int] | None = None) -> None:
        self.work = work or Work()
        self.plans = Plans(failures or {})
        self.weighs = False  # whether equal alternatives add up their weights, as they do for counting readings

    def weighing(self) -> DagUnifier:
        """A unifier with the same counters and plans, which `weighs`."""
        other = DagUnifier(self.work)
        other.plans, other.weighs = self.plans, True
        return other

    def plus(self, weight: int, other: int) -> int:
        """The weight of two alternatives that have become one."""
        return weight + other if self.weighs else 1

    def workspace(self) -> Workspace:
        return Workspace(self.plans, self.work)

    def unify(self, left: Dag, right: Dag) -> Dag | None:
        """The unification of two dags, or None if they clash or it would be cyclic."""
        if left.root is TOP or right.root is TOP:
            return right if left.root is TOP else left
        space = self.workspace()
        self.work.dag_unifications += 1
        self.work.tick()
        merged = space.merge(left.root, space.load(left), right.root, space.load(right), True)
        return None if merged is None else space.extract(merged)

    def unify_all(self, dags: list[Dag]) -> Dag | None:
        if len(dags) < 2:
            return dags[0] if dags else EMPTY
        space = self.workspace()
        root = space.hold(dags[0])
        self.work.dag_unifications += len(dags) - 1
        for dag in dags[1:]:
            if space.merge(root, 0, dag.root, space.load(dag), True) is None:
                return None
        return space.extract(root)

    def canonical(self, dag: Dag) -> Dag | None:
        """The canonical form of a dag that was put together by hand, or None if it is cyclic."""
        space = self.workspace()
        space.load(dag)
        return space.extract(dag.root)

    def project(self, dag: Dag, renaming: Renaming) -> Dag:
        """The part of `dag` under the features in `renaming`, with those features renamed."""
        root, features = select(dag.root, renaming), dag.features()
        if len(features) == 1 and features[0] in renaming:  # nothing goes and nothing moves, so it stays canonical
            return Dag(root, dag.shared)
        return self.part(dag, root)

    def subdag(self, dag: Dag, path: Path) -> Dag | None:
        """The dag at `path`, or None if there is no such path."""
        term = dag.at(path)
        return None if term is None else self.part(dag, term)

    def part(self, dag: Dag, term: Term) -> Dag:
        """The dag for `term`, which is made of terms of `dag`."""
        if not term.open:
            return Dag(term)
        result = self.canonical(Dag(term, dag.shared))
        assert result is not None, "a part of an acyclic dag is acyclic"
        return result


def select(root: Term, renaming: Renaming) -> Term:
    """A root with those arcs of `root` that `renaming` keeps."""
    if not isinstance(root, Node):
        return TOP
    names: list[str] = []
    children: list[Term] = []
    is_sorted = True
    for position, feature in enumerate(root.shape.features):
        name = renaming.get(feature)
        if name is not None:
            is_sorted = is_sorted and name == feature
            names.append(name)
            children.append(root.children[position])
    if not names:
        return TOP
    if is_sorted:
        return Node(shape_of(tuple(names)), tuple(children))
    return node({name: children[position] for position, name in enumerate(names)})


def extract_projection(space: Workspace, root: Ref, renaming: Renaming | None) -> Dag:
    """The projection of a cell that `Workspace.add` has filled; all of it if there is no `renaming`."""
    result = space.extract(root if renaming is None else select(space.content(root), renaming))
    assert result is not None, "add has looked for cycles"
    return result


def cell_at(space: Workspace, root: Ref, path: Path) -> Ref | None:
    """A cell for the node at `path` under `root`. The path is made if need be; None if a value blocks it."""
    cell = space.box(TOP, 0)
    return None if space.merge(root, 0, nest(path, cell), 0, True) is None else cell
