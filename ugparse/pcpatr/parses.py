"""PC-PATR's *parses*, which are our readings: trees with one alternative chosen in every disjunction.

The parser counts readings without building them. Here the first few are built, from the trees that it lists.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, product

from ugparse.features.dag import Dag, Node, Ref, node
from ugparse.features.description import Description, expand, solutions
from ugparse.features.unification import DagUnifier
from ugparse.features.values import TOP, Atom, Term
from ugparse.grammar.rules import ANY, MOTHER, Rule
from ugparse.grammar.steps import finish
from ugparse.parsing.result import Result
from ugparse.parsing.trees import Tree

# Whether a node is in every parse can be told only by listing them all. Past this many, none is said to be.
_MOST_COMPARED = 2_000


class ParseNode:
    """A node of a parse. Parses that have a subtree in common, with the same choices in it, hold the same object.

    `structure` has the node's features under `MOTHER`, as they were when it was built, and each daughter's under
    its slot.
    """

    __slots__ = ("label", "rule", "entry", "slots", "start", "structure", "daughters")

    def __init__(self, tree: Tree, start: int, structure: Dag, daughters: tuple[ParseNode, ...]) -> None:
        self.label, self.rule, self.entry, self.slots = tree.label, tree.rule, tree.entry, slots_of(tree)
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


def slots_of(tree: Tree) -> tuple[str, ...]:
    return tuple([move.slot for move in tree._node.moves if move.slot])


class Parses:
    """The `count` of a sentence's parses, the first few as `shown`, and the nodes that are `in_all` of them."""

    def __init__(self, result: Result, most: int, dags: DagUnifier, category_feature: str) -> None:
        self.count = result.reading_count or result.tree_count or 0
        self._dags = dags
        self._category_path = (MOTHER, category_feature)
        self._wanted = self.count if self.count <= _MOST_COMPARED else most
        self._subtrees: dict[object, tuple[dict[Dag, list[ParseNode]], int]] = {}
        self._applied: dict[object, list[tuple[Dag, Dag]]] = {}
        roots = (root for tree in result.trees() for alike in self._readings(tree, 0)[0].values() for root in alike)
        listed = list(islice(roots, self._wanted))
        self.shown = listed[:most]
        self.in_all: set[ParseNode] = set()
        if 1 < self.count == len(listed):
            self.in_all = set(listed[0].walk()).intersection(*[root.walk() for root in listed[1:]])
        nodes = dict.fromkeys(each for root in self.shown for each in root.walk())
        self.numbers = {each: number for number, each in enumerate(nodes, 1)}

    def _readings(self, tree: Tree, start: int) -> tuple[dict[Dag, list[ParseNode]], int]:
        """The readings of a subtree, grouped by the features of its top node; and the number of its last leaf."""
        below, end = [], start + (tree.entry is not None)
        for child in tree.children:
            if isinstance(child, Tree):
                readings, end = self._readings(child, end)
                below.append(readings)
        key = (tree.entry or tree.rule, tree.label, slots_of(tree), start, *map(id, below))
        if key not in self._subtrees:
            self._subtrees[key] = self._build(tree, start, below), end
        return self._subtrees[key]

    def _build(self, tree: Tree, start: int, below: list[dict[Dag, list[ParseNode]]]) -> dict[Dag, list[ParseNode]]:
        if tree.entry is not None:
            dags = expand(self._dags, tree.entry.description.under((MOTHER,)))
            return {dag: [ParseNode(tree, start, dag, ())] for dag in dags}
        assert tree.rule is not None
        found: dict[Dag, list[ParseNode]] = {}
        for features in product(*below):
            for structure, mother in self._apply(tree.rule, slots_of(tree), features):
                category = mother.at(self._category_path)
                if tree.label == (
                    category.name if isinstance(category, Atom) else tree.rule.category.replace(ANY, "X")
                ):
                    # Readings with equal features fare alike higher up, so no more are kept than can be wanted.
                    alike = found.setdefault(mother, [])
                    choices = product(*[readings[dag] for readings, dag in zip(below, features, strict=True)])
                    alike += [
                        ParseNode(tree, start, structure, each) for each in islice(choices, self._wanted - len(alike))
                    ]
            self._dags.work.check_alternatives(len(found))
        return found

    def _apply(self, rule: Rule, slots: tuple[str, ...], daughters: tuple[Dag, ...]) -> list[tuple[Dag, Dag]]:
        """The rule's finished structure, and the mother in it, for each way in which it takes these daughters."""
        found = self._applied.get((rule, slots, daughters))
        if found is not None:
            return found
        found = self._applied[rule, slots, daughters] = []
        dags = self._dags
        equations = rule.constraints.describe(dags, rule.optional_slots().difference(slots)) or Description()
        space = dags.workspace()
        root = space.hold(equations.definite)
        if all(space.add(root, dags.project(dag, {MOTHER: slot})) for slot, dag in zip(slots, daughters, strict=True)):
            for _ in solutions(space, root, equations.disjunctions):
                mark = space.mark()
                structure = finish(space, root, rule.steps, None)
                space.undo(mark)
                if structure is not None:
                    found.append((structure, dags.project(structure, {MOTHER: MOTHER})))
        return found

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
