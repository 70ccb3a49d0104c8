"""Deriving one reading a daughter at a time, with what decides whether a finished tree counts.

Two conditions cannot be tested on the chart's edges, because they depend on what lies above or below:

- A mother's logical constraints hold on the finished tree (`pending.py`).
- No node repeats one below it: the same rule, over the same words, with the same features. That is how PC-PATR
  and NLTK keep a cycle of unary or empty rules from giving infinitely many trees.

Here every structure is a plain dag, and no daughter is dropped before its rule is finished.
"""

from __future__ import annotations

from typing import Final, NamedTuple

from ugparse.features.dag import EMPTY, Dag, Node, Ref, nest
from ugparse.features.description import Disjunction, solutions
from ugparse.features.postponing import Postponing
from ugparse.features.sealing import KeptPaths, renamed_apart, seal
from ugparse.features.values import Term
from ugparse.grammar.rules import MOTHER, Rule
from ugparse.grammar.steps import PriorityUnion, finish
from ugparse.parsing.automaton import FINISHED, Move
from ugparse.parsing.pending import MotherView, Pending, Recheck, earliest, mother_symbol, rechecks
from ugparse.parsing.transitions import Transitions

# The nodes at and below one that cover the same words: for each, how its rule was used, and its features.
Chain = frozenset[tuple[object, Term]]
_NO_CHAIN: Final[Chain] = frozenset()


class Complete(NamedTuple):
    """One reading of a constituent, as far as the rules above it can tell it from another.

    `own` are its rule's constraints, and `pending` the undecided ones from further down; `failed` is one that was
    decided against it. But where a priority union above contradicts `structure`, PC-PATR passes nothing down
    through this node, and all that counts below it is `failed_if_cut`.
    """

    category: str
    structure: Dag
    own: tuple[Recheck, ...] = ()
    pending: frozenset[Pending] = frozenset()
    failed: Recheck | None = None
    failed_if_cut: Recheck | None = None
    chain: Chain = _NO_CHAIN


class Partial(NamedTuple):
    """The same for a rule with some of its daughters. `watched` are those that bring constraints, by slot."""

    structure: Dag
    history: tuple[tuple[Move, int], ...] = ()
    watched: tuple[tuple[str, Complete], ...] = ()
    chain: Chain = _NO_CHAIN


Derived = Complete | Partial


class Deriver:
    """Applies moves to single readings, and remembers the results.

    With `kept` it seals its constituents as the chart does. Only with `cycles` does it look for repeated nodes.
    """

    def __init__(self, transitions: Transitions, kept: KeptPaths | None, cycles: bool) -> None:
        self._transitions = transitions
        self._dags = transitions.dags
        self._kept = kept
        self._cycles = cycles
        self._idle: set[Disjunction] = set()
        self.results: dict[tuple[Partial | None, Move, Complete | None], list[tuple[Derived, Dag]]] = {}
        self._verdicts: dict[Pending, bool] = {}

    def skipping(self, idle: set[Disjunction]) -> Deriver:
        """A deriver like this one that leaves some of the rules' disjunctions out."""
        other = Deriver(self._transitions, self._kept, self._cycles)
        other._idle = idle
        return other

    def advance(
        self, left: Partial | None, move: Move, right: Complete | None, left_has_words: bool, right_has_words: bool
    ) -> list[tuple[Derived, Dag]]:
        """What `left` becomes with the daughter `right` for each choice of disjuncts, with the rule's structure."""
        if left is not None and left.chain and right_has_words:
            left = left._replace(chain=_NO_CHAIN)
        if right is not None and right.chain and left_has_words:
            right = right._replace(chain=_NO_CHAIN)
        found = self.results.get((left, move, right))
        if found is None:
            found = self.results[left, move, right] = self._advance(left, move, right)
        return found

    def failure(self, reading: Complete) -> Recheck | None:
        """A constraint that fails if nothing more is added to `reading`."""
        return earliest([reading.failed, *[each.recheck for each in reading.pending if not self._holds(each)]])

    def _holds(self, pending: Pending) -> bool:
        if pending not in self._verdicts:
            self._verdicts[pending] = pending.holds(self._dags)
        return self._verdicts[pending]

    def _advance(self, left: Partial | None, move: Move, right: Complete | None) -> list[tuple[Derived, Dag]]:
        effect, initial = move.effect(), move.source.automaton.initial()
        assert effect.due is not None, "the move has succeeded in the chart"
        choices = effect.due.disjunctions if left else initial.disjunctions + effect.due.disjunctions
        choices = tuple([each for each in choices if each not in self._idle])
        left = left or Partial(initial.definite)
        daughter, watched, chain = EMPTY, left.watched, left.chain
        if right is not None:
            daughter = right.structure if self._kept is None else renamed_apart(right.structure, f"{move.slot}:")
            chain |= right.chain
            if right.own or right.pending or right.failed or right.failed_if_cut:
                watched += ((move.slot, right._replace(structure=daughter, chain=_NO_CHAIN)),)
        space = self._dags.workspace() if self._kept is None else Postponing(self._dags)
        root = self._transitions.join(space, left.structure, move.slot, daughter, effect.due.definite)
        found: list[tuple[Derived, Dag]] = []
        repeats: dict[Dag, int] = {}
        for _ in solutions(space, root, choices) if root is not None else ():
            assert root is not None
            structure = finish(space, root, effect.steps, None)
            if structure is None:
                continue
            # To PC-PATR each choice of disjuncts is another rule, even where two of them come to the same.
            repeats[structure] = repeats.get(structure, 0) + 1
            history = (*left.history, (move, repeats[structure])) if self._cycles else ()
            partial = Partial(structure, history, watched, chain)
            derived = partial if move.target is not None else self._completed(partial, move)
            if derived is not None:
                found.append((derived, structure))
            self._dags.work.check_alternatives(len(found))
        return found

    def _completed(self, whole: Partial, move: Move) -> Complete | None:
        structure, chain = whole.structure, whole.chain
        if self._cycles:
            link = (whole.history, _unshared(structure, structure.root, {}))
            if link in chain:
                return None
            chain |= {link}
        mother: Dag | None = self._dags.project(structure, FINISHED)
        if mother is not None and self._kept is not None:
            mother = seal(self._dags, mother, MOTHER, self._kept)
        if mother is None:
            return None
        category = self._transitions.category_of(structure, move)
        reading = Complete(category, mother, rechecks(move.rule, category), chain=chain)
        return self._with_constraints(reading, whole, move.rule) if whole.watched else reading

    def _with_constraints(self, reading: Complete, whole: Partial, rule: Rule) -> Complete:
        """`reading` with the constraints that its daughters bring."""
        structure = whole.structure
        carried: list[tuple[str, Pending]] = []
        failures: list[Recheck | None] = []
        if_cut: list[Recheck | None] = []
        overwrites = any(isinstance(step, PriorityUnion) for step in rule.steps)
        for slot, daughter in whole.watched:
            # Whatever comes from above, PC-PATR also tries them on this rule's symbol for the daughter's category.
            namesake = MOTHER if mother_symbol(rule) == daughter.category else daughter.category
            if (broken := self._failure_at(whole.structure, namesake, daughter.own)) is not None:
                return reading._replace(own=(), failed=broken, failed_if_cut=broken)
            if_cut.append(self.failure(daughter))
            carried += [(slot, Pending.start(each)) for each in daughter.own]
            own_features = self._dags.project(daughter.structure, {MOTHER: slot})
            agreed = self._dags.unify(structure, own_features) if overwrites else structure
            failures.append(daughter.failed_if_cut if agreed is None else daughter.failed)
            if agreed is not None:
                structure = agreed
                carried += [(slot, each) for each in daughter.pending]
        view = MotherView(structure, reading.structure)
        pending = {view.carry(each, slot) for slot, each in carried}
        decided = {each for each in pending if each.is_decided()}
        failed = earliest(failures + [each.recheck for each in decided if not self._holds(each)])
        undecided = frozenset(() if failed else pending - decided)
        return reading._replace(pending=undecided, failed=failed, failed_if_cut=earliest(if_cut))

    def _failure_at(self, structure: Dag, slot: str, checks: tuple[Recheck, ...]) -> Recheck | None:
        term = structure.root.get(slot) if checks and isinstance(structure.root, Node) else None
        if term is None:
            return None
        space = self._dags.workspace()
        root = space.hold(Dag(nest((MOTHER,), term), structure.shared))
        return earliest([each for each in checks if not each.constraint.apply(space, root)])


def _unshared(dag: Dag, term: Term, copies: dict[int, Term]) -> Term:
    """`term` as a tree. PC-PATR compares features without regard to what they share."""
    if isinstance(term, Ref):
        if term.index not in copies:
            copies[term.index] = _unshared(dag, dag.shared[term.index], copies)
        return copies[term.index]
    if isinstance(term, Node) and term.open:
        return Node(term.shape, tuple([_unshared(dag, child, copies) for child in term.children]))
    return term
