"""What a report page is made of: headline figures, plots and tables. `report.html.j2` draws them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from ugparse.render.figures import duration
from ugparse.render.reports.headlines import ToDo
from ugparse.render.templating import fill

GOOD, BAD = "good", "bad"
_MOST_ROWS = 5_000
_MOST_POINTS = 200
_SHORTEST_TIME = 1e-6


class Figure(NamedTuple):
    """A headline number. `beside` is a second one with its own detail."""

    name: str
    value: str
    detail: str
    tone: str = ""
    beside: tuple[str, str] | None = None


class ToDoList(NamedTuple):
    """What there is to do, above the plots. Each task's `kind` is its tone."""

    title: str
    note: str
    tasks: Sequence[ToDo]


class Bar(NamedTuple):
    """`parts` are stacked, one for each series. `text` stands at the end."""

    label: str
    parts: Sequence[float]
    text: str


class BarPlot(NamedTuple):
    """`series` gives the name and the colour class of each part of a bar."""

    title: str
    bars: list[Bar]
    series: Sequence[tuple[str, str]] = (("", "series-0"),)


class LinePlot(NamedTuple):
    """Both coordinates run from 0 to 1. `ticks` are heights with their labels."""

    title: str
    lines: dict[str, list[tuple[float, float]]]
    ticks: list[tuple[float, str]]
    ends: tuple[str, str]


def time_plot(title: str, times: dict[str, list[float]]) -> LinePlot:
    """A rising line for each list of times, on a logarithmic scale. Some list must have a time."""
    powers = {
        name: sorted(math.log10(max(time, _SHORTEST_TIME)) for time in each) for name, each in times.items() if each
    }
    low = math.floor(min(each[0] for each in powers.values()))
    high = math.floor(max(each[-1] for each in powers.values())) + 1
    last = max(max(map(len, powers.values())) - 1, 1)
    lines = {}
    for name, each in powers.items():
        ranks = [*range(0, len(each) - 1, last // _MOST_POINTS + 1), len(each) - 1]
        lines[name] = [(rank / last, (each[rank] - low) / (high - low)) for rank in ranks]
    ticks = [((power - low) / (high - low), duration(10.0**power)) for power in range(low, high + 1)]
    return LinePlot(title, lines, ticks, ("quickest sentence", "slowest"))


class Cell(NamedTuple):
    """A number has a `key` to sort by. A `share` from 0 to 1 is drawn as a bar behind the text."""

    text: str
    key: float | None = None
    tone: str = ""
    share: float | None = None


def number(value: float | None, written: Callable[[Any], str] = "{:,}".format, tone: str = "") -> Cell:
    return Cell("-", -1) if value is None else Cell(written(value), value, tone)


class PageTable(NamedTuple):
    """`rows` are the first of `total`. A table that `leads` stands above the plots."""

    title: str
    headings: Sequence[str]
    rows: list[list[Cell]]
    total: int
    leads: bool = False


def table(
    title: str, headings: Sequence[str], rows: Iterable[Sequence[Cell | str]], total: int | None = None
) -> PageTable:
    """Columns with nothing in them are left out."""
    cells = [[Cell(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
    kept = [column for column in range(len(headings)) if any(row[column].text not in ("", "-") for row in cells)]
    shown = [[row[column] for column in kept] for row in cells[:_MOST_ROWS]]
    return PageTable(title, [headings[column] for column in kept], shown, len(cells) if total is None else total)


def report_page(
    title: str,
    subtitle: str,
    figures: list[Figure],
    plots: Sequence[BarPlot | LinePlot],
    tables: list[PageTable],
    task_lists: Sequence[ToDoList] = (),
) -> str:
    plots = [plot for plot in plots if isinstance(plot, LinePlot) or any(sum(bar.parts) for bar in plot.bars)]
    tables = [each for each in tables if each.rows]
    return fill(
        "report.html.j2",
        title=title,
        subtitle=subtitle,
        figures=figures,
        plots=plots,
        tables=tables,
        task_lists=[each for each in task_lists if each.tasks],
    )
