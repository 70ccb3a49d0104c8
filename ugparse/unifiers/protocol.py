"""What a disjunctive unifier must do. See `docs/writing-a-backend.md`."""

from __future__ import annotations

from mypy_extensions import mypyc_attr

from ugparse.features.dag import Dag, Path, Structure
from ugparse.features.description import Description, few_alternatives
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

    def takes_bundles(self) -> bool:
        """Whether the parser may combine short lists of alternatives by itself, and call this backend for the rest."""
        return False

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

    def unify_with_grammar(self, grammar: Structure, constituent: Structure) -> Structure | None:
        """`unify`, for a backend that can make use of knowing which operand is a rule's own."""
        return self.conjoin(grammar, constituent)

    def split_off(self, structure: Structure, paths: list[Path]) -> tuple[Description, Structure | None]:
        """The part that a step has to see, and the rest if there is any; their unification is `structure`.

        The part has all that is definite. The rest says nothing under `paths`, and has no incomplete value.
        """
        return self.describe(structure), None

    def list_alternatives(self, structure: Structure, most: int) -> list[Dag] | None:
        """The distinct alternatives; None if there may be more than `most`."""
        return few_alternatives(self.dags, self.describe(structure), most)

    # The parser calls the methods below, so a backend is asked only where there is disjunction.

    def structure_for(self, description: Description) -> Structure | None:
        is_plain = not description.disjunctions and description.weight == 1
        return description.definite if is_plain else self.build(description)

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
