"""A LaTeX document: trees for `forest`, and attribute-value matrices for `langsci-avm`."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from itertools import groupby

from markupsafe import Markup

from ugparse.parsing.trees import Tree
from ugparse.render.columns import WIDTH, Line, harmless
from ugparse.render.parses.matrices import Matrix
from ugparse.render.parses.selection import ALL, Selection, phrase, summary
from ugparse.render.parses.text_matrices import matrix_outline
from ugparse.render.parses.text_trees import daughters, tree_outline
from ugparse.render.templating import fill

# Larger pictures would be too small to read, or too much for TeX. They become outlines, which run over pages.
_MOST_NODES = 150
_MOST_TREE_LEVELS = 40
_MOST_VALUES = 120
_MOST_MATRIX_LEVELS = 12
_MOST_CHARACTERS_ACROSS = 600

_ESCAPES = {
    # Special to TeX, to langsci-avm even inside braces, or at the start of a row.
    **{character: rf"\symbol{{{ord(character)}}}" for character in "{}[]()<>!*"},
    **{character: "\\" + character for character in "#$%&_"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "`": r"\textasciigrave{}",
    "'": r"\textquotesingle{}",
    '"': r"\textquotedbl{}",
    "∅": r"$\emptyset$",
    "⟨": r"$\langle$",
    "⟩": r"$\rangle$",
    "─": r"\textemdash{}",
    "\u2068": "",
    "\u2069": "",
}
_LIGATURE = re.compile(r"(-|,|\\symbol\{6[02]\})(?=\1)")
_LAST_LATIN_LETTER = "\u017f"


def escaped(text: str) -> str:
    r"""LaTeX that prints `text`.

    >>> print(escaped("100% a_b--c"))
    100\% a\_b-{}-c
    """
    return _escaped(harmless(text))


def _escaped(text: str) -> str:
    pieces = []
    for font, characters in groupby(text, _font):
        run = _LIGATURE.sub(r"\1{}", "".join(_ESCAPES.get(character, character) for character in characters))
        pieces.append(f"{{{font}\\upshape {run}}}" if font else run)
    return "".join(pieces)


def _font(character: str) -> str:
    """The preamble's font for a character that Latin Modern may lack."""
    if character <= _LAST_LATIN_LETTER or character in _ESCAPES:
        return ""
    return r"\widefont" if unicodedata.east_asian_width(character) in "WF" else r"\otherfont"


def section(selection: Selection, features: str) -> str:
    result = selection.result
    paragraphs = [rf"\subsection*{{{escaped(result.sentence)}}}", escaped(summary(result)) + r"\nopagebreak"]
    for position, tree in enumerate(selection.trees):
        if title := selection.title(position):
            paragraphs.append(rf"\subsubsection*{{{title}}}")
        paragraphs += _pictures(tree, dict(selection.matrices(tree, features)), features == ALL)
    return "\n\n".join([*paragraphs, *map(escaped, selection.notes())])


def document(sections: list[str]) -> str:
    body = "\n\n".join(sections) or "There were no sentences."
    # pdfLaTeX stops at a character that it does not know, unless it is given something to print instead.
    unusual = {character: f"{ord(character):04X}" for character in sorted(set(body)) if not character.isascii()}
    return fill("document.tex.j2", unusual=unusual, body=Markup(body))


def _pictures(tree: Tree, matrices: dict[Tree, Matrix], every_node: bool) -> list[str]:
    """The tree with the matrices on its nodes if `every_node` and there is room, and else with them after it."""
    drawable = _is_drawable(tree)
    if every_node and drawable and _have_room(list(matrices.values()), 2 * _MOST_VALUES):
        return [_fitted(_forest(tree, matrices))]
    paragraphs = [_fitted(_forest(tree, {})) if drawable else _outline(tree_outline(tree, WIDTH))]
    for node, matrix in matrices.items():
        if every_node:
            paragraphs.append(escaped(f"{node.label}: {phrase(node)}"))
        small = _have_room([matrix], _MOST_VALUES)
        paragraphs.append(_fitted(_avm(matrix)) if small else _outline(matrix_outline(matrix, WIDTH)))
    return paragraphs


def _is_drawable(tree: Tree) -> bool:
    levels = {tree: 1}
    for node in tree.subtrees():
        levels |= {child: levels[node] + 1 for child in node.children if isinstance(child, Tree)}
    across = sum(len(node.label) for node in levels) + sum(map(len, tree.leaves()))
    return (
        len(levels) <= _MOST_NODES and max(levels.values()) <= _MOST_TREE_LEVELS and across <= _MOST_CHARACTERS_ACROSS
    )


def _have_room(matrices: list[Matrix], most_values: int) -> bool:
    extents = [matrix.extent() for matrix in matrices]
    return (
        all(levels <= _MOST_MATRIX_LEVELS for levels, _ in extents)
        and sum(values for _, values in extents) <= most_values
        and sum(map(_across, matrices)) <= _MOST_CHARACTERS_ACROSS
    )


def _across(matrix: Matrix) -> int:
    """No fewer characters than stand side by side in `matrix`."""
    rows = max(map(len, matrix.rows), default=0) + max(map(_across, matrix.rows.values()), default=0)
    return len(matrix.text) + rows + sum(_across(alternative) for choice in matrix.choices for alternative in choice)


def _fitted(picture: str) -> str:
    return f"\\begin{{fitted}}\n{picture}\n\\end{{fitted}}"


def _outline(lines: Iterable[Line]) -> str:
    return "\n".join(rf"\outline{{{len(line.guides) // 2}}}{{{_escaped(line.text)}}}" for line in lines)


def _forest(tree: Tree, matrices: dict[Tree, Matrix]) -> str:
    def bracketed(item: Tree | str, indent: str) -> str:
        if isinstance(item, str):
            return rf"[{{\textit{{{escaped(item)}}}}}]"
        label = escaped(item.label) + (rf"\\ {_avm(matrices[item], indent)}" if item in matrices else "")
        indent += "  "
        separator = " " if all(isinstance(child, str) for child in item.children) else "\n" + indent
        return separator.join([f"[{{{label}}}", *[bracketed(child, indent) for child in daughters(item)]]) + "]"

    return f"\\begin{{forest}}\n{bracketed(tree, '')}\n\\end{{forest}}"


def _avm(matrix: Matrix, indent: str = "") -> str:
    return rf"\avm{{{_value(matrix, indent)}}}"


def _value(matrix: Matrix, indent: str) -> str:
    pieces = [rf"\tag{{{matrix.tag}}}"] if matrix.tag else []
    if matrix.text:
        pieces.append(rf"\type{{{'$-$' if matrix.text == '-' else escaped(matrix.text)}}}")
    inner = indent + "  "
    if matrix.rows:
        rows = [f"{escaped(feature)} & {_value(value, inner)}" for feature, value in matrix.rows.items()]
        pieces.append("[" + f" \\\\\n{inner}".join(rows) + "]")
    for position, choice in enumerate(matrix.choices):
        stacked = any(alternative.has_parts() for alternative in choice)
        separator = f" \\\\\n{inner}$\\vee$ & " if stacked else r" $\vee$ "
        alternatives = "& " * stacked + separator.join(_value(alternative, inner) for alternative in choice)
        pieces.append(r"$\wedge$ " * bool(matrix.rows or position) + rf"\{{{alternatives}\}}")
    return " ".join(pieces) or r"\symbol{91}\,\symbol{93}"
