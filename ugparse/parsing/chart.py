"""The active chart, filled bottom-up from the last word to the first.

Rules are still matched left to right. So when an active edge ends at a vertex, every passive edge that
starts there is already known. That makes the look-ahead exact: an active edge is made only if it can be
completed, and what can follow an item at a vertex is worked out once for all the edges that carry it.
"""

from __future__ import annotations

from typing import Final

from ugparse.grammar.rules import ANY, Entry
from ugparse.parsing.automaton import Move, State
from ugparse.parsing.edges import Derivation, Edge
from ugparse.parsing.labels import ANY_VARIANT, Constituent, Item, Label, Need
from ugparse.parsing.left_corners import LeftCorners
from ugparse.parsing.neighbours import Neighbours
from ugparse.parsing.packing import Packing

# A packed edge costs a derivation, which is several times smaller than an edge.
_DERIVATIONS_PER_EDGE: Final = 8
_EVERY_VARIANT: Final = -1
# A vertex that gets this many edges is looked at for crowding before it is finished, and again at each doubling.
_MANY_EDGES: Final = 1024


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
        self.finishable: dict[State, int] = {}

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
    """An active chart (Kay 1980): the edges for one sentence, closed under two inference rules.

        bottom-up:    [B -> z .] from i to j                               gives  [A -> B . y] from i to j
        fundamental:  [A -> x . B y] from i to j,  [B -> z .] from j to k  give   [A -> x B . y] from i to k

    `entries[i]` lists the entries that start at word i, with their ends.

    With a `packing` that is sealing, every constituent is sealed, and `TouchedError` says that too little was
    kept. With one that is only watching, `CrowdedError` says that sealing is called for.
    """

    def __init__(self, corners: LeftCorners, entries: list[list[tuple[Entry, int]]], packing: Packing) -> None:
        self.packing = packing
        self.is_sealed = packing.is_sealing
        self.corners = corners
        self.combiner = corners.combiner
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
                for label in self._combine(need, _constituent(passive), ANY_VARIANT):
                    self._add(label, 0, self.length, Derivation(need.move, None, passive))
        self.packing.check_seals()
        roots = self.edges[first:]
        del self.edges[first:]
        return roots

    def _fill(self, start: int, entries: list[tuple[Entry, int]]) -> None:
        vertex = self._vertices[start]
        self._packed = {}
        for edge in self.corners.empty:
            vertex.add(edge, _constituent(edge).category)
        first = position = len(self.edges)
        for entry, end in entries:
            number, neighbours = self.combiner.grammar.category_number(entry.category), self._neighbours
            if neighbours is None or (neighbours.can_start(number, start) and neighbours.can_end(number, end)):
                for word in self.packing.word(entry):
                    self._add(word, start, end, Derivation(entry, None, None))
        many = _MANY_EDGES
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
            if len(self.edges) - first > many:
                many *= 2
                self.packing.check_crowding(self.edges[first:])
        self.packing.check_seals()
        for category, passives in vertex.passives.items():
            if category != ANY:
                self.packing.check_crowding(passives)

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
        """From [B -> z .], make [A -> B . y] for each rule of which B can be the left corner."""
        neighbours, start, end = self._neighbours, edge.start, edge.end
        filtered = 0
        following = self._vertices[end].passives if self.filters else None
        for corner in self.corners.of(constituent, following):
            if following is not None and corner.next_category not in following:
                filtered += 1
                continue
            move = corner.need.move
            fits = neighbours is None or neighbours.can_start(move.mother_number, start)
            variants = self._finishable(move, end) & corner.variants if fits else 0
            if not variants:
                filtered += 1
                continue
            for label in self._combine(corner.need, constituent, variants):
                if self._leads_somewhere(label, end):
                    self._add(label, start, end, Derivation(move, corner.edge, edge))
        self.work.filtered += filtered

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
                # The quick check, where most clashes end, and then the look-ahead.
                variants = 0 if need.excludes & constituent.has else self._finishable(move, end) & need.variants
                if not variants:
                    self.work.filtered += 1
                    continue
                for label in self._combine(need, constituent, variants):
                    if self._leads_somewhere(label, end):
                        found.append(_Continuation(label, move, passive, end))
        return found

    def _combine(self, need: Need, constituent: Constituent, variants: int) -> list[Label]:
        refuted = need.variants & ~variants
        if self.is_sealed:
            return self.packing.combine(need, constituent, refuted)
        return self.combiner.combine(need, constituent, refuted)

    def _leads_somewhere(self, label: Label, position: int) -> bool:
        """Whether `label` is worth an edge. An item is only if the fundamental rule can extend it at `position`."""
        return not (self.filters and isinstance(label, Item)) or len(self._fundamental_rule(label, position)) > 0

    def _finishable(self, move: Move, position: int) -> int:
        """Look-ahead without unification: the variants of the rule that can finish once `move` is at `position`."""
        state = move.target
        if state is None:
            neighbours = self._neighbours
            return _EVERY_VARIANT if neighbours is None or neighbours.can_end(move.mother_number, position) else 0
        if not self.filters:
            return _EVERY_VARIANT
        vertex = self._vertices[position]
        found = vertex.finishable.get(state)
        if found is None:
            found = vertex.finishable[state] = self._search_finish(state, position)
        return found

    def _search_finish(self, state: State, position: int) -> int:
        found = 0
        for move in state.moves():
            passives = self._vertices[position].passives.get(move.category)
            if passives is None:
                continue
            excludes = self.combiner.rule_excludes(move) | move.due_excludes
            has_variants = len(state.automaton.variants) > 0
            for passive in passives:
                constituent = _constituent(passive)
                if excludes & constituent.has:
                    continue
                if not has_variants:
                    if self._finishable(move, passive.end or position):
                        return ANY_VARIANT
                elif new := self.combiner.variants_for(move, constituent) & ~found:
                    new &= self._finishable(move, passive.end or position)
                    found |= new
        return found
