"""The comparison of backends as text and as CSV."""

from __future__ import annotations

from collections.abc import Iterator

from ugparse.evaluation.comparison import MEASURES, OUTCOME, UNFINISHED
from ugparse.evaluation.records import Record
from ugparse.render.columns import shown
from ugparse.render.figures import counted, duration
from ugparse.render.reports.csv_tables import csv_text
from ugparse.render.reports.text_tables import TextCell, paragraphs, table

_CSV_COLUMNS = ("table", "run", "line", "sentence", *OUTCOME, "check", "unfinished", *MEASURES)


def comparison_text(data: Record, by_sentence: bool) -> str:
    runs = data["runs"]
    heading = f"{shown(data['corpus'])}, with {shown(data['grammar'])}: {counted(len(data['sentences']), 'sentence')}"
    blocks = [[f"{heading}, medians of {counted(data['repeats'], 'repeat')}"]]
    for position, place in enumerate(data["sentences"] if by_sentence else []):
        outcomes = [run["sentences"][position] for run in runs]
        blocks.append([_located(place), *_table(runs, outcomes, ["status", "trees", "readings"])])
    blocks += [
        ["Total", *_table(runs, [run["total"] for run in runs], ["unfinished"])],
        _listing("Unfinished", [(place, f"{name}: {why}") for place, name, why in _unfinished(data)]),
        _listing("Not checked", [(each, each["why"]) for each in data["unchecked"]]),
        _listing("Differences", [(each, _difference(each)) for each in data["differences"]]),
        [_verdict(data)],
    ]
    return paragraphs(blocks)


def _table(runs: list[Record], columns: list[Record], fields: list[str]) -> list[str]:
    headings = {field: field for field in fields} | MEASURES
    rows = [[heading, *[_figure(field, each[field]) for each in columns]] for field, heading in headings.items()]
    return table([["", *[run["name"] for run in runs]], *rows], left=[0])


def _figure(field: str, value: TextCell | float | None) -> TextCell:
    if isinstance(value, float):
        return duration(value) if field == "seconds" else f"{value:,.1f} MB"
    return "-" if value is None else value


def _located(place: Record) -> str:
    return f"line {place['line']}: {shown(place['sentence'])}"


def _listing(title: str, entries: list[tuple[Record, str]]) -> list[str]:
    lines = [line for place, text in entries for line in (f"  {_located(place)}", f"    {shown(text)}")]
    return [title, *lines] if lines else []


def _unfinished(data: Record) -> Iterator[tuple[Record, str, str]]:
    """Each sentence at a limit or with an error, the runs in which it was so for one reason, and that reason."""
    for position, place in enumerate(data["sentences"]):
        names: dict[str, list[str]] = {}
        for run in data["runs"]:
            if run["sentences"][position]["status"] in UNFINISHED:
                names.setdefault(run["sentences"][position]["message"], []).append(run["name"])
        yield from ((place, ", ".join(each), message) for message, each in names.items())


def _difference(difference: Record) -> str:
    return f"{difference['what']}: " + " against ".join(", ".join(group) for group in difference["groups"])


def _verdict(data: Record) -> str:
    if not data["agree"]:
        return f"The runs differ on {counted(len(data['differences']), 'sentence')}."
    if len(data["runs"]) == 1:
        return "There is only one run, so nothing was compared."
    if data["unchecked"] or any(run["total"]["unfinished"] for run in data["runs"]):
        return "The runs agree wherever they could be compared."
    return "All the runs give the same trees, with equivalent features."


def comparison_csv(data: Record) -> str:
    return csv_text(_CSV_COLUMNS, _csv_rows(data))


def _csv_rows(data: Record) -> Iterator[Record]:
    checks = {(each["line"], each["sentence"]): f"not checked: {each['why']}" for each in data["unchecked"]}
    checks |= {(each["line"], each["sentence"]): f"differ in {_difference(each)}" for each in data["differences"]}
    for run in data["runs"]:
        yield {"table": "total", "run": run["name"], "message": run["failure"], **run["total"]}
    for position, place in enumerate(data["sentences"]):
        check = checks.get((place["line"], place["sentence"]), "agree")
        for run in data["runs"]:
            yield {"table": "sentences", "run": run["name"], "check": check, **place, **run["sentences"][position]}
