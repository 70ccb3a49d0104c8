"""What there is to mend, in groups: by what went wrong and, where failures were diagnosed, by their cause.

Each group has its shortest sentence, and the command that shows what happened to that.
"""

from __future__ import annotations

import shlex
from collections import Counter
from collections.abc import Sequence

from ugparse.evaluation.expectations import MISSED, STOPPED, verdict
from ugparse.evaluation.records import Record
from ugparse.parsing.result import ERROR, LIMIT, NO_PARSE, PARSED, UNKNOWN_WORD

WRONGLY_ACCEPTED = "wrongly-accepted"
OTHER_READINGS = "other-readings"
UNDIAGNOSED = "undiagnosed"
CAUSE_KEYS = ("kind", "group", "summary", "rule", "place", "feature")

_MAX_GROUPS = 5_000
_OTHER_CAUSES = dict.fromkeys(CAUSE_KEYS, "") | {"kind": "other", "group": "other causes"}
SHOWN_CHARACTERS = 1_000


def length(record: Record) -> int:
    return len(record["words"] or record["sentence"].split())


def trouble(record: Record) -> str | None:
    """What went wrong with a sentence, if anything. A starred one with an unknown word has tested no rule."""
    status, is_starred = record["status"], record["expected"] == 0
    if status == PARSED:
        return None if verdict(record) != MISSED else WRONGLY_ACCEPTED if is_starred else OTHER_READINGS
    if status in (LIMIT, ERROR):
        return STOPPED
    return UNKNOWN_WORD if status == UNKNOWN_WORD else None if is_starred else NO_PARSE


class Groups:
    """Sentences counted by a key, with the shortest for each. Of equally short ones, the first is kept."""

    def __init__(self, arguments: Sequence[str]) -> None:
        self.sizes: Counter[tuple[str, ...]] = Counter()
        self._shortest: dict[tuple[str, ...], tuple[int, Record, Record]] = {}
        self._arguments = arguments

    def add(self, key: tuple[str, ...], about: Record, record: Record, number: int) -> None:
        """`about` describes the group, and `number` is the sentence's position in the corpus."""
        self.sizes[key] += 1
        if key not in self._shortest or length(record) < self._shortest[key][0]:
            example = {"number": number, "line": record["line"], "sentence": record["sentence"][:SHOWN_CHARACTERS]}
            verb = "explain" if record["status"] in (NO_PARSE, UNKNOWN_WORD) else "parse"
            command = self._command(verb, number, record["sentence"])
            self._shortest[key] = length(record), about, {"example": example, "command": command}

    def _command(self, verb: str, number: int, sentence: str) -> str:
        # A corpus from a pipe cannot be read again, so there the command quotes the sentence.
        quoted = ["--", sentence] if sentence.startswith("-") else [sentence]
        which = ["--item", str(number)] if "--from" in self._arguments else quoted
        return shlex.join(["ugparse", verb, *self._arguments, *which])

    def rows(self) -> list[Record]:
        """The largest group first."""
        return [
            self._shortest[key][1] | {"sentences": size} | self._shortest[key][2]
            for key, size in self.sizes.most_common()
        ]


class Causes:
    """The diagnoses that `--causes` left in the records, grouped."""

    def __init__(self, arguments: Sequence[str]) -> None:
        self._groups = Groups(arguments)

    def add(self, record: Record, number: int) -> None:
        cause = {key: record["cause"][key] for key in CAUSE_KEYS}
        key = cause["kind"], cause["group"], cause["place"]
        if key not in self._groups.sizes and len(self._groups.sizes) >= _MAX_GROUPS:
            cause, key = _OTHER_CAUSES, ("other", "", "")
        self._groups.add(key, cause, record, number)

    def data(self, top: int) -> Record:
        """Failures for which the budget found no cause are only counted."""
        rows = [row for row in self._groups.rows() if row["kind"] != UNDIAGNOSED]
        diagnosed = sum(row["sentences"] for row in rows)
        undiagnosed = self._groups.sizes.total() - diagnosed
        return {"total": len(rows), "diagnosed": diagnosed, "undiagnosed": undiagnosed, "rows": rows[:top]}
