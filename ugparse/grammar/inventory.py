"""A list of a grammar's rules and entries that can be read without unpacking any of them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Final, NamedTuple

from ugparse.grammar.archive import Table
from ugparse.grammar.rules import Entry, Rule

_PAGE_ROWS: Final = 200


class Row(NamedTuple):
    number: int  # `Rule.number` or `Entry.number`
    file: str
    line: int
    text: str


def inventory_table(rules: list[Rule], entries: list[Entry], files: list[str]) -> dict[str, Any]:
    rows = {
        "rules": [(0, rule.place.line, rule.text) for rule in rules],
        "entries": [
            (files.index(each.place.file), each.place.line, f"{each.word} ({each.category})") for each in entries
        ],
    }
    table: dict[str, Any] = {"counts": [len(rules), len(entries)]}
    for kind, listed in rows.items():
        for first in range(0, len(listed), _PAGE_ROWS):
            table[f"{kind} {first}"] = listed[first : first + _PAGE_ROWS]
    return table


class Inventory:
    def __init__(self, table: Table, files: list[str]) -> None:
        self._table = table
        self._files = files
        self.rule_count: int = table.get("counts")[0]
        self.entry_count: int = table.get("counts")[1]

    def rules(self) -> Iterator[Row]:
        return self._rows("rules", self.rule_count)

    def entries(self) -> Iterator[Row]:
        return self._rows("entries", self.entry_count)

    def _rows(self, kind: str, count: int) -> Iterator[Row]:
        for first in range(0, count, _PAGE_ROWS):
            for number, (file, line, text) in enumerate(self._table.get(f"{kind} {first}"), first):
                yield Row(number, self._files[file], line, text)
