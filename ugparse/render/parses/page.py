"""The page for `parse`: trees to choose among or the nearest analysis, each node's feature structure, and the chart."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from markupsafe import Markup

from ugparse.errors import LimitError
from ugparse.parsing.chart import Chart
from ugparse.parsing.result import PARSED
from ugparse.parsing.trees import Tree
from ugparse.render.explanations import origins_text
from ugparse.render.hints import hints
from ugparse.render.parses.chart_view import ChartView, Group, chart_view, edge_features
from ugparse.render.parses.failed_tree import FailedTree, failed_tree
from ugparse.render.parses.forest_data import Sources, forest_json, origin_text
from ugparse.render.parses.html_matrices import matrix_html
from ugparse.render.parses.matrices import Matrix, matrix_of
from ugparse.render.parses.selection import ALL, Selection, summary
from ugparse.render.parses.svg import Drawing, draw
from ugparse.render.templating import fill
from ugparse.workbench.explain.diagnosis import Explanation
from ugparse.workbench.wording import path_text

# How much of a page the structures of one tree, of all trees, and of one sentence's chart, may take.
MOST_CHARACTERS_FOR_A_TREE = 1_500_000
_MOST_CHARACTERS_FOR_ALL_TREES = 3_000_000
_MOST_EDGES_OF_A_GROUP = 4
_MOST_CHARACTERS_FOR_EDGES = 500_000
_NO_DECISIONS = "the forest is too large for a page, so there are no decisions to choose by; ugparse explain lists some"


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


class _ChartBar(NamedTuple):
    """A bar of the chart: its groups of edges, each with the numbers of the structures that are on the page."""

    start: int
    end: int
    groups: list[tuple[Group, list[int]]]


def section(selection: Selection, explanation: Explanation | None = None) -> str:
    """The markup for one sentence."""
    result = selection.result
    structures, sources = _Structures(), Sources()
    trees: list[tuple[Drawing, dict[Tree, int] | dict[FailedTree, int]]]
    trees = [(draw(tree), _node_structures(selection, tree, structures)) for tree in selection.trees]
    notes = [*result.warnings, *selection.notes()]
    forest = ""
    if result.forest is not None and trees and (result.tree_count or 0) > 1:
        forest = forest_json(result.forest, sources)
        # With the forest, the page has every tree.
        notes = [*result.warnings, *dict.fromkeys(selection.problems)] if forest else [*notes, _NO_DECISIONS]
    analysis = explanation.analyses[0] if explanation is not None and explanation.analyses else None
    chart, spans = None, []
    edges = (explanation and explanation.chart) or result.chart
    if edges is not None:
        if analysis is not None:
            failed = failed_tree(analysis, edges.combiner.grammar.attribute_order)
            trees = [(draw(failed), _failed_structures(failed, structures))]
        chart = chart_view(edges, result.forest)
        spans = _spans(edges, chart, structures)
    return fill(
        "parse_section.html.j2",
        result=result,
        parsed=result.status == PARSED,
        summary=summary(result),
        hints=hints(explanation, with_clash=False, most_repairs=3),
        notes=notes,
        first=selection.first,
        trees=trees,
        forest=forest,
        failures=[] if analysis is None else analysis.failures,
        source_number=sources.number,
        origin_text=origin_text,
        origins_text=origins_text,
        path_text=path_text,
        chart=chart,
        spans=spans,
        structures=structures.numbers,
    )


def document(sections: list[str]) -> str:
    return fill("parse.html.j2", sections=[Markup(each) for each in sections])


def _node_structures(selection: Selection, tree: Tree, structures: _Structures) -> dict[Tree, int]:
    """The number of each node's structure, from the root down for as long as there is room. The root always has one."""
    most_characters = min(structures.characters + MOST_CHARACTERS_FOR_A_TREE, _MOST_CHARACTERS_FOR_ALL_TREES)
    numbers: dict[Tree, int] = {}
    for node, matrix in selection.matrices(tree, ALL):
        if numbers and structures.characters > most_characters:
            selection.problems.append(
                "not all the feature structures fit on a page; try --tree N, or --features all for text"
            )
            break
        numbers[node] = structures.number(matrix)
    return numbers


def _failed_structures(tree: FailedTree, structures: _Structures) -> dict[FailedTree, int]:
    most_characters = structures.characters + MOST_CHARACTERS_FOR_A_TREE
    nodes = sorted(tree.subtrees(), key=lambda node: (not node.fails, node.end - node.start))
    return {
        each: structures.number(matrix_of(each.features)) for each in nodes if structures.characters < most_characters
    }


def _spans(chart: Chart, view: ChartView, structures: _Structures) -> list[_ChartBar]:
    """The shortest first."""
    most_characters = structures.characters + _MOST_CHARACTERS_FOR_EDGES
    spans: dict[tuple[int, int], _ChartBar] = {}
    for group in view.groups:
        numbers = []
        for constituent in group.constituents[:_MOST_EDGES_OF_A_GROUP]:
            if structures.characters < most_characters:
                with suppress(LimitError):  # the page says how many structures it lacks
                    numbers.append(structures.number(matrix_of(edge_features(chart, constituent))))
        span = spans.setdefault((group.end - group.start, group.start), _ChartBar(group.start, group.end, []))
        span.groups.append((group, numbers))
    return [spans[key] for key in sorted(spans)]
