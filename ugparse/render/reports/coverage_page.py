"""The coverage report as a page."""

from __future__ import annotations

from itertools import groupby

from ugparse.evaluation.coverage.groups import OTHER_READINGS, WRONGLY_ACCEPTED, trouble
from ugparse.evaluation.coverage.minimal_pairs import PAIR_OUTCOMES
from ugparse.evaluation.expectations import STOPPED
from ugparse.evaluation.records import Record
from ugparse.parsing.result import ERROR, LIMIT, NO_PARSE, PARSED, UNKNOWN_WORD
from ugparse.readers.corpora.items import AT_LEAST_ONE
from ugparse.render.figures import duration, percent, span
from ugparse.render.reports import headlines
from ugparse.render.reports.widgets import (
    BAD,
    GOOD,
    Bar,
    BarPlot,
    Cell,
    Figure,
    PageTable,
    ToDoList,
    number,
    report_page,
    table,
)

_MOST_LENGTH_BARS = 12
_CAUSES_IN_THE_LEAD = 4
_REJECTED = "rejected"
# The name of each outcome, by its tone: `report.css` gives that a colour and a sign.
_OUTCOMES = {
    PARSED: "parsed",
    _REJECTED: "rightly rejected",
    UNKNOWN_WORD: "unknown word",
    NO_PARSE: "no parse",
    WRONGLY_ACCEPTED: "wrongly accepted",
    STOPPED: "stopped",
}


def coverage_page(report: Record) -> str:
    names = headlines.short_names(report)
    subtitle = f"with {', '.join(names[file] for file in report['grammar'])} and the {report['unifier']} unifier"
    task_lists = [ToDoList("What to do next", "", headlines.tasks(report))]
    if "causes" in report:
        largest = headlines.causes(report)[:_CAUSES_IN_THE_LEAD]
        task_lists.append(ToDoList("Largest causes", headlines.causes_extent(report["causes"]), largest))
    plots = [_by_length(report["lengths"]), *_ambiguity(report["ambiguity"]), _time(report["time"])]
    tables = [
        *([_paradigms(report["pairs"])] if "pairs" in report else []),
        *([_causes(report["causes"])] if report.get("causes", {}).get("total", 0) > _CAUSES_IN_THE_LEAD else []),
        _sentences("Missed expectations", report["missed"]),
        _sentences("Stopped", report["stopped"]),
        _sentences("Sentences", report["sentences"]),
        _sections(report["sections"]),
        _words("Unknown words", report["unknown_words"], "word"),
        _words("Guessed words", report["guessed_words"], "word"),
        _words("Words that go with failure", report["suspect_words"], "word"),
        _words("Word pairs that go with failure", report["suspect_pairs"], "pair"),
        _unused("Rules that no parse used", report["unused_rules"], "rule", names),
        _unused("Entries that no parse used", report["unused_entries"], "entry", names),
        _words("Warnings", report["warnings"], "warning"),
    ]
    if len(report["sentences"]["rows"]) < report["sentences"]["total"]:  # or sorting the sentences would find them
        tables.append(_sentences("Slowest sentences", report["slowest"]))
    return report_page(f"Coverage of {names[report['corpus']]}", subtitle, _figures(report), plots, tables, task_lists)


def _figures(report: Record) -> list[Figure]:
    summary, time = report["summary"], report["time"]
    statuses = [f"{count:,} {status.replace('-', ' ')}" for status, count in summary["statuses"].items() if count]
    guessed = f"; {summary['guessed']:,} with a guess" * bool(summary["guessed"])
    figures = [Figure("Sentences", f"{summary['sentences']:,}", ", ".join(statuses) + guessed)]
    tones = {
        "Accuracy": BAD if summary["expected"]["missed"] else GOOD,
        "Overgeneration": WRONGLY_ACCEPTED if summary["starred"]["missed"] else GOOD,
    }
    # Where a suite only says which sentences are grammatical, accuracy is coverage over again.
    expected = summary["expected"]
    is_repeated = (expected["met"], sum(expected.values())) == (summary["covered"], summary["unstarred"])
    for rate in headlines.rates(report):
        if rate.name != "Accuracy" or not is_repeated:
            figures.append(Figure(rate.name, rate.value, rate.detail, tones.get(rate.name, ""), rate.known))
    if time["bins"]:
        detail = f"median {duration(time['median'])}, slowest {duration(time['most'])}"
        figures.append(Figure("Time", duration(time["total"]), detail))
    return figures


def _by_length(lengths: list[Record]) -> BarPlot:
    step = 1 + (lengths[-1]["length"] - 1) // _MOST_LENGTH_BARS if len(lengths) > _MOST_LENGTH_BARS else 1
    bars = []
    for _, grouped in groupby(lengths, lambda each: (each["length"] - 1) // step):
        group = list(grouped)
        parts = [sum(_outcomes(each)[tone] for each in group) for tone in _OUTCOMES]
        bars.append(Bar(span(group[0]["length"], group[-1]["length"]), parts, f"{sum(parts):,}"))
    return BarPlot("Sentences by number of words", bars, [(name, tone) for tone, name in _OUTCOMES.items()])


def _outcomes(summary: Record) -> dict[str, int]:
    statuses, accepted = summary["statuses"], summary["starred"]["missed"]
    rejected = summary["known_starred"] - accepted
    return {
        PARSED: summary["covered"],
        _REJECTED: rejected,
        UNKNOWN_WORD: statuses[UNKNOWN_WORD],
        NO_PARSE: statuses[NO_PARSE] - rejected,
        WRONGLY_ACCEPTED: accepted,
        STOPPED: statuses[LIMIT] + statuses[ERROR],
    }


def _rate(share: float | None) -> Cell:
    return number(share, percent)._replace(share=share)


def _paradigms(pairs: Record) -> PageTable:
    headings = ["paradigm", "pairs", "told apart", "with known words"]
    headings += ["both parse", "neither", "reversed", "unknown word", "stopped"]
    rows = [
        [
            each["paradigm"] or "(none)",
            number(each["pairs"]),
            _rate(each["share"]),
            _rate(each["known_share"] if pairs["with_unknown"] else None),
            *[number(each[name] or None) for name in PAIR_OUTCOMES[1:]],
        ]
        for each in headlines.weakest_first(pairs)
    ]
    return table("Minimal pairs by paradigm", headings, rows if len(rows) > 1 else [])._replace(leads=True)


def _causes(causes: Record) -> PageTable:
    rows = [
        [
            number(row["sentences"]),
            row["group"],
            row["place"],
            row["example"]["sentence"],
            Cell(row["command"], tone="command"),
        ]
        for row in causes["rows"]
    ]
    return table("Causes", ["sentences", "cause", "rule at", "shortest example", "command"], rows, causes["total"])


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


def _sentences(title: str, listing: Record) -> PageTable:
    headings = ["item", "line", "section", "sentence", "outcome", "detail"]
    headings += ["words", "trees", "readings", "expected", "time"]
    has_lines = any(row["line"] != row["number"] for row in listing["rows"])
    return table(title, headings, (_sentence(row, has_lines) for row in listing["rows"]), listing["total"])


def _sentence(row: Record, has_lines: bool) -> list[Cell | str]:
    expected = row["expected"]
    tone = trouble(row) or (PARSED if row["status"] == PARSED else _REJECTED)
    name = "other readings" if tone == OTHER_READINGS else row["status"] if tone == STOPPED else _OUTCOMES[tone]
    guessed = f"guessed: {' '.join(row['guessed'])}" * bool(row["guessed"])
    details = [" ".join(row["unknown"]), row["message"], row.get("cause"), guessed]
    return [
        number(row["number"], str),
        number(row["line"] if has_lines else None, str),
        Cell(row["section"], tone="name"),
        "*" * (expected == 0) + row["sentence"],
        Cell(name, tone=f"outcome {tone}"),
        Cell("; ".join(filter(None, details)), tone=UNKNOWN_WORD if row["unknown"] else "quiet"),
        number(row["length"]),
        number(row["trees"]),
        number(row["readings"]),
        Cell("some", 1) if expected == AT_LEAST_ONE else number(expected),
        number(row["seconds"], duration),
    ]


def _sections(sections: list[Record]) -> PageTable:
    rates = ["coverage", "accuracy", "overgeneration"]
    if any(each["statuses"][UNKNOWN_WORD] for each in sections):
        rates += ["known_coverage", "known_overgeneration"]
    rows: list[list[Cell | str]] = [
        [each["section"] or "(none)", number(each["sentences"]), *[_rate(each[rate]) for rate in rates]]
        for each in sections
    ]
    headings = [rate.replace("known_", "known words: ") for rate in rates]
    return table("Sections", ["section", "sentences", *headings], rows if len(rows) > 1 else [])


def _words(title: str, listing: Record, key: str) -> PageTable:
    rows = [
        [row[key], number(row["sentences"]), number(row.get("failed")), number(row["line"], str)]
        for row in listing["rows"]
    ]
    title += "" if listing["exact"] else " (rare ones are not all counted)"
    return table(title, [key, "sentences", "failed", "first line"], rows, listing["total"])


def _unused(title: str, listing: Record, heading: str, names: dict[str, str]) -> PageTable:
    rows: list[list[Cell | str]] = [
        [names.get(row["file"], ""), number(row["line"], str), row["text"]] for row in listing["rows"]
    ]
    return table(f"{title}, out of {listing['of']:,}", ["file", "line", heading], rows, listing["total"])
