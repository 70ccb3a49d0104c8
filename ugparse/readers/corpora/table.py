"""CSV and TSV as spreadsheets save them: any separator, a title above the headings, and empty rows."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain, islice

from ugparse.readers.corpora import columns, formats, layout
from ugparse.readers.corpora.items import CorpusFile, Item, marked_item
from ugparse.readers.corpora.layout import TableLayout
from ugparse.readers.corpora.plain import COMMENT_MARKS

_SEPARATORS = "\t;,|"
_MAX_LINES_IN_A_TSV_ROW = 1_000


def recognises(line: str) -> bool:
    """Whether `line` surely heads a table. Spaced like prose, it needs a second heading that we know."""
    if line.lstrip().startswith(tuple(f"{mark} " for mark in COMMENT_MARKS)):
        return False
    for separator in filter(line.__contains__, _SEPARATORS):
        headings = [columns.heading(cell) for cell in _cells(line, separator) if cell.strip()]
        is_spaced = separator != "\t" and f"{separator} " in line
        if len(headings) > 1 and columns.find(headings, columns.SENTENCE) is not None:
            if not is_spaced or columns.find(headings, columns.OTHER_HEADINGS) is not None:
                return True
        elif not is_spaced and columns.pair_columns(headings):
            return True
    return False


def is_table_without_headings(lines: list[str]) -> bool:
    """Whether the lines are rows of cells, though none has a heading that we know."""
    rows = [line.split("\t") for line in lines]
    if len(rows) < 2 or not any(marked_item(0, row[0], "").sentence for row in rows):
        return False  # plain text may have a tab after `*` or `3:`
    if any(row[1:] == ["*"] and row[0].strip() for row in rows):
        return True  # a column of stars, whose empty cells may have lost their tabs
    widths = set(map(len, rows))
    if min(widths) > 1:  # words may have tabs between them, but then none has a space
        is_even = len(widths) == 1 and all(any(" " in cell.strip() for cell in row) for row in rows[1:])
        return is_even or _has_labels(rows)
    # Sentences have commas too, but a space follows them, or they stand in a number.
    return any(
        _has_labels([_cells(line, separator) for line in lines])
        for separator in _SEPARATORS[1:]
        if all(separator in line for line in lines)
        and not re.search(rf"(?m)[{separator}] |\d,\d\d| \d+,\d", re.sub('"[^"]*"', "", "\n".join(lines)))
    )


def _has_labels(rows: list[list[str]]) -> bool:
    """Whether sentences stand beside a column of judgements or of running numbers, perhaps under a row of headings."""
    for data in (rows, rows[1:]):
        if len(data) > 1 and min(map(len, rows)) > 1 and any(" " in cell for row in data for cell in row):
            first = [row[0].strip() for row in data]
            if (all(map(str.isdecimal, first)) and len(set(first)) == len(first)) or layout.evident_columns(data):
                return True
    return False


def items(file: CorpusFile) -> Iterator[Item]:
    head = list(islice(file, layout.ROWS_SEARCHED))
    separator, found = _layout(file, head)
    layout.check_judgements(file, [_cells(line, separator) for line in head], found)
    for line, row in _rows(file, islice(chain(head, file), found.skipped, None), found.skipped, separator):
        if found.width and any(cell.strip() for cell in row[found.width :]):
            message = f"this row has more cells than there are headings; quote a cell that has {separator!r}"
            raise file.error(message, line, separator.join(row))
        if not (separator == "|" and re.fullmatch("[-: ]*--[-: ]*", "".join(row))):  # Markdown's rule under headings
            yield from columns.row_items(file, line, row, found.columns)


def _cells(line: str, separator: str) -> list[str]:
    import csv

    if separator == "\t" and line.count('"') % 2:
        return line.split("\t")
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return []


def _commonest_separator(head: list[str]) -> str:
    """The separator that divides the most lines, or a comma if none divides any."""
    divided = {separator: sum(len(_cells(line, separator)) > 1 for line in head) for separator in _SEPARATORS}
    return max(divided, key=divided.__getitem__) if any(divided.values()) else ","


def _layout(file: CorpusFile, head: list[str]) -> tuple[str, TableLayout]:
    """The separator, and the layout under the first row of headings."""
    commonest = _commonest_separator(head)
    lone = None
    for number, line in enumerate(head, 1):
        for separator in dict.fromkeys(commonest + _SEPARATORS):
            row = _cells(line, separator)
            if found := layout.under_headings(row, number, file.options):
                if not layout.is_title(row):
                    return separator, found
                # In a TSV file of one column, the commas belong to the sentences.
                is_one_column = len(row) == 1 and formats.extension(file.name) == ".tsv"
                lone = lone or ("\t" if is_one_column else separator, found)
    return lone or (commonest, layout.without_sentence_heading(file, [_cells(line, commonest) for line in head]))


def _rows(file: CorpusFile, lines: Iterator[str], number: int, separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each row with the line that it starts on. `number` lines came before."""
    ahead: list[str] = []  # lines that were read in search of a closing quotation mark, the next one last

    def next_line() -> str | None:
        return ahead.pop() if ahead else next(lines, None)

    for line in iter(next_line, None):
        row, taken = None, [line]
        if separator != "\t":
            row, taken = _quoted_row(chain([line], iter(next_line, None)), separator)
            if row is None:
                message = 'the quotation marks in this row do not pair up; inside a quoted cell, write "" for "'
                raise file.error(message, number + 1, line)
        elif '"' in line and all(re.fullmatch(r'(?:[^"].*|"(?:[^"]|"")*"?)?', cell) for cell in line.split("\t")):
            # Spreadsheets quote cells in TSV too, but most programs leave quotation marks as they are. An
            # opening mark is only a mark if it is never closed, or if the cell would swallow a tab.
            following = islice(iter(next_line, None), _MAX_LINES_IN_A_TSV_ROW)
            row, taken = _quoted_row(chain([line], following), separator, stop_at_tab=True)
            if row is None or (len(taken) > 1 and "\t" in "".join(row)):
                ahead += reversed(taken[1:])
                row, taken = None, [line]
        yield number + 1, line.split("\t") if row is None else row
        number += len(taken)


def _quoted_row(lines: Iterator[str], separator: str, stop_at_tab: bool = False) -> tuple[list[str] | None, list[str]]:
    """The next row as CSV, or None if its quotation marks do not pair up; and the lines that were read."""
    import csv

    taken: list[str] = []

    def noted() -> Iterator[str]:
        for line in lines:
            taken.append(line)
            if stop_at_tab and len(taken) > 1 and "\t" in line.partition('"')[0]:
                return
            yield line.rstrip(" ") + "\n"

    try:
        return next(csv.reader(noted(), delimiter=separator, skipinitialspace=True, strict=True)), taken
    except csv.Error:
        return None, taken
