"""Logical constraints that must also hold on the finished tree, carried upward while they are undecided.

As in PC-PATR, a constraint on a rule's mother is checked again once the rules above have added to its node:

    Rule S -> VP      <VP h mood> = order
    Rule VP -> A B    <VP h> == ~[mood:order]      holds when the VP is built, and fails in the S

A `Pending` constraint remembers what was last seen on each path that it reads, and where in the current mother
that place can still be reached. When none can, it is decided.
"""

from __future__ import annotations

from typing import NamedTuple

from ugparse.features.dag import EMPTY, Dag, Node, Path, Ref, path_value
from ugparse.features.unification import DagUnifier
from ugparse.features.values import TOP, Seal, Term, TouchedError, Value
from ugparse.grammar.rules import MOTHER, Rule
from ugparse.grammar.steps import LogicalConstraint


class Recheck(NamedTuple):
    """The constraint that is step `number` of `rule`."""

    rule: Rule
    number: int

    @property
    def constraint(self) -> LogicalConstraint:
        step = self.rule.steps[self.number]
        assert isinstance(step, LogicalConstraint)
        return step


def mother_symbol(rule: Rule) -> str:
    return rule.text.partition(" ")[0]


def rechecks(rule: Rule, category: str) -> tuple[Recheck, ...]:
    """The constraints to check again. PC-PATR finds them by the node's category, so a mother `VP_1` has none."""
    if not rule.steps or mother_symbol(rule) != category:
        return ()
    steps = enumerate(rule.steps)
    return tuple(
        [Recheck(rule, n) for n, step in steps if isinstance(step, LogicalConstraint) and step.path[0] == MOTHER]
    )


def earliest(failures: list[Recheck | None]) -> Recheck | None:
    """The one that stands first in the grammar, so that the same one is named in every run."""
    return min([each for each in failures if each], key=lambda each: (each.rule.number, each.number), default=None)


class Sighting(NamedTuple):
    """The first `depth` features of a path exist, and lead to `value`, which is `TOP` for a structure.

    `place` is the path to that node from the current mother; None if nothing can change it any more.
    """

    depth: int
    value: Value
    place: Path | None


class Pending(NamedTuple):
    """A constraint with a sighting for each path that it reads."""

    recheck: Recheck
    sightings: tuple[Sighting, ...]

    @staticmethod
    def start(recheck: Recheck) -> Pending:
        return Pending(recheck, (Sighting(1, TOP, ()),) * len(recheck.constraint.leaves))

    def is_decided(self) -> bool:
        return all(each.place is None for each in self.sightings)

    def holds(self, dags: DagUnifier) -> bool:
        constraint = self.recheck.constraint
        seen = zip(constraint.leaves, self.sightings, strict=True)
        space = dags.workspace()
        dag = dags.unify_all([path_value(path[: each.depth], each.value) for path, each in seen])
        return constraint.apply(space, space.hold(dag or EMPTY))


class MotherView:
    """A finished rule's `structure` with all its daughters, and the `mother` that it passes on."""

    def __init__(self, structure: Dag, mother: Dag) -> None:
        self._structure = structure
        self._mother = mother
        self._places: dict[int, Path] = {}  # for each shared node that the mother reaches, a path to it
        if isinstance(structure.root, Node) and isinstance(mother.root, Node):
            self._reach(structure.root.get(MOTHER) or TOP, mother.root.get(MOTHER), ())

    def _reach(self, term: Term, kept: Term | None, path: Path) -> None:
        """Walk the two side by side. What the mother has sealed, no rule above can touch."""
        if kept is None or isinstance(kept := self._mother.resolve(kept), Seal):
            return
        if isinstance(term, Ref):
            if term.index in self._places:
                return
            self._places[term.index] = path
            term = self._structure.shared[term.index]
        if isinstance(term, Node) and isinstance(kept, Node):
            for feature, child in term.arcs().items():
                if child.open:
                    self._reach(child, kept.get(feature), (*path, feature))

    def carry(self, pending: Pending, slot: str) -> Pending:
        """`pending`, which came up with the daughter at `slot`, after this rule."""
        paths = zip(pending.recheck.constraint.leaves, pending.sightings, strict=True)
        return Pending(pending.recheck, tuple([self._look(slot, path, each) for path, each in paths]))

    def _look(self, slot: str, path: Path, before: Sighting) -> Sighting:
        if before.place is None:
            return before
        term, depth = self._structure.root, before.depth - len(before.place) - 1
        place: Path | None = None
        route = (slot, *before.place, *path[before.depth :])
        for feature in route:
            child = term.get(feature) if isinstance(term, Node) else None
            if child is None:
                break
            depth += 1
            place = (
                self._places.get(child.index)
                if isinstance(child, Ref)
                else None
                if place is None
                else (*place, feature)
            )
            term = self._structure.resolve(child)
        if isinstance(term, Seal):
            raise TouchedError([(term, TOP)])
        if depth < before.depth:
            return before._replace(place=None)
        value = term if isinstance(term, Value) else TOP
        is_final = not value.yields or (isinstance(term, Node) and depth == len(path))
        if (
            is_final
            or place is None
            or not isinstance(kept := self._mother.at((MOTHER, *place)), Term)
            or isinstance(kept, Seal)
        ):
            place = None
        return Sighting(depth, value, place)
