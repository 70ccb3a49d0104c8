"""The readings of single trees, built one by one. They are what PC-PATR calls *parses*."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, product

from ugparse.features.dag import Dag, Node, Ref, node
from ugparse.features.description import expand
from ugparse.features.unification import DagUnifier
from ugparse.features.values import TOP, Atom, Term
from ugparse.grammar.rules import MOTHER, category_name
from ugparse.parsing.derivations import Complete, Deriver, Partial
from ugparse.parsing.edges import Analysed
from ugparse.parsing.transitions import Transitions
from ugparse.unifiers.kasper import KasperUnifier


class ParseNode:
    """A node of a parse. Parses that have a subtree in common, with the same choices in it, hold the same object.

    `structure` has the node's features under `MOTHER`, as they were when it was built, and each daughter's under
    its slot.
    """

    __slots__ = ("label", "rule", "entry", "slots", "start", "structure", "daughters")

    def __init__(self, tree: Analysed, start: int, structure: Dag, daughters: tuple[ParseNode, ...]) -> None:
        self.label = category_name(tree.constituent.category)
        self.rule = tree.moves[0].rule if tree.moves else None
        self.entry = tree.entry
        self.slots = [move.slot for move in tree.moves if move.slot]
        self.start = start  # how many leaves stand before it
        self.structure = structure
        self.daughters = daughters

    def walk(self) -> Iterator[ParseNode]:
        """This node and all below it, parents first."""
        pending = [self]
        while pending:
            found = pending.pop()
            yield found
            pending += reversed(found.daughters)

    def own(self, feature: str) -> str | None:
        """An atom among the node's own features."""
        value = self.structure.at((MOTHER, feature))
        return value.name if isinstance(value, Atom) else None


# The readings of a subtree, grouped by all that the rules above can tell of them.
_Readings = dict[Complete, list[ParseNode]]
_Rows = list[tuple[ParseNode, ...]]


def _joined(firsts: _Rows, lasts: _Rows, most: int) -> _Rows:
    return [first + last for first, last in islice(product(firsts, lasts), most)]


class TreeReadings:
    """Builds at most the `wanted` number of any one kind. It `has_barred` one if that failed on the finished tree."""

    def __init__(self, dags: DagUnifier, category_feature: str, cycles: bool, wanted: int) -> None:
        self._dags = dags
        self._deriver = Deriver(Transitions(KasperUnifier(dags), category_feature), None, cycles)
        self._wanted = wanted
        self._subtrees: dict[object, tuple[_Readings, int]] = {}
        self.has_barred = False

    def roots(self, tree: Analysed) -> list[ParseNode]:
        found: list[ParseNode] = []
        for reading, nodes in self._readings(tree, 0)[0].items():
            if self._deriver.failure(reading) is None:
                found += nodes
            else:
                self.has_barred = True
        return found

    def _readings(self, tree: Analysed, start: int) -> tuple[_Readings, int]:
        """The readings of a subtree with `start` leaves before it, and the number of leaves up to its end."""
        below, bounds = [], [start]
        for daughter in tree.daughters:
            readings, end = self._readings(daughter, bounds[-1])
            below.append(readings)
            bounds.append(end)
        key = (tree.entry, tree.constituent.category, start, *tree.moves, *map(id, below))
        if key not in self._subtrees:
            self._subtrees[key] = self._build(tree, bounds, below), bounds[-1] + (tree.entry is not None)
        return self._subtrees[key]

    def _build(self, tree: Analysed, bounds: list[int], below: list[_Readings]) -> _Readings:
        start = bounds[0]
        if tree.entry is not None:
            dags = expand(self._dags, tree.entry.description.under((MOTHER,)))
            return {Complete(tree.entry.category, dag): [ParseNode(tree, start, dag, ())] for dag in dags}
        found: _Readings = {}
        # For each reading of the rule so far, the daughters that give it. None is kept that cannot be wanted.
        lefts: dict[Partial | None, _Rows] = {None: [()]}
        for position, move in enumerate(tree.moves):
            rights: dict[Complete | None, _Rows] = {None: [()]}
            has_words = False, False
            if below:
                rights = {reading: [(each,) for each in nodes] for reading, nodes in below[position].items()}
                has_words = start < bounds[position], bounds[position] < bounds[position + 1]
            before, lefts = lefts, {}
            for (left, firsts), (right, lasts) in product(before.items(), rights.items()):
                for reading, structure in self._deriver.advance(left, move, right, *has_words):
                    if isinstance(reading, Partial):
                        rows = lefts.setdefault(reading, [])
                        rows += _joined(firsts, lasts, self._wanted - len(rows))
                    elif reading.category == tree.constituent.category:
                        nodes = found.setdefault(reading, [])
                        for daughters in _joined(firsts, lasts, self._wanted - len(nodes)):
                            nodes.append(ParseNode(tree, start, structure, daughters))
                self._dags.work.check_alternatives(len(lefts) + len(found))
        return found

    def features(self, root: ParseNode) -> tuple[Dag, list[Term]]:
        """One dag for a whole parse, and in it the features of each node, in the order of `walk`.

        A node takes on what its mother's rule has found out about it. Where priority union has made that
        contradict the node's own structure, PC-PATR shows the mother's view and passes nothing further down.
        """
        space = self._dags.workspace()
        cells: dict[str, Term] = {}
        pending: list[tuple[ParseNode, Ref | None]] = [(root, None)]
        while pending:
            current, above = pending.pop()
            mark, offset, top = space.mark(), space.load(current.structure), current.structure.root
            arcs = top.arcs() if isinstance(top, Node) else {}
            own, *views = [space.box(arcs.get(slot, TOP), offset) for slot in (MOTHER, *current.slots)]
            fits = above is None or (space.merge(above, 0, own, 0, True) is not None and space.is_acyclic(mark[0]))
            if not fits:
                space.undo(mark)
            cells[f"{len(cells):07}"] = above or own
            pending += reversed(
                [(each, view if fits else None) for each, view in zip(current.daughters, views, strict=True)]
            )
        whole = space.extract(node(cells))
        assert whole is not None and isinstance(whole.root, Node)
        return whole, [whole.resolve(term) for term in whole.root.children]
