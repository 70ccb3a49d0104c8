"""Edges and the ways they were derived: the nodes and hyperarcs of the packed forest."""

from __future__ import annotations

from ugparse.grammar.rules import Entry
from ugparse.parsing.automaton import Move
from ugparse.parsing.labels import Constituent, Label


class Derivation:
    """One way to get an edge: a lexical entry, or a move that extends the active edge `left` by `right`.

    `left` is None for a rule's first daughter, and `right` too for a rule with no daughters.
    """

    __slots__ = ("source", "left", "right")

    def __init__(self, source: Move | Entry, left: Edge | None, right: Edge | None) -> None:
        self.source = source
        self.left = left
        self.right = right


class Edge:
    """A label over the words from `start` up to `end`, with every way to derive it.

    An edge over no words is the same at every position, so all share one, with start and end 0.
    The parts of the first derivation were all made before the edge, and have a lower `serial`.
    """

    __slots__ = ("label", "start", "end", "serial", "derivations")

    def __init__(self, label: Label, start: int, end: int, serial: int, first: Derivation) -> None:
        self.label = label
        self.start = start
        self.end = end
        self.serial = serial
        self.derivations = [first]


class Analysed:
    """A node of one tree: an entry, or the moves of a rule with a node for each daughter."""

    def __init__(
        self, constituent: Constituent, entry: Entry | None, moves: list[Move], daughters: list[Analysed]
    ) -> None:
        self.constituent = constituent
        self.entry = entry
        self.moves = moves
        self.daughters = daughters
