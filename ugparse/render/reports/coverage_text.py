"""The coverage report as text."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from ugparse.evaluation.coverage.minimal_pairs import PAIR_OUTCOMES
from ugparse.evaluation.coverage.summary import share
from ugparse.evaluation.records import Record
from ugparse.parsing.result import ERROR, LIMIT, NO_PARSE, PARSED, UNKNOWN_WORD
from ugparse.readers.corpora.items import AT_LEAST_ONE
from ugparse.render.columns import shown
from ugparse.render.figures import counted, duration, percent, span
from ugparse.render.reports import headlines
from ugparse.render.reports.text_tables import TextCell, listing, paragraphs, table

_STATUS_NAMES = {
    PARSED: "parsed",
    NO_PARSE: "with no parse",
    UNKNOWN_WORD: "with an unknown word",
    LIMIT: "at a limit",
    ERROR: "with an error",
}
_LENGTHS_IN_A_ROW = 5
_BAR_WIDTH = 30
_SECTIONS_IN_FULL = 40
_WEAKEST_PARADIGMS = 3
_EXAMPLE_WIDTH = 100


def coverage_text(report: Record, top: int | None = None) -> str:
    names = headlines.short_names(report)
    pairs = report.get("pairs")
    blocks = [
        [f"{shown(names[report['corpus']])}, with {shown(', '.join(names[file] for file in report['grammar']))}"],
        _summary(report),
        _tasks("What to do next", headlines.tasks(report)),
        _causes(report),
        _paradigms(pairs) if pairs else [],
        listing("Missed expectations", report["missed"], ["line", "expected", "found", "sentence"], _missed),
        listing("Stopped", report["stopped"], ["line", "sentence"], _stopped),
        _frequencies("Unknown words", report["unknown_words"], "word"),
        _frequencies("Guessed words", report["guessed_words"], "word"),
        _suspects("Words that go with failure", report["suspect_words"], "word"),
        _suspects("Word pairs that go with failure", report["suspect_pairs"], "pair"),
        _sections(report["sections"], top),
        _lengths(report["lengths"]),
        _ambiguity(report["ambiguity"]),
        _time(report["time"]),
        _unused("Rules that no parse used", report["unused_rules"], names),
        _unused("Entries that no parse used", report["unused_entries"], names),
        _slowest(report["slowest"]),
        _frequencies("Warnings", report["warnings"], "warning"),
    ]
    return paragraphs(blocks)


def _summary(report: Record) -> list[str]:
    summary = report["summary"]
    statuses = [f"{count:,} {_STATUS_NAMES[status]}" for status, count in summary["statuses"].items() if count]
    guessed = f"; {summary['guessed']:,} with a guessed word" * bool(summary["guessed"])
    rows: list[list[TextCell]] = [["Sentences", summary["sentences"], ", ".join(statuses) + guessed]]
    for rate in headlines.rates(report):
        rows.append([rate.name, rate.value, rate.detail])
        if rate.known:
            rows.append(["  known words", *rate.known])
    if "pairs" in report and len(paradigms := headlines.weakest_first(report["pairs"])) > _WEAKEST_PARADIGMS:
        rows += [
            ["" if rank else "  weakest", percent(each["share"]), each["paradigm"]]
            for rank, each in enumerate(paradigms[:_WEAKEST_PARADIGMS])
        ]
    return [line.removeprefix("  ") for line in table(rows, (0, -1))]


def _tasks(title: str, tasks: list[headlines.ToDo]) -> list[str]:
    rows: list[list[TextCell]] = []
    for task in tasks:
        rows.append([task.sentences, task.title + (task.detail and f" - {task.detail}")])
        if task.command:
            rows += [["", f"e.g. {_clipped(task.example, _EXAMPLE_WIDTH)}"], ["", f"$ {task.command}"]]
    return [title, *table(rows)] if rows else []


def _causes(report: Record) -> list[str]:
    causes = report.get("causes")
    if not causes or not causes["diagnosed"] + causes["undiagnosed"]:
        return []
    title, more = f"By cause: {headlines.causes_extent(causes)}", causes["total"] - len(causes["rows"])
    lines = _tasks(title, headlines.causes(report))
    return [*lines, *[f"  and {more:,} more"] * bool(more)] if lines else [title]


def _paradigms(pairs: Record) -> list[str]:
    if len(pairs["paradigms"]) < 2:
        return []
    rows: list[list[TextCell]] = [
        ["paradigm", "pairs", "told apart", "both parse", "neither", "reversed", "unknown", "stopped"]
    ]
    for each in headlines.weakest_first(pairs):
        others = [each[name] for name in PAIR_OUTCOMES[1:]]
        rows.append([each["paradigm"] or "(none)", each["pairs"], percent(each["share"]), *others])
    return ["Minimal pairs by paradigm, the weakest first", *table(_without_empty_columns(rows), (0,))]


def _clipped(text: str, width: int) -> str:
    return text if len(text) <= width else f"{text[: width - 3]}..."


def outcome(row: Record) -> str:
    """What came of a sentence, in a few words."""
    status: str = row["status"]
    if status != PARSED:
        return f"unknown: {' '.join(row['unknown'])}" if status == UNKNOWN_WORD else status.replace("-", " ")
    if row["trees"] is None:
        return "infinitely many trees"
    trees = counted(row["trees"], "tree")
    if row["readings"] is None:
        return trees
    readings = counted(row["readings"], "reading")
    return readings if row["readings"] == row["trees"] else f"{readings} in {trees}"


def _missed(row: Record) -> list[TextCell]:
    expected = "some" if row["expected"] == AT_LEAST_ONE else row["expected"] or "none"
    return [str(row["line"]), expected, outcome(row), row["sentence"]]


def _stopped(row: Record) -> list[TextCell]:
    return [str(row["line"]), f"{_clipped(row['sentence'], 60)}: {row['message']}"]


def _breakdown(title: str, heading: str, groups: list[tuple[str, list[Record]]]) -> list[str]:
    """A row for each named group of summaries, without the columns that are empty throughout."""
    if len(groups) < 2:
        return []
    rows: list[list[TextCell]] = [
        [heading, "sentences", "coverage", "accuracy", "overgeneration", "no parse", "unknown", "limit", "error"]
    ]
    for name, summaries in groups:
        statuses, expected, starred = [
            {key: sum(each[part][key] for each in summaries) for key in summaries[0][part]}
            for part in ("statuses", "expected", "starred")
        ]
        rates = [
            share(sum(each["covered"] for each in summaries), sum(each["unstarred"] for each in summaries)),
            share(expected["met"], expected["met"] + expected["missed"]),
            share(starred["missed"], starred["met"] + starred["missed"]),
        ]
        failures = [statuses[status] for status in (NO_PARSE, UNKNOWN_WORD, LIMIT, ERROR)]
        rows.append([name, sum(statuses.values()), *map(percent, rates), *failures])
    return [title, *table(_without_empty_columns(rows), (0,))]


def _without_empty_columns(rows: list[list[TextCell]]) -> list[list[TextCell]]:
    kept = [column for column in zip(*rows, strict=True) if any(cell not in ("-", 0) for cell in column[1:])]
    return [list(row) for row in zip(*kept, strict=True)]


def _sections(sections: list[Record], top: int | None) -> list[str]:
    """Every section; but of very many, such as a treebank's documents, those where the most goes wrong."""
    title, total = "By section", len(sections)
    if top is not None and total > max(top, _SECTIONS_IN_FULL):
        title = f"By section: the {top:,} of {total:,} with the most failures"
        sections = sorted(sections, key=lambda each: each["covered"] - each["unstarred"] - each["starred"]["missed"])
        sections = sections[:top]
    return _breakdown(title, "section", [(each["section"] or "(none)", [each]) for each in sections])


def _lengths(lengths: list[Record]) -> list[str]:
    step = 1 if len(lengths) <= 2 * _LENGTHS_IN_A_ROW else _LENGTHS_IN_A_ROW
    groups = [list(group) for _, group in groupby(lengths, lambda each: (each["length"] - 1) // step)]
    return _breakdown("By length", "words", [(span(each[0]["length"], each[-1]["length"]), each) for each in groups])


def _bars(counts: list[int]) -> Iterator[str]:
    return ("#" * -(-count * _BAR_WIDTH // max(*counts, 1)) for count in counts)


def _ambiguity(ambiguity: Record) -> list[str]:
    bins, not_counted = ambiguity["bins"], ambiguity["not_counted"]
    most = [counted(count, kind.removesuffix("s")) for kind, count in ambiguity["most"].items() if count]
    if not most:
        return []
    drawn = "readings" if ambiguity["most"]["readings"] else "trees"
    rows: list[list[TextCell]] = [["count", "by trees", "by readings", ""]]
    for each, bar in zip(bins, _bars([each[drawn] for each in bins]), strict=True):
        rows.append([span(each["from"], each["to"]), each["trees"], each["readings"], bar])
    if any(not_counted.values()):
        rows.append(["not counted", not_counted["trees"], not_counted["readings"], ""])
    return [f"Ambiguity of the parsed sentences: at most {' and '.join(most)}", *table(rows, (0, -1))]


def _time(time: Record) -> list[str]:
    bins = time["bins"]
    if not bins:
        return []
    rows: list[list[TextCell]] = [
        [f"up to {duration(each['to'])}" if each["to"] else f"over {duration(each['from'])}", each["sentences"], bar]
        for each, bar in zip(bins, _bars([each["sentences"] for each in bins]), strict=True)
    ]
    total, median, p90, p99 = [duration(time[key]) for key in ("total", "median", "p90", "p99")]
    return [f"Time: {total} in all; median {median}, 90% within {p90}, 99% within {p99}", *table(rows, (0, -1))]


def _frequencies(title: str, data: Record, label: str) -> list[str]:
    headings: list[TextCell] = ["sentences", "first line", label]
    return listing(title, data, headings, lambda row: [row["sentences"], str(row["line"]), row[label]])


def _suspects(title: str, data: Record, label: str) -> list[str]:
    headings: list[TextCell] = ["failed", "of", "first line", label]
    return listing(title, data, headings, lambda row: [row["failed"], row["sentences"], str(row["line"]), row[label]])


def _unused(title: str, data: Record, names: dict[str, str]) -> list[str]:
    return listing(title, data, [], lambda row: [f"{names.get(row['file'], '')}:{row['line']}", row["text"]], (0, 1))


def _slowest(slowest: Record) -> list[str]:
    rows: list[list[TextCell]] = [
        [duration(row["seconds"]), str(row["line"]), row["sentence"]] for row in slowest["rows"]
    ]
    return ["Slowest sentences", *table([["time", "line", "sentence"], *rows])] if rows else []
