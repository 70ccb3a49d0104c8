"""What a disjunctive unifier must do. See `docs/writing-a-backend.md`."""

from __future__ import annotations

from mypy_extensions import mypyc_attr

from ugparse.features.dag import Dag, Structure
from ugparse.features.description import Description
from ugparse.features.unification import DagUnifier, Renaming


@mypyc_attr(allow_interpreted_subclasses=True)
class Unifier:
    """A way to hold and unify sets of dags.

    A backend defines `build`, `unify`, `project` and `describe`. Each takes the backend's own structures
    and plain `Dag`s alike, and returns a plain `Dag` when it knows that one alternative is left. Each is
    exact: it keeps precisely the alternatives that are consistent, and returns None if there are none.
    """

    def __init__(self, dags: DagUnifier, reformat: str = "small") -> None:
        self.dags = dags
        self.work = dags.work
        self.reformat = reformat

    def build(self, description: Description) -> Structure | None:
        """The structure for the dags that `description` stands for."""
        raise NotImplementedError

    def unify(self, large: Structure, small: Structure) -> Structure | None:
        """Every unification of an alternative of `large` with one of `small`."""
        raise NotImplementedError

    def project(self, structure: Structure, renaming: Renaming) -> Structure:
        """Each alternative with only the root features in `renaming`, renamed by it."""
        raise NotImplementedError

    def describe(self, structure: Structure) -> Description:
        """A description of the same alternatives."""
        raise NotImplementedError

    def definite(self, structure: Structure) -> Dag:
        """A dag that subsumes every alternative. The more it says, the more the quick check can refuse."""
        return self.describe(structure).definite

    def size(self, structure: Structure) -> int:
        """How many disjuncts `structure` holds in memory; 0 for a plain dag."""
        return self.describe(structure).disjunct_count()

    # The parser calls the methods below, so a backend is asked only where there is disjunction.

    def structure_for(self, description: Description) -> Structure | None:
        return self.build(description) if description.disjunctions else description.definite

    def conjoin(self, first: Structure, second: Structure) -> Structure | None:
        """Unify, with the larger operand as the one whose form is kept."""
        if isinstance(first, Dag) and isinstance(second, Dag):
            return self.dags.unify(first, second)
        if self.held(first) < self.held(second):
            first, second = second, first
        return self.unify(first, second)

    def keep(self, structure: Structure, renaming: Renaming) -> Structure:
        if isinstance(structure, Dag):
            return self.dags.project(structure, renaming)
        return self.project(structure, renaming)

    def description_of(self, structure: Structure) -> Description:
        return Description(structure) if isinstance(structure, Dag) else self.describe(structure)

    def held(self, structure: Structure) -> int:
        return 0 if isinstance(structure, Dag) else self.size(structure)
