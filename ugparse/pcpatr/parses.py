"""PC-PATR's *parses*, which are our readings: trees with one alternative chosen in every disjunction.

The parser counts readings without building them. Here the first few are built, from the trees that it lists.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from ugparse.features.dag import Dag
from ugparse.features.unification import DagUnifier
from ugparse.grammar.rules import MOTHER
from ugparse.parsing.result import Result
from ugparse.parsing.tree_readings import ParseNode, TreeReadings

# Whether a node is in every parse can be told only by listing them all. Past this many, none is said to be.
_MOST_COMPARED = 2_000


class Parses:
    """The `count` of a sentence's parses, the first few as `shown`, and the nodes that are `in_all` of them."""

    def __init__(self, result: Result, most: int, dags: DagUnifier, category_feature: str) -> None:
        self.count = result.reading_count or result.tree_count or 0
        self._dags = dags
        cycles = result.forest is not None and bool(result.forest.left_out)
        wanted = self.count if self.count <= _MOST_COMPARED else most
        self.readings = TreeReadings(dags, category_feature, cycles, wanted)
        listed = list(islice(self._roots(result), wanted))
        self.shown = listed[:most]
        self.in_all: set[ParseNode] = set()
        if 1 < self.count == len(listed):
            self.in_all = set(listed[0].walk()).intersection(*[root.walk() for root in listed[1:]])
        nodes = dict.fromkeys(each for root in self.shown for each in root.walk())
        self.numbers = {each: number for number, each in enumerate(nodes, 1)}

    def _roots(self, result: Result) -> Iterator[ParseNode]:
        for tree in result.trees():
            yield from self.readings.roots(tree._node)

    def mother(self, root: ParseNode) -> Dag:
        """A node's own features, under `MOTHER`."""
        return self._dags.project(root.structure, {MOTHER: MOTHER})
