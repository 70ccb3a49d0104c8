"""The difference between two runs, as text."""

from __future__ import annotations

from ugparse.evaluation.records import Record
from ugparse.evaluation.results_file.diff import KINDS
from ugparse.render.figures import counted
from ugparse.render.reports.coverage_text import outcome
from ugparse.render.reports.text_tables import TextCell, listing, paragraphs

_UNMATCHED_SHOWN = 10


def diff_text(diff: Record) -> str:
    kinds = [kind for kind in KINDS if diff[kind] or kind != "mended"]
    counts = ", ".join([f"{diff['unchanged']:,} unchanged", *[f"{len(diff[kind]):,} {kind}" for kind in kinds]])
    regressions = counted(diff["regressions"], "regression") + ", marked !" * bool(diff["regressions"])
    summary = [f"{counted(diff['compared'], 'sentence')} compared: {counts}; {regressions}"]
    if diff["features_not_compared"]:
        sentences = counted(diff["features_not_compared"], "sentence")
        summary.append(f"The root features of {sentences} have too many alternatives to compare.")
    return paragraphs(
        [
            *[_different(kind.capitalize(), diff[kind]) for kind in KINDS],
            _unmatched("Only in the old run", diff["removed"]),
            _unmatched("Only in the new run", diff["added"]),
            summary,
        ]
    )


def _different(title: str, rows: list[Record]) -> list[str]:
    headings: list[TextCell] = ["line", "old", "new", "sentence"]
    return listing(title, {"total": len(rows), "rows": rows}, headings, _cells, (1, 2, 3))


def _cells(row: Record) -> list[TextCell]:
    names = {"features": "other root features"} | ({} if "counts" in row["changes"] else {"trees": "other trees"})
    new = ", ".join([outcome(row["new"]), *[names[change] for change in row["changes"] if change in names]])
    sentence = "*" * (row["expected"] == 0) + row["sentence"]
    return [f"{'! ' * row['regression']}{row['new']['line']}", outcome(row["old"]), new, sentence]


def _unmatched(title: str, rows: list[Record]) -> list[str]:
    shown = {"total": len(rows), "rows": rows[:_UNMATCHED_SHOWN]}
    headings: list[TextCell] = ["line", "result", "sentence"]
    return listing(title, shown, headings, lambda row: [str(row["line"]), outcome(row), row["sentence"]], (1, 2))
