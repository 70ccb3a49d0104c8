"""What edges carry. Nothing here has a position, so it serves every sentence."""

from __future__ import annotations

from typing import Final

from ugparse.features.dag import Structure
from ugparse.parsing.automaton import Move, State

# A set of a rule's variants is a bit vector, with bit n + 1 for variant n. This bit stands for a rule that has
# no variants, or for an item that does not tell them apart.
ANY_VARIANT: Final = 1


class Label:
    """What an edge carries. Equal labels are one object, so equal edges pack into one."""

    __slots__ = ("number", "structure")

    def __init__(self, number: int, structure: Structure) -> None:
        self.number = number
        self.structure = structure


class Constituent(Label):
    """The label of a passive edge, such as `NP[num: sg]`. `has` is its side of the quick check.

    If it is a bundle, it has `members`: a plain constituent for each alternative.
    """

    __slots__ = ("category", "has", "members", "is_sealed", "is_bulky")

    def __init__(self, number: int, structure: Structure, category: str, has: int) -> None:
        super().__init__(number, structure)
        self.category = category
        self.has = has
        self.members: list[Constituent] = []
        self.is_sealed = False  # whether it may have seals in it
        self.is_bulky: bool | None = None  # whether it may be carrying a meaning, once packing has looked


class Item(Label):
    """The label of an active edge: a dotted rule, with what its daughters so far have imposed."""

    __slots__ = ("state", "needs", "variants", "members")

    def __init__(self, number: int, structure: Structure, state: State, needs: list[Need], variants: int) -> None:
        super().__init__(number, structure)
        self.state = state
        self.needs = needs
        self.variants = variants
        self.members: list[Item] = []

    def need_for(self, move: Move) -> Need:
        return self.needs[self.state.moves().index(move)]


class Need:
    """A daughter that an item can take next, and what came of each constituent that was tried.

    `excludes` is its side of the quick check. The need of a bundle has its members' needs as `members`.
    """

    __slots__ = ("structure", "move", "excludes", "variants", "members", "results")

    def __init__(self, structure: Structure, move: Move, excludes: int, variants: int = ANY_VARIANT) -> None:
        self.structure = structure
        self.move = move
        self.excludes = excludes
        self.variants = variants
        self.members: list[Need] = []
        self.results: dict[int, list[Label]] = {}

    def variants_for(self, constituent: Constituent) -> int:
        """The variants in which an alternative of this need passes the quick check with one of `constituent`."""
        found = 0
        for need in self.members or [self]:
            if not need.excludes & constituent.has:
                for each in constituent.members or [constituent]:
                    if not need.excludes & each.has:
                        found |= need.variants
                        break
        return found
