"""A sentence's trees under a PCFG, the most probable first."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from ugparse.features.description import ANYTHING
from ugparse.features.work import Work
from ugparse.grammar.compiled import Grammar
from ugparse.grammar.rules import Entry, Rule, is_word_category
from ugparse.parsing.best_first import Ranked, best_first
from ugparse.parsing.structures import FeatureStructure
from ugparse.parsing.trees import Tree
from ugparse.parsing.viterbi import PrefixTree, Production, ViterbiTable


class Ranker:
    """A PCFG's rules, ready for Viterbi parsing."""

    def __init__(self, grammar: Grammar) -> None:
        self._start = grammar.start
        self._rules = PrefixTree(
            [
                Production(each.category, [one.category for one in each.daughters], each.probability, each)
                for each in grammar.all_rules()
            ],
            grammar.start,
        )

    def rank(self, lattice: list[list[tuple[Entry, int]]], work: Work) -> Ranking:
        """`lattice[i]` lists the entries that start at word i, with their ends."""
        words = [[(Production(one.category, (), one.probability, one), end) for one, end in each] for each in lattice]
        return Ranking(ViterbiTable(self._rules, words, work), self._start)


class Ranking:
    """The trees of `start` over one sentence."""

    def __init__(self, table: ViterbiTable, start: str) -> None:
        self._table = table
        self._start = start

    def trees(self) -> Iterator[Tree]:
        for ranked in best_first(self._table, self._start):
            built: list[Tree] = []
            for node in reversed(ranked.parents_first()):
                built.append(_RankedTree(node, [built.pop() for _ in node.daughters]))
            yield built[0]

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

    def __init__(self, node: Ranked, daughters: list[Tree]) -> None:
        source = node.production.source
        self.label, self.probability = source.category, node.probability
        self.entry, self.rule = (source, None) if isinstance(source, Entry) else (None, source)
        self.start, self.end = node.start, node.end
        self.children = [] if self.entry is None else [self.entry.word]
        for child in daughters:
            self.children += child.children if child.entry is not None and is_word_category(child.label) else [child]

    @cached_property
    def features(self) -> FeatureStructure:
        return FeatureStructure(ANYTHING if self.entry is None else self.entry.description)
