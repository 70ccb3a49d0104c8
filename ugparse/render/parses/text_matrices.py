"""Attribute-value matrices in a grid of characters."""

from __future__ import annotations

from collections.abc import Iterator

from ugparse.render.columns import Line, columns, outline, outline_lines, padded, shown, widest
from ugparse.render.parses.matrices import Matrix

# An alternative goes on one line if it fits in this many columns.
_LONGEST_INLINE = 56
_BRACKETS = "┌┐", "└┘", "[]"
_BRACES = "╭╮", "╰╯", "{}"

# An item of an outline: what stands before a value, and the value or the alternatives of a disjunction.
_Entry = tuple[str, Matrix | list[Matrix]]


class _TooWide(Exception):
    pass


def matrix_lines(matrix: Matrix, width: int) -> list[str]:
    """Brackets with aligned values or, if they would be wider than `width`, an outline."""
    try:
        return [] if matrix.is_empty() else _block(matrix, width)
    except _TooWide:
        return outline_lines(matrix_outline(matrix, width), width)


def matrix_outline(matrix: Matrix, width: int) -> Iterator[Line]:
    root: _Entry = ("", matrix)
    return outline(root, _parts, width)


def _heading(matrix: Matrix) -> str:
    return " ".join(filter(None, [f"#{matrix.tag}" if matrix.tag else "", shown(matrix.text)]))


def _block(matrix: Matrix, room: int) -> list[str]:
    heading = _heading(matrix)
    if not matrix.has_parts():
        return [_fitting(heading or "[]", room)]
    heading += " " * bool(heading)
    room -= columns(_fitting(heading, room))
    if not matrix.rows and len(matrix.choices) == 1:
        return _beside(heading, _choice(matrix.choices[0], room))
    labels = [shown(feature) + ": " for feature in matrix.rows]
    indent = widest(labels)
    lines = []
    for label, value in zip(labels, matrix.rows.values(), strict=True):
        lines += _beside(padded(label, indent), _block(value, room - indent - 4))
    for choice in matrix.choices:
        lines += _choice(choice, room - 4)
    return _beside(heading, _enclosed(lines, _BRACKETS))


def _choice(alternatives: list[Matrix], room: int) -> list[str]:
    together = _inline_choice(alternatives, min(room, _LONGEST_INLINE))
    if together:
        return [together]
    room -= len("{ or  }")
    lines: list[str] = []
    for alternative in alternatives:
        alone = _inline(alternative, min(room, _LONGEST_INLINE))
        lines += _beside("or " if lines else "   ", [alone] if alone else _block(alternative, room))
    return _enclosed(lines, _BRACES)


def _inline(matrix: Matrix, room: int) -> str:
    """`matrix` on one line, or nothing if it does not fit."""
    if room <= 0:
        return ""
    parts = []
    for feature, value in matrix.rows.items():
        text = _inline(value, room - columns(shown(feature)) - 4)
        parts.append(text and f"{shown(feature)}: {text}")
    parts += [_inline_choice(choice, room) for choice in matrix.choices]
    body = ", ".join(parts) if len(parts) < 2 and not matrix.rows else f"[{', '.join(parts)}]"
    line = f"{_heading(matrix)} {body}".strip(" ") or "[]"
    return line if all(parts) and columns(line) <= room else ""


def _inline_choice(alternatives: list[Matrix], room: int) -> str:
    """Alternatives with several features each are easier to compare one above the other."""
    if any(len(alternative.parts()) > 1 for alternative in alternatives):
        return ""
    parts = [_inline(alternative, room - 2) for alternative in alternatives]
    line = f"{{{' | '.join(parts)}}}"
    return line if all(parts) and columns(line) <= room else ""


def _fitting(text: str, room: int) -> str:
    if columns(text) > room:
        raise _TooWide
    return text


def _beside(label: str, lines: list[str]) -> list[str]:
    indent = " " * columns(label)
    return [label + lines[0], *[indent + line for line in lines[1:]]]


def _enclosed(lines: list[str], corners: tuple[str, str, str]) -> list[str]:
    top, bottom, single = corners
    sides = [top, *["││"] * (len(lines) - 2), bottom] if len(lines) > 1 else [single]
    width = widest(lines)
    return [
        f"{left} {padded(line, width)} {right}" for line, (left, right) in zip(lines, map(tuple, sides), strict=True)
    ]


def _parts(entry: _Entry) -> tuple[str, list[_Entry]]:
    """The text of an item of an outline, and the items under it."""
    label, value = entry
    if isinstance(value, list):
        together = _inline_choice(value, _LONGEST_INLINE)
        below: list[_Entry] = [("or" if position else "either", each) for position, each in enumerate(value)]
        return f"{label} {together or 'one of'}".lstrip(), [] if together else below
    text = f"{label} {_heading(value)}".strip(" ")
    if not value.rows and len(value.choices) == 1:
        return _parts((text, value.choices[0]))
    below = [(shown(feature) + ":", each) for feature, each in value.rows.items()]
    below += [("", choice) for choice in value.choices]
    return f"{text} []" if value.is_empty() else text, below
