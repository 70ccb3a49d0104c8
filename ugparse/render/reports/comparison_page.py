"""The comparison of backends as a page."""

from __future__ import annotations

from os.path import basename

from ugparse.evaluation.comparison import MEASURES
from ugparse.evaluation.records import Record
from ugparse.render.figures import counted, duration
from ugparse.render.reports.widgets import (
    BAD,
    GOOD,
    Bar,
    BarPlot,
    Cell,
    Figure,
    LinePlot,
    PageTable,
    number,
    report_page,
    table,
    time_plot,
)

_PLOTTED = ["seconds", "peak_memory_mb", "dag_unifications", "nodes_built", "alternatives_held"]
_FOR_EACH_SENTENCE = ["seconds", "dag_unifications"]


def comparison_page(data: Record) -> str:
    runs = data["runs"]
    plots: list[BarPlot | LinePlot] = [_totals_plot(runs, measure) for measure in _PLOTTED]
    times = {run["name"]: [each["seconds"] for each in run["sentences"] if each["seconds"] is not None] for run in runs}
    if any(times.values()):
        plots.insert(0, time_plot("Time for each sentence", times))
    differences = [
        [*_place(each), Cell(each["what"], tone=BAD), Cell(" against ".join(map(", ".join, each["groups"])))]
        for each in data["differences"]
    ]
    tables = [
        table("Differences", ["line", "sentence", "in", "between"], differences),
        table(
            "Not checked",
            ["line", "sentence", "why"],
            [[*_place(each), Cell(each["why"])] for each in data["unchecked"]],
        ),
        _totals(runs),
        _sentences(data),
    ]
    subtitle = f"with {basename(data['grammar'])}"
    if data["repeats"] > 1:
        subtitle += f"; times and memory are medians of {data['repeats']} runs"
    return report_page(f"Unifiers on {basename(data['corpus'])}", subtitle, _figures(data), plots, tables)


def _figures(data: Record) -> list[Figure]:
    differing = len({each["line"] for each in data["differences"]})
    detail = f"{differing:,} of {counted(len(data['sentences']), 'sentence')} with a difference"
    figures = [Figure("Results", "agree" if data["agree"] else "differ", detail, GOOD if data["agree"] else BAD)]
    for run in data["runs"]:
        total = run["total"]
        trouble = run["failure"] or (total["unfinished"] and f"{counted(total['unfinished'], 'sentence')} unfinished")
        figures.append(Figure(run["name"], _cell(total, "seconds").text, trouble or "", BAD if trouble else ""))
    return figures


def _cell(measures: Record, measure: str) -> Cell:
    written = {"seconds": duration, "peak_memory_mb": "{:,.1f} MB".format}.get(measure, "{:,}".format)
    return number(measures[measure], written)


def _place(sentence: Record) -> list[Cell]:
    return [number(sentence["line"], str), Cell(sentence["sentence"])]


def _totals_plot(runs: list[Record], measure: str) -> BarPlot:
    bars = [Bar(run["name"], [run["total"][measure] or 0], _cell(run["total"], measure).text) for run in runs]
    return BarPlot(MEASURES[measure], bars)


def _totals(runs: list[Record]) -> PageTable:
    rows = [[Cell(run["name"]), *[_cell(run["total"], measure) for measure in MEASURES]] for run in runs]
    return table("Totals", ["unifier", *MEASURES.values()], rows)


def _sentences(data: Record) -> PageTable:
    runs = data["runs"]
    columns = [(run, measure) for measure in _FOR_EACH_SENTENCE for run in runs]
    rows = []
    for position, sentence in enumerate(data["sentences"]):
        outcomes = [run["sentences"][position] for run in runs]
        statuses = dict.fromkeys(str(each["status"]).replace("-", " ") for each in outcomes)
        rows.append(
            [
                *_place(sentence),
                Cell(" / ".join(statuses), tone=BAD if len(statuses) > 1 else ""),
                *[_count([each[kind] for each in outcomes]) for kind in ("trees", "readings")],
                *[_cell(run["sentences"][position], measure) for run, measure in columns],
            ]
        )
    measured = [f"{run['name']} {MEASURES[measure]}" for run, measure in columns]
    return table("Sentences", ["line", "sentence", "status", "trees", "readings", *measured], rows)


def _count(counts: list[int | None]) -> Cell:
    """The count that the runs found, or each of them if they differ."""
    found = list(dict.fromkeys(count for count in counts if count is not None))
    if len(found) < 2:
        return number(found[0] if found else None)
    return Cell(" / ".join(f"{count:,}" for count in found), found[0], BAD)
