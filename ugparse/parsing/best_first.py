"""The trees of a Viterbi table, the most probable first, each found only when it is asked for.

Number the ways to derive each edge from the cheapest, 0. A tree is then the list of its edges' choices, parents
first, and the best tree is all zeros. Every other tree comes from exactly one that is no worse, by raising one choice
and taking the best after it (Lawler's method). A queue of those successors gives the order, cycles or not.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Hashable, Iterator
from functools import cache
from itertools import count
from typing import NamedTuple

from ugparse.parsing.viterbi import NO_DAUGHTERS_YET, Production, ViterbiTable, cost_of

_Span = tuple[int, int, int]  # a symbol, its start and its end


class _Way(NamedTuple):
    """One way to derive an edge, at best for `cost`. A prefix has no `production`."""

    cost: int
    production: Production | None
    parts: tuple[_Span, ...]


class Ranked(NamedTuple):
    """A node of one tree, with the probability of all that is under it."""

    production: Production
    start: int
    end: int
    daughters: list[Ranked]
    probability: float

    def parents_first(self) -> list[Ranked]:
        nodes, pending = [], [self]
        while pending:
            nodes.append(pending.pop())
            pending += reversed(nodes[-1].daughters)
        return nodes


def best_first(table: ViterbiTable, category: Hashable) -> Iterator[Ranked]:
    """The trees of `category` over the whole sentence. With a cycle of rules there is no last one."""
    symbol = table.grammar.categories.get(category)
    if symbol is None or table.cost(symbol, 0, table.length) is None:
        return
    ways = cache(lambda span: _ways(table, span))
    serials = count()
    # What a tree costs more than the best; and the choices of the tree that it comes from, with the one to raise.
    queue: list[tuple[int, int, list[int], int]] = [(0, 0, [], -1)]
    ceiling = 1.0
    while queue:
        extra, _, earlier, raised = heapq.heappop(queue)
        choices = [*earlier[:raised], earlier[raised] + 1] if earlier else []
        spans: list[_Span] = []
        pending = [(symbol, 0, table.length)]
        while pending:
            spans.append(pending.pop())
            if len(choices) < len(spans):
                choices.append(0)
            pending += reversed(ways(spans[-1])[choices[len(spans) - 1]].parts)
        tree = _assemble([(span, ways(span)[choice]) for span, choice in zip(spans, choices, strict=True)])
        ceiling = min(ceiling, tree.probability)  # equal probabilities can be rounded differently
        yield tree._replace(probability=ceiling)
        for position in range(max(raised, 0), len(spans)):
            listed, choice = ways(spans[position]), choices[position]
            if choice + 1 < len(listed):
                more = listed[choice + 1].cost - listed[choice].cost
                heapq.heappush(queue, (extra + more, next(serials), choices, position))


def _ways(table: ViterbiTable, span: _Span) -> list[_Way]:
    """The ways to derive an edge, which the table did not keep, from the cheapest."""
    symbol, start, end = span
    grammar = table.grammar
    if symbol == NO_DAUGHTERS_YET:
        return [_Way(0, None, ())]
    found = []
    if symbol in grammar.shorter:
        prefix, category = grammar.shorter[symbol]
        for middle in range(start, end + 1):
            left, right = table.cost(prefix, start, middle), table.cost(category, middle, end)
            if left is not None and right is not None:
                found.append(_Way(left + right, None, ((prefix, start, middle), (category, middle, end))))
    else:
        for entry, last in table.words[start] if start < end else ():
            if last == end and grammar.categories.get(entry.mother) == symbol:
                found.append(_Way(cost_of(entry.probability), entry, ()))
        for prefix, cost, production in grammar.rules.get(symbol, ()):
            daughters = table.cost(prefix, start, end)
            if daughters is not None:
                found.append(_Way(cost + daughters, production, ((prefix, start, end),)))
    return sorted(found, key=lambda way: way.cost)


def _assemble(edges: list[tuple[_Span, _Way]]) -> Ranked:
    """The tree whose edges, parents first, are these. It is built from the last, as it can be too deep to recurse."""
    built: list[list[Ranked]] = []  # for a constituent, itself; for a prefix, its daughters
    for (_, start, end), way in reversed(edges):
        nodes = [node for _ in way.parts for node in built.pop()]
        if way.production is not None:
            probability = math.prod([node.probability for node in nodes], start=way.production.probability)
            nodes = [Ranked(way.production, start, end, nodes, probability)]
        built.append(nodes)
    return built[0][0]
