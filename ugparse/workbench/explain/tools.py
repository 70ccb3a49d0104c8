"""The parsers and tables with which the failures of one parser are diagnosed."""

from __future__ import annotations

from functools import cached_property, lru_cache

from ugparse.grammar.compiled import Grammar
from ugparse.grammar.rules import ANY, category_name, is_word_category
from ugparse.parsing.combiner import SENTENCE, Constituent
from ugparse.parsing.edges import Edge
from ugparse.parsing.forest import Forest
from ugparse.parsing.parser import Parser
from ugparse.parsing.result import Result
from ugparse.workbench.explain.budget import Budget
from ugparse.workbench.explain.lattice import Lexical
from ugparse.workbench.explain.repairs import Repairer
from ugparse.workbench.explain.robust_combiner import RobustCombiner, strict_combiner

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
        return self._combiner

    @cached_property
    def repairer(self) -> Repairer:
        return Repairer(self.grammar, lambda lexical, budget: self._forest(self.grammar, lexical, budget))

    def complete_as(self, result: Result, budget: Budget) -> list[str]:
        """The other categories than the start symbol that cover all the words, the highest first."""
        assert result.chart is not None
        edges: list[Edge] = result.chart.edges
        if hides_fragments(self.grammar):
            edges = self._forest(self._any_start, result.chart.entries, budget).edges
        whole = sorted((edge for edge in edges if edge.end - edge.start == len(result.words)), key=lambda e: -e.serial)
        categories = dict.fromkeys(edge.label.category for edge in whole if isinstance(edge.label, Constituent))
        hidden = (self.grammar.start, ANY, SENTENCE)
        return [category_name(each) for each in categories if each not in hidden and not is_word_category(each)]

    @cached_property
    def _any_start(self) -> Grammar:
        return self.grammar.starting_at(ANY)

    def _forest(self, grammar: Grammar, lexical: Lexical, budget: Budget) -> Forest:
        if grammar not in self._parsers:
            self._parsers[grammar] = Parser(grammar, readings=False, limits=self._limits)
        parser = self._parsers[grammar]
        parser.dags.work.watch = budget.check
        return parser.forest(lexical)


def hides_fragments(grammar: Grammar) -> bool:
    """Whether the parser's filters leave out phrases that cannot be part of a sentence."""
    return bool(grammar.category_count or grammar.out_of_reach)


@lru_cache(maxsize=1)
def tools_for(parser: Parser) -> Tools:
    """Those of the last parser are kept: like a parser, they get faster from sentence to sentence."""
    return Tools(parser)
