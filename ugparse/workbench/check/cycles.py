"""Unary cycles: rules that can apply to their own result without taking a word, features and all."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TypeVar

import networkx

from ugparse.errors import LimitError, Place, Problem
from ugparse.features.description import ANYTHING
from ugparse.grammar.compiled import Grammar
from ugparse.grammar.rules import ANY, Entry, Rule
from ugparse.limits import Limits
from ugparse.parsing.labels import Constituent
from ugparse.parsing.left_corners import LeftCorners
from ugparse.workbench.check.categories import can_finish
from ugparse.workbench.explain.robust_combiner import strict_combiner
from ugparse.workbench.generate.empty_constituents import Filler
from ugparse.workbench.wording import listed

Member = TypeVar("Member", str, Constituent)

_KIND = "unary cycle"
_GROWS = "builds ever larger structures over the same words"
_MAX_EMPTY_EDGES = 20_000
_MAX_CONSTITUENTS = 20_000
_ENDLESS = 30  # more steps than this, each with a new result, are taken to go on for ever


def unary_cycles(grammar: Grammar, limits: Limits) -> Iterator[Problem]:
    """Start from a constituent with no features of each suspect category, and apply unary rules to it."""
    try:
        corners = LeftCorners(strict_combiner(grammar, limits._replace(max_edges=_MAX_EMPTY_EDGES)))
    except LimitError:
        empty = next(rule for rule in grammar.all_rules() if can_finish(rule, [False] * len(rule.daughters)))
        yield Problem(empty.place, "rules that take no words build new structures without end", kind=_KIND)
        return
    filler = Filler(corners)
    for categories in _suspects(grammar.all_rules(), {each.category for each in filler.empty}):
        seeds = [corners.combiner.word(Entry("", category, ANYTHING, Place(""))) for category in sorted(categories)]
        yield from _cycles_from([seed for seed in seeds if seed is not None], corners, filler, categories)


def _suspects(rules: list[Rule], nullable: set[str]) -> list[set[str]]:
    """The sets of categories that would be on a cycle if features did not count."""
    graph: networkx.DiGraph[str] = networkx.DiGraph()
    for rule in rules:
        can_be_empty = [
            each.category in nullable or (each.category == ANY and bool(nullable)) for each in rule.daughters
        ]
        for own, daughter in enumerate(rule.daughters):
            if can_finish(rule, [*can_be_empty[:own], True, *can_be_empty[own + 1 :]]):
                graph.add_edge(daughter.category, rule.category)
    if ANY in graph:
        graph.add_edges_from([edge for each in list(graph) for edge in ((each, ANY), (ANY, each))])
    return _cyclic_components(graph)


def _cyclic_components(graph: networkx.DiGraph[Member]) -> list[set[Member]]:
    components = networkx.strongly_connected_components(graph)
    return [each for each in components if graph.subgraph(each).number_of_edges()]


def _cycles_from(
    seeds: list[Constituent], corners: LeftCorners, filler: Filler, categories: set[str]
) -> Iterator[Problem]:
    graph: networkx.DiGraph[Constituent] = networkx.DiGraph()
    routes: dict[Constituent, list[Rule]] = {seed: [] for seed in seeds}
    pending = list(seeds)
    try:
        for daughter in pending:  # the list grows meanwhile
            route = routes[daughter]
            if len(route) > _ENDLESS and len(set(route)) < len(route):
                yield _problem(route[len(route) // 2 :], _GROWS)
                break
            for need in [corner.need for corner in corners.of(daughter)]:
                for mother in filler.unary_step(need, daughter):
                    if mother.category in categories:
                        graph.add_edge(daughter, mother, rule=need.move.rule)
                        if mother not in routes and len(pending) < _MAX_CONSTITUENTS:
                            routes[mother] = [*route, need.move.rule]
                            pending.append(mother)
    except LimitError:
        yield _problem(route or [need.move.rule], _GROWS)
    for component in _cyclic_components(graph):
        rules = [graph.edges[edge]["rule"] for edge in graph.subgraph(component).edges]
        yield _problem(rules, "can give a sentence infinitely many trees")


def _problem(rules: Iterable[Rule], consequence: str) -> Problem:
    first, *others = sorted(set(rules), key=lambda rule: rule.number)
    names = [first.text, *[f"{rule.text} (line {rule.place.line})" for rule in others]]
    return Problem(first.place, f"the cycle through {listed(names)} {consequence}", kind=_KIND)
