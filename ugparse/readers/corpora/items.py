"""What a corpus reader is given, a `CorpusFile`, and what it gives back, `Item`s."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import Final, Literal, NamedTuple

from ugparse.errors import InputError, Place, Problem
from ugparse.grammar.tokens import Token
from ugparse.readers.options import ReadOptions

AT_LEAST_ONE: Final = "1+"
# A number of readings, or `AT_LEAST_ONE`, or None where the corpus does not say.
Expectation = int | Literal["1+"] | None
Warn = Callable[[Problem], None]

# `10:30 is late` has no expectation.
_EXPECTATION = re.compile(r"(?:(?P<count>[0-9]{1,4000})\s*:(?!\d)|(?P<some>true)\s*:|false\s*:|\*)", re.IGNORECASE)


class CorpusOptions(NamedTuple):
    """The flags that say how to read a corpus. A column is named by its heading, or by its number from 1."""

    reading: ReadOptions
    column: str | None
    judgement_column: str | None
    use_tags: bool


class CorpusFile:
    """An open corpus. Iterating over it gives its decoded lines, once. A pipe has no `path`."""

    def __init__(self, name: str, path: str | None, lines: Iterator[str], options: CorpusOptions, warn: Warn) -> None:
        self.name = name
        self.path = path
        self.options = options
        self._lines = lines
        self.report_problem = warn

    def __iter__(self) -> Iterator[str]:
        return self._lines

    def error(self, message: str, line: int = 0, excerpt: str = "") -> InputError:
        return InputError(Problem(Place(self.name, line), message, excerpt))

    def warn(self, message: str, line: int = 0) -> None:
        self.report_problem(Problem(Place(self.name, line), message))


class Item(NamedTuple):
    """One sentence of a corpus. `tokens` are its words, where the corpus gives their analyses or tags.

    A minimal pair is two items in a row that are `paired`: first the grammatical one, then the starred one.
    """

    line: int
    sentence: str
    section: str = ""
    expected: Expectation = None
    tokens: tuple[str | Token, ...] = ()
    paired: bool = False

    @property
    def input(self) -> str | tuple[str | Token, ...]:
        """What to give to `Parser.parse`."""
        return self.tokens or self.sentence


def marked_item(line: int, text: str, section: str) -> Item:
    """The item for a sentence that may have an expectation before it.

    >>> marked_item(7, "2 : they  fish", "")[1:4]
    ('they fish', '', 2)
    """
    mark = _EXPECTATION.match(text)
    expected: Expectation = None
    if mark:
        expected = AT_LEAST_ONE if mark["some"] else int(mark["count"] or 0)
        text = text[mark.end() :]
    return Item(line, " ".join(text.split()), section, expected)
