"""What the columns of a table mean, and the items in a row. CSV, workbooks and JSON Lines all come here."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ugparse.readers.corpora.items import AT_LEAST_ONE, CorpusFile, CorpusOptions, Expectation, Item, marked_item

# The headings of each kind of column, the likeliest first.
SENTENCE = ("sentence", "sentences", "text", "utterance", "input", "i input", "example", "satz")
_COUNT = ("expected", "expectation", "expected readings", "readings", "parses")
_JUDGEMENT = ("grammatical", "acceptable", "judgement", "judgment", "i wf")
_SECTION = ("section", "phenomenon", "group")
OTHER_HEADINGS = ("id", *_COUNT, *_JUDGEMENT, *_SECTION)
_PAIRS = (
    ("sentence good", "sentence bad"),
    ("good sentence", "bad sentence"),
    ("good", "bad"),
    ("grammatical", "ungrammatical"),
)
_PARADIGM = ("paradigm", "uid", *_SECTION)

_YES = ("true", "yes", "y", "ok", "wahr", "ja", "vrai", "grammatical", "acceptable", "good", AT_LEAST_ONE)
_NO = ("false", "no", "n", "*", "falsch", "nein", "faux", "ungrammatical", "unacceptable", "bad", "**", "?*", "*?")
_TICKS = ("✓", "✔", "√")
_CROSSES = ("✗", "✘")
DOUBTFUL = ("?", "??", "???", "%", "#")
_WHOLE_NUMBER = re.compile(r"([0-9]{1,4000})(?:[.,]0{1,2})?")


class Columns(NamedTuple):
    """The number of each kind of column, from 0. With `starred`, each row is a minimal pair."""

    sentence: int
    starred: int | None = None
    readings: int | None = None
    judgement: int | None = None
    section: int | None = None


def heading(cell: str) -> str:
    """
    >>> heading(" Sentence_Good: ")
    'sentence good'
    """
    return " ".join(re.split(r"[\s_-]+", cell.casefold())).strip(" :\"'")


def find(headings: Sequence[str], names: Iterable[str]) -> int | None:
    return next((headings.index(name) for name in names if name in headings), None)


def column_number(option: str | None) -> int | None:
    """The column, from 0, that an option gives by its number."""
    return int(option) - 1 if option and re.fullmatch("[1-9][0-9]{0,5}", option) else None


def chosen(headings: Sequence[str], option: str | None, usual: Iterable[str]) -> int | None:
    """The column that the user named or numbered; without the `option`, the first with a `usual` heading."""
    number = column_number(option)
    return find(headings, [heading(option)] if option else usual) if number is None else number


def pair_columns(headings: Sequence[str]) -> Columns | None:
    for good, bad in _PAIRS:
        if good in headings and bad in headings:
            return Columns(headings.index(good), headings.index(bad), section=find(headings, _PARADIGM))
    return None


def under(headings: Sequence[str], options: CorpusOptions) -> Columns | None:
    """The columns under these headings, or None if none holds the sentences."""
    sentence = chosen(headings, options.column, SENTENCE)
    # Beside `sentence_good` and `sentence_bad`, a heading such as `example` is not that of the sentences.
    if (
        not options.column
        and (pair := pair_columns(headings))
        and (sentence is None or "sentence" in headings[pair.sentence])
    ):
        return pair
    if sentence is None:
        return None
    judgement = chosen(headings, options.judgement_column, _JUDGEMENT)
    others = [find(headings, _COUNT), judgement, find(headings, _SECTION)]
    if options.judgement_column and others[0] == judgement:
        others[0] = None
    return Columns(sentence, None, *[None if column == sentence else column for column in others])


def is_judgement(cell: str) -> bool:
    return cell.casefold() in (*_YES, *_TICKS, *_NO, *_CROSSES) or bool(re.fullmatch("[01](?:[.,]0{1,2})?", cell))


def row_items(file: CorpusFile, line: int, row: Sequence[str], columns: Columns, section: str = "") -> Iterator[Item]:
    """No item for a row with no sentence, and two for a minimal pair."""
    cells: dict[int | None, str] = {number: " ".join(cell.split()) for number, cell in enumerate(row)}
    section = cells.get(columns.section) or section
    sentence, starred = cells.get(columns.sentence, ""), cells.get(columns.starred, "").removeprefix("*").strip()
    if columns.starred is not None:
        for text, expected in ((sentence, AT_LEAST_ONE), (starred, 0)):
            if text:
                yield Item(line, text, section, expected, paired=bool(sentence and starred))  # type: ignore[arg-type]
    elif sentence:
        item = marked_item(line, sentence, section)
        if count := cells.get(columns.readings):
            item = item._replace(expected=_expectation(file, line, count, True))
        elif judgement := cells.get(columns.judgement):
            item = item._replace(expected=_expectation(file, line, judgement, False))
        yield item


def _expectation(file: CorpusFile, line: int, cell: str, is_count: bool) -> Expectation:
    text = cell.casefold()
    number = _WHOLE_NUMBER.fullmatch(text)
    if number and (is_count or int(number[1]) == 0):
        return int(number[1])
    if text in _YES + _TICKS or (number and int(number[1]) == 1):
        return AT_LEAST_ONE
    if text in _NO + _CROSSES:
        return 0
    if text in DOUBTFUL:
        return None
    wanted = "a number of readings, true, false or nothing" if is_count else "true, false, 1, 0 or nothing"
    raise file.error(f"expected {wanted}, but found '{cell[:40]}'", line)
