"""Kasper's unification by successive approximation (1987).

His feature-description, a definite dag and a set of disjunctions of feature-descriptions, is the class
`Description`. Each of the three steps costs more than the one before, and leaves it less to do.
"""

from __future__ import annotations

from mypy_extensions import mypyc_attr

from ugparse.features import cases
from ugparse.features.dag import Dag, Ref, Structure
from ugparse.features.description import Description, Disjunction, Disjunctions, dags_of
from ugparse.features.linking import breadth_first, neighbours_of
from ugparse.features.locations import footprint
from ugparse.features.repeats import without_repeats
from ugparse.features.unification import Renaming, extract_projection
from ugparse.features.workspace import Workspace
from ugparse.unifiers.protocol import Unifier


@mypyc_attr(allow_interpreted_subclasses=True)
class KasperUnifier(Unifier):
    def takes_bundles(self) -> bool:
        return type(self) is KasperUnifier

    def build(self, description: Description) -> Structure | None:
        return self.unify_desc(description, Description())

    def unify(self, large: Structure, small: Structure) -> Structure | None:
        return self.unify_desc(self.describe(small), self.describe(large))

    def project(self, structure: Structure, renaming: Renaming) -> Structure:
        return _plain(without_repeats(self.dags, cases.project(self.dags, self.describe(structure), renaming)))

    def describe(self, structure: Structure) -> Description:
        if isinstance(structure, Dag):
            return Description(structure)
        assert isinstance(structure, Description)
        return structure

    def unify_desc(self, first: Description, second: Description) -> Structure | None:
        """UNIFY-DESC."""
        space = self.dags.workspace()
        root = space.hold(first.definite)
        if not space.add(root, second.definite):  # step 1
            return None
        checked = self.check_indef(space, root, first.disjunctions + second.disjunctions)  # step 2
        if checked is None:
            return None
        weight = first.weight * second.weight * _weight(checked[0])
        result = Description(extract_projection(space, root, None), checked[1], weight)
        remaining: list[Disjunction] = []
        changed = False
        for group in cases.independent_groups(result):  # step 3
            alone = len(group) == 1 and not any(disjunct.disjunctions for disjunct in group[0])
            linked = Description(result.definite, group)
            consistent = group if alone else _NwiseConsistency(self, space, root, linked).run()
            if consistent is None:
                return None
            changed = changed or any(len(each) == 1 for each in consistent)
            remaining += consistent
        result = Description(result.definite, tuple(remaining), weight)
        return self.build(result) if changed else _plain(result)

    def check_indef(
        self, space: Workspace, root: Ref, disjunctions: Disjunctions
    ) -> tuple[list[Description], Disjunctions] | None:
        """Step 2: drop the disjuncts that clash with the definite part, until nothing changes.

        A sole survivor is unified into `root`. Return those, and the disjunctions that stay open.
        """
        certain: list[Description] = []
        changed = True
        while changed:
            changed = False
            still_open: list[Disjunction] = []
            for disjunction in disjunctions:
                survivors = self.check_disj(space, root, disjunction)
                if not survivors:
                    return None
                if len(survivors) > 1:
                    still_open.append(survivors)
                    continue
                space.add(root, survivors[0].definite)
                certain.append(survivors[0])
                changed = changed or bool(still_open)
                still_open += survivors[0].disjunctions
            disjunctions = tuple(still_open)
        return certain, disjunctions

    def check_disj(self, space: Workspace, root: Ref, disjunction: Disjunction) -> Disjunction:
        """The disjuncts that are compatible with `root`, each with its own disjunctions checked in turn."""
        survivors = []
        mark = space.mark()
        for disjunct in disjunction:
            if space.add(root, disjunct.definite):
                if not disjunct.disjunctions:
                    survivors.append(disjunct)
                elif (nested := self.check_indef(space, root, disjunct.disjunctions)) is not None:
                    definite = self.dags.unify_all([disjunct.definite, *[each.definite for each in nested[0]]])
                    assert definite is not None, "they were all unified into the root"
                    survivors.append(Description(definite, nested[1], disjunct.weight * _weight(nested[0])))
            space.undo(mark)
        return tuple(survivors)


class _NwiseConsistency:
    """Step 3, within one group of disjunctions that can affect each other.

    For n = 1, 2, ..., assume each disjunct in turn, and drop it if the other disjunctions are then not
    (n-1)-wise consistent. A disjunct that fits a complete solution is settled, so n seldom gets far.
    """

    def __init__(self, owner: KasperUnifier, space: Workspace, root: Ref, group: Description) -> None:
        self.owner = owner
        self.space = space
        self.root = root
        ordered = cases.in_linked_order(group)
        self.choices = [list(each) for each in ordered]
        if len(ordered) > 2:
            self.links = neighbours_of([footprint(group.definite, dags_of(each)) for each in ordered])
        else:  # two are a group only if they overlap
            self.links = [[1], [0]] if len(ordered) == 2 else [[]]
        self.unsettled = {(number, disjunct): None for number, each in enumerate(ordered) for disjunct in each}

    def run(self) -> Disjunctions | None:
        n = 1
        backwards = False
        while self.unsettled:
            dropped = False
            for number, disjunct in list(reversed(self.unsettled) if backwards else self.unsettled):
                if (number, disjunct) not in self.unsettled:
                    continue
                # The nearest come first: along a chain, a guess then never has to be taken back.
                others = tuple([self._unsettled_first(other) for other in breadth_first(self.links, number)[1:]])
                verdict = self._assume(disjunct, others, n - 1)
                if verdict is not None:
                    self.unsettled.pop((number, disjunct), None)
                if verdict is False:
                    dropped = True
                    self.choices[number] = [each for each in self.choices[number] if each != disjunct]
                    if not self.choices[number]:
                        return None
            backwards = not backwards
            n += not dropped
        return tuple([tuple(each) for each in self.choices])

    def _unsettled_first(self, number: int) -> Disjunction:
        """So that each solution that is guessed settles as many disjuncts as it can."""
        return tuple(sorted(self.choices[number], key=lambda each: (number, each) not in self.unsettled))

    def _assume(self, disjunct: Description, others: Disjunctions, n: int) -> bool | None:
        """With `disjunct` assumed: True if `others` have a solution, False if they are not n-wise consistent,
        and None if n more assumptions do not tell."""
        mark = self.space.mark()
        verdict: bool | None = False
        if self.space.add(self.root, disjunct.definite):
            others = disjunct.disjunctions + others
            if self._first_guess_holds(others):
                verdict = True
            elif (checked := self.owner.check_indef(self.space, self.root, others)) is not None:
                verdict = True if self._first_guess_holds(checked[1]) else self._branch(checked[1], n)
        self.space.undo(mark)
        return verdict

    def _branch(self, disjunctions: Disjunctions, n: int) -> bool | None:
        if n == 0:
            return None
        verdict: bool | None = False
        for disjunct in disjunctions[0]:
            outcome = self._assume(disjunct, disjunctions[1:], n - 1)
            if outcome:
                return True
            if outcome is None:
                verdict = None
        return verdict

    def _first_guess_holds(self, disjunctions: Disjunctions) -> bool:
        """Whether taking the first compatible disjunct of each disjunction, never going back, is a solution."""
        space = self.space
        start = space.mark()
        pending = list(disjunctions)
        holds = True
        while holds and pending:
            holds = False
            for disjunct in pending.pop(0):
                mark = space.mark()
                if space.add(self.root, disjunct.definite):
                    pending += disjunct.disjunctions
                    holds = True
                    break
                space.undo(mark)
        if holds:
            for number, disjunct in list(self.unsettled):
                if not disjunct.disjunctions and space.accepts(self.root, disjunct.definite):
                    del self.unsettled[number, disjunct]
        space.undo(start)
        return holds


def _weight(disjuncts: list[Description]) -> int:
    weight = 1
    for disjunct in disjuncts:
        weight *= disjunct.weight
    return weight


def _plain(description: Description) -> Structure:
    return description if description.disjunctions or description.weight != 1 else description.definite
