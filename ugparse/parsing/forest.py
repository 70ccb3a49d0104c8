"""The packed forest: the edges that reach a root, and the number of trees that they hold."""

from __future__ import annotations

from typing import Final

from ugparse.grammar.rules import Rule
from ugparse.parsing.automaton import Move
from ugparse.parsing.edges import Derivation, Edge

_ON_PATH: Final = -1


class Forest:
    """A packed forest: an AND/OR graph in which an edge is an OR over its derivations, and each is an AND of its parts.

    With `S -> S S | 'a'`, the `S` over `a a a` is one edge with two derivations, and so has 1 * 1 + 1 * 1 trees.

    `edges` come bottom-up, each after all that it is made of.

    `cycle` lists the rules of a cycle, if there is one. There are then infinitely many trees, and
    `derivations` leaves out enough to make the rest finite. `finished_trees.py` makes of such a forest one
    without the trees that go round a cycle, and that has the rules in `left_out`.
    """

    def __init__(self, roots: list[Edge]) -> None:
        self.roots = roots
        self.edges: list[Edge] = []
        self.cycle: list[Rule] = []
        self.left_out: list[Rule] = []
        self.counts: dict[Edge, int] = {}
        self._count()
        if self.cycle:
            self.edges, self.counts = [], {}
            self._count()

    def tree_count(self) -> int:
        return sum([self.counts[root] for root in self.roots])

    def every_edge(self) -> list[Edge]:
        """`edges`, and those that can be reached only by going round a cycle."""
        if not self.cycle:
            return self.edges
        found = list(self.roots)
        seen: set[Edge | None] = {None}
        for edge in found:
            for derivation in edge.derivations:
                for part in (derivation.left, derivation.right):
                    if part is not None and part not in seen:
                        seen.add(part)
                        found.append(part)
        return found

    def derivations(self, edge: Edge) -> list[Derivation]:
        if not self.cycle:
            return edge.derivations
        return [each for each in edge.derivations if _precedes(each.left, edge) and _precedes(each.right, edge)]

    def ways(self, derivation: Derivation) -> int:
        left, right = derivation.left, derivation.right
        if right is None:
            return 1
        return self.counts[right] if left is None else self.counts[left] * self.counts[right]

    def _count(self) -> None:
        """Depth first, with a stack of our own: a forest can be as deep as a sentence is long, and more."""
        counts = self.counts
        stack = list(self.roots)
        while stack:
            edge = stack[-1]
            count = counts.get(edge)
            if count is None:
                counts[edge] = _ON_PATH
                for derivation in self.derivations(edge):
                    if self._push(derivation.left, stack) or self._push(derivation.right, stack):
                        return
                continue
            stack.pop()
            if count == _ON_PATH:
                total = 0
                for derivation in self.derivations(edge):
                    total += self.ways(derivation)
                counts[edge] = total
                self.edges.append(edge)

    def _push(self, edge: Edge | None, stack: list[Edge]) -> bool:
        """Schedule `edge`. True if it closes a cycle."""
        if edge is None:
            return False
        count = self.counts.get(edge)
        if count is None:
            stack.append(edge)
        elif count == _ON_PATH:
            last = max([position for position, each in enumerate(stack) if each is edge])
            members = {each: None for each in stack[last:] if self.counts.get(each) == _ON_PATH}
            moves = [
                derivation.source
                for each in members
                for derivation in each.derivations
                if derivation.left in members or derivation.right in members
            ]
            self.cycle = list({move.rule: None for move in moves if isinstance(move, Move)})
            return True
        return False


def _precedes(part: Edge | None, edge: Edge) -> bool:
    return part is None or part.end - part.start < edge.end - edge.start or part.serial < edge.serial


def unpack(derivation: Derivation) -> list[list[Derivation]]:
    """Each sequence of moves, one for each daughter, that ends in `derivation`."""
    if derivation.left is None:
        return [[derivation]]
    return [[*before, derivation] for earlier in derivation.left.derivations for before in unpack(earlier)]
