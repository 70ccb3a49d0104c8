"""CSV in which users' text stays text, and long counts stay exact, in a spreadsheet."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Sequence
from typing import Any

from ugparse.evaluation.records import Record

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")
_EXACT_IN_A_SPREADSHEET = 10**15


def csv_text(columns: Sequence[str], rows: Iterable[Record]) -> str:
    text = io.StringIO()
    # With every text in quotes, it stays one cell even for a spreadsheet that also splits at `;`.
    writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(columns)
    writer.writerows([_cell(row.get(column)) for column in columns] for row in rows)
    return text.getvalue()


def _cell(value: Any) -> Any:
    """An apostrophe keeps a spreadsheet from running text as a formula, or rounding a long count."""
    if isinstance(value, list):
        value = " ".join(value)
    if isinstance(value, str) and (value.lstrip().startswith(_FORMULA_STARTS) or value.startswith(("\t", "\r"))):
        return f"'{value}"
    return f"'{value}" if isinstance(value, int) and value >= _EXACT_IN_A_SPREADSHEET else value
