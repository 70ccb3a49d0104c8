"""The formats of layers, and moving features between layers (Véronis 4.1 to 4.3, and `match-formats`).

A *label* is the path to a leaf or to a shared node. In a parser the root's AND-part has path equations
that reach into every layer, so "disjoint" has to mean more than "different": labels that lead to
overlapping places of the root, or that one disjunct equates, form a *class*, and a class is never split.
Layers with no class in common cannot clash, so every path through a diagram is a consistent alternative.
"""

from __future__ import annotations

from ugparse.features.dag import EMPTY, Dag, Node, Path, Ref, node
from ugparse.features.locations import locate, overlaps, subtree_footprint
from ugparse.features.unification import DagUnifier
from ugparse.features.values import TOP, Term
from ugparse.unifiers.fnf.diagram import Diagrams, Disjunct, Or

Labels = frozenset[Path]


class Layer:
    """What one layer speaks of: its `labels`, and the sets of them that some disjunct equates."""

    __slots__ = ("labels", "equated")

    def __init__(self, dags: list[Dag]) -> None:
        labels: set[Path] = set()
        self.equated: set[Labels] = set()
        for dag in dags:
            shared: list[Path] = []
            if dag.root is not TOP:
                _collect(dag.root, (), labels, shared)
            if shared:
                self.equated.add(frozenset(shared))
        self.labels = frozenset(labels)


def _collect(term: Term, path: Path, labels: set[Path], shared: list[Path]) -> None:
    if isinstance(term, Node) and term.children:
        for position, feature in enumerate(term.shape.features):
            _collect(term.children[position], (*path, feature), labels, shared)
        return
    labels.add(path)
    if isinstance(term, Ref):
        shared.append(path)


def classes(root: Dag, layers: list[Layer]) -> dict[Path, int]:
    """A number for each label of `layers`, the same for labels that can affect each other under `root`."""
    labels = list({label for layer in layers for label in layer.labels})
    ties = [tie for layer in layers for tie in layer.equated]
    equated = {label for tie in ties for label in tie}
    partition = overlaps(
        [subtree_footprint(root, label) if label in equated else {locate(root, label)[0]} for label in labels]
    )
    numbers = {label: number for number, label in enumerate(labels)}
    for tie in ties:
        members = [numbers[label] for label in tie]
        for member in members:
            partition.join(members[0], member)
    return {label: partition.find(number) for label, number in numbers.items()}


def _deepest(layers: list[Layer], class_of: dict[Path, int]) -> dict[int, int]:
    return {class_of[label]: depth for depth, layer in enumerate(layers) for label in layer.labels}


def _format(class_of: dict[Path, int], rank: dict[int, tuple[int, int]]) -> list[Labels]:
    grouped: dict[tuple[int, int], list[Path]] = {}
    for label, number in class_of.items():
        grouped.setdefault(rank[number], []).append(label)
    return [frozenset(grouped[key]) for key in sorted(grouped)]


def unify_formats(root: Dag, operands: list[list[Layer]]) -> list[Labels]:
    """Definition 5.2: each class goes to the deepest layer in which any operand has it."""
    class_of = classes(root, [layer for layers in operands for layer in layers])
    rank: dict[int, tuple[int, int]] = {}
    for layers in operands:
        for number, depth in _deepest(layers, class_of).items():
            rank[number] = max(rank.get(number, (0, 0)), (depth, 0))
    return _format(class_of, rank)


def fit_format(root: Dag, large: list[Layer], small: list[Layer]) -> list[Labels]:
    """Section 5.3: the format of `large`, with room made in it for what only `small` has.

    Such a class joins the layer that its neighbours in `small` go to, or else gets a layer of its own
    next to theirs. Nothing of `large` moves, unless new sharing has tied two of its layers together.
    """
    class_of = classes(root, large + small)
    rank = {number: (depth, 0) for number, depth in _deepest(large, class_of).items()}
    own_depth = _deepest(small, class_of)
    previous = -1 if any(number in rank for number in own_depth) else len(large)
    for depth in range(len(small)):
        members = [number for number, deepest in own_depth.items() if deepest == depth]
        placed = [rank[number] for number in members if number in rank]
        here = max(placed) if placed else (previous, depth + 1)
        previous = here[0]
        for number in members:
            rank.setdefault(number, here)
    return _format(class_of, rank)


def span(dags: DagUnifier, dag: Dag, labels: Labels) -> Dag:
    """Definition 4.1: the part of `dag` that has these labels."""
    kept = _span(dag.root, (), labels)
    return EMPTY if kept is None else dags.part(dag, kept)


def _span(term: Term, path: Path, labels: Labels) -> Term | None:
    if not (isinstance(term, Node) and term.children):
        return term if path in labels else None
    arcs = {}
    for position, feature in enumerate(term.shape.features):
        child = _span(term.children[position], (*path, feature), labels)
        if child is not None:
            arcs[feature] = child
    return node(arcs) if arcs else None


class Reformatting:
    """Brings a diagram from one format to another, touching only the layers on which the two disagree.

    `rebuilt` counts the disjuncts that had to be made anew.
    """

    def __init__(self, dags: DagUnifier, diagrams: Diagrams, old: list[Labels], new: list[Labels]) -> None:
        self.dags = dags
        self.diagrams = diagrams
        self.new = new
        self.rebuilt = 0
        # What is left of the old format once the first n layers of the new one have been taken out.
        self._left = [old]
        for labels in new:
            self._left.append([rest for rest in [layer - labels for layer in self._left[-1]] if rest])
        self._done: dict[tuple[Or | None, int], Or] = {}
        self._grouped: dict[tuple[Or, int, int], dict[Dag, Or | None]] = {}

    def run(self, top: Or | None, depth: int = 0) -> Or | None:
        if self._left[depth] == self.new[depth:]:
            return top
        if depth == len(self.new):
            return None
        found = self._done.get((top, depth))
        if found is None:
            groups = self._group(top, depth, 0)
            found = self._made([(dag, self.run(rest, depth + 1)) for dag, rest in groups.items()])
            self._done[top, depth] = found
        return found

    def _made(self, disjuncts: list[Disjunct]) -> Or:
        self.rebuilt += len(disjuncts)
        self.dags.work.check_alternatives(self.rebuilt // 8)
        return self.diagrams.make(disjuncts)

    def _group(self, arc: Or | None, depth: int, level: int) -> dict[Dag, Or | None]:
        """The alternatives under `arc`, grouped by their part in new layer `depth`, which is taken out."""
        wanted, old = self.new[depth], self._left[depth]
        if arc is None or all(layer and wanted.isdisjoint(layer) for layer in old[level:]):
            return {EMPTY: arc}
        found = self._grouped.get((arc, depth, level))
        if found is not None:
            return found
        staying = old[level] - wanted
        groups: dict[Dag, list[Disjunct]] = {}
        for dag, rest in arc.disjuncts:
            raised = span(self.dags, dag, wanted) if staying else dag
            left = span(self.dags, dag, staying) if staying else EMPTY
            for deeper, remainder in self._group(rest, depth, level + 1).items():
                factor = self.dags.unify(raised, deeper)
                if factor is not None:
                    groups.setdefault(factor, []).append((left, remainder))
            self.dags.work.check_alternatives(len(groups))
        found = {}
        for factor, disjuncts in groups.items():
            made = self._made(disjuncts)
            found[factor] = made if staying else made.disjuncts[0][1]
        self._grouped[arc, depth, level] = found
        return found
