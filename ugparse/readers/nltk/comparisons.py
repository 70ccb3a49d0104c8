"""Rules that can compare two meanings, as `S -> A[SEM=?m] B[SEM=?m]` does.

Plain unification would make the free variables of the two one, where NLTK finds a clash. So such a rule leaves the
comparison to a `Compute` step, which tells them apart. Other rules stay as they are.
"""

from __future__ import annotations

from ugparse.features.dag import Path, nest
from ugparse.features.unification import DagUnifier, cell_at
from ugparse.features.values import TOP
from ugparse.grammar.computed import VARIABLES, Compute, variable
from ugparse.grammar.rules import MOTHER, Constraints, Rule
from ugparse.readers.nltk.values import ProductionTerms


class Comparisons:
    """Is shown each production of a grammar, and then changes those rules."""

    def __init__(self) -> None:
        self._carriers: set[str] = set()  # the features under which a value with variables can stand
        self._moves: set[tuple[str, str]] = set()  # what stands under the first can come to stand under the second
        self._repeats: list[tuple[Rule, str, list[Path]]] = []  # a variable with several places among the daughters

    def note(self, production: ProductionTerms, rule: Rule | None) -> None:
        self._carriers.update(feature for step in production.steps for feature in step.target[1:])
        places: dict[str, list[Path]] = {}
        for name, path in [*production.first_places.items(), *production.later_places]:
            if path[0] != VARIABLES:
                places.setdefault(name, []).append(path)
        for name, paths in places.items():
            self._moves.update((path[-1], feature) for path in paths for other in paths for feature in other[1:])
            below = [path for path in paths if path[0] != MOTHER]
            if rule is not None and len(below) > 1:
                self._repeats.append((rule, name, below))

    def defer(self, dags: DagUnifier) -> None:
        while more := {target for source, target in self._moves if source in self._carriers} - self._carriers:
            self._carriers |= more
        for rule, name, (first, *others) in self._repeats:
            if first[-1] not in self._carriers:
                continue
            space = dags.workspace()
            root = space.hold(rule.constraints.equations[0])
            space.merge(root, 0, nest((VARIABLES, name), cell_at(space, root, first) or TOP), 0, True)
            for number, path in enumerate(others):
                space.overwrite(root, path, TOP)
                rule.steps.insert(0, Compute(path, variable(name)))
                rule.variables[f"{name} {number}"] = path
            dag = space.extract(root)
            assert dag is not None, "it has less sharing than before"
            rule.constraints = Constraints([dag], [])
