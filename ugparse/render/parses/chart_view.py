"""The part of a chart that a page shows: its passive edges, gathered by span and category."""

from __future__ import annotations

from typing import NamedTuple

from ugparse.features.sealing import replace_seals
from ugparse.features.values import Special
from ugparse.grammar.computed import written_out
from ugparse.grammar.rules import category_name, is_word_category
from ugparse.parsing.chart import Chart
from ugparse.parsing.forest import Forest
from ugparse.parsing.labels import Constituent
from ugparse.parsing.structures import FeatureStructure, unwrapped

MOST_GROUPS = 600
_NOT_KEPT = Special("…", False)


class Group:
    """The passive edges of one category over one span. The first `used` of them are in a parse."""

    def __init__(self, category: str, start: int, end: int) -> None:
        self.category = category_name(category)
        self.start = start
        self.end = end
        self.constituents: list[Constituent] = []
        self.used = 0


class ChartView(NamedTuple):
    """`groups` come most telling first: those in a parse, those over one word, and then the longest."""

    groups: list[Group]
    edges: int
    used: int
    left_out: int


def chart_view(chart: Chart, forest: Forest | None) -> ChartView:
    in_a_parse = set(forest.edges if forest else ())
    found: dict[tuple[str, int, int], Group] = {}
    for edge in sorted(chart.edges, key=lambda edge: edge not in in_a_parse):
        label = edge.label
        if isinstance(label, Constituent) and not is_word_category(label.category):
            key = label.category, edge.start, edge.end
            group = found.get(key) or found.setdefault(key, Group(*key))
            group.constituents.append(label)
            group.used += edge in in_a_parse
    groups = sorted(found.values(), key=lambda each: (not each.used, each.end - each.start > 1, each.start - each.end))
    return ChartView(
        groups[:MOST_GROUPS], _edges(groups), sum(each.used for each in groups), _edges(groups[MOST_GROUPS:])
    )


def _edges(groups: list[Group]) -> int:
    return sum(len(group.constituents) for group in groups)


def edge_features(chart: Chart, constituent: Constituent) -> FeatureStructure:
    """What an edge carries: only what came up from its words, with dots for what was sealed."""
    combiner = chart.combiner
    description = combiner.description_of(constituent)
    if constituent.is_sealed:
        description = description.map(lambda dag: replace_seals(dag, lambda _: _NOT_KEPT))
    if combiner.grammar.notation == "fcfg":
        description = description.map(written_out)
    return FeatureStructure(unwrapped(description), combiner.grammar.attribute_order)
