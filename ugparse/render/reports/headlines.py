"""The top of the coverage report, worded once for text and for the page: the rates, and what to do next."""

from __future__ import annotations

from collections import Counter
from pathlib import PurePath
from typing import NamedTuple

from ugparse.evaluation.coverage.groups import OTHER_READINGS, WRONGLY_ACCEPTED
from ugparse.evaluation.expectations import STOPPED
from ugparse.evaluation.records import Record
from ugparse.parsing.result import NO_PARSE, UNKNOWN_WORD
from ugparse.render.figures import counted, percent

_NAMED_WORDS = 6


class Rate(NamedTuple):
    """`known` is the same rate among sentences with no unknown word, where that leaves some out."""

    name: str
    value: str
    detail: str
    known: tuple[str, str] | None = None


class ToDo(NamedTuple):
    """A group of `sentences`, what is wrong with them, and a command to run on the shortest."""

    kind: str
    sentences: int
    title: str
    detail: str
    example: str
    command: str


def short_names(report: Record) -> dict[str, str]:
    """The grammar's files and the corpus by their last names, unless two would be alike."""
    paths = dict.fromkeys([*report["grammar"], report["corpus"]])
    # Every profile calls its file `item`, and its folder is what people know it by.
    names = {path: "/".join(PurePath(path).parts[-2 if PurePath(path).stem == "item" else -1 :]) for path in paths}
    uses = Counter(names.values())
    return {path: name if name and uses[name] == 1 else path for path, name in names.items()}


def rates(report: Record) -> list[Rate]:
    summary = report["summary"]
    expected, starred = summary["expected"], summary["starred"]

    def among_known(rate: float | None, known: int, whole: int) -> tuple[str, str] | None:
        return (percent(rate), f"of the {known:,} with no unknown word") if 0 < known < whole else None

    covered, unstarred = summary["covered"], summary["unstarred"]
    known = among_known(summary["known_coverage"], summary["known_unstarred"], unstarred)
    detail = f"{covered:,} of {unstarred:,} {'unstarred ' * any(starred.values())}parsed"
    found = [Rate("Coverage", percent(summary["coverage"]), detail, known)]
    if any(expected.values()):
        detail = f"{expected['met']:,} of {expected['met'] + expected['missed']:,} with the expected readings"
        found.append(Rate("Accuracy", percent(summary["accuracy"]), detail + _apart(expected)))
    if any(starred.values()):
        parsed, judged = starred["missed"], starred["met"] + starred["missed"]
        known = among_known(summary["known_overgeneration"], summary["known_starred"], judged)
        detail = f"{parsed:,} of {judged:,} starred parsed{_apart(starred)}"
        found.append(Rate("Overgeneration", percent(summary["overgeneration"]), detail, known))
    if pairs := report.get("pairs"):
        told, total = pairs["told_apart"], pairs["pairs"]
        known = among_known(pairs["known_share"], total - pairs["with_unknown"], total)
        found.append(Rate("Told apart", percent(pairs["share"]), f"{told:,} of {total:,} minimal pairs", known))
    return found


def _apart(verdicts: Record) -> str:
    reasons = {"undecided": "undecided, with readings not counted", "stopped": "stopped"}
    return "".join(f"; {verdicts[kind]:,} more {reason}" for kind, reason in reasons.items() if verdicts.get(kind))


def weakest_first(pairs: Record) -> list[Record]:
    """The paradigms. Of those that are equally weak, the ones with more known pairs say more about the rules."""
    return sorted(pairs["paradigms"], key=lambda each: (each["share"], each["with_unknown"] - each["pairs"]))


def tasks(report: Record) -> list[ToDo]:
    """What went wrong with how many sentences, the most first."""
    words = ", ".join(f"{row['word']} ({row['sentences']:,})" for row in report["unknown_words"]["rows"][:_NAMED_WORDS])
    can_guess = "--guess" not in report["arguments"] and report["has_guesses"]
    messages = [row["message"] for row in report["stopped"]["rows"]]
    has_stars = any(report["summary"]["starred"].values())
    wording = {
        UNKNOWN_WORD: ("with an unknown word", f"add {words or 'them'} to the lexicon{', or try --guess' * can_guess}"),
        NO_PARSE: (
            "unstarred, with no parse" if has_stars else "with no parse",
            "start with the largest cause" if "causes" in report else "group them with batch --causes",
        ),
        WRONGLY_ACCEPTED: ("starred and wrongly accepted", "look for the missing constraint in the tree"),
        OTHER_READINGS: ("with other readings than expected", "compare the trees"),
        STOPPED: ("stopped", Counter(messages).most_common(1)[0][0] if messages else "by a limit or an error"),
    }
    if has_stars and report["summary"]["known_unstarred"] == report["summary"]["unstarred"]:  # they may be no words
        wording[UNKNOWN_WORD] = ("starred, with an unknown word", f"add any real word among: {words}")
    found = [_task(row["kind"], row, *wording[row["kind"]]) for row in report["to_do"]]
    # An example adds nothing to a list of unknown words, and each cause has its own.
    needless = (UNKNOWN_WORD, NO_PARSE) if report.get("causes", {}).get("rows") else (UNKNOWN_WORD,)
    return [task._replace(example="", command="") if task.kind in needless else task for task in found]


def causes(report: Record) -> list[ToDo]:
    rows = report["causes"]["rows"] if "causes" in report else []
    return [_task(NO_PARSE, row, row["group"], row["place"]) for row in rows]


def causes_extent(causes: Record) -> str:
    undiagnosed = f"; {causes['undiagnosed']:,} more not diagnosed within the budget" * bool(causes["undiagnosed"])
    return f"{counted(causes['total'], 'cause')} of {counted(causes['diagnosed'], 'failure')}{undiagnosed}"


def _task(kind: str, row: Record, title: str, detail: str) -> ToDo:
    example = "*" * (kind == WRONGLY_ACCEPTED) + row["example"]["sentence"]
    return ToDo(kind, row["sentences"], title, detail, example, row["command"])
