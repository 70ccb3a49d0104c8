"""The cause of a failure in a form by which the failures of a corpus can be grouped."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from ugparse.errors import UgparseError
from ugparse.grammar.rules import is_word_category
from ugparse.limits import room_to_work
from ugparse.parsing.parser import Parser
from ugparse.parsing.result import NO_PARSE, Result
from ugparse.workbench.explain.budget import Budget
from ugparse.workbench.explain.failures import Failure, failure_on_finished_tree
from ugparse.workbench.explain.fragments import Fragment, fewest_fragments
from ugparse.workbench.explain.nearest import with_one_fault
from ugparse.workbench.explain.tools import Tools
from ugparse.workbench.wording import phrase, short_place

FAILED_CONSTRAINT = "constraint"
MISSING_CONSTRUCTION = "construction"
OTHER_CATEGORY = "category"


class Cause(NamedTuple):
    """Sentences with one cause have the same `kind` and `group`; `summary` is about one of them.

    A failed constraint also has its `rule`, the `place` of that as `FILE:LINE`, and its `feature`.
    """

    kind: str
    group: str
    summary: str
    rule: str = ""
    place: str = ""
    feature: str = ""


class CauseFinder:
    """Diagnoses the failures of one parser. Like the parser, it gets faster as it goes."""

    def __init__(self, parser: Parser) -> None:
        self._limits = parser.limits
        self._tools = Tools(parser)

    def find(self, result: Result, seconds: float) -> Cause | None:
        """The best cause that `seconds` of processor time find. None unless the status is `no-parse`.

        The fragments cost next to nothing, since they are read off the parser's chart. One clash is a better cause.
        """
        chart, tools = result.chart, self._tools
        if result.status != NO_PARSE or chart is None:
            return None
        if rechecked := failure_on_finished_tree(result):
            return _failed_constraint(rechecked)
        budget = Budget(seconds, self._limits.max_memory_mb)
        cause = _missing_construction(fewest_fragments(chart, tools.uses), result.words)
        if not tools.has_features:
            return cause
        found = []  # an analysis with more than one fault is seldom the one that was meant
        with room_to_work(self._limits), suppress(UgparseError):  # a limit, or a value that a computation cannot take
            found = with_one_fault(tools.combiner, tools.scout(chart), tools.rough, chart.entries, budget)
        if not found and budget.is_spent() and cause.kind == MISSING_CONSTRUCTION:
            return cause._replace(summary=f"{cause.summary} (the search for a clash ran out of time)")
        for analysis in found[:1]:
            failure = analysis.failures[0]
            # A whole phrase can often be forced into a sentence, but seldom by a word that disagrees with another.
            if cause.kind != OTHER_CATEGORY or sum(bool(value.words()) for value in failure.values) > 1:
                return _failed_constraint(failure)
        return cause


def _failed_constraint(failure: Failure) -> Cause:
    rule, place = (
        ("the whole sentence", "") if failure.at_root else (failure.rule.text, short_place(failure.rule.place))
    )
    feature = failure.formula or failure.feature
    return Cause(FAILED_CONSTRAINT, f"{rule}: {feature}", failure.summary(), rule, place, failure.feature)


def _missing_construction(fragments: list[Fragment], words: list[str]) -> Cause:
    if not fragments:
        return Cause(MISSING_CONSTRUCTION, "no words", "there are no words")
    names = [each.category or phrase(words[each.start : each.end]) for each in fragments[:2]]
    if len(fragments) == 1:
        return Cause(OTHER_CATEGORY, f"complete as {names[0]}", f"the words are complete as {names[0]}")
    texts = [
        name if is_word_category(name) else f"{name} {phrase(words[each.start : each.end])}"
        for name, each in zip(names, fragments, strict=False)
    ]
    return Cause(MISSING_CONSTRUCTION, f"no rule joins {' and '.join(names)}", f"no rule joins {' and '.join(texts)}")
