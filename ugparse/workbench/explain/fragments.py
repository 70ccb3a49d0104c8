"""For a sentence that no structure fits: the fewest constituents that cover it, and what was expected next."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ugparse.grammar.compiled import Grammar
from ugparse.grammar.rules import ANY, category_name, is_word_category
from ugparse.parsing.automaton import Move
from ugparse.parsing.chart import Chart
from ugparse.parsing.edges import Edge
from ugparse.parsing.labels import Constituent
from ugparse.workbench.explain.budget import Budget
from ugparse.workbench.explain.lattice import Lexical
from ugparse.workbench.explain.robust_chart import RobustEdge


class Fragment(NamedTuple):
    category: str  # empty for a word that is in no constituent
    start: int
    end: int


class Expectation(NamedTuple):
    """The words up to `position` can begin a sentence, and no more can.

    `categories` could go on from there, and `can_end` says whether the sentence could stop instead.
    `found` has the categories of the word that does come.
    """

    position: int
    categories: list[str]
    can_end: bool
    found: list[str]


def fewest_fragments(chart: Chart, uses: Mapping[str, int]) -> list[Fragment]:
    """A shortest path through the passive edges, with the longest first among equals.

    Of the categories over one span it names one with the fewest empty constituents; of those, the one that rules
    have the most `uses` for; and of those the highest. A category with no uses is left out.
    """
    length = len(chart.entries)
    phrases: list[dict[int, tuple[tuple[int, int], str]]] = [
        {end: ((0, 0), entry.category) for entry, end in reversed(found)} for found in chart.entries
    ]
    gaps: dict[Edge, int] = {}  # how many empty constituents an edge's first derivation has
    for edge in chart.edges:
        first, ends = edge.derivations[0], phrases[edge.start]
        gaps[edge] = sum(gaps.get(part, 1) for part in (first.left, first.right) if part)
        if isinstance(edge.label, Constituent) and edge.label.category in uses:
            rank = gaps[edge], -uses[edge.label.category]
            if edge.end not in ends or rank <= ends[edge.end][0]:
                ends[edge.end] = rank, category_name(edge.label.category)
    covers: dict[int, list[Fragment]] = {length: []}
    for start in range(length - 1, -1, -1):
        ends = {start + 1: ((0, 0), "")} | phrases[start]
        end = min(ends, key=lambda each: (len(covers[each]), ends[each][0][0], -each))
        covers[start] = [Fragment(ends[end][1], start, end), *covers[end]]
    return covers[0]


def expectation(grammar: Grammar, found: list[RobustEdge], lexical: Lexical, budget: Budget) -> Expectation:
    """Follow the rules that a sentence can start with, from left to right, as far as the words allow."""
    start = grammar.start
    actives: dict[int, list[RobustEdge]] = {}
    for edge in found:
        if edge.label.needs:
            actives.setdefault(edge.start, []).append(edge)
    sentences = {edge.end for edge in found if edge.start == 0 and edge.label.category == start}
    corners = _LeftCorners(grammar, budget)
    wanted: dict[int, dict[str, None]] = {0: {start: None}}
    for position in range(len(lexical) + 1):
        pending = sorted(actives.get(position, []), key=lambda edge: edge.end) if position in wanted else []
        while viable := [edge for edge in pending if corners.opens(_mother(edge), wanted[position])]:
            pending = [edge for edge in pending if not corners.opens(_mother(edge), wanted[position])]
            for edge in viable:
                needed = [need.move.category for need in edge.label.needs]
                wanted.setdefault(edge.end, {}).update(dict.fromkeys(needed))
    position = max([*wanted, *sentences])
    categories = list(wanted.get(position, {}))
    if not position:  # that a sentence was expected would be no news
        rules = [rule for rule in grammar.all_rules() if rule.category == start]
        categories = list(dict.fromkeys(each for rule in rules for each in rule.first_categories())) or categories
    entries = lexical[position] if position < len(lexical) else []
    return Expectation(
        position,
        [category_name(category) for category in categories],
        position in sentences,
        list(dict.fromkeys(each.category for each, _ in entries if not is_word_category(each.category))),
    )


def _mother(active: RobustEdge) -> str:
    move = active.ways[0].source
    assert isinstance(move, Move)
    return ANY if move.source.automaton.relabels else move.rule.category


class _LeftCorners:
    def __init__(self, grammar: Grammar, budget: Budget) -> None:
        self._grammar = grammar
        self._budget = budget
        self._above: dict[str, set[str]] = {}

    def opens(self, category: str, wanted: dict[str, None]) -> bool:
        """Whether a phrase of `category` can be the start of one that is `wanted`."""
        if category not in self._above:
            above = self._above[category] = {category, ANY}
            pending = [category, ANY]
            while pending:
                self._budget.check()
                mothers = {rule.category for rule in self._grammar.rules_starting_with(pending.pop())}
                pending += mothers - above
                above |= mothers
        return category == ANY or not self._above[category].isdisjoint(wanted)
