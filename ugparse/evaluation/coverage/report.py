"""The coverage report: records go in one by one, and JSON data comes out. See `docs/coverage.md`.

Nothing here grows with the corpus.
"""

from __future__ import annotations

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import islice
from typing import Protocol

from ugparse.evaluation.coverage.distributions import AmbiguityCounts, Times
from ugparse.evaluation.coverage.error_mining import Frequencies, Suspects
from ugparse.evaluation.coverage.groups import SHOWN_CHARACTERS, Causes, Groups, length, trouble
from ugparse.evaluation.coverage.minimal_pairs import MinimalPairs
from ugparse.evaluation.coverage.summary import SentenceKind, summary
from ugparse.evaluation.expectations import MISSED, STOPPED, verdict
from ugparse.evaluation.records import OUT_OF_MEMORY, Record
from ugparse.grammar.inventory import Row
from ugparse.parsing.result import ERROR, LIMIT, NO_PARSE, PARSED

REPORT_VERSION = 1
# How long the lists are, unless `top` says otherwise. The unused rules and entries are all listed.
_LISTED = 5_000
_RANKED = 100
_MAX_SECTIONS = 2_000
_OTHER_SECTIONS = "(other sections)"
_MAX_LENGTH = 200
_MAX_WARNINGS = 2_000


class ListsRulesAndEntries(Protocol):
    """A grammar's rules and entries, from the grammar or from a results file."""

    rule_count: int
    entry_count: int

    def rules(self) -> Iterable[Row]: ...

    def entries(self) -> Iterable[Row]: ...


class _Sentences:
    """The first few sentences of some kind, and how many there are."""

    def __init__(self, most: int) -> None:
        self._most = most
        self._total = 0
        self._rows: list[Record] = []

    def add(self, record: Record, number: int) -> None:
        self._total += 1
        if self._total <= self._most:
            self._rows.append(_sentence_row(record, number))

    def data(self) -> Record:
        return {"total": self._total, "rows": self._rows}


class Report:
    """The figures of a run so far. `top` bounds the length of every list.

    `about` names the grammar, the corpus and the unifier, and has the `arguments` that load them again.
    """

    def __init__(
        self, about: Record, inventory: ListsRulesAndEntries, top: int | None = None, has_causes: bool = False
    ) -> None:
        self._about = about
        self._inventory = inventory
        self._top = top
        self._listed, self._ranked = (_LISTED, _RANKED) if top is None else (top, top)
        self.count = self.out_of_memory = 0
        self._sections: dict[str, Counter[SentenceKind]] = defaultdict(Counter)
        self._lengths: dict[int, Counter[SentenceKind]] = defaultdict(Counter)
        self._seconds_by_length: dict[int, float] = defaultdict(float)
        self._ambiguity = AmbiguityCounts()
        self._times = Times()
        self._unknown = Frequencies()
        self._guessed = Frequencies()
        self._warnings = Frequencies(_MAX_WARNINGS)
        self._suspects = Suspects()
        self._used_rules: set[int] = set()
        self._used_entries: set[int] = set()
        self._slowest: list[tuple[float, int, Record]] = []
        self._missed = _Sentences(self._listed)
        self._stopped = _Sentences(self._listed)
        self._all = _Sentences(self._listed)
        self._pairs = MinimalPairs()
        self._troubles = Groups(about.get("arguments", ()))
        self._causes = Causes(about.get("arguments", ())) if has_causes else None

    def add(self, record: Record) -> None:
        self.count += 1
        status, line, kind = record["status"], record["line"], SentenceKind.of(record)
        section, words = record["section"], min(length(record), _MAX_LENGTH)
        if section not in self._sections and len(self._sections) >= _MAX_SECTIONS:
            section = _OTHER_SECTIONS
        self._sections[section][kind] += 1
        self._lengths[words][kind] += 1
        self._seconds_by_length[words] += record["seconds"]
        self._add_time(record)
        self._all.add(record, self.count)
        if record.get("paired"):
            self._pairs.add(record, section)
        if wrong := trouble(record):
            self._troubles.add((wrong,), {"kind": wrong}, record, self.count)
        if self._causes and record.get("cause"):
            self._causes.add(record, self.count)
        if kind.verdict == MISSED:
            self._missed.add(record, self.count)
        if status == PARSED:
            self._ambiguity.add(record)
            self._used_rules.update(record["used_rules"])
            self._used_entries.update(record["used_entries"])
        elif status in (LIMIT, ERROR):
            self._stopped.add(record, self.count)
            self.out_of_memory += record["message"] == OUT_OF_MEMORY
        if status in (PARSED, NO_PARSE) and not kind.is_starred:
            self._suspects.add(record["words"], line, status == NO_PARSE)
        if record["unknown"]:
            self._unknown.add(record["unknown"], line)
        if kind.has_guess:
            self._guessed.add(record["guessed"], line)
        if record["warnings"]:
            self._warnings.add(record["warnings"], line)

    def _add_time(self, record: Record) -> None:
        seconds = record["seconds"]
        self._times.add(seconds)
        if len(self._slowest) < self._ranked:
            heapq.heappush(self._slowest, (seconds, -self.count, _sentence_row(record, self.count)))
        elif self._slowest and seconds > self._slowest[0][0]:
            heapq.heapreplace(self._slowest, (seconds, -self.count, _sentence_row(record, self.count)))

    def data(self) -> Record:
        inventory = self._inventory
        return {
            "format": "ugparse-report",
            "version": REPORT_VERSION,
            **self._about,
            "summary": summary(sum(self._sections.values(), Counter[SentenceKind]())),
            "to_do": self._troubles.rows(),
            **({"causes": self._causes.data(self._listed)} if self._causes else {}),
            **({"pairs": self._pairs.data()} if self._pairs.paradigms else {}),
            "sections": [{"section": name, **summary(kinds)} for name, kinds in self._sections.items()],
            "lengths": [
                {"length": words, **summary(kinds), "seconds": round(self._seconds_by_length[words], 6)}
                for words, kinds in sorted(self._lengths.items())
            ],
            "ambiguity": self._ambiguity.data(),
            "time": self._times.data(),
            "missed": self._missed.data(),
            "stopped": self._stopped.data(),
            "unknown_words": self._unknown.commonest("word", self._listed),
            "guessed_words": self._guessed.commonest("word", self._listed),
            "suspect_words": self._suspects.words(self._ranked),
            "suspect_pairs": self._suspects.pairs(self._ranked),
            "unused_rules": self._unused(inventory.rules(), inventory.rule_count, self._used_rules),
            "unused_entries": self._unused(inventory.entries(), inventory.entry_count, self._used_entries),
            "slowest": {"total": self.count, "rows": [row for _, _, row in sorted(self._slowest, reverse=True)]},
            "warnings": self._warnings.commonest("warning", self._listed),
            "sentences": self._all.data(),
        }

    def _unused(self, rows: Iterable[Row], count: int, used: set[int]) -> Record:
        unused = islice((row for row in rows if row.number not in used), self._top)
        listed = [{"file": row.file, "line": row.line, "text": row.text} for row in unused]
        return {"total": count - len(used), "of": count, "rows": listed}


def _sentence_row(record: Record, number: int) -> Record:
    return {
        "number": number,
        "line": record["line"],
        "section": record["section"],
        "sentence": record["sentence"][:SHOWN_CHARACTERS],
        "length": length(record),
        "expected": record["expected"],
        "verdict": verdict(record),
        **{key: record[key] for key in ("status", "trees", "readings", "unknown", "message", "seconds")},
        "guessed": record.get("guessed", []),
        **({"cause": record["cause"]["summary"]} if record.get("cause") else {}),
    }


def failures(report: Record, min_coverage: float | None) -> list[str]:
    """Why the run that `report` describes does not pass, if it does not."""
    totals = report["summary"]
    missed, stopped = [totals["expected"][kind] + totals["starred"][kind] for kind in (MISSED, STOPPED)]
    reasons = []
    if missed:
        reasons.append(f"expectations missed: {missed:,}")
    if stopped:
        reasons.append(f"expectations not checked, because of a limit or an error: {stopped:,}")
    if min_coverage is not None and (totals["coverage"] or 0) < min_coverage:
        covered = f"{totals['covered']:,} of {totals['unstarred']:,} sentences"
        reasons.append(f"coverage is below {100 * min_coverage:g}%: {covered}")
    return reasons
