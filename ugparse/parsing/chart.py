"""The active chart, filled bottom-up from the last word to the first.

Rules are still matched left to right. So when an active edge ends at a vertex, every passive edge that
starts there is already known. That makes the look-ahead exact: an active edge is made only if it can be
completed, and what can follow an item at a vertex is worked out once for all the edges that carry it.
"""

from __future__ import annotations

from typing import Final

from ugparse.grammar.rules import ANY, Entry
from ugparse.parsing.automaton import Move, State
from ugparse.parsing.combiner import Constituent, Item, Label
from ugparse.parsing.edges import Derivation, Edge
from ugparse.parsing.openings import Openings

_NO_PASSIVES: Final[list[_Passive]] = []
# A packed edge costs a derivation, which is several times smaller than an edge.
_DERIVATIONS_PER_EDGE: Final = 8


class _Passive:
    """A passive edge as seen from the vertex where it starts."""

    __slots__ = ("edge", "constituent", "end")

    def __init__(self, edge: Edge, constituent: Constituent, end: int) -> None:
        self.edge = edge
        self.constituent = constituent
        self.end = end


class _Outcome:
    """A combination that succeeded, short of one of its two edges: the other is `edge`."""

    __slots__ = ("label", "move", "edge", "end")

    def __init__(self, label: Label, move: Move, edge: Edge | None, end: int) -> None:
        self.label = label
        self.move = move
        self.edge = edge
        self.end = end


class _Vertex:
    """The passive edges that start at one position, and what has been worked out from them."""

    __slots__ = ("passives", "everything", "continuations", "openings", "finishable")

    def __init__(self) -> None:
        self.everything: list[_Passive] = []
        self.passives: dict[str, list[_Passive]] = {ANY: self.everything}
        self.continuations: dict[Label, list[_Outcome]] = {}  # for an item that ends here
        self.openings: dict[Label, list[_Outcome]] = {}  # for a constituent that ends here
        self.finishable: dict[State, bool] = {}

    def add(self, passive: _Passive) -> None:
        self.everything.append(passive)
        category = passive.constituent.category
        if category != ANY:
            self.passives.setdefault(category, []).append(passive)


class Chart:
    """The edges for one sentence. `entries[i]` lists the entries that start at word i, with their ends."""

    def __init__(self, openings: Openings, entries: list[list[tuple[Entry, int]]]) -> None:
        self.openings = openings
        self.combiner = openings.combiner
        self.work = self.combiner.work
        self.filters = self.combiner.filters
        self.length = len(entries)
        self.edges: list[Edge] = []  # all that cover a word, in the order they were made
        self._vertices = [_Vertex() for _ in range(self.length + 1)]
        self._packed: dict[int, Edge] = {}  # the edges that start at the current vertex
        self._derivations_left = self.work.limits.max_edges * _DERIVATIONS_PER_EDGE
        for start in range(self.length, -1, -1):
            self._fill(start, entries[start] if start < self.length else [])

    def roots(self) -> list[Edge]:
        """The analyses of the whole sentence that pass the checks on the root."""
        need = self.combiner.sentence_need
        self._packed = {}
        first = len(self.edges)
        for passive in self._vertices[0].passives.get(need.move.category, _NO_PASSIVES):
            if passive.end == self.length:
                for label in self.combiner.combine(need, passive.constituent):
                    self._add(label, 0, self.length, Derivation(need.move, None, passive.edge))
        roots = self.edges[first:]
        del self.edges[first:]
        return roots

    def _fill(self, start: int, entries: list[tuple[Entry, int]]) -> None:
        vertex = self._vertices[start]
        self._packed = {}
        for edge in self.openings.empty:
            assert isinstance(edge.label, Constituent)
            vertex.add(_Passive(edge, edge.label, start))
        position = len(self.edges)
        for entry, end in entries:
            word = self.combiner.word(entry)
            if word is not None:
                self._add(word, start, end, Derivation(entry, None, None))
        while position < len(self.edges):  # the new edges are the agenda
            edge = self.edges[position]
            position += 1
            self.work.tick()
            label = edge.label
            if isinstance(label, Constituent):
                vertex.add(_Passive(edge, label, edge.end))
                for outcome in self._opened_by(label, edge.end):
                    self._add(outcome.label, start, edge.end, Derivation(outcome.move, outcome.edge, edge))
            else:
                assert isinstance(label, Item)
                for outcome in self._continuations(label, edge.end):
                    self._add(outcome.label, start, outcome.end, Derivation(outcome.move, edge, outcome.edge))

    def _add(self, label: Label, start: int, end: int, derivation: Derivation) -> None:
        key = label.number * (self.length + 1) + end
        edge = self._packed.get(key)
        if edge is None:
            edge = self._packed[key] = Edge(label, start, end, len(self.edges), derivation)
            self.edges.append(edge)
            self.work.edges += 1
            self._derivations_left -= _DERIVATIONS_PER_EDGE
        else:
            edge.derivations.append(derivation)
            self._derivations_left -= 1
        if self._derivations_left < 0:
            raise self.work.limits.exceeded("max_edges")

    def _opened_by(self, constituent: Constituent, end: int) -> list[_Outcome]:
        """The bottom-up rule: the rules that `constituent` starts, if it ends at `end`."""
        vertex = self._vertices[end]
        found = vertex.openings.get(constituent)
        if found is None:
            found = vertex.openings[constituent] = []
            for opening in self.openings.of(constituent):
                move = opening.need.move
                if not self._can_finish(move.target, end):
                    self.work.filtered += 1
                    continue
                for label in self.combiner.combine(opening.need, constituent):
                    if self._leads_somewhere(label, end):
                        found.append(_Outcome(label, move, opening.edge, end))
        return found

    def _continuations(self, item: Item, position: int) -> list[_Outcome]:
        """The fundamental rule: what becomes of `item` with each passive edge that starts at `position`."""
        vertex = self._vertices[position]
        found = vertex.continuations.get(item)
        if found is None:
            found = vertex.continuations[item] = []
            for need in item.needs:
                move = need.move
                for passive in vertex.passives.get(move.category, _NO_PASSIVES):
                    if need.excludes & passive.constituent.has or not self._can_finish(move.target, passive.end):
                        self.work.filtered += 1
                        continue
                    for label in self.combiner.combine(need, passive.constituent):
                        if self._leads_somewhere(label, passive.end):
                            found.append(_Outcome(label, move, passive.edge, passive.end))
        return found

    def _leads_somewhere(self, label: Label, position: int) -> bool:
        return not (self.filters and isinstance(label, Item)) or bool(self._continuations(label, position))

    def _can_finish(self, state: State | None, position: int) -> bool:
        """Look-ahead without unification: can the rest of the rule be found from `position` on?"""
        if state is None or not self.filters:
            return True
        vertex = self._vertices[position]
        found = vertex.finishable.get(state)
        if found is None:
            found = vertex.finishable[state] = self._search_finish(state, vertex)
        return found

    def _search_finish(self, state: State, vertex: _Vertex) -> bool:
        for move in state.moves():
            passives = vertex.passives.get(move.category)
            if passives is not None:
                excludes = self.combiner.rule_excludes(move)
                for passive in passives:
                    if not excludes & passive.constituent.has and self._can_finish(move.target, passive.end):
                        return True
        return False
