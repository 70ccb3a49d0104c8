"""The budget of `--causes`: diagnosing the failures of a run takes a bounded multiple of parsing it."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Any, Protocol

from ugparse.evaluation.coverage.groups import CAUSE_KEYS, UNDIAGNOSED
from ugparse.evaluation.records import Record
from ugparse.parsing.parser import Parser
from ugparse.parsing.result import Result

_EARNED_PER_SECOND = 2.0
_OPENING_SECONDS = 0.5  # so that a small corpus is diagnosed too, and the finder's tables can warm up
_SHARE_OF_SAVINGS = 0.25
_MOST_FROM_SAVINGS = 3.0  # seconds; after a long stretch of successes, the next failure must not get minutes


class FindsCauses(Protocol):
    """As the workbench's `CauseFinder` does. The workbench is a layer above, so the command hands it in."""

    def find(self, result: Result, seconds: float) -> Any: ...


MakeFinder = Callable[[Parser], FindsCauses]


class BudgetedDiagnosis:
    """Each sentence that is parsed earns processor time, and each failure that is diagnosed spends some."""

    def __init__(self, make_finder: MakeFinder) -> None:
        self._make_finder = make_finder
        self._finder: FindsCauses | None = None
        self._savings = _OPENING_SECONDS
        self._last_earned = 0.0

    def earn(self, parsing_seconds: float) -> None:
        self._last_earned = _EARNED_PER_SECOND * parsing_seconds
        self._savings += self._last_earned

    def forget(self) -> None:
        self._finder = None

    def cause(self, parser: Parser, result: Result) -> Record:
        """The cause of the failure that was parsed last. It may spend what it earned, and part of the savings."""
        extra = min(_SHARE_OF_SAVINGS * self._savings, _MOST_FROM_SAVINGS)
        if self._finder is None:  # its first search is the slowest by far
            extra = max(extra, _OPENING_SECONDS)
        seconds = min(self._savings, self._last_earned + extra, parser.limits.timeout)
        started, cause, excuse = time.process_time(), None, "not diagnosed in time"
        try:
            self._finder = self._finder or self._make_finder(parser)
            cause = self._finder.find(result, max(seconds, 0))
        except Exception as error:  # lack of memory, or a fault in the search: the parse's result stands
            self._finder, excuse = None, f"not diagnosed: {error!r}"
        self._savings -= time.process_time() - started
        if cause is None:
            return dict.fromkeys(CAUSE_KEYS, "") | {"kind": UNDIAGNOSED, "group": excuse, "summary": excuse}
        return {key: getattr(cause, key) for key in CAUSE_KEYS}
