"""The fundamental rule, on structures:

    [A -> x . B y]  +  [B -> z .]   gives   [A -> x B . y]

An edge keeps only what can still matter: its mother and the daughters not yet found.
"""

from __future__ import annotations

from typing import Final

from ugparse.features.cases import factored, split_by_atom
from ugparse.features.dag import EMPTY, Dag, Node, Path, Ref, Structure, nest
from ugparse.features.description import Description, choice_count, tally
from ugparse.features.postponing import Postponing
from ugparse.features.sealing import atom_at
from ugparse.features.unification import Renaming, select
from ugparse.features.values import TOP, Term, TouchedError
from ugparse.features.workspace import Workspace
from ugparse.grammar.rules import MOTHER
from ugparse.grammar.steps import Step, apply_steps, finish, run_steps
from ugparse.parsing.automaton import CARRIED, Effect, Move
from ugparse.parsing.small_against_large import SmallAgainstLarge
from ugparse.unifiers.protocol import Unifier

# A structure with fewer disjuncts is described whole, which is quicker than dividing it.
_WORTH_SPLITTING: Final = 12
# The most alternatives that are gone through to see whether a seal was touched in one that holds.
_MOST_CASES: Final = 4096


class Transitions:
    """Applies moves with one backend. Where no operand has a disjunction, the backend is not involved."""

    def __init__(self, unifier: Unifier, category_feature: str) -> None:
        self.unifier = unifier
        self.dags = unifier.dags
        self.strategy = SmallAgainstLarge(unifier)
        self.category_path = (MOTHER, category_feature)
        self._daughters: dict[tuple[Structure, str], Structure] = {}

    def advance(self, active: Structure, move: Move, passive: Structure) -> Structure | None:
        """The structure after `move` has found `passive`, which has its features under `MOTHER`."""
        effect = move.effect()
        due = effect.due
        if due is None:
            return None
        if isinstance(active, Dag) and isinstance(passive, Dag) and not due.disjunctions:
            return self._advance_plain(active, move.slot, passive, effect, due.definite)
        self.dags.work.sent_to_backend += 1
        try:
            daughter = self._as_daughter(passive, move.slot)
            joined = self.strategy.combine(active, daughter, None if effect.is_idle else due)
            return None if joined is None else self.complete(joined, effect.steps, effect.keep)
        except TouchedError:
            operands = [self.unifier.description_of(active), self.unifier.description_of(passive), due]
            if choice_count(tuple([each for operand in operands for each in operand.disjunctions])) > _MOST_CASES:
                raise
        return self._advance_each(operands, move)

    def _as_daughter(self, passive: Structure, slot: str) -> Structure:
        found = self._daughters.get((passive, slot))
        if found is None:
            found = self._daughters[passive, slot] = self.unifier.keep(passive, {MOTHER: slot, **CARRIED})
        return found

    def _advance_each(self, operands: list[Description], move: Move) -> Structure | None:
        """One alternative at a time. The backend may have touched a seal in one that fails for another reason."""
        actives, passives, dues = [tally(self.dags, each) for each in operands]
        found: dict[Dag, int] = {}
        for active, active_weight in actives.items():
            for passive, passive_weight in passives.items():
                for due, weight in dues.items():
                    dag = self._advance_plain(active, move.slot, passive, move.effect(), due)
                    if dag is not None:
                        found[dag] = self.dags.plus(found.get(dag, 0), active_weight * passive_weight * weight)
        return self.unifier.structure_for(factored(self.dags, found)) if found else None

    def _advance_plain(self, active: Dag, slot: str, passive: Dag, effect: Effect, due: Dag) -> Dag | None:
        """All in one workspace, with one copy at the end. After a touch, again in one that can go on."""
        space = self.dags.workspace()
        try:
            if effect.is_idle:
                return self._advance_idle(space, active, slot, passive, effect)
            return self._advance_fully(space, active, slot, passive, effect, due)
        except TouchedError:
            space = Postponing(self.dags)
        return self._advance_fully(space, active, slot, passive, effect, due)

    def _advance_fully(
        self, space: Workspace, active: Dag, slot: str, passive: Dag, effect: Effect, due: Dag
    ) -> Dag | None:
        root = self.join(space, active, slot, passive, due)
        return None if root is None else finish(space, root, effect.steps, effect.keep)

    def _advance_idle(self, space: Workspace, active: Dag, slot: str, passive: Dag, effect: Effect) -> Dag | None:
        """The commonest case: one unification, whose result is needed only where it is shared."""
        if active.root is TOP and slot not in effect.keep:
            return EMPTY
        joined = self._unify_daughter(space, active, slot, passive, slot in effect.keep)
        return None if joined is None else space.extract(select(joined, effect.keep), 0)

    def _unify_daughter(self, space: Workspace, active: Dag, slot: str, passive: Dag, wanted: bool) -> Term | None:
        space.load(active)
        if not isinstance(passive.root, Node):
            return active.root
        self.dags.work.dag_unifications += 1
        parts, offset = passive.root.children, space.load(passive)
        root = _unify_at(space, active.root, slot, parts[0], offset, wanted)
        for position in range(1, len(parts)):  # what is `CARRIED`
            if root is not None:
                root = _unify_at(space, root, passive.root.shape.features[position], parts[position], offset, True)
        return root

    def join(self, space: Workspace, active: Dag, slot: str, passive: Dag, due: Dag) -> Ref | None:
        """Load into `space` the unification of `active`, `passive` at `slot`, and `due`."""
        joined = self._unify_daughter(space, active, slot, passive, True)
        if joined is None or not space.is_acyclic(0):
            return None
        root = space.box(joined, 0)
        if due.root is not TOP and not space.add(root, due):
            return None
        if space.touches:
            space.postpone(root, space.touches)
        return root

    def complete(self, structure: Structure, steps: list[Step], keep: Renaming) -> Structure | None:
        """Run `steps` and drop the slots that are not in `keep`."""
        if isinstance(structure, Dag):
            return apply_steps(self.dags, structure, steps, keep)
        if not steps:
            return self.unifier.keep(structure, keep)
        base = self.unifier.definite(structure)
        part, rest = self._split(structure, [path for step in steps for path in step.reads(base)])
        rebuilt = self._rejoined(run_steps(self.dags, part, steps), rest)
        return None if rebuilt is None else self.unifier.keep(rebuilt, keep)

    def by_category(self, structure: Structure, move: Move) -> list[tuple[str, Structure]]:
        """A finished structure divided by the category of its mother."""
        if not move.source.automaton.relabels:
            return [(move.rule.category, structure)]
        if isinstance(structure, Dag):
            return [(self.category_of(structure, move), structure)]
        whole, rest = self._split(structure, [self.category_path])
        parts = split_by_atom(self.dags, whole, self.category_path)
        built = [(name or move.rule.category, self._rejoined(part, rest)) for name, part in parts.items()]
        return [(name, part) for name, part in built if part is not None]

    def category_of(self, dag: Dag, move: Move) -> str:
        name = atom_at(dag, self.category_path) if move.source.automaton.relabels else None
        return move.rule.category if name is None else name

    def _split(self, structure: Structure, paths: list[Path]) -> tuple[Description, Structure | None]:
        if self.unifier.size(structure) < _WORTH_SPLITTING:
            return self.unifier.describe(structure), None
        return self.unifier.split_off(structure, paths)

    def _rejoined(self, part: Description | None, rest: Structure | None) -> Structure | None:
        built = None if part is None else self.unifier.structure_for(part)
        return built if built is None or rest is None else self.unifier.conjoin(rest, built)


def _unify_at(space: Workspace, root: Term, feature: str, term: Term, offset: int, wanted: bool) -> Term | None:
    """`root` with `term` unified into its `feature`. If that is not `wanted`, only the shared nodes change."""
    known = root.get(feature) if isinstance(root, Node) else None
    merged = space.merge(known or TOP, 0, term, offset, wanted)
    if merged is None or not wanted:
        return None if merged is None else root
    return root.with_arc(feature, merged) if isinstance(root, Node) else nest((feature,), merged)
