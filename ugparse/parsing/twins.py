"""NLTK's way of counting: rules that become the same production over the same daughters give one tree.

In `NP[NUM=?n] -> N[NUM=?n]` and `NP[NUM=pl] -> N[NUM=pl]` over a plural noun, NLTK fills in the variable,
finds the two edges equal, and keeps one.
"""

from __future__ import annotations

from ugparse.features.dag import Dag, Node
from ugparse.features.unification import DagUnifier, cell_at
from ugparse.features.values import TOP, atom
from ugparse.grammar.rules import MOTHER, Rule
from ugparse.parsing.automaton import Move
from ugparse.parsing.edges import Derivation, Edge
from ugparse.parsing.forest import Forest, unpack


def merge_twins(dags: DagUnifier, forest: Forest) -> bool:
    """Remove the derivations that repeat another. True if there were any."""
    merged = False
    for edge in forest.edges:
        if len(edge.derivations) < 2:
            continue
        groups: dict[int, set[Rule]] = {}
        for derivation in edge.derivations:
            move = derivation.source
            if isinstance(move, Move) and move.target is None and move.rule.twins:
                groups.setdefault(move.rule.twins, set()).add(move.rule)
        suspects = {rule for rules in groups.values() if len(rules) > 1 for rule in rules}
        if suspects and _merge(dags, edge, suspects):
            merged = True
    return merged


def _merge(dags: DagUnifier, edge: Edge, suspects: set[Rule]) -> bool:
    others = []
    by_daughters: dict[tuple[Edge | None, ...], list[tuple[Rule, list[Derivation]]]] = {}
    for derivation in edge.derivations:
        move = derivation.source
        if isinstance(move, Move) and move.rule in suspects:
            for chain in unpack(derivation):
                dags.work.tick()
                by_daughters.setdefault(tuple([each.right for each in chain]), []).append((move.rule, chain))
        else:
            others.append(derivation)
    kept: list[list[Derivation]] = []
    for rivals in by_daughters.values():
        distinct = {_instance(dags, rule, chain) if len(rivals) > 1 else (): chain for rule, chain in reversed(rivals)}
        kept += distinct.values()
    if len(kept) == sum([len(rivals) for rivals in by_daughters.values()]):
        return False
    edge.derivations = others + [_unshared(chain) for chain in kept]
    return True


def _instance(dags: DagUnifier, rule: Rule, chain: list[Derivation]) -> tuple[Dag | None, ...]:
    """The rule's categories with its variables filled in from these daughters."""
    space = dags.workspace()
    base = rule.constraints.equations[0]
    matched, written = space.hold(base), space.hold(base)
    for daughter, derivation in zip(rule.daughters, chain, strict=False):
        found = None if derivation.right is None else derivation.right.label.structure
        if isinstance(found, Dag) and isinstance(found.root, Node):
            space.add(matched, dags.project(found, {MOTHER: daughter.slot}))
    for name, path in rule.variables.items():
        value, place = cell_at(space, matched, path), cell_at(space, written, path)
        if value is not None and place is not None:
            # A variable that stays free keeps its name, which then tells productions apart.
            space.merge(value, 0, atom(name) if space.content(value) is TOP else TOP, 0, True)
            space.merge(value, 0, place, 0, True)
    slots = [MOTHER, *[daughter.slot for daughter in rule.daughters]]
    return tuple([space.extract(space.follow(written, (slot,)) or TOP) for slot in slots])


def _unshared(chain: list[Derivation]) -> Derivation:
    """The last derivation of `chain`, over active edges that have no other derivation."""
    result = chain[0]
    for derivation in chain[1:]:
        packed = derivation.left
        assert packed is not None
        left = Edge(packed.label, packed.start, packed.end, packed.serial, result)
        result = Derivation(derivation.source, left, derivation.right)
    return result
