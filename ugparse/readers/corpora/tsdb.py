"""[incr tsdb()] profiles: a folder of tables with `@` between the fields, which its file `relations` names.

The sentences are in the table `item`, which can also be read alone.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator

from ugparse.errors import InputError, Place, Problem
from ugparse.readers.corpora.items import AT_LEAST_ONE, CorpusFile, Expectation, Item
from ugparse.readers.text import decode_lines, file_error

_ESCAPES = {"s": "@", "n": " ", "\\": "\\"}
# `i-wf` is 2 for an item that is neither well formed nor ill formed, and -1 stands for no value.
_WELL_FORMED: dict[str, Expectation] = {"0": 0, "1": AT_LEAST_ONE, "2": None, "-1": None, "": None}
# The schema of `item` has grown in the middle: these fields open and close every version of it.
_FIRST_FIELDS = ["i-id", "i-origin", "i-register", "i-format", "i-difficulty", "i-category", "i-input"]
_LAST_FIELDS = ["i-wf", "i-length", "i-comment", "i-author", "i-date"]
_FEWEST_FIELDS = len(_FIRST_FIELDS) + len(_LAST_FIELDS)


def recognises(line: str) -> bool:
    return line.count("@") >= _FEWEST_FIELDS - 1 and line.partition("@")[0].strip().isdecimal()


def table_path(folder: str, table: str) -> str | None:
    """A table's file. Where it is there both plain and compressed, the newer one counts."""
    paths = [os.path.join(folder, name) for name in (table, f"{table}.gz")]
    found = [path for path in paths if os.path.isfile(path) and os.path.getsize(path)]
    return max(found, key=os.path.getmtime, default=None)


def items(file: CorpusFile) -> Iterator[Item]:
    """An item for each row, in the section of its first phenomenon."""
    profile = _Profile(file)
    sections = profile.phenomena()
    for number, row in _rows(file.name, file, profile.schema.get("item")):
        if "i-input" not in row:
            raise file.error("the file `relations` gives the table `item` no field `i-input`")
        judgement = row.get("i-wf", "")
        if judgement not in _WELL_FORMED:
            raise file.error(f"expected 0, 1 or 2 in the field i-wf, but found '{judgement[:40]}'", number)
        expected = _WELL_FORMED[judgement]
        # Some suites star an ill-formed item as well.
        if words := (row["i-input"].removeprefix("*") if expected == 0 else row["i-input"]).split():
            yield Item(number, " ".join(words), sections.get(row.get("i-id", ""), ""), expected)


def _rows(name: str, lines: Iterable[str], fields: list[str] | None) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row of a table with its line. Without `fields` it is `item`, and its first row tells the version."""
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        values = [re.sub(r"\\([sn\\])", lambda escape: _ESCAPES[escape[1]], each).strip() for each in line.split("@")]
        fields = fields or [*_FIRST_FIELDS, *[""] * (len(values) - _FEWEST_FIELDS), *_LAST_FIELDS]
        if len(values) != len(fields):
            message = f"expected {len(fields)} fields with @ between them, as in [incr tsdb()], but found {len(values)}"
            raise InputError(Problem(Place(name, number), message, line))
        yield number, dict(zip(fields, values, strict=True))


class _Profile:
    """The files beside `item`. `schema` has the fields of each table, and is empty without `relations`."""

    def __init__(self, file: CorpusFile) -> None:
        self._file = file
        self.schema: dict[str, list[str]] = {}
        fields: list[str] = []
        for line in self._lines(self._path("relations")):
            words = line.partition("#")[0].split()
            if len(words) == 1 and words[0].endswith(":"):
                fields = self.schema[words[0][:-1]] = []
            else:
                fields += words[:1]

    def phenomena(self) -> dict[str, str]:
        """The name of each item's first phenomenon, by the item's id."""
        names = {row.get("p-id"): " ".join(row.get("p-name", "").split()) for row in self._table("phenomenon")}
        links = reversed(self._table("item-phenomenon"))
        return {row.get("i-id", ""): names.get(row.get("p-id"), "") for row in links}

    def _path(self, table: str) -> str | None:
        return self._file.path and table_path(os.path.dirname(self._file.path), table)

    def _table(self, table: str) -> list[dict[str, str]]:
        path = self._path(table)
        if not path or not self.schema.get(table):
            return []
        return [row for _, row in _rows(path, self._lines(path), self.schema[table])]

    def _lines(self, path: str | None) -> list[str]:
        import gzip

        if not path:
            return []
        try:
            with gzip.open(path) if path.endswith(".gz") else open(path, "rb") as stream:
                return list(decode_lines(path, stream, self._file.options.reading.encoding, lambda problem: None))  # type: ignore[arg-type]
        except OSError as error:
            raise file_error(path, error) from None
