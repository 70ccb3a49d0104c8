"""NLTK's probabilistic parsers, on our Viterbi table."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import wraps
from itertools import islice, takewhile
from typing import Any, cast
from weakref import WeakKeyDictionary

import nltk
from nltk.tree import ProbabilisticTree

from ugparse.features.work import Work
from ugparse.limits import Limits, room_to_work
from ugparse.nltk.timing import limits_of, pythons_errors
from ugparse.parsing.best_first import Ranked, best_first
from ugparse.parsing.viterbi import PrefixTree, Production, ViterbiTable

_MOST_TIES = 50
_prefix_trees: WeakKeyDictionary[Any, PrefixTree] = WeakKeyDictionary()


class ViterbiParser(nltk.ViterbiParser):  # type: ignore[misc]
    """`nltk.ViterbiParser`, with a faster `parse`. Tracing is left to NLTK."""

    @wraps(nltk.ViterbiParser.__init__)  # type: ignore[misc]
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        _rules_of(self.grammar())  # now, so that the first sentence takes no longer than any other

    def parse(self, tokens: Iterable[Any]) -> Iterator[Any]:
        if self._trace:
            yield from super().parse(tokens)
            return
        ranked = _ranked(self.grammar(), list(tokens), limits_of(self))
        for best in islice(ranked, 1):
            yield _tree(min([best, *map(_unrounded, _ties(best, ranked))], key=_nltks_preference))


class InsideChartParser(nltk.InsideChartParser):  # type: ignore[misc]
    """`nltk.InsideChartParser`: all trees, the most probable first. Tracing and a beam are left to NLTK."""

    def parse(self, tokens: Iterable[Any]) -> Iterator[Any]:
        if self._trace or self.beam_size:
            return cast(Iterator[Any], super().parse(tokens))
        return map(_tree, _ranked(self.grammar(), list(tokens), limits_of(self)))


def _rules_of(grammar: Any) -> PrefixTree:
    """Made once for a grammar. NLTK's probabilistic parsers never use an empty production."""
    if grammar not in _prefix_trees:
        numbered = enumerate(grammar.productions())
        with room_to_work():
            rules = [Production(each.lhs(), each.rhs(), each.prob(), number) for number, each in numbered if each.rhs()]
            _prefix_trees[grammar] = PrefixTree(rules, grammar.start())
    return _prefix_trees[grammar]


def _ranked(grammar: Any, tokens: list[Any], limits: Limits) -> Iterator[Ranked]:
    grammar.check_coverage(tokens)
    work = Work(limits)
    with room_to_work(), pythons_errors(limits):
        rules = _rules_of(grammar)
        words = [[(Production(token, (), 1.0, None), end)] for end, token in enumerate(tokens, 1)]
        work.start_clock()
        return best_first(ViterbiTable(rules, words, work), grammar.start())


def _ties(best: Ranked, others: Iterator[Ranked]) -> Iterator[Ranked]:
    return takewhile(lambda each: math.isclose(each.probability, best.probability), islice(others, _MOST_TIES))


def _unrounded(root: Ranked) -> Ranked:
    """`root` with the very float that NLTK gets, even if that is above the one of the tree before it."""
    probabilities = [node.probability for node in root.daughters]
    return root._replace(probability=math.prod(probabilities, start=root.production.probability))


def _nltks_preference(root: Ranked) -> list[tuple[float, int, list[int]]]:
    """Of equally probable subtrees, NLTK keeps the one that rounding favours, and then the one that it finds first."""
    rules = [node for node in root.parents_first() if node.daughters]
    return [(-node.probability, node.production.source, [each.end for each in node.daughters]) for node in rules]


def _tree(root: Ranked) -> Any:
    built: list[Any] = []
    for node in reversed(root.parents_first()):
        mother: Any = node.production.mother
        children = [built.pop() for _ in node.daughters]
        built.append(ProbabilisticTree(mother.symbol(), children, prob=node.probability) if children else mother)
    return built[0]
