"""The parsers and tables with which the failures of one parser are diagnosed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property, lru_cache

from ugparse.grammar.rules import ANY, is_word_category
from ugparse.parsing.chart import Chart
from ugparse.parsing.forest import Forest
from ugparse.parsing.labels import Constituent
from ugparse.parsing.parser import Parser
from ugparse.workbench.explain.budget import Budget
from ugparse.workbench.explain.lattice import Lexical
from ugparse.workbench.explain.repairs import Repairer
from ugparse.workbench.explain.robust_combiner import RestrictedCombiner, RobustCombiner, strict_combiner
from ugparse.workbench.explain.rough_combiner import RoughCombiner

_MAX_REMEMBERED = 50_000


class Tools:
    """Each is made when it is first needed. Repairs are tried with `parser` itself, whose tables know the sentence."""

    def __init__(self, parser: Parser) -> None:
        self.grammar = parser.grammar
        self.has_features = self.grammar.notation not in ("cfg", "pcfg")
        self._limits = parser.limits
        self._parser = parser
        self._combiner: RobustCombiner | None = None
        self._rough: RoughCombiner | None = None

    @property
    def combiner(self) -> RobustCombiner:
        if self._combiner is None or self._combiner.size > _MAX_REMEMBERED:
            self._combiner = RobustCombiner(strict_combiner(self.grammar, self._limits))
            self._combiner.strict.skipped = self.grammar.out_of_reach
        return self._combiner

    @property
    def rough(self) -> RoughCombiner:
        if self._rough is None or self._rough.strict is not self.combiner.strict or self._rough.size > _MAX_REMEMBERED:
            self._rough = RoughCombiner(self.combiner.strict)
        return self._rough

    def scout(self, chart: Chart) -> RobustCombiner:
        """The combiner with which to search a sentence: a restricted one if its meanings made the parser pack."""
        return RestrictedCombiner(self.combiner.strict, chart.packing.kept()) if chart.is_sealed else self.combiner

    @cached_property
    def repairer(self) -> Repairer:
        parser = self._parser
        if not parser.chart([]).filters:  # a lattice needs them
            parser = Parser(self.grammar, readings=False, limits=self._limits)

        def forest(lexical: Lexical, budget: Budget) -> Forest:
            with _watched(parser, budget):
                return parser.forest(lexical)

        return Repairer(self.grammar, forest)

    @cached_property
    def uses(self) -> Counter[str]:
        """For each category that can be part of a sentence, in how many places the rules have it."""
        rules = [rule for rule in self.grammar.all_rules() if rule.category not in self.grammar.out_of_reach]
        uses = Counter(daughter.category for rule in rules for daughter in rule.daughters)
        uses.update({rule.category for rule in rules} - uses.keys())
        uses[self.grammar.start] = max(uses.values(), default=0) + 1
        return uses

    def whole_chart(self, chart: Chart, budget: Budget) -> Chart:
        """`chart`, with the phrases that its filters left out because they cannot be part of a sentence."""
        if not self.grammar.category_count and (chart.is_sealed or not self.grammar.out_of_reach):
            return chart  # nothing is missing; or only other start symbols, which are not worth a second long parse
        with _watched(self._any_start, budget):
            return self._any_start.chart(chart.entries)

    def complete_as(self, chart: Chart) -> list[str]:
        """The other categories than the start symbol that cover all the words: the most used first, or the highest."""
        whole = [edge.label for edge in reversed(chart.edges) if edge.end - edge.start == len(chart.entries)]
        categories = dict.fromkeys(label.category for label in whole if isinstance(label, Constituent))
        others = [each for each in categories if each not in (self.grammar.start, ANY) and not is_word_category(each)]
        return sorted(others, key=lambda category: -self.uses[category])

    @cached_property
    def _any_start(self) -> Parser:
        return Parser(self.grammar.starting_at(ANY), readings=False, limits=self._limits)


@contextmanager
def _watched(parser: Parser, budget: Budget) -> Iterator[None]:
    work = parser.dags.work
    earlier, work.watch = work.watch, budget.check
    try:
        yield
    finally:
        work.watch = earlier


@lru_cache(maxsize=1)
def tools_for(parser: Parser) -> Tools:
    """Those of the last parser are kept: like a parser, they get faster from sentence to sentence."""
    return Tools(parser)
