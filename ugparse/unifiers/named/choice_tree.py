"""Choice trees (Strömbäck, section 6): which combinations of switches have not failed.

A tree is built only when a non-local alternative fails, and only over the switches involved: a
`ChoiceTree` is a conjunction of parts with no switch in common. Equal subtrees are one object.
"""

from __future__ import annotations

from typing import Final

from ugparse.features.work import Work

# Which alternative is chosen, for some of the switches.
Context = dict[int, int]

_LEAF: Final = 1 << 30


class Branch:
    """A test of one switch, with a subtree for each alternative. Switches increase downwards."""

    __slots__ = ("switch", "children", "switches")

    def __init__(self, switch: int, children: tuple[Branch, ...]) -> None:
        self.switch = switch
        self.children = children
        below = [each for child in children for each in child.switches]
        self.switches: frozenset[int] = frozenset([switch, *below] if children else [])


TRUE: Final = Branch(_LEAF, ())
FALSE: Final = Branch(_LEAF, ())


class Branches:
    """Makes branches, each once."""

    def __init__(self, work: Work) -> None:
        self.work = work
        self._interned: dict[tuple[int, tuple[Branch, ...]], Branch] = {}

    def make(self, switch: int, children: list[Branch]) -> Branch:
        if all(child is children[0] for child in children):
            return children[0]
        key = (switch, tuple(children))
        found = self._interned.get(key)
        if found is None:
            self.work.tick()
            self.work.choice_tree_nodes += 1
            found = self._interned[key] = Branch(switch, tuple(children))
        return found

    def combine(self, first: Branch, second: Branch, either: bool, done: dict[tuple[Branch, Branch], Branch]) -> Branch:
        """The conjunction of two trees or, if `either`, their disjunction."""
        decisive, neutral = (TRUE, FALSE) if either else (FALSE, TRUE)
        if first is decisive or second is neutral or first is second:
            return first
        if second is decisive or first is neutral:
            return second
        found = done.get((first, second))
        if found is None:
            top = first if first.switch <= second.switch else second
            children = [
                self.combine(_under(first, top.switch, position), _under(second, top.switch, position), either, done)
                for position in range(len(top.children))
            ]
            found = done[first, second] = self.make(top.switch, children)
            self.work.check_alternatives(len(done))
        return found

    def rename(self, tree: Branch, numbers: dict[int, int], done: dict[Branch, Branch]) -> Branch:
        """Renumber the switches, keeping their order. One that is not in `numbers` may take any live value."""
        if not tree.children:
            return tree
        found = done.get(tree)
        if found is None:
            children = [self.rename(child, numbers, done) for child in tree.children]
            if tree.switch in numbers:
                found = self.make(numbers[tree.switch], children)
            else:
                found = FALSE
                for child in children:
                    found = self.combine(found, child, True, {})
            done[tree] = found
        return found

    def reorder(self, tree: Branch, numbers: list[int], done: dict[Branch, Branch]) -> Branch:
        """Renumber the switches in any order."""
        if not tree.children:
            return tree
        found = done.get(tree)
        if found is None:
            found, arity = FALSE, len(tree.children)
            for position, child in enumerate(tree.children):
                chosen = self.make(numbers[tree.switch], [TRUE if each == position else FALSE for each in range(arity)])
                found = self.combine(
                    found, self.combine(chosen, self.reorder(child, numbers, done), False, {}), True, {}
                )
            done[tree] = found
        return found


def _under(tree: Branch, switch: int, position: int) -> Branch:
    return tree.children[position] if tree.switch == switch else tree


class ChoiceTree:
    """The combinations of switches that have a model."""

    __slots__ = ("parts",)

    def __init__(self, parts: tuple[Branch, ...] = ()) -> None:
        self.parts = parts

    def allows(self, context: Context) -> bool:
        """Whether a true leaf can be reached with these alternatives chosen."""
        for part in self.parts:
            if part is FALSE or (not part.switches.isdisjoint(context) and not _reaches(part, context, set())):
                return False
        return True

    def forbid(self, branches: Branches, failed: dict[int, list[int]], arities: list[int]) -> ChoiceTree:
        """The tree with false at every leaf where each switch in `failed` has one of the listed alternatives."""
        joined = FALSE
        for switch in sorted(failed, reverse=True):
            children = [TRUE] * arities[switch]
            for position in failed[switch]:
                children[position] = joined
            joined = branches.make(switch, children)
        others = []
        for part in self.parts:
            if part.switches.isdisjoint(failed):
                others.append(part)
            else:
                joined = branches.combine(joined, part, False, {})
        return ChoiceTree((*others, joined))

    def renamed(self, branches: Branches, numbers: dict[int, int]) -> ChoiceTree:
        parts = [branches.rename(part, numbers, {}) for part in self.parts]
        return ChoiceTree(tuple(sorted([part for part in parts if part is not TRUE], key=lambda part: part.switch)))


def _reaches(tree: Branch, context: Context, failed: set[Branch]) -> bool:
    if not tree.children:
        return tree is TRUE
    if tree in failed:
        return False
    chosen = context.get(tree.switch)
    for child in tree.children if chosen is None else (tree.children[chosen],):
        if _reaches(child, context, failed):
            return True
    failed.add(tree)
    return False
