"""Unification with named disjunction: each disjunction stays where it occurs, and costs nothing until reached."""

from __future__ import annotations

import math
from typing import Final

from mypy_extensions import mypyc_attr

from ugparse.features.cases import in_linked_order
from ugparse.features.dag import Dag, Node, Path, Ref, Structure, node
from ugparse.features.description import Description
from ugparse.features.unification import DagUnifier, Renaming, select
from ugparse.features.values import TOP, Term
from ugparse.unifiers.named.choice_tree import Branches
from ugparse.unifiers.named.formula import ABSENT, DEAD, Choice, Formula, choice, parts
from ugparse.unifiers.named.pruning import prune
from ugparse.unifiers.named.rewriting import Rewriting
from ugparse.unifiers.named.splitting import split
from ugparse.unifiers.named.unfolding import Unfolding, realize
from ugparse.unifiers.protocol import Unifier

_PILE_DEPTH: Final = 6
_PILE_COMBINATIONS: Final = 4096


@mypyc_attr(allow_interpreted_subclasses=True)
class NamedUnifier(Unifier):
    def __init__(self, dags: DagUnifier, reformat: str = "small") -> None:
        super().__init__(dags, reformat)
        self.branches = Branches(dags.work)

    def takes_bundles(self) -> bool:
        return type(self) is NamedUnifier

    def build(self, description: Description) -> Structure | None:
        result: Structure | None = description.definite
        for disjunction in in_linked_order(description):
            built = [self.structure_for(disjunct) for disjunct in disjunction]
            space = Rewriting(self.dags, self.branches)
            roots = [space.enter(structure) for structure in built if structure is not None]
            if result is None or not roots:
                return None
            known = description.definite
            spread = _spread(space.new_switch(len(roots)), roots, known, known.root if known.features() else node({}))
            result = self.unify(result, prune(self.dags, space, spread))
        return result

    def unify(self, large: Structure, small: Structure) -> Structure | None:
        space = Rewriting(self.dags, self.branches)
        self.work.dag_unifications += 1
        merged = space.merge(space.enter(large), 0, space.enter(small), 0, True)
        if merged is None:
            return None
        merged = space.settle(merged)
        if space.trail:
            space.forbid_cycles()
        if not space.tree.allows({}):
            return None
        space.check_seals()
        return prune(self.dags, space, merged)

    def project(self, structure: Structure, renaming: Renaming) -> Structure:
        """What a dropped disjunction imposes on the rest is already in the valuation and the choice tree."""
        space = Rewriting(self.dags, self.branches)
        kept = prune(self.dags, space, _selected(space.enter(structure), renaming))
        if isinstance(kept, Formula) and _has_piled_up(kept):
            return self.structure_for(self.describe(kept)) or kept
        return kept

    def describe(self, structure: Structure) -> Description:
        space = Rewriting(self.dags, self.branches)
        return Unfolding(self.dags, space, space.enter(structure)).description()

    def list_alternatives(self, structure: Structure, most: int) -> list[Dag] | None:
        space = Rewriting(self.dags, self.branches)
        return Unfolding(self.dags, space, space.enter(structure)).alternatives(most)

    def split_off(self, structure: Structure, paths: list[Path]) -> tuple[Description, Structure | None]:
        space = Rewriting(self.dags, self.branches)
        return split(Unfolding(self.dags, space, space.enter(structure)), paths)

    def definite(self, structure: Structure) -> Dag:
        if isinstance(structure, Formula):
            return realize(self.dags, structure.root, list(structure.valuation), {})
        assert isinstance(structure, Dag)
        return structure

    def size(self, structure: Structure) -> int:
        return structure.alternative_count if isinstance(structure, Formula) else 0


def _has_piled_up(formula: Formula) -> bool:
    """Whether a few switches stand many deep on one value, so that they are better restated as one.

    A rule that applies to its own result adds a switch each time. Without this its edges would all differ,
    and the chart would never see the cycle.
    """
    if len(formula.arities) < _PILE_DEPTH or math.prod(formula.arities) > _PILE_COMBINATIONS:
        return False
    return any(_nesting(term) >= _PILE_DEPTH for term in (formula.root, *formula.valuation))


def _nesting(term: Term) -> int:
    deepest = max([_nesting(part) for part in parts(term) if part.open], default=0)
    return deepest + 1 if isinstance(term, Choice) else deepest


def _selected(root: Term, renaming: Renaming) -> Term:
    if isinstance(root, Choice):
        return choice(root.switch, [_selected(each, renaming) for each in root.alternatives])
    return root if root is DEAD else select(root, renaming)


def _spread(switch: int, alternatives: list[Term], definite: Dag, known: Term | None) -> Term:
    """A disjunction pushed down to the features in which its alternatives differ, with one switch for all.

    It can pass a node that every alternative has, or that the `definite` part has (as `known`).
    """
    if isinstance(known, Ref):
        known = definite.shared[known.index]
    nodes = [each for each in alternatives if isinstance(each, Node) and each.children]
    silent = [each for each in alternatives if each is ABSENT or each is TOP] if isinstance(known, Node) else []
    if not nodes or len(nodes) + len(silent) < len(alternatives):
        return choice(switch, alternatives)
    arcs = {}
    for feature in dict.fromkeys([feature for each in nodes for feature in each.shape.features]):
        below = [(each.get(feature) if isinstance(each, Node) else None) or ABSENT for each in alternatives]
        arcs[feature] = _spread(switch, below, definite, known.get(feature) if isinstance(known, Node) else None)
    return node(arcs)
