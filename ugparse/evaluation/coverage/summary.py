"""The counts and rates of a corpus, or of one of its sections or lengths."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from ugparse.evaluation.expectations import MET, MISSED, UNDECIDED, VERDICTS, verdict
from ugparse.evaluation.records import Record
from ugparse.parsing.result import ERROR, LIMIT, NO_PARSE, PARSED, UNKNOWN_WORD

STATUSES = (PARSED, NO_PARSE, UNKNOWN_WORD, LIMIT, ERROR)


class SentenceKind(NamedTuple):
    """What sentences are counted by. One is starred if its corpus expects no reading of it."""

    status: str
    verdict: str | None
    is_starred: bool
    has_guess: bool

    @staticmethod
    def of(record: Record) -> SentenceKind:
        return SentenceKind(record["status"], verdict(record), record["expected"] == 0, bool(record.get("guessed")))


def share(part: int, whole: int) -> float | None:
    return part / whole if whole else None


def summary(kinds: Counter[SentenceKind]) -> Record:
    statuses = dict.fromkeys(STATUSES, 0)
    expected, starred = dict.fromkeys(VERDICTS, 0), dict.fromkeys(VERDICTS, 0)
    starred_unknown = guessed = 0
    for kind, count in kinds.items():
        statuses[kind.status] += count
        if kind.verdict is not None:
            (starred if kind.is_starred else expected)[kind.verdict] += count
        starred_unknown += count * (kind.is_starred and kind.status == UNKNOWN_WORD)
        guessed += count * kind.has_guess
    del starred[UNDECIDED]
    sentences = sum(statuses.values())
    unstarred, covered = sentences - sum(starred.values()), statuses[PARSED] - starred[MISSED]
    # An unknown word says nothing about the rules: it lowers coverage, and flatters overgeneration.
    known_unstarred = unstarred - (statuses[UNKNOWN_WORD] - starred_unknown)
    known_starred = starred[MET] + starred[MISSED] - starred_unknown
    return {
        "sentences": sentences,
        "statuses": statuses,
        "unstarred": unstarred,
        "covered": covered,
        "coverage": share(covered, unstarred),
        "expected": expected,
        "accuracy": share(expected[MET], expected[MET] + expected[MISSED]),
        "starred": starred,
        "overgeneration": share(starred[MISSED], starred[MET] + starred[MISSED]),
        "known_unstarred": known_unstarred,
        "known_coverage": share(covered, known_unstarred),
        "known_starred": known_starred,
        "known_overgeneration": share(starred[MISSED], known_starred),
        "guessed": guessed,
    }
