"""What changed between two runs. Sentences are matched by their text, so order and backend do not matter."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ugparse.evaluation.expectations import MET, verdict
from ugparse.evaluation.records import Record
from ugparse.parsing.result import NO_PARSE, PARSED, UNKNOWN_WORD
from ugparse.readers.corpora.items import Expectation

DIFF_VERSION = 1
KINDS = ("lost", "gained", "mended", "changed")


class _Compared(NamedTuple):
    """What is compared of a record. All of the old run is held in this form."""

    sentence: str
    line: int
    expected: Expectation
    status: str
    trees: int | None
    readings: int | None
    unknown: tuple[str, ...]
    tree_hash: str | None
    feature_hash: str | None

    @staticmethod
    def of(record: Record) -> _Compared:
        return _Compared(*[record[key] for key in _Compared._fields])._replace(unknown=tuple(record["unknown"]))

    def data(self) -> Record:
        counts = {"status": self.status, "trees": self.trees, "readings": self.readings}
        return {"line": self.line, **counts, "unknown": list(self.unknown)}


def _pairs(old: Iterable[Record], new: Iterable[Record]) -> Iterator[tuple[_Compared | None, _Compared | None]]:
    """Repetitions of a sentence are paired in order: first those with the same analyses of their words."""
    exact: dict[tuple[str, str], list[_Compared]] = defaultdict(list)
    for record in old:
        exact[_key(record)].append(_Compared.of(record))
    for repetitions in exact.values():
        repetitions.reverse()
    unmatched = []
    for record in new:
        if earlier := exact.get(_key(record)):
            yield earlier.pop(), _Compared.of(record)
        else:
            unmatched.append(_Compared.of(record))
    rest: dict[str, list[_Compared]] = defaultdict(list)
    for (sentence, _), repetitions in reversed(exact.items()):
        if repetitions:
            rest[sentence] += repetitions
    for outcome in unmatched:
        earlier = rest.get(outcome.sentence)
        yield earlier.pop() if earlier else None, outcome
    yield from ((outcome, None) for repetitions in rest.values() for outcome in repetitions)


def _key(record: Record) -> tuple[str, str]:
    return record["sentence"], str(record.get("analysis_hash"))


def _differ(first: object, second: object) -> bool:
    """What one run did not work out is no change."""
    return first is not None and second is not None and first != second


def _changes(old: _Compared, new: _Compared) -> list[str]:
    if old.status != PARSED or new.status != PARSED:
        return ["status"] * (old.status != new.status)
    found = {
        "counts": _differ(old.trees, new.trees) or _differ(old.readings, new.readings),
        "trees": _differ(old.trees, new.trees) or _differ(old.tree_hash, new.tree_hash),
        "features": _differ(old.feature_hash, new.feature_hash),
    }
    return [name for name, has_changed in found.items() if has_changed]


def _is_regression(old: _Compared, new: _Compared, changes: list[str]) -> bool:
    """Both runs are held to the new corpus's expectation."""
    if old.status == PARSED and new.status != PARSED:
        return new.expected != 0
    before, after = [verdict(each.data() | {"expected": new.expected}) for each in (old, new)]
    if new.expected == 0 and new.status == PARSED:
        return old.status != PARSED
    return before == MET and after != MET and not {"status", "counts"}.isdisjoint(changes)


def _kind(old: _Compared, new: _Compared) -> str:
    if (old.status == PARSED) == (new.status == PARSED):
        return "changed"
    if new.status == PARSED:
        return "gained"
    if new.expected != 0:
        return "lost"
    # A starred sentence that a limit stopped may still have its parse.
    return "mended" if new.status in (NO_PARSE, UNKNOWN_WORD) else "changed"


def difference(old: Iterable[Record], new: Iterable[Record]) -> Record:
    """The difference as JSON data. See `docs/coverage.md`."""
    lists: dict[str, list[Record]] = {kind: [] for kind in (*KINDS, "removed", "added")}
    unchanged = features_not_compared = 0
    for before, after in _pairs(old, new):
        if before is None or after is None:
            only = before or after
            assert only is not None
            lists["added" if before is None else "removed"].append({"sentence": only.sentence, **only.data()})
            continue
        parsed = before.status == PARSED, after.status == PARSED
        features_not_compared += all(parsed) and None in (before.feature_hash, after.feature_hash)
        changes = _changes(before, after)
        if not changes:
            unchanged += 1
            continue
        row = {
            "sentence": after.sentence,
            "expected": after.expected,
            "changes": changes,
            "regression": _is_regression(before, after, changes),
            "old": before.data(),
            "new": after.data(),
        }
        lists[_kind(before, after)].append(row)
    for rows in lists.values():
        rows.sort(key=lambda row: row.get("new", row)["line"])
    different = [row for kind in KINDS for row in lists[kind]]
    return {
        "format": "ugparse-diff",
        "version": DIFF_VERSION,
        "compared": unchanged + len(different),
        "unchanged": unchanged,
        "regressions": sum(row["regression"] for row in different),
        "features_not_compared": features_not_compared,
        **lists,
    }
