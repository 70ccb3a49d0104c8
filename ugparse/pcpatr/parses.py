"""PC-PATR's *parses*, which are our readings: trees with one alternative chosen in every disjunction.

The parser counts readings without building them. Here the first few are built, from the trees that it lists.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, product
from typing import TypeVar

from ugparse.features.dag import Dag, Node, Ref, node
from ugparse.features.description import expand
from ugparse.features.unification import DagUnifier
from ugparse.features.values import TOP, Atom, Term
from ugparse.grammar.rules import MOTHER, category_name
from ugparse.parsing.derivations import Complete, Deriver, Partial
from ugparse.parsing.result import Result
from ugparse.parsing.transitions import Transitions
from ugparse.parsing.trees import Tree
from ugparse.unifiers.kasper import KasperUnifier

_Item = TypeVar("_Item")

# Whether a node is in every parse can be told only by listing them all. Past this many, none is said to be.
_MOST_COMPARED = 2_000


class ParseNode:
    """A node of a parse. Parses that have a subtree in common, with the same choices in it, hold the same object.

    `structure` has the node's features under `MOTHER`, as they were when it was built, and each daughter's under
    its slot.
    """

    __slots__ = ("label", "rule", "entry", "slots", "start", "structure", "daughters")

    def __init__(self, tree: Tree, start: int, structure: Dag, daughters: tuple[ParseNode, ...]) -> None:
        self.label, self.rule, self.entry = tree.label, tree.rule, tree.entry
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


class Parses:
    """The `count` of a sentence's parses, the first few as `shown`, and the nodes that are `in_all` of them."""

    def __init__(self, result: Result, most: int, dags: DagUnifier, category_feature: str) -> None:
        self.count = result.reading_count or result.tree_count or 0
        self._dags = dags
        cycles = result.forest is not None and bool(result.forest.left_out)
        self._deriver = Deriver(Transitions(KasperUnifier(dags), category_feature), None, cycles)
        self._wanted = self.count if self.count <= _MOST_COMPARED else most
        self._subtrees: dict[object, tuple[_Readings, int]] = {}
        listed = list(islice(self._roots(result), self._wanted))
        self.shown = listed[:most]
        self.in_all: set[ParseNode] = set()
        if 1 < self.count == len(listed):
            self.in_all = set(listed[0].walk()).intersection(*[root.walk() for root in listed[1:]])
        nodes = dict.fromkeys(each for root in self.shown for each in root.walk())
        self.numbers = {each: number for number, each in enumerate(nodes, 1)}

    def _roots(self, result: Result) -> Iterator[ParseNode]:
        for tree in result.trees():
            for reading, nodes in self._readings(tree, 0)[0].items():
                if self._deriver.failure(reading) is None:
                    yield from nodes

    def _readings(self, tree: Tree, start: int) -> tuple[_Readings, int]:
        """The readings of a subtree with `start` leaves before it, and the number of leaves up to its end."""
        below, end = [], start + (tree.entry is not None)
        for child in tree.children:
            if isinstance(child, Tree):
                readings, end = self._readings(child, end)
                below.append(readings)
        key = (tree.entry, tree.label, start, *tree.moves, *map(id, below))
        if key not in self._subtrees:
            self._subtrees[key] = self._build(tree, start, below), end
        return self._subtrees[key]

    def _build(self, tree: Tree, start: int, below: list[_Readings]) -> _Readings:
        if tree.entry is not None:
            dags = expand(self._dags, tree.entry.description.under((MOTHER,)))
            return {Complete(tree.entry.category, dag): [ParseNode(tree, start, dag, ())] for dag in dags}
        children = [child for child in tree.children if isinstance(child, Tree)]
        found: _Readings = {}
        # For each reading of the rule so far, the daughters that give it. None is kept that cannot be wanted.
        lefts: dict[Partial | None, list[tuple[ParseNode, ...]]] = {None: [()]}
        for position, move in enumerate(tree.moves):
            rights: dict[Complete | None, list[tuple[ParseNode, ...]]] = {None: [()]}
            has_words = False, False
            if below:
                rights = {reading: [(each,) for each in nodes] for reading, nodes in below[position].items()}
                has_words = tree.start < children[position].start, children[position].start < children[position].end
            before, lefts = lefts, {}
            for (left, firsts), (right, lasts) in product(before.items(), rights.items()):
                for reading, structure in self._deriver.advance(left, move, right, *has_words):
                    daughters = (first + last for first, last in product(firsts, lasts))
                    if isinstance(reading, Partial):
                        self._extend(lefts.setdefault(reading, []), daughters)
                    elif category_name(reading.category) == tree.label:
                        nodes = (ParseNode(tree, start, structure, each) for each in daughters)
                        self._extend(found.setdefault(reading, []), nodes)
                self._dags.work.check_alternatives(len(lefts) + len(found))
        return found

    def _extend(self, kept: list[_Item], more: Iterator[_Item]) -> None:
        kept += islice(more, self._wanted - len(kept))

    def mother(self, root: ParseNode) -> Dag:
        """A node's own features, under `MOTHER`."""
        return self._dags.project(root.structure, {MOTHER: MOTHER})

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
