"""Rules and entries, as every reader delivers them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, NamedTuple

from ugparse.errors import Place
from ugparse.features.dag import Dag, Path
from ugparse.features.description import Description
from ugparse.features.unification import DagUnifier
from ugparse.grammar.steps import Step

# A rule's structure has one root feature, its *slot*, for the mother and one for each daughter.
MOTHER: Final = "(mother)"
# The category of PATR's `X`: as a daughter it takes any constituent, and as a mother it is read off
# the finished structure. A mother whose structure does not say keeps it, and fits only such daughters.
ANY: Final = "(any)"
# What a rule that can have no daughters is said to start with.
NO_DAUGHTERS: Final = "(none)"
# What stands before the first word of a sentence and after the last.
BOUNDARY: Final = "(boundary)"
# The position before the first daughter, and the one after the last.
START: Final = -1
END: Final = -2


def category_name(category: str) -> str:
    """A category as users write it."""
    return "X" if category == ANY else category


def word_category(word: str) -> str:
    """The category of a word that stands among the daughters of a rule."""
    return f"'{word}'" if "'" not in word else f'"{word}"'


def is_word_category(category: str) -> bool:
    return len(category) > 2 and category[0] in "'\"" and category[-1] == category[0]


class Daughter(NamedTuple):
    slot: str
    category: str


class Constraints:
    """A rule's equations and disjunctions. An equation holds only if the daughters it names are present."""

    def __init__(self, equations: list[Dag], disjunctions: list[list[Constraints]]) -> None:
        self.equations = equations
        self.disjunctions = disjunctions

    @staticmethod
    def of(description: Description) -> Constraints:
        choices = [[Constraints.of(disjunct) for disjunct in each] for each in description.disjunctions]
        return Constraints([description.definite], choices)

    @staticmethod
    def all_of(parts: list[Constraints]) -> Constraints:
        return Constraints(
            [dag for part in parts for dag in part.equations], [each for part in parts for each in part.disjunctions]
        )

    def dags(self) -> list[Dag]:
        """Every equation, at any depth."""
        nested = [dag for each in self.disjunctions for disjunct in each for dag in disjunct.dags()]
        return self.equations + nested

    def slots(self) -> frozenset[str]:
        return frozenset([slot for dag in self.dags() for slot in dag.features()])

    def describe(self, dags: DagUnifier, absent: frozenset[str] = frozenset()) -> Description | None:
        """What holds when the daughters in `absent` are missing; None if that is plainly contradictory."""
        definite = dags.unify_all([dag for dag in self.equations if absent.isdisjoint(dag.features())])
        disjunctions = []
        for each in self.disjunctions:
            described = [disjunct.describe(dags, absent) for disjunct in each]
            disjunctions.append(tuple([disjunct for disjunct in described if disjunct is not None]))
        if definite is None or not all(disjunctions):
            return None
        return Description(definite, tuple(disjunctions))

    def merged(self, dags: DagUnifier, optional: frozenset[str]) -> Constraints:
        """The same constraints, with the equations that depend on the same daughters unified."""
        groups: dict[frozenset[str], list[Dag]] = {}
        for dag in self.equations:
            groups.setdefault(optional.intersection(dag.features()), []).append(dag)
        equations: list[Dag] = []
        for group in groups.values():
            joined = dags.unify_all(group)
            equations += group if joined is None else [joined]
        choices = [[disjunct.merged(dags, optional) for disjunct in each] for each in self.disjunctions]
        return Constraints(equations, choices)


class Rule:
    """A phrase structure rule with its constraints.

    The right-hand side is a graph, so optional and alternative daughters are never multiplied out:
    `follow[p + 1]` lists the positions in `daughters` that can come after position `p`, which may be
    `START`. The list has `END` if the rule can finish there. Positions only ever increase, and one that
    is listed twice is two ways to go on.
    """

    def __init__(
        self,
        category: str,
        daughters: list[Daughter],
        follow: list[list[int]] | None,
        constraints: Constraints | Callable[[], Constraints],
        steps: list[Step],
        place: Place,
        text: str,
        name: str = "",
    ) -> None:
        self.category = category
        self.daughters = daughters
        self.follow = follow or [[position] for position in range(len(daughters))] + [[END]]
        self._constraints = constraints
        self.steps = steps
        self.place = place
        self.text = text  # the phrase structure part, as written: `S -> NP (AdvP) VP`
        self.name = name
        self.number = 0  # its rank in the grammar
        self.look_alikes = 0  # NLTK: rules with one number above 0 may turn out to be the same production
        self.variables: dict[str, Path] = {}  # NLTK: where each variable of such a rule first stands
        self.probability = 1.0  # under a PCFG

    @property
    def constraints(self) -> Constraints:
        """A compiled grammar gives a function for them, as a short sentence needs those of few rules."""
        if not isinstance(self._constraints, Constraints):
            self._constraints = self._constraints()
        return self._constraints

    @constraints.setter
    def constraints(self, constraints: Constraints) -> None:
        self._constraints = constraints

    def after(self, position: int) -> list[int]:
        return self.follow[position + 1]

    def is_sequence(self) -> bool:
        """Whether the daughters can come in only one way."""
        return all(len(successors) == 1 for successors in self.follow)

    def first_categories(self) -> list[str]:
        firsts = [self.daughters[position].category for position in self.after(START) if position != END]
        return list(dict.fromkeys(firsts))

    def optional_slots(self) -> frozenset[str]:
        """The daughters that some use of the rule lacks."""
        if self.is_sequence():
            return frozenset()
        certain: dict[int, frozenset[str]] = {END: frozenset()}
        for position in range(len(self.daughters) - 1, START - 1, -1):
            onward = [certain[successor] for successor in self.after(position)]
            own = [self.daughters[position].slot] if position != START else []
            certain[position] = onward[0].intersection(*onward[1:]).union(own)
        return frozenset([daughter.slot for daughter in self.daughters]) - certain[START]

    def __repr__(self) -> str:
        return f"{self.text} ({self.place})"


class Entry:
    """One lexical entry. `word` may be several words with a space between them."""

    def __init__(self, word: str, category: str, description: Description, place: Place) -> None:
        self.word = word
        self.category = category
        self.description = description
        self.place = place
        self.number = -1  # its rank in a compiled lexicon; a token's own entry has none
        self.probability = 1.0  # under a PCFG

    def __repr__(self) -> str:
        return f"{self.category} '{self.word}' ({self.place})"
