"""Tests that any backend must pass. See `docs/writing-a-backend.md`.

To run them, subclass `Conformance` in a file that pytest collects, and set `backend`. The oracle is `expand`,
which lists the dags of a description by brute force.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from random import Random

from ugparse.features.dag import EMPTY, Dag, Path, Structure, path_equation, path_value
from ugparse.features.description import Description, Disjunction, expand
from ugparse.features.lattice import subsumes
from ugparse.features.unification import DagUnifier, Renaming
from ugparse.features.values import INCOMPLETE, TOP, atom, atom_set
from ugparse.unifiers import registry
from ugparse.unifiers.protocol import Unifier

__all__ = ["Conformance", "random_description"]

_ROOT_FEATURES = ("f", "g", "h")
_SETS = [atom_set("xy"), atom_set("x", negated=True), atom_set("y", weak=True)]
_VALUES = [atom("x"), atom("y")] * 4 + [TOP, INCOMPLETE, *[each for each in _SETS if each is not None]]


def random_description(random: Random, nesting: int = 2) -> Description:
    """Equations and disjunctions over so few paths that they often meet. It may have no solution."""
    disjunctions = [
        tuple(random_description(random, random.randrange(nesting)) for _ in range(random.randint(2, 3)))
        for _ in range(random.randint(1, nesting) if nesting else 0)
    ]
    equations = [_random_equation(random) for _ in range(random.choice([0, 1, 1, 2, 2, 3]))]
    return Description(DagUnifier().unify_all(equations) or EMPTY, tuple(disjunctions))


def _random_equation(random: Random) -> Dag:
    def path(*lengths: int) -> Path:
        return (random.choice(_ROOT_FEATURES), *random.choices("ab", k=random.choice(lengths)))

    if random.random() < 0.35:
        return path_equation(path(0, 1, 1, 2), path(0, 1, 1, 2)) or EMPTY
    return path_value(path(1, 1, 1, 2), random.choice(_VALUES))


def _random_renaming(random: Random) -> Renaming:
    count = random.randint(1, len(_ROOT_FEATURES))
    return dict(zip(random.sample(_ROOT_FEATURES, count), random.sample(_ROOT_FEATURES, count), strict=True))


def _dag(equations: str) -> Dag:
    """The dag for `f.a=x g=h.b`, in which the values are x and y."""
    dags = []
    for left, right in [equation.split("=") for equation in equations.split()]:
        path = tuple(left.split("."))
        dag = path_value(path, atom(right)) if right in "xy" else path_equation(path, tuple(right.split(".")))
        dags.append(dag or EMPTY)
    return DagUnifier().unify_all(dags) or EMPTY


def _either(*disjuncts: str) -> Disjunction:
    return tuple(Description(_dag(each)) for each in disjuncts)


def _differ(left: str, right: str) -> Disjunction:
    return _either(f"{left}=x {right}=y", f"{left}=y {right}=x")


class _Trial:
    """A structure of the backend beside the dags that it should stand for. Making one checks that it does."""

    def __init__(self, unifier: Unifier, structure: Structure | None, expected: set[Dag], history: str) -> None:
        self.unifier = unifier
        self.structure = structure
        self.expected = expected
        self.history = history
        self.check()

    @classmethod
    def build(cls, unifier: Unifier, description: Description) -> _Trial:
        expected = set(expand(DagUnifier(), description))
        return cls(unifier, unifier.build(description), expected, f"build({description})")

    def unify(self, other: _Trial) -> _Trial:
        assert self.structure is not None and other.structure is not None
        unified = [DagUnifier().unify(left, right) for left in self.expected for right in other.expected]
        result = self.unifier.unify(self.structure, other.structure)
        history = f"unify({self.history}, {other.history})"
        return _Trial(self.unifier, result, {dag for dag in unified if dag is not None}, history)

    def project(self, renaming: Renaming) -> _Trial:
        assert self.structure is not None
        expected = {DagUnifier().project(dag, renaming) for dag in self.expected}
        history = f"project({self.history}, {renaming})"
        return _Trial(self.unifier, self.unifier.project(self.structure, renaming), expected, history)

    def check(self) -> None:
        if self.structure is None:
            assert not self.expected, f"{self.history} is None, but should have {self.expected}"
            return
        assert self.expected, f"{self.history} has no alternative, so it should be None"
        found = set(expand(DagUnifier(), self.unifier.describe(self.structure)))
        assert found == self.expected, (
            f"{self.history} lacks {self.expected - found or 'nothing'} and adds {found - self.expected or 'nothing'}"
        )
        definite = self.unifier.definite(self.structure)
        assert all(subsumes(DagUnifier(), definite, dag) for dag in found), (
            f"the definite part of {self.history}, {definite}, does not subsume every alternative"
        )


class Conformance:
    """`backend` is a subclass of `Unifier`, or the name of one. Each random test tries `rounds` seeds."""

    backend: type[Unifier] | str
    reformat = "small"
    rounds = 100

    def unifier(self) -> Unifier:
        backend = registry.find(self.backend) if isinstance(self.backend, str) else self.backend
        return backend(DagUnifier(), self.reformat)

    def _rounds(self) -> Iterator[tuple[Random, Unifier]]:
        """One unifier serves all the rounds, as it serves all the sentences of a parser."""
        unifier = self.unifier()
        return ((Random(seed), unifier) for seed in range(self.rounds))

    def _satisfiable(self, random: Random, unifier: Unifier, nesting: int = 2) -> _Trial:
        while True:
            trial = _Trial.build(unifier, random_description(random, nesting))
            if trial.expected:
                return trial

    def test_build_keeps_precisely_the_consistent_alternatives(self) -> None:
        for random, unifier in self._rounds():
            _Trial.build(unifier, random_description(random, 3 if random.random() < 0.2 else 2))

    def test_unify_is_exact_and_leaves_its_operands_alone(self) -> None:
        for random, unifier in self._rounds():
            first, second = self._satisfiable(random, unifier), self._satisfiable(random, unifier, 1)
            first.unify(second)
            second.unify(first)
            first.check()
            second.check()

    def test_a_structure_unified_with_itself_chooses_twice(self) -> None:
        for random, unifier in self._rounds():
            trial = self._satisfiable(random, unifier, 1)
            trial.unify(trial)

    def test_plain_dags_are_accepted_everywhere(self) -> None:
        for random, unifier in self._rounds():
            dag = random_description(random, 0).definite
            plain, trial = _Trial(unifier, dag, {dag}, repr(dag)), self._satisfiable(random, unifier, 1)
            trial.unify(plain)
            plain.unify(trial)
            plain.unify(plain).project(_random_renaming(random))
            assert unifier.size(dag) == 0, "a plain dag holds no disjuncts"

    def test_project_is_exact(self) -> None:
        for random, unifier in self._rounds():
            self._satisfiable(random, unifier).project(_random_renaming(random)).project({})

    def test_results_can_be_used_again(self) -> None:
        """What a parser does: unify a daughter, drop it, and go on."""
        for random, unifier in self._rounds():
            trial = self._satisfiable(random, unifier, 1)
            for _ in range(3):
                unified = trial.unify(self._satisfiable(random, unifier, 1))
                if unified.expected:
                    trial = unified.project(_random_renaming(random))

    def test_equality_lets_the_chart_pack_edges(self) -> None:
        unifier = self.unifier()
        seen: dict[Structure | None, _Trial] = {}
        for seed in range(self.rounds):
            trial, again = [_Trial.build(unifier, random_description(Random(seed), 1)) for _ in range(2)]
            equal = seen.setdefault(trial.structure, trial)
            assert equal.expected == trial.expected, f"{trial.history} equals {equal.history}, which is different"
            assert again.structure in seen, f"{trial.history} does not equal itself built again, or hashes apart"

    def test_disjunctions_that_agree_in_pairs_can_have_no_joint_solution(self) -> None:
        unifier = self.unifier()
        triangle = (_differ("f.a", "g.a"), _differ("g.a", "h.a"), _differ("h.a", "f.a"))
        _Trial.build(unifier, Description(EMPTY, triangle))
        for pair in combinations(triangle, 2):
            third = tuple(each for each in triangle if each not in pair)
            _Trial.build(unifier, Description(EMPTY, pair)).unify(_Trial.build(unifier, Description(EMPTY, third)))

    def test_sharing_can_set_independent_disjunctions_against_each_other(self) -> None:
        unifier = self.unifier()
        apart = Description(EMPTY, tuple(_differ(f"{slot}.a", f"{slot}.b") for slot in _ROOT_FEATURES))
        ring = Description(_dag("f.b=g.a g.b=h.a h.b=f.a"))
        _Trial.build(unifier, apart).unify(_Trial.build(unifier, ring))

    def test_a_choice_that_makes_a_cycle_fails(self) -> None:
        unifier = self.unifier()
        halves = [Description(EMPTY, (_either(half, "h.a=x"),)) for half in ("f.a=g", "g.a=f")]
        _Trial.build(unifier, halves[0]).unify(_Trial.build(unifier, halves[1]))

    def test_a_nested_disjunct_that_fails_leaves_no_trace(self) -> None:
        nested = Description(_dag("g=h g.a=x"), (_either("g.b=x h.b=y", ""),))
        _Trial.build(self.unifier(), Description(EMPTY, ((nested, Description(_dag("f=x"))),)))

    def test_what_a_dropped_daughter_imposes_survives(self) -> None:
        unifier = self.unifier()
        for description in [
            Description(_dag("f.a=g.a f.b=g.b"), (_differ("g.a", "g.b"),)),  # through sharing
            Description(EMPTY, (_differ("f.a", "g.a"), _differ("g.a", "f.b"))),  # through a value that goes
            Description(EMPTY, (_either("f.a=g.a", "f.a=x"), _either("f.b=g.a", "f.b=y"))),  # through a node that goes
        ]:
            mother = _Trial.build(unifier, description).project({"f": "f"})
            for probe in ("f.a=x f.b=x", "f.a=x f.b=y", "f.a=y f.b=x"):
                mother.unify(_Trial.build(unifier, Description(_dag(probe))))
