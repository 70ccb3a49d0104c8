"""The full features of every node of one tree, recovered by replaying its derivation.

The chart drops each daughter as soon as it can. Replay drops nothing: every node keeps a root feature of
its own in one structure, so what is learnt higher up reaches the nodes below. It always uses Kasper's
representation, in which disjunctions that do not interact are never multiplied.
"""

from __future__ import annotations

from contextlib import suppress
from typing import TypeVar

from ugparse.errors import LimitError
from ugparse.features.cases import factored
from ugparse.features.dag import EMPTY, Dag, Ref, Structure, nest
from ugparse.features.description import Description, Disjunctions, choice_count
from ugparse.features.unification import DagUnifier, cell_at
from ugparse.features.values import TOP, Term
from ugparse.grammar.rules import MOTHER
from ugparse.grammar.steps import Filled, LogicalConstraint, PriorityUnion, Step
from ugparse.parsing.edges import Analysed
from ugparse.parsing.pending import mother_symbol, rechecks
from ugparse.parsing.transitions import Transitions
from ugparse.unifiers.kasper import KasperUnifier

_Result = TypeVar("_Result")
# The most readings of one tree that are built to find out which of them a constraint bars.
_MOST_LISTED = 4096


class PlainReplay:
    """The replay of a tree in which every disjunction comes to be decided: one workspace, and linear time.

    If some stay open, it `is_decided` no longer, and the tree needs a `Replay`.
    """

    def __init__(self, root: Analysed, dags: DagUnifier) -> None:
        self._kasper = KasperUnifier(dags)
        self._space = dags.workspace()
        self._cells: dict[Analysed, Term] = {}
        self._open: list[tuple[Ref, Disjunctions]] = []  # each with the cell of the rule or entry that it belongs to
        self.is_decided = self._replay(root) is not None and self._decide()

    def features(self, node: Analysed) -> Description:
        return Description(self._space.extract(nest((MOTHER,), self._cells[node])) or EMPTY)

    def _replay(self, node: Analysed) -> Term | None:
        """The cell of `node`."""
        space = self._space
        if node.entry is not None:
            return cell_at(space, self._hold([node.entry.description.under((MOTHER,))]), (MOTHER,))
        dues = [move.effect().due or Description() for move in node.moves]
        root = self._hold([node.moves[0].source.automaton.initial(), *dues])
        for move, daughter in zip(node.moves, node.daughters, strict=False):
            cell = self._replay(daughter)
            if cell is None or space.merge(root, 0, nest((move.slot,), cell), 0, True) is None:
                return None
        # A step that only tests can be left out: the one alternative that remains has passed it.
        for step in node.moves[-1].effect().steps:
            if not isinstance(step, LogicalConstraint | Filled) and not (self._decide() and step.apply(space, root)):
                return None
        for move, daughter in zip(node.moves, node.daughters, strict=False):
            self._cells[daughter] = cell_at(space, root, (move.slot,)) or TOP
        return cell_at(space, root, (MOTHER,))

    def _hold(self, parts: list[Description]) -> Ref:
        space = self._space
        root = space.box(TOP, 0)
        for part in parts:
            space.merge(root, 0, part.definite.root, space.load(part.definite), True)
            if part.disjunctions:
                self._open.append((root, part.disjunctions))
        return root

    def _decide(self) -> bool:
        """Unify in each disjunct that is the only one left, until nothing changes. True if none stays open."""
        is_changing = True
        while self._open and is_changing:
            is_changing, still_open = False, []
            for root, disjunctions in self._open:
                decided, left = _certain(self._kasper.check_indef(self._space, root, disjunctions))
                is_changing = is_changing or bool(decided)
                still_open += [(root, left)] if left else []
            self._open = still_open
        return not self._open


class Replay:
    def __init__(self, root: Analysed, dags: DagUnifier, category_feature: str) -> None:
        self._unifier = KasperUnifier(dags)
        self._transitions = Transitions(self._unifier, category_feature)
        self._slots: dict[Analysed, str] = {}
        self._listed: dict[Analysed, dict[Dag, int]] = {}
        self._whole, slots = self._replay(root)
        built = {node: slot for node, slot in self._slots.items() if node.moves}
        steps = [step for node, slot in built.items() for step in _rechecks_at(node, slot)]
        if isinstance(self._whole, Dag) or not steps:
            return
        # Drop the alternatives that fail a constraint on the finished tree.
        if not any(isinstance(step, PriorityUnion) for node in built for step in node.moves[0].rule.steps):
            self._whole = self._transitions.complete(self._whole, steps, slots | {MOTHER: MOTHER}) or self._whole
        elif choice_count(self._unifier.description_of(self._whole).disjunctions) <= _MOST_LISTED:
            with suppress(LimitError):
                self._listed = _unbarred(root, category_feature, dags)

    def features(self, node: Analysed) -> Description:
        """The structure of a node below the root of the replay, under `MOTHER`."""
        if self._listed:
            return factored(self._unifier.dags, self._listed[node])
        return self._unifier.description_of(self._unifier.keep(self._whole, {self._slots[node]: MOTHER}))

    def _replay(self, node: Analysed) -> tuple[Structure, dict[str, str]]:
        """The structure with `node` under `MOTHER` and each node below it under its slot; and those slots."""
        unifier = self._unifier
        if node.entry is not None:
            return _certain(unifier.structure_for(node.entry.description.under((MOTHER,)))), {}
        structure = _certain(unifier.structure_for(node.moves[0].source.automaton.initial()))
        below: dict[str, str] = {}
        renaming = {MOTHER: MOTHER}
        for position, move in enumerate(node.moves):
            if node.daughters:
                daughter = node.daughters[position]
                found, slots = self._replay(daughter)
                structure = _certain(unifier.conjoin(structure, unifier.keep(found, slots | {MOTHER: move.slot})))
                renaming[move.slot] = self._slots[daughter] = f"(node {len(self._slots)})"
                below |= slots
            due = _certain(unifier.structure_for(move.effect().due or Description()))
            structure = _certain(unifier.conjoin(structure, due))
        last = node.moves[-1]
        steps = last.effect().steps + _namesake_checks(node)
        structure = _certain(self._transitions.complete(structure, steps, below | renaming))
        structure = dict(self._transitions.by_category(structure, last))[node.constituent.category]
        return structure, below | {self._slots[each]: self._slots[each] for each in node.daughters}


def _rechecks_at(node: Analysed, slot: str) -> list[Step]:
    """The constraints that `node` must meet on the finished tree, as tests of `slot`."""
    found = rechecks(node.moves[0].rule, node.constituent.category) if node.moves else ()
    return [LogicalConstraint((slot, *each.constraint.path[1:]), each.constraint.formula) for each in found]


def _namesake_checks(node: Analysed) -> list[Step]:
    """A daughter's constraints are also tried on the symbol of this rule that is spelled like its category."""
    mother = mother_symbol(node.moves[0].rule)
    named = [(each, each.constituent.category) for each in node.daughters]
    return [step for each, name in named for step in _rechecks_at(each, MOTHER if name == mother else name)]


def _unbarred(root: Analysed, category_feature: str, dags: DagUnifier) -> dict[Analysed, dict[Dag, int]]:
    """Each node's features in the readings that no constraint bars; nothing if none is barred.

    This is for a tree with a priority union, which in a `Replay` overwrites values further down than a check sees it.
    """
    from ugparse.parsing.tree_readings import TreeReadings

    readings = TreeReadings(dags, category_feature, False, _MOST_LISTED)
    parses = readings.roots(root)
    found: dict[Analysed, dict[Dag, int]] = {}
    for parse in parses if readings.has_barred else ():
        whole, terms = readings.features(parse)
        pending = [root]
        for term in terms:
            node = pending.pop()
            pending += reversed(node.daughters)
            found.setdefault(node, {})[dags.part(whole, nest((MOTHER,), term))] = 1
    return found


def _certain(result: _Result | None) -> _Result:
    assert result is not None, "the derivation has succeeded before"
    return result
