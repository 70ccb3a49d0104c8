"""Going on after a seal is touched, to see whether the rule fails anyway.

A rule may join two meanings only in analyses that a later daughter or a logical constraint bars. To count such
touches would keep ever more of the meanings. So every node that the touch could have changed is replaced by a
*doubt*: a seal whose origins are the paths to be learnt. The rest of the structure is as it would have been, so
a failure there is a true one. The doubt is also put at the root feature `TOUCHED`, where `seal` finds it if
the rule does finish.
"""

from __future__ import annotations

from ugparse.features.dag import Node, Ref
from ugparse.features.sealing import REACHED, TOUCHED, paths_to_keep
from ugparse.features.unification import DagUnifier
from ugparse.features.values import TOP, Seal, Term, Value
from ugparse.features.workspace import Workspace


class Postponing(Workspace):
    """A workspace for one rule's structure, in which a touch leaves a doubt and raises nothing."""

    def __init__(self, dags: DagUnifier) -> None:
        super().__init__(dags.plans, dags.work)
        self._met: list[tuple[Node, int]] = []  # the nodes that seals have swallowed, with their offsets

    def merge(self, left: Term, left_offset: int, right: Term, right_offset: int, wanted: bool) -> Term | None:
        if isinstance(left, Seal) and isinstance(right, Node):
            self._met.append((right, right_offset))
        elif isinstance(right, Seal) and isinstance(left, Node):
            self._met.append((left, left_offset))
        return super().merge(left, left_offset, right, right_offset, wanted)

    def undo(self, mark: tuple[int, int]) -> None:
        self._met = []
        super().undo(mark)

    def postpone(self, root: Ref, touches: list[tuple[Seal, Term]]) -> Seal:
        earlier = self.follow(root, (TOUCHED,))
        every = [*touches, (earlier, TOP)] if isinstance(earlier, Seal) else touches
        doubt = Seal(TOUCHED, frozenset(paths_to_keep(every)), False, False, False)
        for cell in self._affected(root, [*self._met, *[(seal, 0) for seal, _ in touches]]):
            content = self.terms[cell]
            if not (isinstance(content, Value) and content.final):
                self.write(cell, doubt, 0)
        self.overwrite(root, (TOUCHED,), doubt)
        self.touches, self._met = [], []
        return doubt

    def _affected(self, root: Ref, pending: list[tuple[Term, int]]) -> set[int]:
        """The cells that the terms in `pending` lead to, openly or through a seal."""
        cells: set[int] = set()
        seals: set[Seal] = set()
        while pending:
            term, offset = pending.pop()
            if isinstance(term, Node):
                pending += [(child, offset) for child in term.children]
            elif isinstance(term, Ref):
                cell = self.find(term.index + offset)
                if cell not in cells:
                    cells.add(cell)
                    pending.append((self.terms[cell], self.offsets[cell]))
            elif isinstance(term, Seal) and term.reaches and term not in seals:
                seals.add(term)
                pending.append((self.follow(root, (REACHED, term.name)) or term, 0))
        return cells
