"""NLTK's dotted rules and their labels, built by NLTK's own unification, once for each rule and daughter."""

from __future__ import annotations

from functools import cache, lru_cache
from typing import Any

from nltk import featstruct
from nltk.grammar import FeatStructNonterminal, is_terminal
from nltk.parse.chart import TreeEdge
from nltk.parse.featurechart import FeatureTreeEdge

_MAX_REMEMBERED = 50_000


def category_of(symbol: Any) -> Any:
    return symbol.get(featstruct.TYPE) if isinstance(symbol, FeatStructNonterminal) else symbol


def first_edge(production: Any) -> Any:
    """`production` with the dot before its first daughter."""
    kind = FeatureTreeEdge if isinstance(production.lhs(), FeatStructNonterminal) else TreeEdge
    return kind.from_production(production, 0)


def placed(edge: Any, start: int, end: int) -> Any:
    """The same edge over other words."""
    bindings = [edge.bindings()] if isinstance(edge, FeatureTreeEdge) else []
    return type(edge)((start, end), edge.lhs(), edge.rhs(), edge.dot(), *bindings)


class Labels:
    """The bottom-up rule and the fundamental rule on NLTK's edges, whatever their spans.

    `found` is a word or a constituent's label. A result is None if that does not fit, and is kept for later sentences.
    """

    def __init__(self, productions: list[Any]) -> None:
        self.productions = productions
        self._by_first_category: dict[Any, list[int]] = {}
        for number, production in enumerate(productions):
            for first in production.rhs()[:1]:
                if isinstance(first, FeatStructNonterminal):
                    self._by_first_category.setdefault(category_of(first), []).append(number)
        remembered = lru_cache(_MAX_REMEMBERED, typed=True)
        self.open = remembered(self._open)
        self._continued = remembered(self._continue)
        self._renamed = remembered(lambda label, taken: self._interned(label.rename_variables(used_vars=taken)))
        self._interned = remembered(lambda label: label)
        self._renamings = remembered(self._rename_for_each_production)
        self._numbered_variables = cache(self._find_numbered_variables)

    def _open(self, number: int, found: Any) -> Any:
        """The edge of production `number` that has `found` as its first daughter."""
        active = first_edge(self.productions[number])
        if not _is_of_category(found, active.nextsym()):
            return None
        return _moved(active, self._renamings(found)[number] if isinstance(found, FeatStructNonterminal) else found)

    def advance(self, active: Any, found: Any) -> Any:
        """`active` with `found` as its next daughter."""
        if not _is_of_category(found, active.nextsym()):
            return None
        if not isinstance(active, FeatureTreeEdge):
            return _moved(active, found)
        return self._continued(placed(active, 0, 0), found)

    def _continue(self, active: Any, found: Any) -> Any:
        return _moved(active, found if is_terminal(found) else found.rename_variables(used_vars=active.variables()))

    def _rename_for_each_production(self, label: Any) -> dict[int, Any]:
        """NLTK renames a label's variables once more for each production that it tries, and its trees show that."""
        renamings = {}
        for number in self._by_first_category[category_of(label)]:
            label = renamings[number] = self._renamed(label, self._numbered_variables(number))
        return renamings

    def _find_numbered_variables(self, number: int) -> frozenset[Any]:
        """Those of a production's variables that a new name, such as `?n2`, could clash with."""
        return frozenset(each for each in first_edge(self.productions[number]).variables() if each.name[-1].isdigit())


def _is_of_category(found: Any, needed: Any) -> bool:
    return bool(is_terminal(needed) == is_terminal(found) and category_of(needed) == category_of(found))


def _moved(active: Any, found: Any) -> Any:
    if not isinstance(active, FeatureTreeEdge):
        return active.move_dot_forward(0)
    bindings = active.bindings()
    fits = is_terminal(found) or featstruct.unify(active.nextsym(), found, bindings, rename_vars=False) is not None
    return active.move_dot_forward(0, bindings) if fits else None
