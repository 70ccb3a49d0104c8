"""One corpus under several backends: what each cost, and whether they agree. See `docs/compare.md`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from statistics import median

from ugparse.evaluation.records import Record
from ugparse.grammar.compiled import Grammar
from ugparse.parsing.result import ERROR, LIMIT, PARSED
from ugparse.parsing.settings import Settings
from ugparse.readers.corpora.items import Item
from ugparse.unifiers import registry

FORMAT_VERSION = 1
MEASURES = {
    "seconds": "time",
    "peak_memory_mb": "peak memory",
    "edges": "edges",
    "filtered": "combinations filtered",
    "memoised": "combinations memoised",
    "unified": "combinations unified",
    "sent_to_backend": "of those, by the backend",
    "dag_unifications": "dag unifications",
    "nodes_built": "nodes built",
    "alternatives_held": "alternatives held",
    "reformatted_small": "reformatted, small side",
    "reformatted_large": "reformatted, large side",
    "choice_tree_nodes": "choice tree nodes",
}
OUTCOME = ("status", "trees", "readings", "message")
UNFINISHED = (LIMIT, ERROR)
# What is compared, coarsest first: the field of an outcome, and what a difference in it is called.
_COMPARED = {
    "status": "status",
    "trees": "trees",
    "tree_hash": "trees",
    "feature_hash": "features",
    "readings": "readings",
}
_DIGITS = {"seconds": 6, "peak_memory_mb": 1}


def variants(base: Settings, unifiers: Iterable[str], reformat: str, no_filters: bool) -> dict[str, Settings]:
    """The runs by name: each unifier as it is, and beside it with the options that are to be compared."""
    runs = {}
    for name in unifiers:
        runs[name] = base._replace(unifier=name)
        if reformat != base.reformat and (name == "fnf" or name not in registry.BUILT_IN):
            runs[f"{name}/{reformat}"] = runs[name]._replace(reformat=reformat)
        if no_filters:
            runs[f"{name}/no-filters"] = runs[name]._replace(filters=False)
    return runs


def compare(
    grammar: Grammar,
    items: list[Item],
    runs: dict[str, Settings],
    repeats: int,
    progress: Callable[[int], object] = lambda count: None,
) -> Record:
    """The comparison as JSON data. The runs take turns, so a change in the machine's load falls on all alike."""
    from ugparse.evaluation.comparison_runs import measure

    measured: dict[str, list[list[Record]]] = {name: [[] for _ in range(repeats)] for name in runs}
    for repeat in range(repeats):
        for name, settings in runs.items():
            for outcome in measure(grammar, settings, items, fingerprinted=repeat == 0):
                measured[name][repeat].append(outcome)
                progress(1)
    places = [{"line": item.line, "sentence": item.sentence} for item in items]
    differences, unchecked = [], []
    for position, place in enumerate(places):
        outcomes = {name: each[0][position] for name, each in measured.items()}
        finished = {name: outcome for name, outcome in outcomes.items() if outcome["status"] not in UNFINISHED}
        if difference := _difference(finished):
            differences.append(place | difference)
        elif why := _why_unchecked(finished, len(runs)):
            unchecked.append(place | {"why": why})
    return {
        "repeats": repeats,
        "agree": not differences,
        "sentences": places,
        "runs": [_run(name, settings, measured[name]) for name, settings in runs.items()],
        "differences": differences,
        "unchecked": unchecked,
    }


def _difference(outcomes: dict[str, Record]) -> Record | None:
    """The coarsest thing in which the runs differ. Only readings and features can be left out for a limit."""
    for field, what in _COMPARED.items():
        groups: dict[object, list[str]] = {}
        for name, outcome in outcomes.items():
            if outcome[field] is not None or what == "trees":
                groups.setdefault(outcome[field], []).append(name)
        if len(groups) > 1:
            return {"what": what, "groups": list(groups.values())}
    return None


def _why_unchecked(finished: dict[str, Record], run_count: int) -> str:
    if len(finished) < min(2, run_count):
        return "fewer than two runs finished it"
    if any(outcome["status"] == PARSED and outcome["feature_hash"] is None for outcome in finished.values()):
        return "the trees agree, but their features have too many alternatives to compare"
    return ""


def _run(name: str, settings: Settings, repeats: list[list[Record]]) -> Record:
    sentences = [_summary(outcomes) for outcomes in zip(*repeats, strict=True)]
    unfinished = sum(each["status"] in UNFINISHED for each in sentences)
    return {
        "name": name,
        "unifier": settings.unifier,
        "reformat": settings.reformat,
        "filters": settings.filters,
        "failure": next((each["message"] for outcomes in repeats for each in outcomes if "died" in each), ""),
        "total": {"unfinished": unfinished, **_medians([_total(outcomes) for outcomes in repeats])},
        "sentences": sentences,
    }


def _summary(outcomes: tuple[Record, ...]) -> Record:
    """One sentence over all the repeats. It counts as unfinished if it was so in any of them."""
    shown = next((each for each in outcomes if each["status"] in UNFINISHED), outcomes[0])
    return {field: shown[field] for field in OUTCOME} | _medians(outcomes)


def _known(records: Iterable[Record], measure: str) -> list[float]:
    return [each[measure] for each in records if each.get(measure) is not None]


def _total(outcomes: list[Record]) -> Record:
    values = {measure: _known(outcomes, measure) for measure in MEASURES}
    return {measure: (max if measure == "peak_memory_mb" else sum)(each) for measure, each in values.items() if each}


def _medians(repeats: Sequence[Record]) -> Record:
    values = {measure: _known(repeats, measure) for measure in MEASURES}
    return {measure: round(median(each), _DIGITS.get(measure)) if each else None for measure, each in values.items()}
