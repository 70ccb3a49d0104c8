"""What tells the parses of a sentence apart.

Two trees first differ at a node that both have, with one category over the same words, but build in
different ways. Those nodes are read off the packed forest, and the trees with each are counted there.
"""

from __future__ import annotations

from itertools import islice
from typing import NamedTuple

from ugparse.features.cases import independent_groups
from ugparse.features.dag import Dag, Node, Path
from ugparse.features.description import Description, conjoin, expand
from ugparse.features.unification import DagUnifier
from ugparse.features.values import TOP
from ugparse.grammar.rules import Entry, Rule, category_name
from ugparse.parsing.automaton import Move
from ugparse.parsing.combiner import SENTENCE
from ugparse.parsing.edges import Derivation, Edge
from ugparse.parsing.forest import Forest
from ugparse.parsing.labels import Constituent
from ugparse.parsing.result import Result
from ugparse.parsing.trees import Tree
from ugparse.workbench.explain.budget import Budget
from ugparse.workbench.explain.fragments import Fragment
from ugparse.workbench.wording import NO_VALUE, value_text

_TREES_SEARCHED = 20
Features = dict[Path, str]


class Option(NamedTuple):
    """One way to build a node, and how many `trees` have it. An entry has the `features` that set it apart."""

    source: Rule | Entry
    daughters: list[Fragment]
    trees: int
    features: Features


class Ambiguity(NamedTuple):
    node: Fragment
    options: list[Option]


class OpenFeatures(NamedTuple):
    """The `alternatives` that a node has within one tree. With none, they all give the same features."""

    node: Fragment
    source: Rule | Entry
    alternatives: list[Features]


class _Part(NamedTuple):
    """A daughter. Its slot tells apart two ways to use one rule's optional daughters."""

    slot: str
    category: str
    length: int


def tree_choices(forest: Forest, budget: Budget) -> list[Ambiguity]:
    """The nodes that can be built in several ways: first those that most trees have, and of those the shortest."""
    outside = _outside_counts(forest)
    partial: dict[Edge | None, dict[tuple[_Part, ...], int]] = {None: {(): 1}}
    nodes: dict[Fragment, dict[tuple[Rule | Entry, tuple[_Part, ...]], int]] = {}
    for edge in forest.edges:
        budget.check()
        for derivation in forest.derivations(edge):
            source = derivation.source
            for parts, ways in _daughter_lists(forest, derivation, partial).items():
                if not isinstance(edge.label, Constituent):
                    lists = partial.setdefault(edge, {})
                    lists[parts] = lists.get(parts, 0) + ways
                elif edge.label.category != SENTENCE:
                    options = nodes.setdefault(Fragment(category_name(edge.label.category), edge.start, edge.end), {})
                    key = (source.rule if isinstance(source, Move) else source, parts)
                    options[key] = options.get(key, 0) + ways * outside[edge]
    total = forest.tree_count()
    choices = []
    for node, options in nodes.items():
        disputed = [
            Option(source, _placed(parts, node.start), trees, {})
            for (source, parts), trees in options.items()
            if trees != total
        ]
        if len(disputed) > 1 or (disputed and len(options) > 1):
            choices.append(
                Ambiguity(node, _with_features(sorted(disputed, key=lambda each: (-each.trees, each.source.place))))
            )
    return sorted(choices, key=lambda each: (-sum(o.trees for o in each.options), each.node.end - each.node.start))


def _outside_counts(forest: Forest) -> dict[Edge, int]:
    """For each edge, in how many ways the rest of a tree can be built around it."""
    outside = dict.fromkeys(forest.edges, 0) | dict.fromkeys(forest.roots, 1)
    for edge in reversed(forest.edges):
        for derivation in forest.derivations(edge):
            for part in (derivation.left, derivation.right):
                if part is not None:
                    outside[part] += outside[edge] * forest.ways(derivation) // forest.counts[part]
    return outside


def _daughter_lists(
    forest: Forest, derivation: Derivation, partial: dict[Edge | None, dict[tuple[_Part, ...], int]]
) -> dict[tuple[_Part, ...], int]:
    move, right = derivation.source, derivation.right
    if right is None:
        return {(): 1}
    assert isinstance(move, Move) and isinstance(right.label, Constituent)
    last = _Part(move.slot, right.label.category, right.end - right.start)
    return {(*parts, last): ways * forest.counts[right] for parts, ways in partial[derivation.left].items()}


def _placed(parts: tuple[_Part, ...], start: int) -> list[Fragment]:
    fragments = []
    for part in parts:
        fragments.append(Fragment(category_name(part.category), start, start + part.length))
        start += part.length
    return fragments


def _with_features(options: list[Option]) -> list[Option]:
    entries = [option.source for option in options if isinstance(option.source, Entry)]
    features = dict(zip(entries, differences_of([entry.description.definite for entry in entries]), strict=True))
    return [each._replace(features=features[each.source]) if each.source in features else each for each in options]


def differences_of(dags: list[Dag]) -> list[Features]:
    """Of each dag, the values that not all of them have."""
    leaves = [(path, leaf) for dag in dags for path, leaf in dag.leaves()]
    paths = dict.fromkeys(path for path, leaf in leaves if leaf is not TOP and not isinstance(leaf, Node))
    columns = {path: [value_text(dag.at(path) or TOP) for dag in dags] for path in paths}
    return [
        {path: values[row] for path, values in columns.items() if len(set(values)) > 1 and values[row] != NO_VALUE}
        for row in range(len(dags))
    ]


def open_features(result: Result, budget: Budget) -> list[OpenFeatures]:
    """The disjunctions that stay open in the first trees, each at the word or rule that brings it in."""
    found: dict[tuple[Fragment, Rule | Entry], list[OpenFeatures]] = {}
    for tree in islice(result.trees(), _TREES_SEARCHED):
        for node in reversed(list(tree.subtrees())):
            budget.check()
            source = node.entry or node.rule
            assert source is not None
            key = (Fragment(node.label, node.start, node.end), source)
            if not found.get(key) and _has_own_choice(source, node):
                found[key] = [OpenFeatures(*key, each) for each in _alternatives(node)]
    ordered = sorted(found, key=lambda key: (isinstance(key[1], Rule), key[0].end - key[0].start, key[0].start))
    told: list[OpenFeatures] = []
    for each in [each for key in ordered for each in found[key]]:
        if isinstance(each.source, Entry) or not any(_repeats(each, earlier) for earlier in told):
            told.append(each)
    return told or [OpenFeatures(*key, []) for key in ordered if isinstance(key[1], Rule)]


def _has_own_choice(source: Rule | Entry, node: Tree) -> bool:
    """False for a word that has only taken over the alternatives of one that it agrees with."""
    if isinstance(source, Rule) or not source.description.disjunctions:
        return isinstance(source, Rule) and bool(source.constraints.disjunctions)
    dags = DagUnifier()
    own = conjoin(dags, [source.description, Description(node.features.description.definite)])
    return own is None or any(
        len(expand(dags, Description(own.definite, each))) > 1 for each in independent_groups(own)
    )


def _alternatives(node: Tree) -> list[list[Features]]:
    dags, description = DagUnifier(), node.features.description
    groups = [expand(dags, Description(description.definite, each)) for each in independent_groups(description)]
    return [differences for differences in map(differences_of, groups) if any(differences)]


def _repeats(outer: OpenFeatures, inner: OpenFeatures) -> bool:
    """Whether a phrase has only taken over the alternatives of something in it."""

    def values(open_features: OpenFeatures) -> set[tuple[str, str]]:
        return {(path[-1], value) for each in open_features.alternatives for path, value in each.items()}

    return outer.node.start <= inner.node.start and inner.node.end <= outer.node.end and values(outer) <= values(inner)
