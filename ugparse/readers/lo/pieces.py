"""Cutting a `.lo` file into statements, so that a mistake in one does not hide those in the next."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

KEYWORDS = (
    *("word", "class", "domain"),
    *("lemma", "paradigm", "spelling", "change", "contraction"),
    *("shape", "guess", "tag", "option"),
)

# An apostrophe opens a quotation only where a name could start. A regular expression is a quotation too.
_QUOTATION = (
    r""""(?:[^"\\\n]|\\.)*+"?|(?<![^\s=,;:(\[@~?|+>-])(?<!\w-)'(?:[^'\\\n]|\\.)*+'?"""
    r"|(?<!/)/(?![/*])(?:[^/\\\n]|\\.)++/"
)
_KEYWORD = "|".join(KEYWORDS)
_COMMENT = re.compile(rf"{_QUOTATION}|(%.*)")
_UNEQUAL = r"[ \t]*+(?:domain[ \t]++[^\s:~,;=][^\n=]*?\bendless\b|option[ \t]++\w++[ \t]*+\.)"  # statements with no =
# A period inside a word or before `=`, as in `word Mr. = ...`, is a mistake within a statement.
_BOUNDARY = re.compile(
    rf"{_QUOTATION}|(?P<period>\.(?:(?=(?:{_KEYWORD})\s)|(?!\w|\s*+=)))"
    rf"""|(?P<next>\n)(?=[ \t]*+(?:{_KEYWORD})[ \t]++[^\s:~,;=.)\]][^\n=]*?=|{_UNEQUAL})"""
)
_FIRST_WORD = re.compile(r"\s*(\w*)")


class Piece(NamedTuple):
    """One statement. `text` starts at `offset` with spaces for the keyword, and lacks the final period."""

    keyword: str
    offset: int
    text: str
    has_period: bool


def pieces(text: str) -> Iterator[Piece]:
    text = _COMMENT.sub(lambda match: " " * len(match[1]) if match[1] else match[0], text)
    start = 0
    for match in _BOUNDARY.finditer(text):
        if match["period"] or (match["next"] and text[start : match.start()].strip()):
            yield _piece(text, start, match.start(), bool(match["period"]))
            start = match.end()
    if text[start:].strip():
        yield _piece(text, start, len(text), False)


def _piece(text: str, start: int, end: int, has_period: bool) -> Piece:
    match = _FIRST_WORD.match(text, start, end)
    assert match is not None
    return Piece(match[1], match.start(1), " " * len(match[1]) + text[match.end() : end], has_period)
