"""What can matter to the constraints on a finished tree: which edges, and which disjunctions.

Both answers come from the names of features, and err on the side of too much. They spare most forests the second
check, and keep the disjunctions that have nothing to do with it from being multiplied out.
"""

from __future__ import annotations

from collections.abc import Iterator

from ugparse.features.dag import Dag, Node, Path, Ref
from ugparse.features.description import Description, Disjunction, dags_of
from ugparse.features.values import Term
from ugparse.grammar.rules import ANY, Rule
from ugparse.grammar.steps import LogicalConstraint, PriorityUnion
from ugparse.parsing.automaton import Move
from ugparse.parsing.combiner import SENTENCE, Combiner
from ugparse.parsing.edges import Edge
from ugparse.parsing.labels import Constituent
from ugparse.parsing.pending import mother_symbol, rechecks


def exposed_edges(edges: list[Edge], combiner: Combiner) -> set[Edge]:
    """The edges with a constraint that a rule above them might affect."""
    rules: dict[Rule, None] = {}
    daughters: set[Edge | None] = set()
    constrained: dict[tuple[Edge, Rule], None] = {}
    for edge in edges:
        for derivation in edge.derivations:
            move = derivation.source
            if isinstance(move, Move) and move.rule.category != SENTENCE:
                rules[move.rule] = None
                daughters.add(derivation.right)
                if move.target is None and move.rule.steps:
                    constrained[edge, move.rule] = None
    named: dict[str, set[str]] = {}
    found = set()
    for edge, rule in constrained:
        label = edge.label
        assert isinstance(label, Constituent)
        paths = [path for each in rechecks(rule, label.category) for path in each.constraint.leaves]
        if not paths or edge not in daughters:
            continue
        if label.category not in named:
            named[label.category] = {feature for each in rules for feature in _named_features(each, label.category)}
        features = named[label.category]
        if (
            ANY in features
            or any(len(path) > 1 and path[1] in features for path in paths)
            or any(_meets_sharing(dag, path) for dag in combiner.description_of(label).dags() for path in paths)
        ):
            found.add(edge)
    return found


def _named_features(rule: Rule, category: str) -> set[str]:
    """The features of a daughter of `category` that `rule` says anything about; with `ANY` if that may be all."""
    slots = {each.slot for each in rule.daughters if each.category in (category, ANY)}
    if slots - {category} and (category == mother_symbol(rule) or category in slots):
        return {ANY}  # the constraints are tried on another node too
    found = {path[1] if len(path) > 1 else ANY for step in rule.steps for path in step.paths() if path[0] in slots}
    for dag in rule.constraints.dags() if slots else ():
        for slot in slots.intersection(dag.features()):
            term = dag.root.get(slot) if isinstance(dag.root, Node) else None
            found.update(term.shape.features if isinstance(term, Node) else [ANY])
    return found


def _meets_sharing(dag: Dag, path: Path) -> bool:
    term = dag.root
    for feature in path:
        child = term.get(feature) if isinstance(term, Node) else None
        if child is None or isinstance(child, Ref):
            return child is not None
        term = child
    return False


def idle_disjunctions(moves: set[Move], constituents: list[Description], category_feature: str) -> set[Disjunction]:
    """The disjunctions of some moves and constituents that no step can depend on, however they are combined."""
    tested = {category_feature}
    merged: set[str] = set()  # the features whose whole values a priority union reads
    descriptions = list(constituents)
    for move in moves:
        for step in move.rule.steps:
            if isinstance(step, LogicalConstraint):
                tested.update([feature for path in step.leaves for feature in path[1:]])
            elif isinstance(step, PriorityUnion) and all(len(path) > 1 for path in step.paths()):
                tested.update([feature for path in step.paths() for feature in path[1:]])
                merged.update([path[-1] for path in step.paths() if step.value is None])
            else:  # it can read any feature
                return set()
        initial, due = move.source.automaton.initial(), move.effect().due or Description()
        descriptions += [initial, due]
    # Features are linked if they share a value, or if one disjunction decides on them together.
    decided: dict[Disjunction, set[str]] = {}
    for description in descriptions:
        for each in description.disjunctions:
            names = decided.setdefault(each, set())
            for dag in dags_of(each):
                names.update(_added(dag, description.definite), [category_feature] * len(dag.shared))
    if not decided:
        return set()
    dags = [dag for each in descriptions for dag in each.dags()]
    links = [names for dag in dags for names in _sharing(dag)]
    if merged:
        below = _within(merged, dags, links)
        if any(not below.isdisjoint(dag.features()) for dag in dags):  # a whole constituent is such a value
            return set()
        tested |= below
    links += decided.values()
    while more := [names for names in links if not names.isdisjoint(tested) and not names <= tested]:
        tested.update(*more)
    return {each for each, names in decided.items() if names.isdisjoint(tested)}


def _within(features: set[str], dags: list[Dag], links: list[set[str]]) -> set[str]:
    """`features`, those that can share a value with one, and those that can stand anywhere in such a value."""
    onward: dict[str, set[str]] = {}
    for names in links:
        for name in names:
            onward.setdefault(name, set()).update(names)
    for path in {path for dag in dags for path, _ in dag.leaves()}:
        for position in range(1, len(path)):
            onward.setdefault(path[position - 1], set()).add(path[position])
    found = set(features)
    while more := {name for each in found for name in onward.get(each, ())} - found:
        found |= more
    return found


def _added(dag: Dag, base: Dag) -> Iterator[str]:
    """The features in `dag`, but for the slots and those that lead to a structure which `base` has too."""
    for path, _ in dag.leaves():
        for length in range(2, len(path) + 1):
            if not isinstance(base.at(path[:length]), Node) or length == len(path):
                yield path[length - 1]


def _sharing(dag: Dag) -> list[set[str]]:
    """For each shared node, the features that lead to it."""
    found: list[set[str]] = [set() for _ in dag.shared]
    pending: list[Term] = [dag.root, *dag.shared]
    for term in pending:
        if isinstance(term, Node) and term.open:
            for feature, child in term.arcs().items():
                if isinstance(child, Ref):
                    found[child.index].add(feature)
                else:
                    pending.append(child)
    return found
