"""How trees, feature structures and results draw themselves in Jupyter. Nothing here needs a script."""

from __future__ import annotations

from markupsafe import Markup

from ugparse.parsing.result import Result
from ugparse.parsing.structures import FeatureStructure
from ugparse.parsing.trees import Tree
from ugparse.render.parses import svg
from ugparse.render.parses.html_matrices import matrix_html
from ugparse.render.parses.matrices import matrix_of
from ugparse.render.parses.selection import ROOT, Selection, summary
from ugparse.render.templating import fill

_MOST_TREES = 5


def tree_svg(tree: Tree) -> str:
    return svg.document([[svg.draw(tree)]])


def features_html(features: FeatureStructure) -> str:
    return fill("notebook.html.j2", matrix=matrix_html(matrix_of(features)))


def result_html(result: Result) -> str:
    """The counts, and the first few trees, each beside its root's structure."""
    selection = Selection(result, _MOST_TREES)
    trees = [
        (
            selection.title(position),
            Markup(tree_svg(tree)),
            [matrix_html(matrix) for _, matrix in selection.matrices(tree, ROOT)],
        )
        for position, tree in enumerate(selection.trees)
    ]
    notes = [*result.warnings, *selection.notes()]
    return fill("notebook.html.j2", sentence=result.sentence, summary=summary(result), trees=trees, notes=notes)
