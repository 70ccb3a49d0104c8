"""From the representation language to a hypergraph (Véronis, section 2.2). `repr` is the way back."""

from __future__ import annotations

from ugparse.errors import UgparseError
from ugparse.features.notation import NO_FEATURE, Bracketed, Expression, OneOf, Tagged, walk
from ugparse.features.values import TOP, Value
from ugparse.limits import DEFAULT_LIMITS, room_to_work
from ugparse.readers.structure import read_structure
from ugparse.readers.text import SourceText, clean
from ugparse.unifiers.fnf.hypergraph import Hypergraph, Vertex


def read(text: str) -> Hypergraph:
    """The hypergraph that `text` describes, valid or not. A tag is one node, so it can be given one value.

    >>> read("[a: #1, {[b: #1], [b: x]}]")
    [a: #1, {[b: #1], [b: x]}]
    """
    with room_to_work():
        written = read_structure(SourceText("text", clean(text)), DEFAULT_LIMITS)
        parts = [part for each in [written.body, *written.valuation.values()] for part in walk(each)]
        if any(_is_beyond_the_paper(part) for part in parts):
            raise UgparseError("a hypergraph has no named alternatives, no () and no {}")
        values = dict(written.valuation)
        for tagged in [part for part in parts if isinstance(part, Tagged) and part.value is not TOP]:
            if tagged.tag in values:
                raise UgparseError(f"the tag #{tagged.tag} is one node of the hypergraph, but has two values")
            values[tagged.tag] = tagged.value
        return Hypergraph(_Building(values).vertex(written.body))


def _is_beyond_the_paper(part: Expression) -> bool:
    if isinstance(part, OneOf):
        return not part.alternatives or any(name for name, _ in part.alternatives)
    return part is NO_FEATURE


class _Building:
    def __init__(self, values: dict[str, Expression]) -> None:
        self.values = values
        self.tagged: dict[str, Vertex] = {}
        self.unfinished: set[str] = set()

    def vertex(self, expression: Expression) -> Vertex:
        if isinstance(expression, Value):
            return Vertex(value=expression)
        if isinstance(expression, Tagged):
            return self._tagged(expression.tag)
        matrix = Bracketed([], [expression]) if isinstance(expression, OneOf) else expression
        return Vertex(
            [(feature, self.vertex(value)) for feature, value in matrix.arcs],
            [[self.vertex(value) for _, value in each.alternatives] for each in matrix.disjunctions],
        )

    def _tagged(self, tag: str) -> Vertex:
        value = self.values.get(tag, TOP)
        if isinstance(value, Value) and value.final:  # as in a dag, to share an atom is to have it twice
            return Vertex(value=value)
        if tag in self.unfinished:
            raise UgparseError(f"the tag #{tag} contains itself, but a hypergraph is acyclic")
        if tag not in self.tagged:
            self.unfinished.add(tag)
            self.tagged[tag] = self.vertex(value)
            self.unfinished.remove(tag)
        return self.tagged[tag]
