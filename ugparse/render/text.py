"""Trees, feature structures and results as text for a terminal."""

from __future__ import annotations

from itertools import zip_longest

from ugparse.parsing.result import Result
from ugparse.parsing.structures import FeatureStructure
from ugparse.parsing.trees import Tree
from ugparse.render.columns import WIDTH, harmless, padded, shown, widest, wrapped
from ugparse.render.parses.matrices import Matrix, matrix_of
from ugparse.render.parses.selection import ALL, ROOT, Selection, phrase, summary
from ugparse.render.parses.text_matrices import matrix_lines
from ugparse.render.parses.text_trees import tree_lines

_GUTTER = 4


def tree_text(tree: Tree, width: int = WIDTH) -> str:
    """A drawn tree or, if that does not fit, an outline. Like the others here, it has no final line end."""
    return _text(tree_lines(tree, width))


def features_text(features: FeatureStructure, width: int = WIDTH) -> str:
    """An attribute-value matrix or, if that does not fit, an outline. An empty structure gives no text."""
    return _text(matrix_lines(matrix_of(features), width))


def result_text(result: Result, max_trees: int, width: int = WIDTH, features: str = ROOT, first: int = 0) -> str:
    """The sentence, its counts and its first trees, with the structures of the `root`, `all` nodes or `none`."""
    selection = Selection(result, max_trees, first)
    paragraphs = [_prose(result.sentence, width) + _prose(summary(result), width)]
    for position, tree in enumerate(selection.trees):
        title = selection.title(position)
        paragraphs.append([title] if title else [])
        drawn, matrices = tree_lines(tree, width), dict(selection.matrices(tree, features))
        if features == ALL:
            paragraphs += [drawn, *[_labelled(node, matrix, width) for node, matrix in matrices.items()]]
        else:
            paragraphs += _side_by_side(drawn, matrix_lines(matrices.get(tree, Matrix()), width), width)
    paragraphs += [_prose(note, width) for note in selection.notes()]
    return "\n\n".join(_text(lines) for lines in paragraphs if lines)


def _text(lines: list[str]) -> str:
    return "\n".join(line.rstrip(" ") for line in lines)


def _prose(text: str, width: int) -> list[str]:
    return [shown(line) for line in wrapped(harmless(text), width)]


def _labelled(node: Tree, matrix: Matrix, width: int) -> list[str]:
    return wrapped(f"{shown(node.label)}: {shown(phrase(node))}", width) + matrix_lines(matrix, width)


def _side_by_side(left: list[str], right: list[str], width: int) -> list[list[str]]:
    """One paragraph if there is room for both, else two."""
    indent = widest(left) + _GUTTER
    if indent + widest(right) > width:
        return [left, right]
    return [[padded(first, indent) + second for first, second in zip_longest(left, right, fillvalue="")]]
