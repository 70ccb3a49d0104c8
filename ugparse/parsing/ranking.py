"""A sentence's trees under a PCFG, the most probable first."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from ugparse.features.description import ANYTHING
from ugparse.features.work import Work
from ugparse.grammar.compiled import Grammar
from ugparse.grammar.rules import Entry, Rule, is_word_category
from ugparse.limits import Limits, room_to_work
from ugparse.parsing.best_first import Ranked, best_first
from ugparse.parsing.structures import FeatureStructure
from ugparse.parsing.trees import Tree
from ugparse.parsing.viterbi import PrefixTree, Production, ViterbiTable


def prefix_tree(grammar: Grammar) -> PrefixTree:
    return PrefixTree(
        Production(rule.category, [daughter.category for daughter in rule.daughters], rule.probability, rule)
        for rule in grammar.all_rules()
    )


class Ranking:
    """The trees of `start` over one sentence. `entries[i]` lists the entries that start at word i, with their ends."""

    def __init__(self, rules: PrefixTree, start: str, entries: list[list[tuple[Entry, int]]], work: Work) -> None:
        words = [[(Production(one.category, (), one.probability, one), end) for one, end in each] for each in entries]
        self._table = ViterbiTable(rules, words, work)
        self._start = start
        self._limits: Limits = work.limits

    def trees(self) -> Iterator[Tree]:
        for ranked in best_first(self._table, self._start):
            with room_to_work(self._limits):
                tree = _RankedTree(ranked)
            yield tree

    def cycle(self) -> list[Rule]:
        """The rules of a cycle through a node of the best tree, which shows that there are infinitely many trees."""
        for best in best_first(self._table, self._start):
            for category in dict.fromkeys(node.production.mother for node in best.parents_first()):
                if cycle := self._table.grammar.cycle_through(category):
                    return [production.source for production in cycle]
            break
        return []


class _RankedTree(Tree):
    """No features pass between the nodes of a PCFG's tree, so it needs no chart behind it."""

    def __init__(self, node: Ranked) -> None:
        source = node.production.source
        self.label, self.probability = source.category, node.probability
        self.entry, self.rule = (source, None) if isinstance(source, Entry) else (None, source)
        self.start, self.end = node.start, node.end
        self.children = [] if self.entry is None else [self.entry.word]
        for child in map(_RankedTree, node.daughters):
            self.children += child.children if child.entry is not None and is_word_category(child.label) else [child]

    @cached_property
    def features(self) -> FeatureStructure:
        return FeatureStructure(ANYTHING if self.entry is None else self.entry.description)
