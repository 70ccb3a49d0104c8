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
from ugparse.parsing.neighbours import Neighbours
from ugparse.parsing.openings import Openings

# A packed edge costs a derivation, which is several times smaller than an edge.
_DERIVATIONS_PER_EDGE: Final = 8


class _Continuation:
    """What an item becomes when `move` takes `passive`."""

    __slots__ = ("label", "move", "passive", "end")

    def __init__(self, label: Label, move: Move, passive: Edge, end: int) -> None:
        self.label = label
        self.move = move
        self.passive = passive
        self.end = end


class _Vertex:
    """The passive edges that start at one position, by category, and what has been worked out from them."""

    __slots__ = ("passives", "continuations", "finishable")

    def __init__(self) -> None:
        self.passives: dict[str, list[Edge]] = {ANY: []}
        self.continuations: dict[Item, list[_Continuation]] = {}
        self.finishable: dict[State, bool] = {}

    def add(self, edge: Edge, category: str) -> None:
        self.passives[ANY].append(edge)
        if category not in self.passives:
            self.passives[category] = [edge]
        elif category != ANY:
            self.passives[category].append(edge)


def _constituent(edge: Edge) -> Constituent:
    assert isinstance(edge.label, Constituent)
    return edge.label


class Chart:
    """The edges for one sentence. `entries[i]` lists the entries that start at word i, with their ends."""

    def __init__(self, openings: Openings, entries: list[list[tuple[Entry, int]]]) -> None:
        self.openings = openings
        self.combiner = openings.combiner
        self.work = self.combiner.work
        self.filters = self.combiner.filters
        self.entries = entries
        self.length = len(entries)
        self.edges: list[Edge] = []  # all that cover a word, in the order they were made
        grammar = self.combiner.grammar
        self._neighbours = Neighbours(grammar, entries) if self.filters and grammar.category_count else None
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
        for passive in self._vertices[0].passives.get(need.move.category, []):
            if passive.end == self.length:
                for label in self.combiner.combine(need, _constituent(passive)):
                    self._add(label, 0, self.length, Derivation(need.move, None, passive))
        roots = self.edges[first:]
        del self.edges[first:]
        return roots

    def _fill(self, start: int, entries: list[tuple[Entry, int]]) -> None:
        vertex = self._vertices[start]
        self._packed = {}
        for edge in self.openings.empty:
            vertex.add(edge, _constituent(edge).category)
        position = len(self.edges)
        for entry, end in entries:
            if self._fits(self.combiner.grammar.category_number(entry.category), start, end):
                word = self.combiner.word(entry)
                if word is not None:
                    self._add(word, start, end, Derivation(entry, None, None))
        while position < len(self.edges):  # the new edges are the agenda
            edge = self.edges[position]
            position += 1
            self.work.tick()
            label = edge.label
            if isinstance(label, Constituent):
                vertex.add(edge, label.category)
                self._bottom_up_rule(edge, label)
            else:
                assert isinstance(label, Item)
                for each in self._fundamental_rule(label, edge.end):
                    self._add(each.label, start, each.end, Derivation(each.move, edge, each.passive))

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

    def _bottom_up_rule(self, edge: Edge, constituent: Constituent) -> None:
        """From [B -> z .], make [A -> B . y] for each rule that B can open."""
        for opening in self.openings.of(constituent):
            move = opening.need.move
            if not (self._fits(move.mother_number, edge.start, -1) and self._can_finish(move, edge.end)):
                self.work.filtered += 1
                continue
            for label in self.combiner.combine(opening.need, constituent):
                if self._leads_somewhere(label, edge.end):
                    self._add(label, edge.start, edge.end, Derivation(move, opening.edge, edge))

    def _fundamental_rule(self, item: Item, position: int) -> list[_Continuation]:
        """From [A -> x . B y], make [A -> x B . y] for each B that starts at `position`."""
        vertex = self._vertices[position]
        found = vertex.continuations.get(item)
        if found is not None:
            return found
        found = vertex.continuations[item] = []
        for need in item.needs:
            move = need.move
            passives = vertex.passives.get(move.category)
            if passives is None:
                continue
            for passive in passives:
                constituent, end = _constituent(passive), passive.end or position
                if need.excludes & constituent.has or not self._can_finish(move, end):
                    self.work.filtered += 1
                    continue
                for label in self.combiner.combine(need, constituent):
                    if self._leads_somewhere(label, end):
                        found.append(_Continuation(label, move, passive, end))
        return found

    def _fits(self, category: int, start: int, end: int) -> bool:
        """The neighbour filter. A side that is not known yet is -1."""
        neighbours = self._neighbours
        return neighbours is None or (
            (start < 0 or neighbours.can_start(category, start)) and (end < 0 or neighbours.can_end(category, end))
        )

    def _leads_somewhere(self, label: Label, position: int) -> bool:
        return not (self.filters and isinstance(label, Item)) or len(self._fundamental_rule(label, position)) > 0

    def _can_finish(self, move: Move, position: int) -> bool:
        """Look-ahead without unification: once `move` has got to `position`, can its rule be finished?"""
        state = move.target
        if state is None:
            return self._fits(move.mother_number, -1, position)
        if not self.filters:
            return True
        vertex = self._vertices[position]
        found = vertex.finishable.get(state)
        if found is None:
            found = vertex.finishable[state] = self._search_finish(state, position)
        return found

    def _search_finish(self, state: State, position: int) -> bool:
        for move in state.moves():
            passives = self._vertices[position].passives.get(move.category)
            if passives is not None:
                excludes = self.combiner.rule_excludes(move)
                for passive in passives:
                    if not excludes & _constituent(passive).has and self._can_finish(move, passive.end or position):
                        return True
        return False
