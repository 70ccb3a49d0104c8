"""Attribute-value matrices as HTML, to be styled by `matrix.css`."""

from __future__ import annotations

from markupsafe import Markup

from ugparse.render.columns import WIDTH
from ugparse.render.parses.matrices import Matrix
from ugparse.render.parses.text_matrices import matrix_lines
from ugparse.render.templating import fill

# A level takes three elements, and browsers stop nesting them at 512.
_MOST_LEVELS = 40


def matrix_html(matrix: Matrix) -> Markup:
    levels, _ = matrix.extent()
    outline = matrix_lines(matrix, WIDTH) if levels > _MOST_LEVELS else None
    return Markup(fill("matrix.j2", matrix=matrix, outline=outline).lstrip())
