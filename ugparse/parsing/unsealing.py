"""From a sealed forest back to one with full structures, for what has to list the structures at the root."""

from __future__ import annotations

from typing import Final

from ugparse.errors import UgparseError
from ugparse.features.sealing import seals_in
from ugparse.grammar.rules import Entry
from ugparse.limits import room_to_work
from ugparse.parsing.combiner import Combiner
from ugparse.parsing.edges import Derivation, Edge
from ugparse.parsing.forest import Forest
from ugparse.parsing.labels import Constituent, Item, Label


def unsealed(forest: Forest, combiner: Combiner, most_trees: int) -> Forest | None:
    """The same trees with nothing sealed at their roots; None if that means unpacking more than `most_trees`."""
    try:
        with room_to_work(combiner.work.limits):
            if not any(seals_in(dag) for root in forest.roots for dag in combiner.description_of(root.label).dags()):
                return forest
            return _unpacked(forest, combiner) if forest.tree_count() <= most_trees else None
    except UgparseError:  # a limit, or a meaning that cannot be computed
        return None


def _unpacked(forest: Forest, combiner: Combiner) -> Forest:
    full: dict[Edge | None, list[Edge]] = {}
    for edge in forest.edges:
        if edge.start == edge.end:  # an edge over no words is never sealed
            full[edge] = [edge]
            continue
        found: dict[Label, Edge] = {}
        for derivation in forest.derivations(edge):
            for left in full.get(derivation.left) or _NO_EDGE:
                for right in full.get(derivation.right) or _NO_EDGE:
                    step = Derivation(derivation.source, left, right)
                    for label in _labels(combiner, step):
                        if label in found:
                            found[label].derivations.append(step)
                        elif _is_like(label, edge.label):
                            found[label] = Edge(label, edge.start, edge.end, edge.serial, step)
        full[edge] = list(found.values())
    return Forest([each for root in forest.roots for each in full[root]])


_NO_EDGE: Final[list[Edge | None]] = [None]


def _labels(combiner: Combiner, derivation: Derivation) -> list[Label]:
    source, left, right = derivation.source, derivation.left, derivation.right
    if isinstance(source, Entry):
        word = combiner.word(source)
        return [] if word is None else [word]
    assert right is not None and isinstance(right.label, Constituent)
    item = None if left is None else left.label
    return combiner.combine(
        item.need_for(source) if isinstance(item, Item) else combiner.rule_need(source), right.label
    )


def _is_like(label: Label, sealed: Label) -> bool:
    return not (isinstance(label, Constituent) and isinstance(sealed, Constituent)) or label.category == sealed.category
