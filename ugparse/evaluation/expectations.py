"""Whether a sentence got the readings that its corpus expects."""

from __future__ import annotations

from typing import Final

from ugparse.evaluation.records import Record
from ugparse.parsing.result import ERROR, LIMIT, PARSED
from ugparse.readers.corpora.items import AT_LEAST_ONE

MET: Final = "met"
MISSED: Final = "missed"
UNDECIDED: Final = "undecided"  # it parsed, but its readings were not counted
STOPPED: Final = "stopped"  # a limit or an error ended the parse
VERDICTS: Final = (MET, MISSED, UNDECIDED, STOPPED)


def verdict(record: Record) -> str | None:
    """One of `VERDICTS`, or None if nothing is expected."""
    expected, status = record["expected"], record["status"]
    if expected is None:
        return None
    if status in (LIMIT, ERROR):
        return STOPPED
    if expected in (0, AT_LEAST_ONE) or status != PARSED:
        return MET if (status == PARSED) == (expected != 0) else MISSED
    if record["readings"] is not None:
        return MET if record["readings"] == expected else MISSED
    # Every tree has a reading, and only infinitely many trees go uncounted.
    return MISSED if record["trees"] is None or record["trees"] > expected else UNDECIDED
