"""Users' text in a grid of characters: made harmless, measured, wrapped and indented."""

from __future__ import annotations

import re
import unicodedata
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from ugparse.width import DRAWING
from ugparse.width import columns as columns

Item = TypeVar("Item")

WIDTH = 80  # where there is no terminal to ask
_ASCII_DRAWING = "++++|-++++/\\\\/~0-<>"
# What would move a terminal's cursor or turn the rest of a line round, and what XML does not allow.
_HARMFUL = "[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
_ISOLATE, _END_OF_ISOLATE = "\u2068", "\u2069"
_NARROWEST_WRAP = 20


def harmless(text: str) -> str:
    r"""`text` with its control characters spelled out.

    >>> print(harmless("\x1b[2J"))
    \x1b[2J
    """
    return text if text.isprintable() else re.sub(_HARMFUL, lambda match: ascii(match[0])[1:-1], text)


def shown(text: str) -> str:
    """`text` for a terminal: harmless, and with right-to-left writing kept from swapping with its neighbours."""
    text = harmless(text)
    if text.isascii() or not any(unicodedata.bidirectional(each) in ("R", "AL", "AN") for each in text):
        return text
    return _ISOLATE + text + _END_OF_ISOLATE


def widest(lines: Sequence[str]) -> int:
    return max(map(columns, lines), default=0)


def padded(text: str, width: int) -> str:
    return text + " " * (width - columns(text))


def in_ascii(drawing: str) -> str:
    """`drawing` for a terminal that has no line-drawing characters."""
    return drawing.translate(str.maketrans(DRAWING, _ASCII_DRAWING, _ISOLATE + _END_OF_ISOLATE))


def wrapped(text: str, width: int) -> list[str]:
    """The lines of `text`, broken at spaces. Neither a word nor an isolated phrase is broken."""
    if columns(text) <= width:
        return [text]
    lines: list[str] = []
    for word in re.findall(f"(?:{_ISOLATE}.*?{_END_OF_ISOLATE}|[^ ])+", text):
        if lines and columns(lines[-1]) + 1 + columns(word) <= width:
            lines[-1] += " " + word
        else:
            lines.append(word)
    return lines


class Line(NamedTuple):
    """A line of an outline. `guides` lead up to its text, and `onward` continues them below it."""

    guides: str
    onward: str
    text: str


def outline(root: Item, parts: Callable[[Item], tuple[str, Sequence[Item]]], width: int) -> Iterator[Line]:
    """A line for each item, where `parts` gives an item's text and the items under it. A root may have no text.

    What would be indented by more than half of `width` is put off, and starts again at the margin under a number.
    """
    text, below = parts(root)
    put_off = deque(("", top) for top in ([root] if text else below))
    last_number = 0
    while put_off:
        number, top = put_off.popleft()
        pending = [("", "", top)]
        while pending:
            guides, onward, item = pending.pop()
            text, below = parts(item)
            if below and len(guides) >= max(width // 2, 1):
                last_number += 1
                put_off.append((f"({last_number}) ", item))
                text, below = f"{text} … see ({last_number})", []
            yield Line(guides, onward, text if guides else number + text)
            for position, child in enumerate(reversed(below)):
                branch, trunk = ("├ ", "│ ") if position else ("└ ", "  ")
                pending.append((onward + branch, onward + trunk, child))


def outline_lines(lines: Iterable[Line], width: int) -> list[str]:
    drawn = []
    for line in lines:
        first, *rest = wrapped(line.text, max(width - len(line.guides) - 2, _NARROWEST_WRAP))
        drawn += [line.guides + first, *[f"{line.onward}  {each}" for each in rest]]
    return drawn
