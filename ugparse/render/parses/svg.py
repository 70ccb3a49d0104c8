"""Trees as SVG.

svgling lays them out. It would write one nested `<svg>` for each level, which clips long words and is more
than XML readers accept of a deep tree, so the elements are written flat from its positions.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

from svgling.core import NodePos, TreeLayout, TreeOptions

from ugparse.limits import room_to_work
from ugparse.render.columns import columns, harmless
from ugparse.render.parses.selection import Selection, summary
from ugparse.render.parses.text_trees import NO_WORDS
from ugparse.render.templating import fill

# All lengths are in pixels, for a font of 15.
_COLUMN = 8.4
_CAPITAL = 2.4  # how much wider a capital letter is
_PADDING = 16
_LEVEL = 46
_LINE = 24
_MARGIN = 12


class Drawable(Protocol):
    """A node of a parse tree, or of the nearest analysis of a failure."""

    @property
    def label(self) -> str: ...

    @property
    def children(self) -> Sequence[Drawable | str]: ...


def _daughters(node: Drawable) -> Sequence[Drawable | str]:
    return node.children or [NO_WORDS]


class PlacedText(NamedTuple):
    """A category or a word: its centre, its width, and the position of its mother among the labels."""

    text: str
    x: float
    y: int
    width: float
    mother: int | None
    node: Drawable | None


class Drawing(NamedTuple):
    """`labels` come mothers first."""

    labels: list[PlacedText]
    width: int
    height: int


def text_width(text: str) -> float:
    return columns(harmless(text)) * _COLUMN + sum(map(str.isupper, text)) * _CAPITAL


def draw(tree: Drawable) -> Drawing:
    options = TreeOptions()

    def sized(item: Drawable | str) -> tuple[Any, ...]:
        text, below = (item, []) if isinstance(item, str) else (item.label, _daughters(item))
        return NodePos(None, width=text_width(text) + _PADDING, height=1, text=text), *[sized(each) for each in below]

    labels: list[PlacedText] = []

    def place(item: Drawable | str, layout: list[Any], left: float, width: float, mother: int | None) -> float:
        """Returns the centre. svgling gives each box as percentages of its mother's."""
        box, *below = layout
        left, width = left + width * box.x / 100, width * box.width / 100
        node, position = (None if isinstance(item, str) else item), len(labels)
        y = _LINE // 2 + box.depth * _LEVEL
        labels.append(PlacedText(box.text, 0, y, round(box.orig_width - _PADDING / 4, 1), mother, node))
        pairs = zip(_daughters(node) if node else [], below, strict=True)
        centres = [place(daughter, own, left, width, position) for daughter, own in pairs] or [left + width / 2]
        reach = box.orig_width / 2
        centre: float = min(max((centres[0] + centres[-1]) / 2, left + reach), left + width - reach)
        labels[position] = labels[position]._replace(x=round(centre, 1))
        return centre

    with room_to_work():
        layout = TreeLayout(sized(tree), options)
        place(tree, layout.layout, 0, layout.em_width(), None)
    return Drawing(labels, round(layout.em_width()) + 1, layout.depth * _LEVEL + _LINE + 2)


class Caption(NamedTuple):
    text: str
    strong: bool = False

    @property
    def width(self) -> int:
        return round(text_width(self.text))

    @property
    def height(self) -> int:
        return _LINE // 2


def section(selection: Selection) -> list[Caption | Drawing]:
    """The pieces for one sentence, from top to bottom."""
    result = selection.result
    pieces: list[Caption | Drawing] = [Caption(result.sentence, strong=True), Caption(summary(result))]
    for position, tree in enumerate(selection.trees):
        if title := selection.title(position):
            pieces.append(Caption(title))
        pieces.append(draw(tree))
    return pieces + [Caption(note) for note in selection.notes()]


def document(sections: list[list[Caption | Drawing]]) -> str:
    placed = []
    top = _MARGIN
    for pieces in sections:
        for piece in pieces:
            placed.append((top, piece))
            top += piece.height + _MARGIN
        top += _MARGIN
    width = max((piece.width for _, piece in placed), default=0) + 2 * _MARGIN
    return fill("trees.svg.j2", placed=placed, margin=_MARGIN, width=width, height=max(top - _MARGIN, _MARGIN))
