"""The fundamental rule, on structures:

    [A -> x . B y]  +  [B -> z .]   gives   [A -> x B . y]

An edge keeps only what can still matter: its mother and the daughters not yet found.
"""

from __future__ import annotations

from ugparse.features.cases import split_by_atom
from ugparse.features.dag import EMPTY, Dag, Node, Ref, Structure, nest
from ugparse.features.unification import Renaming, select
from ugparse.features.values import TOP, Atom, Term
from ugparse.features.workspace import Workspace
from ugparse.grammar.rules import MOTHER
from ugparse.grammar.steps import Step, apply_steps, finish, run_steps
from ugparse.parsing.automaton import Effect, Move
from ugparse.unifiers.protocol import Unifier


class Transitions:
    """Applies moves with one backend. Where no operand has a disjunction, the backend is not involved."""

    def __init__(self, unifier: Unifier, category_feature: str) -> None:
        self.unifier = unifier
        self.dags = unifier.dags
        self.category_path = (MOTHER, category_feature)

    def advance(self, active: Structure, move: Move, passive: Structure) -> Structure | None:
        """The structure after `move` has found `passive`, whose one root feature is `MOTHER`."""
        effect = move.effect()
        due = effect.due
        if due is None:
            return None
        joined: Structure | None
        if isinstance(active, Dag) and isinstance(passive, Dag):
            if effect.is_idle:
                return self._advance_idle(active, move.slot, passive, effect.keep)
            space = self.dags.workspace()
            root = self.join(space, active, move.slot, passive, due.definite)
            if root is None:
                return None
            if not due.disjunctions:
                return finish(space, root, effect.steps, effect.keep)
            joined = space.extract(root)
        else:
            joined = self.unifier.conjoin(active, self.unifier.keep(passive, {MOTHER: move.slot}))
        if joined is not None and not effect.is_idle:
            built = self._built(effect)
            joined = None if built is None else self.unifier.conjoin(built, joined)
        return None if joined is None else self.complete(joined, effect.steps, effect.keep)

    def _built(self, effect: Effect) -> Structure | None:
        """The grammar's side of the unification, formatted once however many constituents meet it."""
        if not effect.built:
            effect.built.append(None if effect.due is None else self.unifier.structure_for(effect.due))
        return effect.built[0]

    def _advance_idle(self, active: Dag, slot: str, passive: Dag, keep: Renaming) -> Dag | None:
        """The commonest case: one unification, whose result is needed only where it is shared."""
        if active.root is TOP and slot not in keep:
            return EMPTY
        space = self.dags.workspace()
        root = self._unify_daughter(space, active, slot, passive, slot in keep)
        return None if root is None else space.extract(select(root, keep), 0)

    def _unify_daughter(self, space: Workspace, active: Dag, slot: str, passive: Dag, wanted: bool) -> Term | None:
        root = active.root
        space.load(active)
        if not isinstance(passive.root, Node):
            return root
        self.dags.work.dag_unifications += 1
        needed = root.get(slot) if isinstance(root, Node) else None
        merged = space.merge(needed or TOP, 0, passive.root.children[0], space.load(passive), wanted)
        if merged is None:
            return None
        if not wanted:
            return root
        return root.with_arc(slot, merged) if isinstance(root, Node) else nest((slot,), merged)

    def join(self, space: Workspace, active: Dag, slot: str, passive: Dag, due: Dag) -> Ref | None:
        """Load into `space` the unification of `active`, `passive` at `slot`, and `due`."""
        joined = self._unify_daughter(space, active, slot, passive, True)
        if joined is None or not space.is_acyclic(0):
            return None
        root = space.box(joined, 0)
        return root if due.root is TOP or space.add(root, due) else None

    def complete(self, structure: Structure, steps: list[Step], keep: Renaming) -> Structure | None:
        """Run `steps` and drop the slots that are not in `keep`."""
        if isinstance(structure, Dag):
            return apply_steps(self.dags, structure, steps, keep)
        if not steps:
            return self.unifier.keep(structure, keep)
        result = run_steps(self.dags, self.unifier.describe(structure), steps)
        rebuilt = None if result is None else self.unifier.structure_for(result)
        return None if rebuilt is None else self.unifier.keep(rebuilt, keep)

    def by_category(self, structure: Structure, move: Move) -> list[tuple[str, Structure]]:
        """A finished structure divided by the category of its mother."""
        if not move.source.automaton.relabels:
            return [(move.rule.category, structure)]
        if isinstance(structure, Dag):
            return [(self.category_of(structure, move), structure)]
        parts = split_by_atom(self.dags, self.unifier.describe(structure), self.category_path)
        built = [(name or move.rule.category, self.unifier.structure_for(part)) for name, part in parts.items()]
        return [(name, part) for name, part in built if part is not None]

    def category_of(self, dag: Dag, move: Move) -> str:
        value = dag.at(self.category_path) if move.source.automaton.relabels else None
        return value.name if isinstance(value, Atom) else move.rule.category
