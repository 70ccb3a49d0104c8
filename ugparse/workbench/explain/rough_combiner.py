"""A combiner that keeps only what the rules test, for a quick first search.

Phrases that differ only in their words or their meaning then have one label, so they pack within a sentence, and
what was unified for one sentence serves the next. It may miss a fault, so the full combiner has the last word,
but it must never find one that is not there.
"""

from __future__ import annotations

from collections import defaultdict
from typing import Final

from ugparse.features.dag import EMPTY, Dag, Node, Ref, node
from ugparse.features.values import TOP, Atom, AtomSet, Term, Value, atom_set
from ugparse.grammar.rules import MOTHER
from ugparse.parsing.combiner import Combiner
from ugparse.workbench.explain.robust_combiner import RobustCombiner, RobustLabel

_OPEN_ENDED: Final = 16  # a feature with so many values names a word, as a predicate does


class RoughCombiner(RobustCombiner):
    judges_formulas = False  # one may fail for want of a feature that was dropped

    def __init__(self, strict: Combiner) -> None:
        super().__init__(strict)
        grammar = self.grammar
        self._open_ended = {path[-1] for path, names in grammar.quick_check if len(names) >= _OPEN_ENDED}
        self._tested = {MOTHER, grammar.category_feature}.union(*[path for path, _ in grammar.quick_check])
        self._demanded: dict[str, set[str]] = defaultdict(set)
        for rule in grammar.all_rules():
            for path, leaf in [each for dag in rule.constraints.dags() for each in dag.leaves()]:
                if path[1:] and path[0] != MOTHER and isinstance(leaf, Value) and leaf is not TOP:
                    self._tested.update(path[1:])
                    if isinstance(leaf, Atom | AtomSet):
                        self._demanded[path[-1]].update([leaf.name] if isinstance(leaf, Atom) else leaf.names())
        self._rough: dict[Dag, Dag] = {}

    def _constituent(self, category: str, dag: Dag) -> RobustLabel:
        if dag not in self._rough:
            shared = tuple(self._pruned("", term) for term in dag.shared)
            self._rough[dag] = self.dags.canonical(Dag(self._pruned("", dag.root), shared)) or EMPTY
        return super()._constituent(category, self._rough[dag])

    def _pruned(self, feature: str, term: Term) -> Term:
        if isinstance(term, Node):
            arcs = {name: self._pruned(name, child) for name, child in term.arcs().items() if name in self._tested}
            return node(arcs) if arcs else TOP
        if feature not in self._open_ended or isinstance(term, Ref):
            return term
        named = self._demanded[feature]
        if not named or not isinstance(term, Atom):
            return TOP
        # Not one atom for all the rest: a rule may equate this feature with another, whose values are kept.
        return term if term.name in named else atom_set(sorted(named), negated=True) or TOP
