"""NLTK's way of counting: rules that become the same production over the same daughters give one tree.

In `NP[NUM=?n] -> N[NUM=?n]` and `NP[NUM=pl] -> N[NUM=pl]` over a plural noun, NLTK fills in the variable,
finds the two edges equal, and keeps one.
"""

from __future__ import annotations

from ugparse.features.dag import EMPTY, Dag, Node, Ref, node
from ugparse.features.sealing import renamed_apart
from ugparse.features.unification import DagUnifier, cell_at
from ugparse.features.values import TOP, Term, atom
from ugparse.features.workspace import Workspace
from ugparse.grammar.rules import MOTHER, Rule
from ugparse.parsing.automaton import Move
from ugparse.parsing.edges import Derivation, Edge
from ugparse.parsing.forest import Forest, unpack
from ugparse.parsing.labels import Constituent, Label

# One use of a rule: a derivation for each daughter.
_Use = list[Derivation]


def merge_repeated(dags: DagUnifier, forest: Forest, is_sealed: bool) -> bool:
    """Remove the derivations that repeat another. True if there were any."""
    productions = _Productions(dags, is_sealed)
    if is_sealed:
        cells: dict[tuple[int, int, str], list[Derivation]] = {}
        for edge in forest.edges:
            if isinstance(edge.label, Constituent):
                cells.setdefault((edge.start, edge.end, edge.label.category), []).extend(edge.derivations)
        for derivations in cells.values():
            productions.check_seals(derivations)
    return sum([productions.merge(edge) for edge in forest.every_edge() if len(edge.derivations) > 1]) > 0


def _rule(derivation: Derivation) -> Rule | None:
    move = derivation.source
    return move.rule if isinstance(move, Move) and move.target is None and move.rule.look_alikes else None


class _Productions:
    def __init__(self, dags: DagUnifier, is_sealed: bool) -> None:
        self.dags = dags
        self.is_sealed = is_sealed
        self._instances: dict[tuple[Rule, tuple[Label, ...]], Dag] = {}

    def merge(self, edge: Edge) -> bool:
        others, groups = self._rivals(edge.derivations)
        kept: list[_Use] = []
        for uses in groups:
            kept += {self._instance(use): use for use in reversed(uses)}.values() if len(uses) > 1 else uses
        if len(kept) == sum([len(uses) for uses in groups]):
            return False
        edge.derivations = others + [_unshared(use) for use in kept]
        return True

    def check_seals(self, derivations: list[Derivation]) -> None:
        """Raise `TouchedError` where it depends on what is sealed whether two productions are equal."""
        groups = self._rivals(derivations)[1]
        for instances in {tuple([self._instance(use) for use in uses]): None for uses in groups if len(uses) > 1}:
            for position, instance in enumerate(instances):
                for other in instances[:position]:
                    self.dags.unify(instance, other)

    def _rivals(self, derivations: list[Derivation]) -> tuple[list[Derivation], list[list[_Use]]]:
        """The derivations that repeat no other; and the rest, in groups that have the same daughters."""
        rules: dict[int, set[Rule]] = {}
        for derivation in derivations:
            if (rule := _rule(derivation)) is not None:
                rules.setdefault(rule.look_alikes, set()).add(rule)
        others = []
        by_daughters: dict[tuple[Edge | None, ...], list[_Use]] = {}
        for derivation in derivations:
            if (rule := _rule(derivation)) is None or len(rules[rule.look_alikes]) < 2:
                others.append(derivation)
                continue
            for use in unpack(derivation):
                self.dags.work.tick()
                by_daughters.setdefault(tuple([each.right for each in use]), []).append(use)
        return others, list(by_daughters.values())

    def _instance(self, use: _Use) -> Dag:
        rule = _rule(use[-1])
        assert rule is not None
        daughters = tuple([each.right.label for each in use if each.right is not None])
        if (rule, daughters) not in self._instances:
            self._instances[rule, daughters] = self._filled_in(rule, daughters)
        return self._instances[rule, daughters]

    def _filled_in(self, rule: Rule, daughters: tuple[Label, ...]) -> Dag:
        """The rule's categories, by their positions, with its variables filled in from these daughters."""
        space = self.dags.workspace()
        base = rule.constraints.equations[0]
        matched, written = space.hold(base), space.hold(base)
        for position, label in enumerate(daughters):
            found = label.structure
            if isinstance(found, Dag) and isinstance(found.root, Node):
                found = renamed_apart(found, f"{position}:") if self.is_sealed else found
                space.add(matched, self.dags.project(found, {MOTHER: rule.daughters[position].slot}))
        categories: list[Term] = []
        if self.is_sealed:  # one sealed edge may stand for different computed values
            for step in rule.steps:
                step.apply(space, matched)
            categories.append(_copied(space, matched, MOTHER))
        for name, path in rule.variables.items():
            value, place = cell_at(space, matched, path), cell_at(space, written, path)
            if value is not None and place is not None:
                # A variable that stays free keeps its name, which then tells productions apart.
                space.merge(value, 0, atom(name) if space.content(value) is TOP else TOP, 0, True)
                space.merge(value, 0, place, 0, True)
        categories += [_copied(space, written, slot) for slot in [MOTHER, *[each.slot for each in rule.daughters]]]
        return space.extract(node({str(position): each for position, each in enumerate(categories)})) or EMPTY


def _copied(space: Workspace, root: Ref, slot: str) -> Term:
    """What is at `slot`, sharing nothing with the rest."""
    dag = space.extract(space.follow(root, (slot,)) or TOP) or EMPTY
    return space.place(dag.root, space.load(dag))


def _unshared(chain: list[Derivation]) -> Derivation:
    """The last derivation of `chain`, over active edges that have no other derivation."""
    result = chain[0]
    for derivation in chain[1:]:
        packed = derivation.left
        assert packed is not None
        left = Edge(packed.label, packed.start, packed.end, packed.serial, result)
        result = Derivation(derivation.source, left, derivation.right)
    return result
