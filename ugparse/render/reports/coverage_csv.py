"""The coverage report as one CSV table. Its first column says which part of the report a row belongs to."""

from __future__ import annotations

from collections.abc import Iterator

from ugparse.evaluation.coverage.minimal_pairs import PAIR_OUTCOMES
from ugparse.evaluation.records import Record
from ugparse.render.reports.csv_tables import csv_text

_LISTINGS = (
    "missed",
    "stopped",
    "unknown_words",
    "suspect_words",
    "suspect_pairs",
    "unused_rules",
    "unused_entries",
    "slowest",
    "warnings",
    "sentences",
    "guessed_words",
)
# What a row is about goes in the column `item`, whatever the JSON calls it.
_ITEMS = ("sentence", "word", "pair", "text", "warning")
_COLUMNS = (
    *("table", "item", "section", "file", "line", "length", "from", "to", "sentences"),
    *("coverage", "accuracy", "overgeneration", "covered", "unstarred"),
    *("parsed", "no-parse", "unknown-word", "limit", "error"),
    *("expected_met", "expected_missed", "expected_undecided", "expected_stopped"),
    *("starred_met", "starred_missed", "starred_stopped"),
    *("status", "expected", "verdict", "trees", "readings", "unknown", "message"),
    *("failed", "suspicion", "seconds", "total", "of"),
    *("known_coverage", "known_overgeneration", "known_unstarred", "known_starred", "guessed", "number"),
    *("kind", "cause", "rule", "place", "feature", "command"),
    *("pairs", *PAIR_OUTCOMES, "share", "known_share"),
)


def coverage_csv(report: Record) -> str:
    return csv_text(_COLUMNS, _rows(report))


def _flat(summary: Record) -> Record:
    verdicts = {f"{kind}_{name}": count for kind in ("expected", "starred") for name, count in summary[kind].items()}
    return {**summary, **summary["statuses"], **verdicts, "expected": None}


def _rows(report: Record) -> Iterator[Record]:
    yield {
        "table": "summary",
        "item": report["corpus"],
        "file": " ".join(report["grammar"]),
        **_flat(report["summary"]),
    }
    for name in ("sections", "lengths"):
        yield from ({"table": name, **_flat(summary)} for summary in report[name])
    ambiguity, time = report["ambiguity"], report["time"]
    yield from ({"table": "ambiguity", **each} for each in ambiguity["bins"])
    yield from ({"table": "ambiguity", "item": key, **ambiguity[key]} for key in ("most", "not_counted"))
    yield from ({"table": "time", **each} for each in time["bins"])
    yield from ({"table": "time", "item": key, "seconds": value} for key, value in time.items() if key != "bins")
    yield from ({"table": "totals", "item": name, **report[name]} for name in _LISTINGS)
    for name in _LISTINGS:
        for row in report[name]["rows"]:
            yield {"table": name, "item": next(row[key] for key in _ITEMS if key in row), **row}
    yield from (_group("to_do", row) for row in report["to_do"])
    if causes := report.get("causes"):
        yield {"table": "totals", "item": "causes", "total": causes["total"], "sentences": causes["diagnosed"]}
        yield {"table": "totals", "item": "undiagnosed", "sentences": causes["undiagnosed"]}
        yield from (_group("causes", row) | {"cause": row["group"]} for row in causes["rows"])
    if pairs := report.get("pairs"):
        yield {"table": "pairs", **pairs}
        yield from ({"table": "paradigms", "section": row["paradigm"], **row} for row in pairs["paradigms"])


def _group(name: str, row: Record) -> Record:
    return {"table": name, "item": row["example"]["sentence"], **row["example"], **row}
