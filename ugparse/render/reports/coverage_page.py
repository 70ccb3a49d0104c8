"""The coverage report as a page."""

from __future__ import annotations

from itertools import groupby
from os.path import basename

from ugparse.evaluation.expectations import MISSED
from ugparse.evaluation.records import Record
from ugparse.parsing.result import PARSED, UNKNOWN_WORD
from ugparse.readers.corpora.items import AT_LEAST_ONE
from ugparse.render.figures import duration, percent, span
from ugparse.render.reports.widgets import BAD, GOOD, Bar, BarPlot, Cell, Figure, Table, number, report_page, table

_MOST_LENGTH_BARS = 12
_OUTCOMES = [
    ("parsed", GOOD),
    ("not parsed", BAD),
    ("starred, not parsed", "series-5"),
    ("starred, parsed", "series-1"),
]


def coverage_page(report: Record) -> str:
    subtitle = f"with {', '.join(map(basename, report['grammar']))} and the {report['unifier']} unifier"
    plots = [_by_length(report["lengths"]), *_ambiguity(report["ambiguity"]), _time(report["time"])]
    tables = [
        _sentences("Missed expectations", report["missed"]),
        _sentences("Stopped", report["stopped"]),
        _sentences("Sentences", report["sentences"]),
        _sections(report["sections"]),
        _words("Unknown words", report["unknown_words"], "word"),
        _words("Words that go with failure", report["suspect_words"], "word"),
        _words("Word pairs that go with failure", report["suspect_pairs"], "pair"),
        _unused("Rules that no parse used", report["unused_rules"], "rule"),
        _unused("Entries that no parse used", report["unused_entries"], "entry"),
        _words("Warnings", report["warnings"], "warning"),
    ]
    if len(report["sentences"]["rows"]) < report["sentences"]["total"]:  # or sorting the sentences would find them
        tables.append(_sentences("Slowest sentences", report["slowest"]))
    return report_page(f"Coverage of {basename(report['corpus'])}", subtitle, _figures(report), plots, tables)


def _figures(report: Record) -> list[Figure]:
    summary, time = report["summary"], report["time"]
    statuses = [f"{count:,} {status.replace('-', ' ')}" for status, count in summary["statuses"].items() if count]
    covered = f"{summary['covered']:,} of {summary['unstarred']:,} unstarred parsed"
    figures = [
        Figure("Sentences", f"{summary['sentences']:,}", ", ".join(statuses)),
        Figure("Coverage", percent(summary["coverage"]), covered),
    ]
    for name, verdicts, counts, meaning in [
        ("Accuracy", summary["expected"], "met", "with the expected readings"),
        ("Overgeneration", summary["starred"], "missed", "starred parsed"),
    ]:
        if judged := verdicts["met"] + verdicts["missed"]:
            detail = f"{verdicts[counts]:,} of {judged:,} {meaning}"
            if apart := sum(verdicts.values()) - judged:
                detail += f"; {apart:,} more not checked"
            figures.append(Figure(name, percent(summary[name.lower()]), detail, BAD if verdicts["missed"] else GOOD))
    if time["bins"]:
        detail = f"median {duration(time['median'])}, slowest {duration(time['most'])}"
        figures.append(Figure("Time", duration(time["total"]), detail))
    return figures


def _by_length(lengths: list[Record]) -> BarPlot:
    step = 1 + (lengths[-1]["length"] - 1) // _MOST_LENGTH_BARS if len(lengths) > _MOST_LENGTH_BARS else 1
    bars = []
    for _, grouped in groupby(lengths, lambda each: (each["length"] - 1) // step):
        group = list(grouped)
        parts = [sum(column) for column in zip(*map(_outcomes, group), strict=True)]
        bars.append(Bar(span(group[0]["length"], group[-1]["length"]), parts, f"{sum(parts):,}"))
    return BarPlot("Sentences by number of words", bars, _OUTCOMES)


def _outcomes(summary: Record) -> list[int]:
    starred, wrongly_parsed = summary["sentences"] - summary["unstarred"], summary["starred"]["missed"]
    return [summary["covered"], summary["unstarred"] - summary["covered"], starred - wrongly_parsed, wrongly_parsed]


def _ambiguity(ambiguity: Record) -> list[BarPlot]:
    """One plot for trees and one for readings, unless they would be the same."""
    plots = []
    for kind in ("trees", "readings"):
        counts = {span(each["from"], each["to"]): each[kind] for each in ambiguity["bins"]}
        if ambiguity["not_counted"][kind]:
            counts["not counted"] = ambiguity["not_counted"][kind]
        plots.append(_histogram(f"Parsed sentences by number of {kind}", counts))
    return plots[:1] if plots[0].bars == plots[1].bars else plots


def _time(time: Record) -> BarPlot:
    counts = {
        f"up to {duration(each['to'])}" if each["to"] else f"over {duration(each['from'])}": each["sentences"]
        for each in time["bins"]
    }
    return _histogram("Sentences by time", counts)


def _histogram(title: str, counts: dict[str, int]) -> BarPlot:
    return BarPlot(title, [Bar(label, [count], f"{count:,}") for label, count in counts.items()])


def _sentences(title: str, listing: Record) -> Table:
    headings = ["line", "section", "sentence", "words", "status", "trees", "readings", "expected", "verdict", "time"]
    return table(title, headings, map(_sentence, listing["rows"]), listing["total"])


def _sentence(row: Record) -> list[Cell | str]:
    status, expected = row["status"], row["expected"]
    detail = " ".join(row["unknown"]) if status == UNKNOWN_WORD else row["message"]
    failed = status != PARSED and expected != 0
    return [
        number(row["line"], str),
        row["section"],
        row["sentence"],
        number(row["length"]),
        Cell(status.replace("-", " ") + (detail and f": {detail}"), tone=BAD if failed else ""),
        number(row["trees"]),
        number(row["readings"]),
        Cell("some", 1) if expected == AT_LEAST_ONE else number(expected),
        Cell(row["verdict"] or "", tone=BAD if row["verdict"] == MISSED else ""),
        number(row["seconds"], duration),
    ]


def _sections(sections: list[Record]) -> Table:
    rates = ["coverage", "accuracy", "overgeneration"]
    rows = [
        [each["section"] or "(none)", number(each["sentences"]), *[number(each[rate], percent) for rate in rates]]
        for each in sections
    ]
    return table("Sections", ["section", "sentences", *rates], rows if len(rows) > 1 else [])


def _words(title: str, listing: Record, key: str) -> Table:
    rows = [
        [row[key], number(row["sentences"]), number(row.get("failed")), number(row["line"], str)]
        for row in listing["rows"]
    ]
    title += "" if listing["exact"] else " (rare ones are not all counted)"
    return table(title, [key, "sentences", "failed", "first line"], rows, listing["total"])


def _unused(title: str, listing: Record, heading: str) -> Table:
    rows = [[basename(row["file"]), number(row["line"], str), row["text"]] for row in listing["rows"]]
    return table(f"{title}, out of {listing['of']:,}", ["file", "line", heading], rows, listing["total"])
