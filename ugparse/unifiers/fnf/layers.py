"""The formats of layers, and moving features between layers (Véronis 4.1 to 4.3, and `match-formats`).

A *label* is the path to a leaf or to a shared node. In a parser the root's AND-part has path equations
that reach into every layer, so "disjoint" has to mean more than "different": labels that lead to
overlapping places of the root, or that one disjunct equates, form a *class*, and a class is never split.
Layers with no class in common cannot clash, so every path through a diagram is a consistent alternative.
"""

from __future__ import annotations

from typing import Final

from ugparse.features.dag import EMPTY, Dag, Node, Path, Ref, node
from ugparse.features.linking import untangled
from ugparse.features.locations import locate, overlaps, subtree_footprint
from ugparse.features.unification import DagUnifier
from ugparse.features.values import TOP, Term
from ugparse.unifiers.fnf import formats
from ugparse.unifiers.fnf.diagram import Diagrams, Disjunct, Or
from ugparse.unifiers.fnf.formats import DagFormat

# In fewer layers than this, no order is much worse than another.
_FEW_LAYERS: Final = 6
# The layers of a run are multiplied with each other, so a long one is better taken apart.
_LONGEST_RUN: Final = 6


class Layer:
    """What one layer speaks of: its `labels`, and the sets of them that some disjunct equates.

    It `is_dependent` if what it offers depends on the choice in the layers above.
    """

    __slots__ = ("labels", "equated", "is_dependent")

    def __init__(self, dags: list[Dag], is_dependent: bool) -> None:
        self.is_dependent = is_dependent
        labels: set[Path] = set()
        self.equated: set[DagFormat] = set()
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
            _collect(term.children[position], path + (feature,), labels, shared)
        return
    labels.add(path)
    if isinstance(term, Ref):
        shared.append(path)


def classes(root: Dag, layers: list[Layer]) -> dict[Path, int]:
    """A number for each label of `layers`, the same for labels that can affect each other under `root`."""
    labels = sorted({label for layer in layers for label in layer.labels})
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


def _format(class_of: dict[Path, int], layers: list[list[int]]) -> list[DagFormat]:
    """The format whose layers have these classes."""
    members: dict[int, list[Path]] = {}
    for label, number in class_of.items():
        members.setdefault(number, []).append(label)
    return [frozenset([label for number in layer for label in members[number]]) for layer in layers if layer]


def _by_layer(layers: list[Layer], class_of: dict[Path, int]) -> list[list[int]]:
    """The classes of each layer. One that new sharing has put in several layers goes to the deepest."""
    found: list[list[int]] = [[] for _ in layers]
    for number, depth in sorted(_deepest(layers, class_of).items()):
        found[depth].append(number)
    return found


def unify_formats(root: Dag, operands: list[list[Layer]]) -> list[DagFormat]:
    """Definition 5.2, with a class for a label: each goes to the deepest layer in which any operand has it."""
    class_of = classes(root, [layer for layers in operands for layer in layers])
    result = formats.fs_format()
    for layers in operands:
        own = [[(str(number),) for number in layer] for layer in _by_layer(layers, class_of)]
        result = formats.unify_formats(result, formats.fs_format(*own))
    return _format(class_of, [[int(label[0]) for label in layer] for layer in result])


def tied_runs(root: Dag, large: list[Layer], small: list[Layer]) -> list[list[Layer]]:
    """The layers of `large` in runs: layers that new sharing has tied are in one, unless they are far apart."""
    if len(large) < 2:
        return [[layer] for layer in large]
    class_of = classes(root, large + small)
    deepest = _deepest(large, class_of)
    runs: list[list[Layer]] = []
    end = -1
    for depth, layer in enumerate(large):
        if depth > end:
            runs.append([])
        runs[-1].append(layer)
        end = max([end, *[deepest[class_of[label]] for label in layer.labels]])
    return runs if all(len(run) <= _LONGEST_RUN for run in runs) else [[layer] for layer in large]


def as_one(run: list[Layer]) -> Layer:
    if len(run) == 1:
        return run[0]
    joined = Layer([], run[0].is_dependent)
    joined.labels = frozenset([label for layer in run for label in layer.labels])
    joined.equated = {tie for layer in run for tie in layer.equated}
    return joined


def fit_format(root: Dag, large: list[Layer], small: list[Layer]) -> list[DagFormat]:
    """Section 5.3: the format of `large`, with room made in it for what only `small` has.

    Nothing of `large` moves, unless new sharing has tied two of its layers together, or `small` links so many
    of its distant layers that the result would be exponential.
    """
    class_of = classes(root, large + small)
    own = _by_layer(large, class_of)
    depth_of = _deepest(large, class_of)
    # The layers that are new, by the layer of `large` that they come after. The first list is before them all.
    inserted: list[list[list[int]]] = [[] for _ in range(len(large) + 1)]
    fitting = _by_layer(small, class_of)
    after = 0 if any(number in depth_of for layer in fitting for number in layer) else len(large)
    for layer in fitting:
        known = [depth_of[number] for number in layer if number in depth_of]
        new = [number for number in layer if number not in depth_of]
        after = max(known) + 1 if known else after
        if known and all(number in layer for number in own[after - 1]):
            own[after - 1] += new  # the two layers are compatible as they are
        elif new:
            inserted[after].append(new)  # in a layer of their own, or a chain would pile up in one
    layers = inserted[0]
    for depth, layer in enumerate(own):
        layers += [layer, *inserted[depth + 1]]
    return _format(class_of, _untangled(layers, [large, small], class_of))


def _untangled(layers: list[list[int]], operands: list[list[Layer]], class_of: dict[Path, int]) -> list[list[int]]:
    """`layers`, or else a layer for each class, in an order that follows the operands' links."""
    if len(layers) < _FEW_LAYERS:
        return layers
    links: list[list[int]] = []
    for operand in operands:
        above: list[int] = []
        for layer in operand:
            here = [class_of[label] for label in layer.labels]
            links.append(above + here if layer.is_dependent else here)
            above = here
    ranks = [0] * len(class_of)
    for depth, numbers in enumerate(layers):
        for number in numbers:
            ranks[number] = depth
    better = untangled(links, ranks)
    if better is None:
        return layers
    return [[number] for number in sorted(set(class_of.values()), key=lambda number: better[number])]


def span(dags: DagUnifier, dag: Dag, labels: DagFormat) -> Dag:
    """Definition 4.1: the part of `dag` that has these labels."""
    kept = _span(dag.root, (), labels)
    return EMPTY if kept is None else dags.part(dag, kept)


def _span(term: Term, path: Path, labels: DagFormat) -> Term | None:
    if not (isinstance(term, Node) and term.children):
        return term if path in labels else None
    arcs = {}
    for position, feature in enumerate(term.shape.features):
        child = _span(term.children[position], path + (feature,), labels)
        if child is not None:
            arcs[feature] = child
    return node(arcs) if arcs else None


class Reformatting:
    """Brings a diagram from one format to another, touching only the layers on which the two disagree.

    `rebuilt` counts the disjuncts that had to be made anew.
    """

    def __init__(self, dags: DagUnifier, diagrams: Diagrams, old: list[DagFormat], new: list[DagFormat]) -> None:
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
