"""CSV and TSV as spreadsheets save them: any separator, a title above the headings, and empty rows."""

from __future__ import annotations

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from ugparse.errors import InputError, Place, Problem
from ugparse.readers.corpora.items import AT_LEAST_ONE, Expectation, Item, marked_item

_SEPARATORS = "\t;,|"
_LINES_SEARCHED = 30
# The headings of each kind of column, the likeliest first.
_SENTENCE = ("sentence", "sentences", "text", "utterance", "input", "i input", "example", "satz")
_COUNT = ("expected", "expectation", "expected readings", "readings", "parses")
_JUDGEMENT = ("grammatical", "acceptable", "judgement", "judgment", "i wf")
_SECTION = ("section", "phenomenon", "group")
_YES = ("true", "yes", "y", "ok", "wahr", "ja", "vrai", AT_LEAST_ONE)
_NO = ("false", "no", "n", "*", "falsch", "nein", "faux")
_WHOLE_NUMBER = re.compile(r"([0-9]{1,4000})(?:[.,]0{1,2})?")


class _Layout(NamedTuple):
    """`skipped` lines come before the data. The rest are the numbers of columns, from 0."""

    separator: str
    skipped: int
    sentence: int
    width: int = 0
    count_of_readings: int | None = None
    judgement: int | None = None
    section: int | None = None


def _heading(cell: str) -> str:
    return " ".join(re.split(r"[\s_-]+", cell.casefold())).strip(" :\"'")


def _cells(line: str, separator: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return []


def _find(headings: list[str], names: Iterable[str]) -> int | None:
    return next((headings.index(name) for name in names if name in headings), None)


def is_heading_row(line: str) -> bool:
    """Whether `line` surely heads a table. Spaced like prose, it needs a second heading that we know."""
    for separator in _SEPARATORS:
        headings = [_heading(cell) for cell in _cells(line, separator) if cell.strip()]
        if len(headings) > 1 and _find(headings, _SENTENCE) is not None:
            is_spaced = separator != "\t" and f"{separator} " in line
            if not is_spaced or _find(headings, ("id", *_COUNT, *_JUDGEMENT, *_SECTION)) is not None:
                return True
    return False


def _commonest_separator(head: list[str]) -> str:
    """The separator that divides the most lines, or a comma if none divides any."""
    divided = {separator: sum(len(_cells(line, separator)) > 1 for line in head) for separator in _SEPARATORS}
    return max(divided, key=divided.__getitem__) if any(divided.values()) else ","


def _headed_layout(head: list[str], names: Iterable[str]) -> _Layout | None:
    """The layout under the first row that has one of `names`, unless that is a title above fuller headings."""
    found = []
    for number, line in enumerate(head, 1):
        for separator in dict.fromkeys(_commonest_separator(head) + _SEPARATORS):
            headings = [_heading(cell) for cell in _cells(line, separator)]
            sentence = _find(headings, names)
            if sentence is not None:
                others = [_find(headings, kind) for kind in (_COUNT, _JUDGEMENT, _SECTION)]
                found.append(_Layout(separator, number, sentence, len(headings), *others))
                if sum(map(bool, headings)) > 1:
                    return found[-1]
    return found[0] if found else None


def _layout(name: str, head: list[str], column: str | None, warn: Callable[[Problem], None]) -> _Layout:
    separator = _commonest_separator(head)
    if column and re.fullmatch("[1-9][0-9]{0,5}", column):
        layout = _headed_layout(head, _SENTENCE) or _Layout(separator, 0, 0)
        return layout._replace(sentence=int(column) - 1)
    headed = _headed_layout(head, [_heading(column)] if column else _SENTENCE)
    if headed:
        return headed
    widest = max([_cells(line, separator) for line in head], key=len, default=[])
    if column is None and len(widest) <= 1:
        warn(Problem(Place(name), "no row has the heading 'sentence', so every row is taken as a sentence"))
        return _Layout(separator, 0, 0, 1)
    message = (
        f"no column has the heading '{column or 'sentence'}'; give --column with the heading or the number of one"
        f" of these: {', '.join(repr(cell[:30]) for cell in widest[:20])}"
    )
    raise InputError(Problem(Place(name), message))


def _rows(name: str, lines: Iterable[str], layout: _Layout) -> Iterator[tuple[int, list[str]]]:
    """Each row with the line that it starts on."""
    remaining = islice(lines, layout.skipped, None)
    number = layout.skipped
    for line in remaining:
        start = number = number + 1
        if layout.separator == "\t" and not _has_quoted_cells(line, layout.width):
            yield start, line.split("\t")
            continue
        continued = (f"{each.rstrip()}\n" for each in chain([line], remaining))
        reader = csv.reader(continued, delimiter=layout.separator, skipinitialspace=True, strict=True)
        try:
            row = next(reader)
        except csv.Error:
            message = 'the quotation marks in this row do not pair up; inside a quoted cell, write "" for "'
            raise InputError(Problem(Place(name, start), message, line)) from None
        number += reader.line_num - 1
        yield start, row


def _has_quoted_cells(line: str, width: int) -> bool:
    """Spreadsheets quote cells in TSV too, but most other programs leave quotation marks as they are."""
    cells = line.split("\t")
    if line.count('"') % 2 and len(cells) == width and not cells[-1].startswith('"'):
        return False  # the row is complete, so the open mark does not start a cell of several lines
    return all(re.fullmatch(r'(?:[^"].*|"(?:[^"]|"")*"?)?', cell) for cell in cells)


def _expectation(place: Place, cell: str, is_count: bool) -> Expectation:
    text = cell.casefold()
    number = _WHOLE_NUMBER.fullmatch(text)
    if number and (is_count or int(number[1]) == 0):
        return int(number[1])
    if text in _YES or (number and int(number[1]) == 1):
        return AT_LEAST_ONE
    if text in _NO:
        return 0
    wanted = "a number of readings, true, false or nothing" if is_count else "true, false, 1, 0 or nothing"
    raise InputError(Problem(place, f"expected {wanted}, but found '{cell[:40]}'"))


def items(name: str, lines: Iterator[str], column: str | None, warn: Callable[[Problem], None]) -> Iterator[Item]:
    head = list(islice(lines, _LINES_SEARCHED))
    layout = _layout(name, head, column, warn)
    for line, row in _rows(name, chain(head, lines), layout):
        place = Place(name, line)
        cells: dict[int | None, str] = {number: cell.strip() for number, cell in enumerate(row)}
        if layout.width and any(cell.strip() for cell in row[layout.width :]):
            message = f"this row has more cells than there are headings; quote a cell that has {layout.separator!r}"
            raise InputError(Problem(place, message, layout.separator.join(row)))
        if not cells.get(layout.sentence):
            continue
        item = marked_item(line, cells[layout.sentence], " ".join(cells.get(layout.section, "").split()))
        if count := cells.get(layout.count_of_readings):
            item = item._replace(expected=_expectation(place, count, True))
        elif judgement := cells.get(layout.judgement):
            item = item._replace(expected=_expectation(place, judgement, False))
        yield item
