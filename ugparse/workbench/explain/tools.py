"""The parsers and tables with which the failures of one parser are diagnosed."""

from __future__ import annotations

from collections import Counter
from functools import cached_property, lru_cache

from ugparse.grammar.compiled import Grammar
from ugparse.grammar.rules import ANY, is_word_category
from ugparse.parsing.chart import Chart
from ugparse.parsing.combiner import Constituent
from ugparse.parsing.parser import Parser
from ugparse.workbench.explain.budget import Budget
from ugparse.workbench.explain.repairs import Repairer
from ugparse.workbench.explain.robust_combiner import RestrictedCombiner, RobustCombiner, strict_combiner

_MAX_REMEMBERED = 50_000


class Tools:
    """Each is made when it is first needed, and none touches the tables or counters of the user's parser."""

    def __init__(self, parser: Parser) -> None:
        self.grammar = parser.grammar
        self.has_features = self.grammar.notation not in ("cfg", "pcfg")
        self._limits = parser.limits
        self._parsers: dict[Grammar, Parser] = {}
        self._combiner: RobustCombiner | None = None

    @property
    def combiner(self) -> RobustCombiner:
        if self._combiner is None or self._combiner.size > _MAX_REMEMBERED:
            self._combiner = RobustCombiner(strict_combiner(self.grammar, self._limits))
            self._combiner.strict.skipped = self.grammar.out_of_reach
        return self._combiner

    def scout(self, chart: Chart) -> RobustCombiner:
        """The combiner with which to search a sentence: a restricted one if its meanings made the parser pack."""
        return RestrictedCombiner(self.combiner.strict, chart.packing.kept()) if chart.is_sealed else self.combiner

    @cached_property
    def repairer(self) -> Repairer:
        return Repairer(self.grammar, lambda lexical, budget: self._parser(self.grammar, budget).forest(lexical))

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
        hides_phrases = self.grammar.category_count or self.grammar.out_of_reach
        return self._parser(self._any_start, budget).chart(chart.entries) if hides_phrases else chart

    def complete_as(self, chart: Chart) -> list[str]:
        """The other categories than the start symbol that cover all the words: the most used first, or the highest."""
        whole = [edge.label for edge in reversed(chart.edges) if edge.end - edge.start == len(chart.entries)]
        categories = dict.fromkeys(label.category for label in whole if isinstance(label, Constituent))
        others = [each for each in categories if each not in (self.grammar.start, ANY) and not is_word_category(each)]
        return sorted(others, key=lambda category: -self.uses[category])

    @cached_property
    def _any_start(self) -> Grammar:
        return self.grammar.starting_at(ANY)

    def _parser(self, grammar: Grammar, budget: Budget) -> Parser:
        if grammar not in self._parsers:
            self._parsers[grammar] = Parser(grammar, readings=False, limits=self._limits)
        self._parsers[grammar].dags.work.watch = budget.check
        return self._parsers[grammar]


@lru_cache(maxsize=1)
def tools_for(parser: Parser) -> Tools:
    """Those of the last parser are kept: like a parser, they get faster from sentence to sentence."""
    return Tools(parser)
