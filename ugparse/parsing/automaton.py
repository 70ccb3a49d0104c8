"""A rule as an automaton over its daughters, built only as far as sentences drive it.

A `State` is a dotted rule. A `Move` finds one daughter, having skipped any optional ones before it, and
then either goes on to another state or finishes the rule. The move also says which constraints have come
due, and which slots can be dropped because nothing that is still to come refers to them.

Equations that always hold are in the rule's structure from the start. One that names an optional daughter
comes due when it is known to be present. A disjunction comes due with the last daughter that it names, so
most of its disjuncts are refuted at once and never carried along. But a rule with just one flat disjunction
can have it from the start, as its `choice`: the rule is then a bundle of plain `variants` (see `bundles.py`).
"""

from __future__ import annotations

from typing import Final

from ugparse.features.dag import Dag
from ugparse.features.description import Description, Disjunction
from ugparse.features.sealing import REACHED, TOUCHED
from ugparse.features.unification import DagUnifier, Renaming
from ugparse.grammar.computed import VARIABLES
from ugparse.grammar.rules import ANY, END, MOTHER, START, Constraints, Rule
from ugparse.grammar.steps import PriorityUnion, Step

_NO_SLOTS: Final[frozenset[str]] = frozenset()
_NO_STEPS: Final[list[Step]] = []
ONLY_MOTHER: Final[Renaming] = {MOTHER: MOTHER}
# While readings are counted, the root feature for the states of an entry's choices (see `distinct.py`).
STATES: Final = "(states)"
# The root features that belong to no slot, and go wherever the structure goes.
CARRIED: Final[Renaming] = {REACHED: REACHED, TOUCHED: TOUCHED, STATES: STATES}
FINISHED: Final[Renaming] = {MOTHER: MOTHER, **CARRIED}


class _Deferred:
    """A constraint that comes due once none of the daughters in `awaits` can still come."""

    __slots__ = ("constraints", "slots", "awaits")

    def __init__(self, constraints: Constraints, awaits: frozenset[str] | None) -> None:
        self.constraints = constraints
        self.slots = constraints.slots()
        self.awaits = self.slots - {MOTHER} if awaits is None else awaits


class Automaton:
    """The dotted rules of one rule. `NP -> Det (Adj) N` has a state after `Det`, with moves for `Adj` and for `N`.

    `base` is its structure before any daughter, or None if it is contradictory."""

    def __init__(self, rule: Rule, dags: DagUnifier, category_feature: str, mother_number: int = -1) -> None:
        self.mother_number = mother_number  # for the neighbour filter
        self.rule = rule
        self.dags = dags
        self.optional = rule.optional_slots()
        certain = []
        self.deferred = [_Deferred(Constraints([], [each]), None) for each in rule.constraints.disjunctions]
        for dag in rule.constraints.equations:
            awaits = self.optional.intersection(dag.features()) if self.optional else _NO_SLOTS
            if awaits:
                self.deferred.append(_Deferred(Constraints([dag], []), awaits))
            else:
                certain.append(dag)
        self.base: Dag | None = dags.unify_all(certain)
        self.read_by_steps = frozenset([path[0] for step in rule.steps for path in step.paths()])
        # Whether the mother's category has to be read off the finished structure.
        self.relabels = rule.category == ANY or any(
            isinstance(step, PriorityUnion) and step.target == (MOTHER, category_feature)[: len(step.target)]
            for step in rule.steps
        )
        self.choice: Disjunction = ()
        self.variants: list[Dag] = []  # `base` with each disjunct of `choice` that it agrees with
        self._states: dict[tuple[int, frozenset[str]], State] = {}
        self._ahead: dict[int, frozenset[str]] = {END: _NO_SLOTS}

    def choose_early(self) -> None:
        """Make the rule's disjunction its `choice`, if it is the only one, is flat and names no optional daughter."""
        disjunctions, base = self.rule.constraints.disjunctions, self.base
        if len(disjunctions) != 1 or base is None or END in self.rule.after(START):
            return
        if any(each.disjunctions for each in disjunctions[0]) or not self.optional.isdisjoint(self.deferred[0].slots):
            return
        described = self.deferred.pop(0).constraints.describe(self.dags)
        self.choice = () if described is None else described.disjunctions[0]
        variants = [self.dags.unify(base, each.definite) for each in self.choice]
        self.variants = [each for each in variants if each is not None]
        self.base = base if self.variants else None

    def initial(self) -> Description:
        """What holds before any daughter, in a rule that is not contradictory."""
        assert self.base is not None
        return Description(self.base, (self.choice,) if self.choice else ())

    def state(self, position: int, present: frozenset[str] = _NO_SLOTS) -> State:
        found = self._states.get((position, present))
        if found is None:
            found = self._states[position, present] = State(self, position, present)
        return found

    def ahead(self, position: int) -> frozenset[str]:
        """The daughters that can still come after `position`."""
        found = self._ahead.get(position)
        if found is None:
            slots: set[str] = set()
            for successor in self.rule.after(position):
                if successor != END:
                    slots.add(self.rule.daughters[successor].slot)
                    slots |= self.ahead(successor)
            found = self._ahead[position] = frozenset(slots)
        return found

    def pending(self, position: int) -> list[_Deferred]:
        """The constraints that have not come due by `position`. Those on the mother alone wait for the end."""
        if position in (START, END) or not self.deferred:
            return self.deferred if position == START else []
        ahead = self.ahead(position)
        return [each for each in self.deferred if not each.awaits or not each.awaits.isdisjoint(ahead)]


class State:
    """A dotted rule, and which of the optional daughters that pending constraints name were `present`."""

    __slots__ = ("automaton", "position", "present", "_moves")

    def __init__(self, automaton: Automaton, position: int, present: frozenset[str]) -> None:
        self.automaton = automaton
        self.position = position
        self.present = present
        self._moves: list[Move] | None = None

    def moves(self) -> list[Move]:
        if self._moves is None:
            rule = self.automaton.rule
            self._moves = []
            for position in rule.after(self.position):
                if position == END:
                    continue
                onward = rule.after(position)
                endings = onward.count(END)
                self._moves += [Move(self, position, True) for _ in range(endings)]
                if len(onward) > endings:
                    self._moves.append(Move(self, position, False))
        return self._moves


class Move:
    """Finding the daughter at `position`. The move of a rule with no daughters has the position `END`."""

    __slots__ = (
        "source",
        "rule",
        "position",
        "slot",
        "category",
        "mother_number",
        "target",
        "next_category",
        "excludes",
        "due_excludes",
        "has_failed",
        "_effect",
    )

    def __init__(self, source: State, position: int, finishes: bool) -> None:
        automaton = source.automaton
        self.source = source
        self.rule = automaton.rule
        self.position = position
        self.slot, self.category = ("", "") if position == END else self.rule.daughters[position]
        self.mother_number = automaton.mother_number
        self.excludes = -1  # the quick check of the rule alone, once the combiner has worked it out
        self.due_excludes = 0  # the same for the constraints that come due, once the move `has_failed`
        self.has_failed = False
        self.target: State | None = None
        self.next_category = ANY  # of the daughter that must come next, if there is just one
        if not finishes:
            onward = [each for each in self.rule.after(position) if each != END]
            if len(onward) == 1:
                self.next_category = self.rule.daughters[onward[0]].category
            relevant = [slot for each in automaton.pending(position) for slot in each.slots]
            present = self.present().intersection(relevant) if relevant else _NO_SLOTS
            self.target = automaton.state(position, present)
        self._effect: Effect | None = None

    def present(self) -> frozenset[str]:
        optional = self.slot in self.source.automaton.optional
        return self.source.present | {self.slot} if optional else self.source.present

    def effect(self) -> Effect:
        if self._effect is None:
            self._effect = Effect(self)
        return self._effect


class Effect:
    """What a move does to the structure besides unifying the daughter.

    It adds `due` (None if that is contradictory), runs `steps`, and keeps the slots in `keep`.
    """

    __slots__ = ("due", "is_idle", "steps", "keep")

    def __init__(self, move: Move) -> None:
        automaton = move.source.automaton
        pending = automaton.pending(END if move.target is None else move.position)
        due = [each.constraints for each in automaton.pending(move.source.position) if each not in pending]
        self.due: Description | None = Description()
        if due:
            self.due = Constraints.all_of(due).describe(automaton.dags, automaton.optional - move.present())
        self.steps = move.rule.steps if move.target is None else _NO_STEPS
        self.is_idle = not due and not self.steps
        self.keep = FINISHED
        if move.target is not None:
            slots = [MOTHER, VARIABLES, *CARRIED, *automaton.ahead(move.position), *automaton.read_by_steps]
            self.keep = {slot: slot for slot in slots + [slot for each in pending for slot in each.slots]}
