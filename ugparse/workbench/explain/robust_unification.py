"""Unification that does not fail: where two values clash it notes a fault, and leaves the path with no value.

It is no second unifier: `Workspace.merge` does all the unifying, and this only walks down to where that fails.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ugparse.features.dag import Dag, Node, Path, Ref, node, ref
from ugparse.features.description import Description
from ugparse.features.values import INCOMPLETE, TOP, Term, Value
from ugparse.features.workspace import Workspace
from ugparse.grammar.computed import Compute
from ugparse.grammar.steps import Filled, LogicalConstraint, Step

CLASH = "clash"
CYCLE = "cycle"
CONSTRAINT = "constraint"
CONTRADICTION = "contradiction"  # among the equations that hold once an optional daughter is present
UNFILLED = "unfilled"


class Fault(NamedTuple):
    """A constraint that does not hold at `path`, which starts with a slot of the rule.

    `values` are those to blame, each with its path. `step` is the logical constraint, if it is one.
    `bundle` is the path of the structure that has the value, if that has only atoms, as `agr` usually does.
    """

    kind: str
    path: Path
    values: tuple[tuple[Path, Term], ...] = ()
    step: LogicalConstraint | None = None
    bundle: Path = ()


def cost_of(faults: Sequence[Fault]) -> int:
    """One for each fault, but one for all in a bundle: "we is" has one mistake, in both person and number."""
    return len({fault.bundle or position for position, fault in enumerate(faults)}) if faults else 0


def force(space: Workspace, root: Ref, dag: Dag) -> list[Fault]:
    """Unify `dag` into `root`. One pair of values that clashes at several paths is one fault."""
    mark = space.mark()
    if space.add(root, dag):
        return []
    space.undo(mark)
    faults: list[Fault] = []
    _force(space, root, space.place(dag.root, space.load(dag)), (), faults, frozenset())
    if not faults or not space.is_acyclic(mark[0]):
        space.undo(mark)
        return [Fault(CYCLE, dag.features()[:1])]
    distinct = {(each.path[-1], frozenset(value for _, value in each.values)): each for each in reversed(faults)}
    return list(reversed(distinct.values()))


def _force(space: Workspace, left: Term, right: Term, path: Path, faults: list[Fault], above: frozenset[int]) -> Term:
    cells = [space.find(term.index) for term in (left, right) if isinstance(term, Ref)]
    if path:
        mark = space.mark()
        merged = space.merge(left, 0, right, 0, True) if above.isdisjoint(cells) else None
        if merged is not None and (not merged.open or space.is_acyclic(mark[0])):
            return merged
        space.undo(mark)
    held, given = space.content(left), space.content(right)
    if not above.isdisjoint(cells) or (_is_structure(held) and _is_structure(given) and type(held) is not type(given)):
        faults.append(Fault(CYCLE, path))
        return left
    result: Term = TOP
    if isinstance(held, Node) and isinstance(given, Node):
        arcs, above, first = held.arcs(), above.union(cells), len(faults)
        for feature, child in given.arcs().items():
            own = arcs.get(feature, child)
            arcs[feature] = child if own is child else _force(space, own, child, (*path, feature), faults, above)
        result = node(arcs)
        if len(path) > 1 and not any(isinstance(space.content(each), Node) for each in held.children + given.children):
            faults[first:] = [fault._replace(bundle=path) for fault in faults[first:]]
    else:
        faults.append(Fault(CLASH, path, ((path, held), (path, given))))
    for cell in cells:
        space.write(cell, result, 0)
        result = ref(cell)
    return result


def _is_structure(term: Term) -> bool:
    """Whether `term` is a structure, or would give way to one."""
    return isinstance(term, Node) or (isinstance(term, Value) and term.yields)


def force_steps(space: Workspace, root: Ref, steps: list[Step]) -> list[Fault]:
    """Run `steps`, and pass over those that would reject the structure."""
    faults = []
    for step in steps:
        mark = space.mark()
        if not step.apply(space, root):
            space.undo(mark)
            faults += _faults_of(space, root, step)
    return faults


def _faults_of(space: Workspace, root: Ref, step: Step) -> list[Fault]:
    path = step.paths()[0]
    if isinstance(step, Filled):
        gaps = [piece.paths()[0] for piece in step.pieces(Description(space.extract(root) or Dag(TOP)))]
        return [Fault(UNFILLED, gap, ((gap, INCOMPLETE),)) for gap in gaps]
    if isinstance(step, LogicalConstraint):
        read = dict.fromkeys(each for pattern in step.formula.patterns() for each in _paths_in(pattern, path))
        values = [(each, space.content(space.follow(root, each) or TOP)) for each in read]
        return [Fault(CONSTRAINT, path, tuple(values), step)]
    if isinstance(step, Compute):
        return [Fault(CLASH, path, ((path, space.content(space.follow(root, path) or TOP)),))]
    return [Fault(CYCLE, path)]


def _paths_in(pattern: Term, path: Path) -> list[Path]:
    if not isinstance(pattern, Node):
        return [path]
    return [each for feature, child in pattern.arcs().items() for each in _paths_in(child, (*path, feature))]


def skeleton(dag: Dag) -> Dag:
    """The path equations of `dag`, without its values."""

    def bare(term: Term) -> Term:
        if isinstance(term, Node) and term.open:
            return node({feature: bare(child) for feature, child in term.arcs().items() if child.open})
        return term if term.open else TOP

    return Dag(bare(dag.root), tuple(bare(term) for term in dag.shared))
