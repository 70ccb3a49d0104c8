"""Finding a table's headings among its first rows, or its columns where it has no headings."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from ugparse.readers.corpora import columns
from ugparse.readers.corpora.columns import Columns, column_number, heading, is_judgement
from ugparse.readers.corpora.items import CorpusFile, CorpusOptions

ROWS_SEARCHED = 30
Rows = Sequence[Sequence[str]]


class TableLayout(NamedTuple):
    """`skipped` rows come before the data. `width` is the number of headings, or 0 if rows may have any length."""

    columns: Columns
    skipped: int = 0
    width: int = 0


def under_headings(row: Sequence[str], number: int, options: CorpusOptions) -> TableLayout | None:
    """The layout, if row `number` has the heading of the sentences."""
    headings = [heading(cell) for cell in row]
    if column_number(options.column) is not None and columns.find(headings, columns.SENTENCE) is None:
        return None
    found = columns.under(headings, options)
    return found and TableLayout(found, number, len(headings))


def is_title(row: Sequence[str]) -> bool:
    """A lone "Sentences" may be a title above the real headings."""
    return sum(bool(heading(cell)) for cell in row) <= 1


def without_sentence_heading(file: CorpusFile, head: Rows) -> TableLayout:
    """The layout of a table whose column of sentences is numbered by the user, or has to be told by its cells."""
    options = file.options
    widest = max(head, key=len, default=())
    if column_number(options.column) is not None:
        number = _heading_row(head, options)
        headings = [heading(cell) for cell in head[number - 1]] if number else []
        found = columns.under(headings, options)
        assert found is not None
        return TableLayout(found, number, len(headings))
    if options.column is None and len(widest) <= 1:
        file.warn("no row has the heading 'sentence', so every row is taken as a sentence")
        return TableLayout(Columns(0), 0, 1)
    if options.column is None and (guess := evident_columns(head, column_number(options.judgement_column))):
        assert guess.judgement is not None
        file.warn(
            f"this table has no headings, so it is read as with --column {guess.sentence + 1}"
            f" --judgement-column {guess.judgement + 1}"
        )
        return TableLayout(guess)
    raise file.error(
        f"no column has the heading '{options.column or 'sentence'}'; give --column with the heading or the number"
        f" of one of these: {_listed(widest)}; or --corpus-format text if this is no table"
    )


def check_judgements(file: CorpusFile, head: Rows, layout: TableLayout) -> None:
    """Judgements must not go unread in silence."""
    found, named = layout.columns, file.options.judgement_column
    widest = max(head[max(layout.skipped - 1, 0) :], key=len, default=())
    if named and (found.judgement is None or found.judgement >= len(widest)):
        raise file.error(f"--judgement-column {named} is no column beside the sentences; there are: {_listed(widest)}")
    data = _filled(head[layout.skipped :])
    if found.judgement is None and found.readings is None and found.starred is None:
        for column in _judgement_columns(data):
            if column != found.sentence and len({"".join(row[column : column + 1]).strip() for row in data}) > 1:
                file.warn(f"if column {column + 1} holds judgements, give --judgement-column {column + 1} to use them")
                break


def evident_columns(head: Rows, judgement: int | None = None) -> Columns | None:
    """The columns, if one clearly holds the most words and just one holds judgements, from the first row on.

    >>> evident_columns([["gj04", "1", "", "dogs bark"], ["gj04", "0", "*", "dogs barks"]])[:4]
    (3, None, None, 1)
    """
    rows = _filled(head)
    width = min(map(len, rows), default=0)
    spaces = {column: sum(row[column].strip().count(" ") for row in rows) for column in range(width)}
    prose = [column for column, count in spaces.items() if 3 * count > 2 * max(spaces.values())]
    judgements = _judgement_columns(rows) if judgement is None else [judgement]
    if len(prose) != 1 or len(judgements) != 1 or 2 * sum(" " in row[prose[0]].strip() for row in rows) <= len(rows):
        return None
    # "Frase" and "ok" are headings, but "Go" and "1" are not.
    is_data = " " in rows[0][prose[0]].strip() or "".join(rows[0][judgements[0] :][:1]).strip().isdecimal()
    return Columns(prose[0], judgement=judgements[0]) if is_data else None


def _filled(rows: Rows) -> Rows:
    return [row for row in rows if any(cell.strip() for cell in row)]


def _judgement_columns(rows: Rows) -> list[int]:
    """Those with a judgement in every row, or else those with a linguist's stars and otherwise nothing."""
    table = [{cell.strip() for cell in cells} for cells in zip_longest(*rows, fillvalue="")] if len(rows) > 1 else []
    full = [column for column, cells in enumerate(table) if _holds_judgements(cells)]
    return full or [column for column, cells in enumerate(table) if "*" in cells and _holds_judgements(cells - {""})]


def _holds_judgements(cells: set[str]) -> bool:
    return any(map(is_judgement, cells)) and all(is_judgement(cell) or cell in columns.DOUBTFUL for cell in cells)


def _heading_row(head: Rows, options: CorpusOptions) -> int:
    """The number of the row of headings, from 1, or 0 if there is none.

    It is the first row of several cells, if one of them is a heading that we know or stands above numbers alone.
    """
    number = next((number for number, row in enumerate(head, 1) if not is_title(row)), 0)
    known = [*columns.OTHER_HEADINGS, heading(options.judgement_column or "id")]
    for column, cell in enumerate(head[number - 1] if number else ()):
        below = [row[column].strip() for row in head[number:] if column < len(row) and row[column].strip()]
        name = heading(cell)
        if not any(map(str.isalpha, name)) or name in map(heading, below):
            continue
        if below and all(map(str.isdecimal, below)) and name not in ("true", "false"):
            return number
        # "grammatical" above "ungrammatical" is a judgement itself.
        if name in known and not (is_judgement(name) and f"un{name}" in map(heading, below)):
            return number
    return 0


def _listed(row: Sequence[str]) -> str:
    return ", ".join(repr(cell[:30]) for cell in row[:20])
