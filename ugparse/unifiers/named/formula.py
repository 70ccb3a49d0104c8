"""Strömbäck's formulas (section 2): dags in which any value may be a disjunction.

The paper names each alternative. Here a *switch* is a number that names a whole disjunction, and the
paper's switch is the pair of that number and a position. A disjunction that shares its switch with no
other is `LOCAL` and goes without a name, so it never has to be renamed.
"""

from __future__ import annotations

from typing import Final

from ugparse.features.dag import Node, Structure, node
from ugparse.features.values import TOP, Special, Term
from ugparse.unifiers.named.choice_tree import ChoiceTree

LOCAL: Final = -1
# An alternative that has failed. In a named disjunction it keeps its position.
DEAD: Final = Special("fail", False)
# The value of a feature that this alternative lacks. A feature with no value is something else.
ABSENT: Final = Special("absent", True)


class Choice(Term):
    """A disjunction. It counts as open, so that two uses of one disjunction are never taken for one choice."""

    __slots__ = ("switch", "alternatives", "_hash")

    def __init__(self, switch: int, alternatives: tuple[Term, ...]) -> None:
        size = sum([each.size for each in alternatives])
        super().__init__(True, size, 1 + max([each.depth for each in alternatives]))
        self.switch = switch
        self.alternatives = alternatives
        self._hash = 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Choice) and self.switch == other.switch and self.alternatives == other.alternatives

    def __hash__(self) -> int:
        if self._hash == 0:
            self._hash = (hash(self.alternatives) >> 4) ^ self.switch
        return self._hash

    def __repr__(self) -> str:
        name = "" if self.switch == LOCAL else f"s{self.switch}: "
        return "{" + name + " | ".join([repr(each) for each in self.alternatives]) + "}"


def choice(switch: int, alternatives: list[Term]) -> Term:
    """The simplest term for a disjunction: `DEAD` if no alternative lives, and itself if all agree."""
    live: list[Term] = []
    for each in alternatives:
        if isinstance(each, Choice) and each.switch == switch == LOCAL:
            live += each.alternatives
        elif each is not DEAD:
            live.append(each)
    distinct = list(dict.fromkeys(live))
    if len(distinct) < 2:
        return distinct[0] if distinct else DEAD
    return Choice(switch, tuple(distinct if switch == LOCAL else alternatives))


def parts(term: Term) -> tuple[Term, ...]:
    """The terms directly inside `term`."""
    return term.children if isinstance(term, Node) else term.alternatives if isinstance(term, Choice) else ()


def with_children(parent: Node, children: list[Term]) -> Node:
    """`parent` with other children; `parent` itself if they are the same."""
    for position, child in enumerate(children):
        if child is not parent.children[position]:
            return Node(parent.shape, tuple(children))
    return parent


def without_absent(parent: Node) -> Term:
    if ABSENT not in parent.children:
        return parent
    arcs = {feature: child for feature, child in parent.arcs().items() if child is not ABSENT}
    return node(arcs) if arcs else TOP


class Formula(Structure):
    """A term, the valuation of its variables, the number of alternatives of each switch, and what has failed."""

    __slots__ = ("root", "valuation", "arities", "tree", "alternative_count")

    def __init__(
        self, root: Term, valuation: tuple[Term, ...], arities: tuple[int, ...], tree: ChoiceTree, count: int
    ) -> None:
        self.root = root
        self.valuation = valuation
        self.arities = arities
        self.tree = tree
        self.alternative_count = count

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Formula)
            and self.root == other.root
            and self.valuation == other.valuation
            and self.tree.parts == other.tree.parts
        )

    def __hash__(self) -> int:
        return hash((self.root, self.valuation))
