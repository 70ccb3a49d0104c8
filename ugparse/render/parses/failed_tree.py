"""The nearest analysis of a sentence with no parse, as a tree that can be drawn."""

from __future__ import annotations

from collections.abc import Iterator

from ugparse.features.description import Description
from ugparse.grammar.rules import Entry, Rule, category_name, is_word_category
from ugparse.parsing.structures import FeatureStructure, unwrapped
from ugparse.workbench.explain.nearest import NearAnalysis
from ugparse.workbench.explain.provenance import Derived


class FailedTree:
    """A node, like a `Tree`. It `fails` if a constraint of its rule does; a word `is_blamed` for a value in that.

    Its `features` are only what came up from its words, with no value where there was a clash.
    """

    def __init__(self, derived: Derived, blamed: frozenset[int], attribute_order: tuple[str, ...]) -> None:
        edge, source = derived.edge, derived.way.source
        self.label = category_name(edge.label.category)
        self.start, self.end = edge.start, edge.end
        self.entry: Entry | None = source if isinstance(source, Entry) else None
        self.rule: Rule | None = None if isinstance(source, Entry) else source.rule
        self.fails = any(step.way.outcome.faults for step in derived.moves())
        self.is_blamed = self.entry is not None and self.start in blamed
        self.features = FeatureStructure(unwrapped(Description(edge.label.dag)), attribute_order)
        self.children: list[FailedTree | str] = [] if self.entry is None else [self.entry.word]
        for daughter in derived.daughters():
            child = FailedTree(daughter, blamed, attribute_order)
            self.children += child.children if is_word_category(child.label) else [child]

    def subtrees(self) -> Iterator[FailedTree]:
        pending = [self]
        while pending:
            tree = pending.pop()
            yield tree
            pending += [child for child in tree.children if isinstance(child, FailedTree)]


def failed_tree(analysis: NearAnalysis, attribute_order: tuple[str, ...]) -> FailedTree:
    blamed = frozenset(word for failure in analysis.failures for value in failure.values for word in value.words())
    tree = FailedTree(analysis.derived.daughters()[0], blamed, attribute_order)
    tree.fails = tree.fails or any(failure.at_root for failure in analysis.failures)
    return tree
