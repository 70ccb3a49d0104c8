"""How many minimal pairs the grammar tells apart, in all and by paradigm."""

from __future__ import annotations

from collections import Counter, defaultdict

from ugparse.evaluation.coverage.summary import share
from ugparse.evaluation.records import Record
from ugparse.parsing.result import NO_PARSE, PARSED, UNKNOWN_WORD

# By the statuses of the grammatical sentence and of the starred one.
_JUDGED = {
    (PARSED, NO_PARSE): "told_apart",
    (PARSED, PARSED): "both_parsed",
    (NO_PARSE, NO_PARSE): "neither_parsed",
    (NO_PARSE, PARSED): "reversed",
}
PAIR_OUTCOMES = (*_JUDGED.values(), "with_unknown", "stopped")


class MinimalPairs:
    """A pair is told apart if its grammatical sentence parses, and the starred one has known words and no parse."""

    def __init__(self) -> None:
        self.paradigms: dict[str, Counter[str]] = defaultdict(Counter)
        self._first_status = ""

    def add(self, record: Record, paradigm: str) -> None:
        """Takes the two records of each pair in turn."""
        if record["expected"] != 0:
            self._first_status = record["status"]
        elif self._first_status:
            statuses, self._first_status = (self._first_status, record["status"]), ""
            outcome = _JUDGED.get(statuses) or ("with_unknown" if UNKNOWN_WORD in statuses else "stopped")
            self.paradigms[paradigm][outcome] += 1

    def data(self) -> Record:
        rows = [{"paradigm": name, **_rates(outcomes)} for name, outcomes in self.paradigms.items()]
        return {**_rates(sum(self.paradigms.values(), Counter[str]())), "paradigms": rows}


def _rates(outcomes: Counter[str]) -> Record:
    pairs = outcomes.total()
    return {
        "pairs": pairs,
        **{name: outcomes[name] for name in PAIR_OUTCOMES},
        "share": share(outcomes["told_apart"], pairs),
        "known_share": share(outcomes["told_apart"], pairs - outcomes["with_unknown"]),
    }
