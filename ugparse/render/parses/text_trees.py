"""Trees in a grid of characters."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ugparse.parsing.trees import Tree
from ugparse.render.columns import Line, columns, outline, outline_lines, shown

NO_WORDS = "∅"
_GAP = 2

_Item = Tree | str


class _Block(NamedTuple):
    """Lines that are all `width` wide, and the column at which a branch from above meets them."""

    lines: list[str]
    width: int
    stem: int


def daughters(tree: Tree) -> list[Tree | str]:
    """What is drawn under a node."""
    return tree.children or [NO_WORDS]


def tree_lines(tree: Tree, width: int) -> list[str]:
    """The tree drawn above its words or, if that would be wider than `width`, as an outline."""
    blocks: dict[Tree, _Block] = {}
    for node in reversed(list(tree.subtrees())):
        below = [_word(each) if isinstance(each, str) else blocks.pop(each) for each in daughters(node)]
        blocks[node] = _joined(shown(node.label), below)
        if blocks[node].width > width:
            return outline_lines(tree_outline(tree, width), width)
    return blocks[tree].lines


def tree_outline(tree: Tree, width: int) -> Iterator[Line]:
    root: _Item = tree
    return outline(root, _parts, width)


def _word(word: str) -> _Block:
    text = shown(word)
    width = columns(text)
    return _Block([text], width, (width - 1) // 2) if width else _Block([" " + text], 1, 0)


def _joined(label: str, blocks: list[_Block]) -> _Block:
    """`blocks` side by side on one base line, under branches that meet at `label`."""
    height = max(len(block.lines) for block in blocks)
    stems, stretched, width = [], [], -_GAP
    for block in blocks:
        stems.append(width + _GAP + block.stem)
        width += _GAP + block.width
        stretched.append([_placed("│", block.stem, block.width)] * (height - len(block.lines)) + block.lines)
    stem = (stems[0] + stems[-1]) // 2
    stem = next((each for each in stems[1:-1] if abs(each - stem) < 2), stem)
    lines = [_placed(_branches(stems, stem), stems[0], width), *map((" " * _GAP).join, zip(*stretched, strict=True))]
    start = stem - (columns(label) - 1) // 2
    left, right = max(-start, 0), max(start + columns(label) - width, 0)
    width += left + right
    lines = [_placed(label, start + left, width), *[" " * left + line + " " * right for line in lines]]
    return _Block(lines, width, stem + left)


def _placed(text: str, start: int, width: int) -> str:
    return " " * start + text + " " * (width - start - columns(text))


def _branches(stems: list[int], stem: int) -> str:
    if len(stems) == 1:
        return "│"
    marks = dict.fromkeys(stems, "┬") | {stems[0]: "┌", stems[-1]: "┐", stem: "┼" if stem in stems else "┴"}
    return "".join(marks.get(column, "─") for column in range(stems[0], stems[-1] + 1))


def _parts(item: _Item) -> tuple[str, list[_Item]]:
    """The text of an item of an outline, and the items under it. An only daughter shares her mother's line."""
    labels = []
    while isinstance(item, Tree):
        labels.append(shown(item.label))
        if len(item.children) > 1:
            return " ─ ".join(labels), item.children
        item = daughters(item)[0]
    return " ─ ".join([*labels, shown(item)]), []
