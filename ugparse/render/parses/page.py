"""The page for `parse`: trees to step through, each node's feature structure, and the chart."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from markupsafe import Markup

from ugparse.errors import LimitError
from ugparse.parsing.chart import Chart
from ugparse.parsing.result import PARSED
from ugparse.parsing.trees import Tree
from ugparse.render.parses.chart_view import ChartView, Group, chart_view, edge_features
from ugparse.render.parses.html_matrices import matrix_html
from ugparse.render.parses.matrices import Matrix, matrix_of
from ugparse.render.parses.selection import ALL, Selection, summary
from ugparse.render.parses.svg import draw
from ugparse.render.templating import fill
from ugparse.workbench.wording import short_place

# How much of a page the structures of one tree, and of one sentence's chart, may take.
MOST_CHARACTERS_FOR_A_TREE = 1_000_000
_MOST_EDGES_OF_A_GROUP = 4
_MOST_CHARACTERS_FOR_EDGES = 500_000


class _Structures:
    """The markup of a sentence's structures. Equal ones are written once, and known by their number."""

    def __init__(self) -> None:
        self.numbers: dict[Markup, int] = {}
        self.characters = 0

    def number(self, matrix: Matrix) -> int:
        markup = matrix_html(matrix)
        if markup not in self.numbers:
            self.numbers[markup] = len(self.numbers)
            self.characters += len(markup)
        return self.numbers[markup]


class _Span(NamedTuple):
    """A bar of the chart: its groups of edges, each with the numbers of the structures that are on the page."""

    start: int
    end: int
    groups: list[tuple[Group, list[int]]]


def section(selection: Selection, explanation: str = "") -> str:
    """The markup for one sentence."""
    result = selection.result
    structures = _Structures()
    trees = [(draw(tree), _node_structures(selection, tree, structures)) for tree in selection.trees]
    chart, spans = None, []
    if result.chart is not None:
        chart = chart_view(result.chart, result.forest)
        spans = _spans(result.chart, chart, structures)
    return fill(
        "parse_section.html.j2",
        result=result,
        parsed=result.status == PARSED,
        summary=summary(result),
        notes=[note for note in (explanation, *result.warnings, *selection.notes()) if note],
        trees=trees,
        origin=_origin,
        chart=chart,
        spans=spans,
        structures=structures.numbers,
    )


def document(sections: list[str]) -> str:
    return fill("parse.html.j2", sections=[Markup(each) for each in sections])


def _node_structures(selection: Selection, tree: Tree, structures: _Structures) -> dict[Tree, int]:
    """The number of each node's structure, from the root down for as long as there is room."""
    most_characters = structures.characters + MOST_CHARACTERS_FOR_A_TREE
    numbers = {}
    for node, matrix in selection.matrices(tree, ALL):
        if structures.characters > most_characters:
            selection.problems.append(
                "not all the feature structures fit on a page; --features all prints them as text"
            )
            break
        numbers[node] = structures.number(matrix)
    return numbers


def _origin(node: Tree) -> str:
    """The rule or entry that made a node. A page may be passed on, so it does not name folders."""
    source = node.rule or node.entry
    assert source is not None
    return f"{node.rule.text if node.rule else 'entry'} · {short_place(source.place)}"


def _spans(chart: Chart, view: ChartView, structures: _Structures) -> list[_Span]:
    """The shortest first."""
    most_characters = structures.characters + _MOST_CHARACTERS_FOR_EDGES
    spans: dict[tuple[int, int], _Span] = {}
    for group in view.groups:
        numbers = []
        for constituent in group.constituents[:_MOST_EDGES_OF_A_GROUP]:
            if structures.characters < most_characters:
                with suppress(LimitError):  # the page says how many structures it lacks
                    numbers.append(structures.number(matrix_of(edge_features(chart, constituent))))
        span = spans.setdefault((group.end - group.start, group.start), _Span(group.start, group.end, []))
        span.groups.append((group, numbers))
    return [spans[key] for key in sorted(spans)]
