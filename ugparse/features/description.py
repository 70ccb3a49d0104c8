"""AND/OR descriptions of sets of dags: what every reader produces, and every backend starts from."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Final

from ugparse.features.dag import EMPTY, Dag, Path, Ref, Structure
from ugparse.features.unification import DagUnifier, Renaming, extract_projection
from ugparse.features.workspace import Workspace


class Description(Structure):
    """A definite dag and any number of disjunctions, each a tuple of descriptions with the same root.

    It stands for every dag that results from choosing one disjunct in each disjunction. Equal disjuncts
    are kept apart, because each is a reading of its own. While readings are counted, one disjunct may stand
    for several that differed only in what has been dropped: its `weight` says how many.
    """

    __slots__ = ("definite", "disjunctions", "weight", "_hash")

    def __init__(
        self, definite: Dag = EMPTY, disjunctions: tuple[tuple[Description, ...], ...] = (), weight: int = 1
    ) -> None:
        self.definite = definite
        self.disjunctions = disjunctions
        self.weight = weight
        self._hash = 0

    def times(self, weight: int) -> Description:
        return self if weight == 1 else Description(self.definite, self.disjunctions, self.weight * weight)

    def map(self, change: Callable[[Dag], Dag]) -> Description:
        """The same AND/OR tree with `change` applied to each dag."""
        return Description(
            change(self.definite),
            tuple([tuple([disjunct.map(change) for disjunct in each]) for each in self.disjunctions]),
            self.weight,
        )

    def under(self, path: Path) -> Description:
        """The description that has this one at `path`."""
        nested = self.map(lambda dag: dag if dag == EMPTY else dag.under(path))
        return Description(self.definite.under(path), nested.disjunctions, self.weight)

    def dags(self) -> list[Dag]:
        """The definite dag and those of all disjuncts, at any depth."""
        return [self.definite] + [dag for each in self.disjunctions for dag in dags_of(each)]

    def disjunct_count(self) -> int:
        return sum([1 + disjunct.disjunct_count() for each in self.disjunctions for disjunct in each])

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Description)
            and self.definite == other.definite
            and self.disjunctions == other.disjunctions
            and self.weight == other.weight
        )

    def __hash__(self) -> int:
        if self._hash == 0:
            self._hash = hash((self.definite, self.disjunctions)) >> 4
        return self._hash

    def __repr__(self) -> str:
        choices = ["{" + " | ".join([repr(disjunct) for disjunct in each]) + "}" for each in self.disjunctions]
        return " & ".join([repr(self.definite), *choices])


Disjunction = tuple[Description, ...]
Disjunctions = tuple[Disjunction, ...]

ANYTHING: Final = Description()


def dags_of(disjunction: Disjunction) -> list[Dag]:
    return [dag for disjunct in disjunction for dag in disjunct.dags()]


def choice_count(disjunctions: Disjunctions) -> int:
    """In how many ways one disjunct can be chosen in each disjunction, consistently or not."""
    count = 1
    for each in disjunctions:
        count *= sum([choice_count(disjunct.disjunctions) if disjunct.disjunctions else 1 for disjunct in each])
    return count


def one_of(disjuncts: list[Description]) -> Description:
    """The description with these alternatives. With none, nothing satisfies it."""
    return disjuncts[0] if len(disjuncts) == 1 else Description(EMPTY, (tuple(disjuncts),))


def conjoin(dags: DagUnifier, parts: list[Description]) -> Description | None:
    """All of `parts` together, or None if their definite dags clash. Disjunctions are not examined."""
    definite = dags.unify_all([part.definite for part in parts if part.definite != EMPTY])
    if definite is None:
        return None
    return Description(definite, tuple([each for part in parts for each in part.disjunctions]))


def solutions(space: Workspace, root: Ref, disjunctions: Disjunctions) -> Iterator[int]:
    """Pause once for each consistent choice of disjuncts, with that choice unified into `root`; give its weight.

    The cells are restored when the iterator is exhausted.
    """
    if not disjunctions:
        yield 1
        return
    # One frame for each disjunction being tried: its next disjunct, what remains, the mark, and the weight so far.
    frames = [(0, disjunctions, space.mark(), 1)]
    while frames:
        position, pending, mark, weight = frames.pop()
        space.undo(mark)
        if position == len(pending[0]):
            continue
        frames.append((position + 1, pending, mark, weight))
        disjunct = pending[0][position]
        if space.add(root, disjunct.definite):
            remaining = disjunct.disjunctions + pending[1:]
            if remaining:
                frames.append((0, remaining, space.mark(), weight * disjunct.weight))
            else:
                yield weight * disjunct.weight


def expand(dags: DagUnifier, description: Description, renaming: Renaming | None = None) -> list[Dag]:
    """The distinct dags that `description` stands for (its DNF), each projected by `renaming` if given."""
    return list(tally(dags, description, renaming))


def tally(dags: DagUnifier, description: Description, renaming: Renaming | None = None) -> dict[Dag, int]:
    """`expand`, with the weight of each dag."""
    if not description.disjunctions and renaming is None:
        return {description.definite: description.weight}
    space = dags.workspace()
    root = space.hold(description.definite)
    found: dict[Dag, int] = {}
    for weight in solutions(space, root, description.disjunctions):
        dag = extract_projection(space, root, renaming)
        found[dag] = dags.plus(found.get(dag, 0), weight * description.weight)
        dags.work.check_alternatives(len(found))
    return found


def few_alternatives(dags: DagUnifier, description: Description, most: int) -> list[Dag] | None:
    """`expand`, or None as soon as more than `most` choices of disjuncts are seen to be consistent."""
    space = dags.workspace()
    root = space.hold(description.definite)
    found: list[Dag] = []
    for _ in solutions(space, root, description.disjunctions):
        if len(found) == most:
            return None
        found.append(extract_projection(space, root, None))
    return list(dict.fromkeys(found))
