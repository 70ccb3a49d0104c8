"""One derivation out of the search, and where each of its values came from.

A value is traced backwards a move at a time. The path equations of the move's operands are unified and a
mark is put at the value's path: the operands that have a value where the mark turns up supplied it.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ugparse.features.dag import EMPTY, Dag, Node, Path, Ref, path_value
from ugparse.features.unification import DagUnifier
from ugparse.features.values import TOP, Atom, Term, Value, unify_values
from ugparse.features.workspace import Workspace
from ugparse.grammar.rules import MOTHER, Entry, Rule
from ugparse.grammar.steps import PriorityUnion
from ugparse.parsing.automaton import Move
from ugparse.workbench.explain.robust_chart import RobustEdge, Way
from ugparse.workbench.explain.robust_combiner import in_slot
from ugparse.workbench.explain.robust_unification import skeleton

_MARK = "(mark)"


class Derived(NamedTuple):
    """An edge with one of its ways, and the same for the parts of that way."""

    edge: RobustEdge
    way: Way
    left: Derived | None
    right: Derived | None

    def moves(self) -> list[Derived]:
        """The steps of the rule that ends here, first daughter first."""
        return [self] if self.left is None else [*self.left.moves(), self]

    def daughters(self) -> list[Derived]:
        return [each.right for each in self.moves() if each.right is not None]

    def entries(self) -> list[Entry]:
        source = self.way.source
        return [source] if isinstance(source, Entry) else [e for each in self.daughters() for e in each.entries()]

    def words(self) -> list[str]:
        return [entry.word for entry in self.entries()]


class ValueOrigin(NamedTuple):
    """What states a value: the entry of the word at `start`, or a rule that was used from there."""

    source: Entry | Rule
    start: int


def origins(dags: DagUnifier, derived: Derived, path: Path, value: Term) -> list[ValueOrigin]:
    """The entries and rules that put `value` at `path` in the structure of the last move of `derived`."""
    move = derived.way.source
    if isinstance(move, Entry):
        return [ValueOrigin(move, derived.edge.start)]
    own = ValueOrigin(move.rule, derived.edge.start)
    operands = _operands(derived, move)
    space = dags.workspace()
    root = space.hold(path_value((*path, _MARK), TOP))
    for dag, _ in operands:
        mark = space.mark()
        if not space.add(root, skeleton(dag)):
            space.undo(mark)
    found = []
    for dag, part in operands:
        for place, stated in _marked(space, root, dag, dag.root, (), set()):
            if _supplies(stated, value):
                below = (MOTHER, *place[1:]) if part is derived.right else place
                found += [own] if part is None else origins(dags, part, below, value)
    if not found and path[0] == MOTHER:
        found = [each for source in _copied_from(move, path) for each in origins(dags, derived, source, value)]
    return list(dict.fromkeys(found)) or [own]


def _copied_from(move: Move, path: Path) -> list[Path]:
    """The paths in the daughters from which a priority union brings a value to `path`."""
    unions = [step for step in move.effect().steps if isinstance(step, PriorityUnion) and step.value is None]
    return [
        step.source + path[len(step.target) :]
        for step in unions
        if step.source[0] != MOTHER and path[: len(step.target)] == step.target
    ]


def _operands(derived: Derived, move: Move) -> list[tuple[Dag, Derived | None]]:
    """The dags that `move` unified, each with the part that it is the structure of; None for the rule's own."""
    left, right, due = derived.left, derived.right, move.effect().due
    operands = [(move.source.automaton.base or EMPTY if left is None else left.edge.label.dag, left)]
    if right is not None:
        operands.append((in_slot(right.edge.label.dag, move.slot), right))
    stated = [EMPTY if due is None else due.definite, *derived.way.outcome.chosen]
    return operands + [(dag, None) for dag in stated if dag != EMPTY]


def _marked(
    space: Workspace, guide: Term, dag: Dag, term: Term, path: Path, seen: set[int]
) -> Iterator[tuple[Path, Term]]:
    """The places under `term`, a part of `dag`, at which `guide` has the mark."""
    marks = space.content(guide)
    if not isinstance(marks, Node) or (isinstance(term, Ref) and term.index in seen):
        return
    if isinstance(term, Ref):
        seen.add(term.index)
    term = dag.resolve(term)
    if marks.get(_MARK) is not None:
        yield path, term
    elif isinstance(term, Node):
        for feature, below in marks.arcs().items():
            child = term.get(feature)
            if child is not None:
                yield from _marked(space, below, dag, child, (*path, feature), seen)


def _supplies(stated: Term, value: Term) -> bool:
    """Whether `value` can be `stated`, or what is left of it after unification."""
    if not (isinstance(stated, Value) and isinstance(value, Value)):
        return isinstance(stated, Node) and isinstance(value, Node)
    if isinstance(stated, Atom) or stated.yields:
        return stated is value
    return unify_values(stated, value) == value
