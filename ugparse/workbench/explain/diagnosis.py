"""Why a sentence has no parse, or several.

A failure is looked at in four ways, each with a share of the budget: whether the words are a phrase of another
category, which one-word edits make them parse (`repairs.py`), which analysis breaks the fewest constraints
(`nearest.py`), and, if there is none, which fragments they fall into (`fragments.py`).
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import takewhile

from ugparse.errors import UgparseError
from ugparse.limits import room_to_work
from ugparse.parsing.chart import Chart
from ugparse.parsing.parser import Parser
from ugparse.parsing.result import NO_PARSE, PARSED, UNKNOWN_WORD, Result
from ugparse.workbench.explain.ambiguity import Ambiguity, OpenFeatures, open_features, tree_choices
from ugparse.workbench.explain.budget import Budget
from ugparse.workbench.explain.failures import Failure, failure_on_finished_tree
from ugparse.workbench.explain.fragments import Expectation, Fragment, expectation, fewest_fragments
from ugparse.workbench.explain.lattice import WRONG_FORM
from ugparse.workbench.explain.nearest import NearAnalysis, distinct, nearest, nearest_in_outline
from ugparse.workbench.explain.repair_search import find_repairs
from ugparse.workbench.explain.repairs import LONG_SENTENCE, Repair
from ugparse.workbench.explain.robust_chart import RobustChart
from ugparse.workbench.explain.robust_combiner import RobustCombiner
from ugparse.workbench.explain.tools import Tools, tools_for
from ugparse.workbench.explain.unknown_words import can_guess, left_out_lexicon, spellings

SECONDS = 10.0


@dataclass
class Explanation:
    """What there is to say about a result. `complete` is False if the budget ran out first.

    If the search for `analyses` was cut short, each has `at_least` so many failures. `complete_as` has the
    categories, other than `start`, that cover all the words. `chart` has all the phrases of a failure.
    `can_guess` says whether `--guess` would help,
    and `left_out_lexicon` names the grammar's own lexicon if `-l` replaced it and it has an unknown word.
    """

    result: Result
    start: str
    chart: Chart | None = None
    complete: bool = True
    spellings: dict[str, list[str]] = field(default_factory=dict)
    can_guess: bool = False
    left_out_lexicon: str = ""
    complete_as: list[str] = field(default_factory=list)
    repairs: list[Repair] = field(default_factory=list)
    analyses: list[NearAnalysis] = field(default_factory=list)
    at_least: int = 0
    rechecked: Failure | None = None
    fragments: list[Fragment] = field(default_factory=list)
    expected: Expectation | None = None
    choices: list[Ambiguity] = field(default_factory=list)
    open_features: list[OpenFeatures] = field(default_factory=list)


def explain(parser: Parser, result: Result, seconds: float = SECONDS, is_brief: bool = False) -> Explanation:
    """Explain a result of `parser`, in about `seconds` of processor time at most.

    If it `is_brief`, the search ends with the first good explanation and does not look for rivals.
    """
    explanation, budget = Explanation(result, parser.grammar.start), Budget(seconds, parser.limits.max_memory_mb)
    with room_to_work(parser.limits), _attempt(explanation):
        if result.status == UNKNOWN_WORD:
            explanation.can_guess = can_guess(parser, result.unknown)
            explanation.left_out_lexicon = left_out_lexicon(parser, result.unknown)
            explanation.spellings = {word: [] for word in result.unknown}
            for word in result.unknown:
                budget.check()
                explanation.spellings[word] = spellings(parser.grammar, word)
        elif result.status == NO_PARSE and result.chart is not None:
            is_brief = is_brief or len(result.words) > LONG_SENTENCE
            _Diagnosis(explanation, tools_for(parser), result.chart, is_brief).run(budget)
        elif result.status == PARSED and result.forest is not None and not result.forest.cycle:
            explanation.choices = tree_choices(result.forest, budget)
            if result.reading_count != result.tree_count:
                explanation.open_features = open_features(result, budget)
    return explanation


@contextmanager
def _attempt(explanation: Explanation) -> Iterator[None]:
    try:
        yield
    except UgparseError:  # a limit, or a forced value that a logic expression cannot take
        explanation.complete = False


@dataclass
class _Diagnosis:
    """Fills in the `explanation` of a sentence that has no parse."""

    explanation: Explanation
    tools: Tools
    chart: Chart
    is_brief: bool

    @cached_property
    def _scout(self) -> RobustCombiner:
        return self.tools.scout(self.chart)

    def run(self, budget: Budget) -> None:
        explanation, tools, whole = self.explanation, self.tools, self.chart
        explanation.rechecked = failure_on_finished_tree(explanation.result)
        if explanation.rechecked is not None:  # there is a whole tree, so nothing is to be forced
            explanation.repairs, _ = find_repairs(tools.repairer, explanation.result, budget, self.is_brief)
            return
        with _attempt(explanation):
            whole = tools.whole_chart(self.chart, budget.share(0.3))
        explanation.complete_as = tools.complete_as(whole)
        explanation.chart = whole if tools.grammar.category_count else self.chart  # other start symbols are clutter
        explanation.repairs, is_cut = find_repairs(tools.repairer, explanation.result, budget, self.is_brief)
        if is_cut and not explanation.repairs:
            explanation.complete = False
        if tools.has_features:
            with _attempt(explanation):
                self._follow_wrong_forms(budget.share(0.8))
            self._find_nearest(budget)
        if not explanation.analyses:
            explanation.fragments = fewest_fragments(whole, tools.uses)
            # The parser's look-ahead has left out the active edges that say what was expected.
            edges = RobustChart(self._scout, whole.entries, budget).edges
            explanation.expected = expectation(tools.grammar, edges, whole.entries, budget)

    def _follow_wrong_forms(self, budget: Budget) -> None:
        """If the likeliest repair is another form, its tree shows how the rest of the sentence is to be read."""
        explanation = self.explanation
        repairs = explanation.repairs[:1] if self.is_brief else explanation.repairs
        for edit, _, outline, _ in takewhile(lambda repair: repair.edit.kind == WRONG_FORM, repairs):
            found = nearest_in_outline(self.tools.combiner, self.chart.entries, outline, edit.position, budget)
            explanation.analyses = distinct(explanation.analyses + found)

    def _find_nearest(self, budget: Budget) -> None:
        explanation = self.explanation
        search = partial(nearest, self.tools.combiner, self._scout, self.chart.entries)
        if not explanation.analyses:
            supported = explanation.repairs[0].outline.entries if explanation.repairs else []
            share = budget.share(0.4 if explanation.repairs else 0.8)  # the rest is for the fragments
            explanation.analyses, explanation.at_least = search(share, supported=supported)
            if explanation.at_least and not explanation.analyses:
                explanation.complete = False
        elif not self.is_brief:  # it can only add rivals, which are not worth much time
            rivals = search(budget.share(0.1), explanation.analyses[0].derived.edge.cost).analyses
            explanation.analyses = distinct(explanation.analyses + rivals)
