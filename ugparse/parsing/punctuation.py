"""Which punctuation marks are the same to a lexicon, and which a sentence can do without."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Sequence
from typing import Final

STOPS: Final = ".!?\u2026"
_DOUBLE_QUOTES: Final = ('"', "``", "''", *"“”„‟«»‹›「」『』")
_SINGLE_QUOTES: Final = ("'", "`", *"\u2018\u2019\u201a")
_DASHES: Final = ("\u2014", "\u2013", "--", "\u2015")
_BRACKETS: Final = {")": "(", "]": "[", "}": "{", "\uff09": "\uff08"}


def is_punctuation(text: str) -> bool:
    if text[:1].isalnum():  # the usual answer, at a tenth of the cost
        return False
    return all(unicodedata.category(character)[0] == "P" or character == "`" for character in text)


def is_stop(mark: str) -> bool:
    return not mark.strip(STOPS)


def _is_dash(mark: str) -> bool:
    return mark in _DASHES or (len(mark) > 1 and not mark.strip("-"))


def look_alikes(mark: str, is_loose: bool) -> list[str]:
    """The marks to look up in place of one that the lexicon lacks."""
    if mark in _DOUBLE_QUOTES:
        return ['"']
    if _is_dash(mark) or mark == "-":
        return [*_DASHES, "-"] if mark != "-" else list(_DASHES)
    if mark == "\u2026" or mark.startswith("..."):
        return ["...", "\u2026", *["."] * is_loose]
    return [mark[0]] if is_loose and is_stop(mark) and mark else []


def skipped(marks: Sequence[str], is_lacking: Callable[[int], bool]) -> set[int]:
    """The positions among `marks` of double quotes, dashes, `¿`, `¡` and pairs of brackets that the lexicon lacks."""
    found = set()
    opened: list[int] = []
    for position, mark in enumerate(marks):
        if mark in _DOUBLE_QUOTES or mark in ("¿", "¡") or _is_dash(mark):
            found.update([position] * is_lacking(position))
        elif mark in _BRACKETS.values():
            opened.append(position)
        elif opened and marks[opened[-1]] == _BRACKETS.get(mark):
            pair = [opened.pop(), position]
            found.update(pair if all(map(is_lacking, pair)) else [])
    return found


def single_quotations(marks: Sequence[str], can_open: Callable[[int], bool]) -> list[int]:
    """The positions of single quotation marks in pairs, which are no apostrophes: `'hello'`, but not `dogs'`."""
    found: list[int] = []
    for position, mark in enumerate(marks):
        if mark in _SINGLE_QUOTES and (len(found) % 2 or can_open(position)):
            found.append(position)
    return found[: len(found) // 2 * 2]
