"""NLTK's chart parsers. Our parser finds the forest, and NLTK then builds only the labels and trees that are in it."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from threading import Lock
from typing import Any
from weakref import WeakKeyDictionary

import nltk
from nltk.grammar import FeatStructNonterminal
from nltk.parse.chart import Chart
from nltk.parse.featurechart import FeatureChart

from ugparse.errors import LimitError
from ugparse.limits import Limits, room_to_work
from ugparse.nltk.guidance import guided_strategy
from ugparse.nltk.labels import Labels
from ugparse.nltk.lazy_trees import LazyTrees
from ugparse.nltk.timing import is_timeout, limits_of, timeout
from ugparse.nltk.translation import Translation
from ugparse.parsing.forest import Forest
from ugparse.parsing.parser import Parser

# Up to this many trees come in NLTK's order. That takes the meanings of them all before the first can be given.
_MOST_TREES_IN_ORDER = 1_000


class _Prepared:
    """All that is kept for one grammar object, however many parsers are made for it."""

    def __init__(self, grammar: Any) -> None:
        self.start, self.productions = grammar.start(), list(grammar.productions())
        self.labels = Labels(self.productions)
        translation = Translation(self.start, self.productions)
        self._words = translation.words
        self._parser = cache(lambda limits: Parser(translation.grammar, readings=False, limits=limits))
        self._lock = Lock()

    def forest(self, tokens: list[Any], limits: Limits) -> Forest:
        """With its cycles, which need be none once meanings count. Raises `LimitError`."""
        with self._lock, room_to_work():  # scripts may share an NLTK parser between threads
            parser = self._parser(limits)
            entries = [parser.grammar.entries_for(self._words[token]) for token in tokens]
            parser.dags.work.start_clock()
            try:
                return parser.forest([[(entry, end) for entry in each] for end, each in enumerate(entries, 1)])
            except BaseException:
                self._parser.cache_clear()  # its tables are half filled, and may be huge
                raise


_prepared: WeakKeyDictionary[Any, _Prepared] = WeakKeyDictionary()


def _prepare(grammar: Any) -> _Prepared:
    found = _prepared.get(grammar)
    if found is None or found.start is not grammar.start() or len(found.productions) != len(grammar.productions()):
        found = _prepared[grammar] = _Prepared(grammar)
    return found


class ChartParser(nltk.ChartParser):  # type: ignore[misc]
    """`nltk.ChartParser`, with a faster `parse`. Tracing and `chart_parse` show every edge, and are left to NLTK."""

    def parse(self, tokens: Iterable[Any], tree_class: Any = nltk.Tree) -> Any:
        """An iterator over the trees. Raises `ValueError` for a word that the grammar lacks."""
        tokens, grammar = list(tokens), self.grammar()
        if not self._is_ordinary():
            return super().parse(tokens, tree_class)
        grammar.check_coverage(tokens)
        prepared = _prepare(grammar)
        limits = limits_of(self)
        try:
            forest = prepared.forest(tokens, limits)
        except LimitError as error:
            if is_timeout(error, limits):
                raise timeout(limits) from None
            return super().parse(tokens, tree_class)  # NLTK has none of our other limits
        if not forest.roots:
            return iter(())
        has_many = not forest.cycle and forest.tree_count() > _MOST_TREES_IN_ORDER
        if has_many and self._chart_class in (Chart, FeatureChart):
            return LazyTrees(tokens, prepared.labels, tree_class, limits).trees(forest.roots, grammar.start())
        guided = nltk.ChartParser(
            grammar, guided_strategy(forest.roots, prepared.labels), chart_class=self._chart_class
        )
        guided._max_time = getattr(self, "_max_time", None)
        return iter(guided.chart_parse(tokens).parses(grammar.start(), tree_class=tree_class))

    def _is_ordinary(self) -> bool:
        """Whether there is nothing to trace, the strategy is one of NLTK's, and the grammar suits the class."""
        has_features = isinstance(self.grammar().start(), FeatStructNonterminal)
        return (
            not self._trace
            and has_features == isinstance(self, FeatureChartParser)
            and self._strategy in _STRATEGIES[has_features]
        )


class FeatureChartParser(ChartParser, nltk.FeatureChartParser):  # type: ignore[misc]
    """`nltk.FeatureChartParser`, with a faster `parse`."""


_STRATEGIES = {
    has_features: [strategy for name, strategy in vars(module).items() if name.endswith("_STRATEGY")]
    for has_features, module in [(False, nltk.parse.chart), (True, nltk.parse.featurechart)]
}
