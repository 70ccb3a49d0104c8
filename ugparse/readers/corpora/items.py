"""The items of a corpus: its sentences, each with what is expected of it."""

from __future__ import annotations

import re
from typing import Final, Literal, NamedTuple

from ugparse.grammar.tokens import Token

AT_LEAST_ONE: Final = "1+"
# A number of readings, or `AT_LEAST_ONE`, or None where the corpus does not say.
Expectation = int | Literal["1+"] | None

# `10:30 is late` has no expectation.
_EXPECTATION = re.compile(r"(?:(?P<count>[0-9]{1,4000})\s*:(?!\d)|(?P<some>true)\s*:|false\s*:|\*)", re.IGNORECASE)


class Item(NamedTuple):
    """One sentence of a corpus. `tokens` are its words, where the corpus gives their analyses."""

    line: int
    sentence: str
    section: str = ""
    expected: Expectation = None
    tokens: tuple[Token, ...] = ()

    @property
    def input(self) -> str | tuple[Token, ...]:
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
