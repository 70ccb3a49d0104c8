"""Packing edges that differ only in what no rule tests: when to seal them, and what to keep.

Sealing (`features/sealing.py`) costs time, and most sentences do not need it. So a sentence is first parsed
with full structures. Once many constituents of one category lie over one span, and sealing would make them
few, it is parsed again with every constituent sealed; and again whenever a seal is touched. The chart is
filled from the last word, so most of those attempts end after a few words, and what was unified is remembered.
"""

from __future__ import annotations

from typing import Final

from ugparse.errors import LimitError
from ugparse.features.dag import Dag, Node, Structure
from ugparse.features.sealed_descriptions import may_have, seal_description
from ugparse.features.sealing import KeptPaths, seal
from ugparse.features.values import Computed, Seal, Term, TouchedError
from ugparse.grammar.rules import MOTHER, Entry
from ugparse.parsing.bundles import BundlingCombiner
from ugparse.parsing.combiner import Combiner
from ugparse.parsing.edges import Edge
from ugparse.parsing.labels import Constituent, Item, Label, Need

# More edges than this, for one category and span, are a crowd; if sealing leaves at most a third of them.
_CROWD: Final = 12
_SHARE_LEFT: Final = 3
# Where their structures are shallow, they differ in a few atoms and seldom go on multiplying. It takes more.
_CROWD_OF_FLAT: Final = 64
_SHALLOW: Final = 4
# The same for one dotted rule. Its edges are not sealed, but their daughters would be.
_CROWD_OF_ITEMS: Final = 256
# So many kept paths come from a sentence that compared whole meanings. They would spoil packing for the next.
_MOST_PATHS: Final = 2_000


class CrowdedError(Exception):
    """The edges of a span are multiplying: the sentence should be parsed with sealed constituents."""


class Packing:
    """What one combiner has learnt about sealing. It `is_watching` for crowds, or `is_sealing`, or neither."""

    def __init__(self, combiner: Combiner) -> None:
        self.combiner = combiner
        self.is_watching = False
        self.is_sealing = False
        self._kept: KeptPaths | None = None
        self._sealed: dict[Label, list[Label]] = {}
        self._touches: list[tuple[Seal, Term]] = []
        self._crowd = _CROWD  # doubled by each false alarm, since sealing is not cheap

    def begin(self, watching: bool, sealing: bool) -> None:
        self.is_watching, self.is_sealing = watching, sealing
        self._touches = []
        if watching and self._kept is not None and self._kept.count > _MOST_PATHS:
            self._kept, self._sealed = None, {}

    def kept(self) -> KeptPaths:
        if self._kept is None:
            grammar = self.combiner.grammar  # the paths of the quick check are those that rules test most
            self._kept = KeptPaths([(grammar.category_feature,), *[path for path, _ in grammar.quick_check]])
        return self._kept

    def learn(self, error: TouchedError) -> None:
        """Keep what was touched, and forget the sealed labels that would now come out otherwise."""
        paths = [(MOTHER, *path) for path in self.kept().learn(error)]
        for label, found in list(self._sealed.items()):
            if found and isinstance(found[0], Constituent):
                members = found[0].members or [found[0]]
                if any(may_have(self.combiner.description_of(each), paths) for each in members):
                    del self._sealed[label]

    def word(self, entry: Entry) -> list[Label]:
        word = self.combiner.word(entry)
        return [] if word is None else self.sealed(word) if self.is_sealing else [word]

    def combine(self, need: Need, constituent: Constituent, refuted: int) -> list[Label]:
        """`Combiner.combine`, sealed. A touch counts as failure for now, so that one attempt can find several."""
        try:
            labels = self.combiner.combine(need, constituent, refuted)
            if len(labels) == 1:
                return self.sealed(labels[0])
            return [sealed for label in labels for sealed in self.sealed(label)]
        except TouchedError as error:
            self._touches += error.touches
            return []

    def check_seals(self) -> None:
        if self._touches:
            raise TouchedError(self._touches)

    def sealed(self, label: Label) -> list[Label]:
        """The sealed label for a constituent, or none if it has a cycle through a seal. An item stays as it is."""
        found = self._sealed.get(label)
        if found is None:
            sealed = self._seal(label) if isinstance(label, Constituent) else label
            found = self._sealed[label] = [] if sealed is None else [sealed]
        return found

    def _seal(self, label: Constituent) -> Constituent | None:
        combiner = self.combiner
        dags, structure = combiner.unifier.dags, label.structure
        found: Constituent | None
        if isinstance(structure, Dag):
            dag = seal(dags, structure, MOTHER, self.kept())
            found = None if dag is None else combiner.constituent(label.category, dag)
        elif label.members and isinstance(combiner, BundlingCombiner):
            members = {each: None for member in label.members for each in self.sealed(member)}
            found = (
                combiner.constituent_of([each for each in members if isinstance(each, Constituent)])
                if members
                else None
            )
        else:
            description = seal_description(dags, combiner.description_of(label), MOTHER, self.kept())
            found = None if description is None else combiner.described(label.category, description)
        if found is not None:
            for each in [found, *found.members]:
                each.is_sealed = True
        return found

    def check_crowding(self, edges: list[Edge]) -> None:
        """Raise `CrowdedError` if it would pay to seal `edges`, which start at one vertex."""
        if len(edges) <= self._crowd or not self.is_watching:
            return
        spans: dict[int, list[Label]] = {}
        for edge in edges:
            labels = spans.get(edge.end)
            if labels is None:
                labels = spans[edge.end] = []
            labels.append(edge.label)
        for labels in spans.values():
            if len(labels) > self._crowd and self._has_crowd(labels):
                raise CrowdedError

    def _has_crowd(self, labels: list[Label]) -> bool:
        kinds: dict[object, list[Label]] = {}
        for label in labels:
            kind = label.state if isinstance(label, Item) else label.category if isinstance(label, Constituent) else ""
            kinds.setdefault(kind, []).append(label)
        return any([len(each) > self._crowd and self._is_crowd(each) for each in kinds.values()])  # noqa: C419

    def _is_crowd(self, labels: list[Label]) -> bool:
        if isinstance(labels[0], Item):
            return len(labels) > _CROWD_OF_ITEMS
        if len(labels) <= _CROWD_OF_FLAT and not any([_is_bulky(label) for label in labels]):  # noqa: C419
            return False
        left: set[Label] = set()
        for label in labels:
            try:
                left.update(self.sealed(label))
            except (TouchedError, LimitError):  # it has many linked disjunctions
                return True
            if len(left) * _SHARE_LEFT > len(labels):
                self._crowd = min(2 * self._crowd, _CROWD_OF_FLAT)
                return False
        return True


def _is_bulky(label: Label) -> bool:
    assert isinstance(label, Constituent)
    if label.is_bulky is None:
        label.is_bulky = _may_hold_meaning(label.members[0].structure if label.members else label.structure)
    return label.is_bulky


def _may_hold_meaning(dag: Structure) -> bool:
    """Whether it is deep, or has a computed value."""
    if not isinstance(dag, Dag) or dag.root.depth + max([0, *[each.depth for each in dag.shared]]) > _SHALLOW:
        return True
    mother = dag.at((MOTHER,))
    return isinstance(mother, Node) and any([isinstance(each, Computed) for each in mother.children])  # noqa: C419
