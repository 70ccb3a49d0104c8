"""Why a sentence has no parse, or several."""

from __future__ import annotations

from dataclasses import dataclass, field

from ugparse.errors import UgparseError
from ugparse.limits import room_to_work
from ugparse.parsing.parser import Parser
from ugparse.parsing.result import NO_PARSE, PARSED, UNKNOWN_WORD, Result
from ugparse.spelling import near_spellings
from ugparse.workbench.explain.ambiguity import Choice, OpenFeatures, open_features, tree_choices
from ugparse.workbench.explain.budget import Budget
from ugparse.workbench.explain.fragments import Expectation, Fragment, expectation, fewest_fragments
from ugparse.workbench.explain.nearest import Analysis, nearest
from ugparse.workbench.explain.robust_chart import Lexical, Search
from ugparse.workbench.explain.robust_combiner import LenientCombiner, strict_combiner
from ugparse.workbench.wording import listed, phrase

SECONDS = 10.0
_SECONDS_FOR_ONE_LINE = 0.4
_CATEGORIES_OF_A_WORD = 4
_SHARE_FOR_NEAREST = 0.8  # the rest is for the fragments, should it find nothing


@dataclass
class Explanation:
    """What there is to say about a result. `complete` is False if the budget ran out first.

    If the search for `analyses` was cut short, each has `at_least` so many failures.
    """

    result: Result
    complete: bool = True
    spellings: dict[str, list[str]] = field(default_factory=dict)
    analyses: list[Analysis] = field(default_factory=list)
    at_least: int = 0
    fragments: list[Fragment] = field(default_factory=list)
    expected: Expectation | None = None
    choices: list[Choice] = field(default_factory=list)
    open_features: list[OpenFeatures] = field(default_factory=list)


def explain(parser: Parser, result: Result, seconds: float = SECONDS) -> Explanation:
    """Explain a result of `parser`, in about `seconds` of processor time at most."""
    explanation, budget = Explanation(result), Budget(seconds)
    try:
        with room_to_work(parser.limits):
            if result.status == UNKNOWN_WORD:
                _suggest_spellings(explanation, parser, budget)
            elif result.status == NO_PARSE and result.chart is not None:
                _diagnose(explanation, parser, result.chart.entries, budget)
            elif result.status == PARSED and result.forest is not None and not result.forest.cycle:
                explanation.choices = tree_choices(result.forest, budget)
                if result.reading_count != result.tree_count:
                    explanation.open_features = open_features(result, budget)
    except UgparseError:  # a limit, or a forced value that a logic expression cannot take
        explanation.complete = False
    return explanation


def _suggest_spellings(explanation: Explanation, parser: Parser, budget: Budget) -> None:
    grammar = parser.grammar
    known = grammar.first_words()
    explanation.spellings = {word: [] for word in explanation.result.unknown}
    for word in explanation.spellings:
        budget.check()
        firsts = [word, *near_spellings(word, known)]  # `word` itself may begin a longer entry
        entries = [grammar.entries_starting_with(first) for first in firsts]
        explanation.spellings[word] = [min((entry.word for entry in each), key=len) for each in entries if each]


def _diagnose(explanation: Explanation, parser: Parser, lexical: Lexical, budget: Budget) -> None:
    grammar = parser.grammar
    combiner = LenientCombiner(strict_combiner(grammar, parser.limits))
    if grammar.notation != "cfg":
        explanation.analyses, explanation.at_least = nearest(combiner, lexical, budget.share(_SHARE_FOR_NEAREST))
    if not explanation.analyses:
        explanation.complete = not explanation.at_least
        edges = Search(combiner, lexical, budget).edges
        explanation.fragments = fewest_fragments(edges, len(lexical))
        explanation.expected = expectation(grammar, edges, lexical, budget)


def one_line(parser: Parser, result: Result) -> str:
    """Why a sentence failed, in one line that takes well under a second; empty if there is nothing to add."""
    if result.status not in (NO_PARSE, UNKNOWN_WORD):
        return ""
    try:
        explanation = explain(parser, result, _SECONDS_FOR_ONE_LINE)
    except Exception:  # a hint must never cost the user the results; `ugparse explain` will show the error
        return ""
    if explanation.analyses:
        first, *others = explanation.analyses[0].failures
        return first.summary() + f" (and {len(others)} more)" * bool(others)
    if not explanation.complete and result.status == NO_PARSE:
        return "the cause takes longer to find: try ugparse explain"
    if explanation.expected is not None:
        return expectation_text(explanation.expected, result.words)
    hints = [
        (word, listed([f"'{each}'" for each in near], "or")) for word, near in explanation.spellings.items() if near
    ]
    several = len(explanation.spellings) > 1
    return " ".join(f"did you mean {near}{f' for {word!r}' * several}?" for word, near in hints)


def expectation_text(expected: Expectation, words: list[str]) -> str:
    """`after "the dog", expected VP, but found "the" (Det)`."""
    position = expected.position
    where = f"after {phrase(words[:position])}" if position else "at the start"
    wanted = listed([*expected.categories, *["the end"] * expected.can_end], "or")
    if position == len(words):
        return f"{where}, expected {wanted}, but the sentence ends"
    found = phrase([words[position]]) + f" ({listed(expected.found, 'or', most=_CATEGORIES_OF_A_WORD)})" * bool(
        expected.found
    )
    unfit = ", whose features do not fit" * any(each in expected.categories for each in expected.found)
    return f"{where}, expected {wanted}, but found {found}{unfit}"
