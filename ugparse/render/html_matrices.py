"""Attribute-value matrices as HTML, to be styled by `matrix.css`."""

from __future__ import annotations

from markupsafe import Markup

from ugparse.render.matrices import Matrix
from ugparse.render.templating import fill
from ugparse.render.text import WIDTH
from ugparse.render.text_matrices import matrix_lines

# A level takes three elements, and browsers stop nesting them at 512.
_MOST_LEVELS = 40


def matrix_html(matrix: Matrix) -> Markup:
    levels, _ = matrix.extent()
    outline = matrix_lines(matrix, WIDTH) if levels > _MOST_LEVELS else None
    return Markup(fill("matrix.j2", matrix=matrix, outline=outline).lstrip())
