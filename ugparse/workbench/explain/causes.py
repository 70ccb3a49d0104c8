"""The cause of a failure in a form by which the failures of a corpus can be grouped."""

from __future__ import annotations

from typing import NamedTuple

from ugparse.errors import UgparseError
from ugparse.grammar.rules import is_word_category
from ugparse.limits import room_to_work
from ugparse.parsing.parser import Parser
from ugparse.parsing.result import NO_PARSE, Result
from ugparse.workbench.explain.budget import Budget
from ugparse.workbench.explain.failures import Failure
from ugparse.workbench.explain.fragments import Fragment, fewest_fragments
from ugparse.workbench.explain.nearest import nearest
from ugparse.workbench.explain.robust_chart import RobustChart
from ugparse.workbench.explain.robust_combiner import RobustCombiner, strict_combiner
from ugparse.workbench.wording import phrase, short_place

FAILED_CONSTRAINT = "constraint"
MISSING_CONSTRUCTION = "construction"
OTHER_CATEGORY = "category"
UNDIAGNOSED = "undiagnosed"

_MOST_FAULTS = 1  # an analysis that needs more is seldom the one that was meant
_MAX_REMEMBERED = 50_000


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
        self._parser = parser
        self._combiner: RobustCombiner | None = None

    def find(self, result: Result, seconds: float) -> Cause | None:
        """The best cause that `seconds` of processor time find. None unless the status is `no-parse`."""
        if result.status != NO_PARSE or result.chart is None:
            return None
        parser, budget = self._parser, Budget(seconds)
        cause = Cause(UNDIAGNOSED, "not diagnosed in time", "the cause takes longer to find")
        try:
            with room_to_work(parser.limits):
                if self._combiner is None or self._combiner.size > _MAX_REMEMBERED:
                    self._combiner = RobustCombiner(strict_combiner(parser.grammar, parser.limits))
                lexical = result.chart.entries
                fragments = fewest_fragments(RobustChart(self._combiner, lexical, budget).edges, len(lexical))
                cause = _missing_construction(fragments, result.words)
                if cause.kind == MISSING_CONSTRUCTION and parser.grammar.notation not in ("cfg", "pcfg"):
                    for analysis in nearest(self._combiner, lexical, budget, _MOST_FAULTS).analyses:
                        return _failed_constraint(analysis.failures[0])
        except UgparseError:  # out of time: the cause so far stands
            pass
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
