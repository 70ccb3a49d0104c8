"""Strömbäck's rewrite rules (section 4), as an extension of the dag unifier.

Rules 2 to 7 and 9 are the dag unifier's own, and the valuation is its table of cells. This adds rule 1
(`enter`), rules 8.a and 8.b (`bind`) and rule 10 (`distribute`). All offsets are 0.
"""

from __future__ import annotations

from ugparse.features.dag import Dag, Node, Ref, Structure, ref
from ugparse.features.linking import untangled
from ugparse.features.unification import DagUnifier
from ugparse.features.values import TOP, Term
from ugparse.features.workspace import Workspace
from ugparse.unifiers.named.choice_tree import Branches, ChoiceTree, Context
from ugparse.unifiers.named.formula import (
    ABSENT,
    DEAD,
    LOCAL,
    Choice,
    Formula,
    choice,
    parts,
    with_children,
    without_absent,
)


class Rewriting(Workspace):
    def __init__(self, dags: DagUnifier, branches: Branches) -> None:
        super().__init__(dags.plans, dags.work)
        self.branches = branches
        self.arities: list[int] = []
        self.tree = ChoiceTree()
        self.context: Context = {}  # the paper's X: the switches passed on the way to this point
        self._mentioned: set[int] = set()  # the switches that a valuation or the tree has come to depend on
        self._failures: list[dict[int, list[int]]] = []  # what `settle` has yet to put into the tree
        self._busy: set[int] = set()

    def enter(self, structure: Structure) -> Term:
        """Rule 1: take in a formula, with its variables and switches renamed apart from all others."""
        variables, switches = len(self.terms), len(self.arities)
        if isinstance(structure, Formula):
            root, valuation = structure.root, structure.valuation
            self.arities += structure.arities
            numbers = {switch: switch + switches for switch in range(len(structure.arities))}
            self.tree = ChoiceTree(self.tree.parts + structure.tree.renamed(self.branches, numbers).parts)
        else:
            assert isinstance(structure, Dag)
            root, valuation = structure.root, structure.shared
        shifted = list(range(switches, len(self.arities))) if switches else []
        for term in valuation:
            self.box(_renamed(term, variables, shifted), 0)
        return _renamed(root, variables, shifted)

    def new_switch(self, arity: int) -> int:
        self.arities.append(arity)
        return len(self.arities) - 1

    def forbid(self, alternatives: dict[int, list[int]]) -> None:
        """Record that these alternatives have failed in the present context; with none, the context itself."""
        failed = {switch: [position] for switch, position in self.context.items()} | alternatives
        self._mentioned.update(failed)
        self._failures.append(failed)

    def settle(self, root: Term) -> Term:
        """Put the failures into the choice tree, and return what `root` has become.

        The tree tests switches in the order of their numbers. So if the failures link distant switches, those
        are first renumbered to stand side by side.
        """
        links = [list(each) for each in self._failures]
        for part in self.tree.parts if links else ():
            order = sorted(part.switches)
            links += [order[position : position + 2] for position in range(len(order) - 1)]
        numbers = untangled(links, list(range(len(self.arities))))
        if numbers is not None:
            root = _renamed(root, 0, numbers)
            self.terms = [_renamed(term, 0, numbers) for term in self.terms]
            self.arities = [self.arities[old] for old in sorted(range(len(numbers)), key=lambda old: numbers[old])]
            self.tree = ChoiceTree(tuple([self.branches.reorder(part, numbers, {}) for part in self.tree.parts]))
            self._failures = [{numbers[old]: failed for old, failed in each.items()} for each in self._failures]
        self._record_failures()
        return root

    def _record_failures(self) -> None:
        for failed in self._failures:
            self.tree = self.tree.forbid(self.branches, failed, self.arities)
        self._failures = []

    def decided(self, term: Term) -> Term:
        """`term` without the outer disjunctions that the context decides."""
        while isinstance(term, Choice) and term.switch in self.context:
            term = term.alternatives[self.context[term.switch]]
        return term

    def merge(self, left: Term, left_offset: int, right: Term, right_offset: int, wanted: bool) -> Term | None:
        left, right = self.decided(left), self.decided(right)
        if left is DEAD or right is DEAD:
            return None
        if left is ABSENT or right is ABSENT:
            return right if left is ABSENT else left
        if isinstance(right, Choice):
            return self._merge_choice(right, left)
        if isinstance(left, Choice):
            return self._merge_choice(left, right)
        merged = super().merge(left, 0, right, 0, True)
        return without_absent(merged) if isinstance(merged, Node) else merged

    def _merge_choice(self, disjunction: Choice, other: Term) -> Term | None:
        if isinstance(other, Ref) and not forwards(disjunction):
            return self.bind(other.index, disjunction, 0)
        if other is TOP and not _can_be_absent(disjunction):
            return disjunction
        return self.distribute(disjunction.switch, disjunction.alternatives, other)

    def distribute(self, switch: int, alternatives: tuple[Term, ...], other: Term) -> Term | None:
        """Rule 10: unify `other` with each alternative, under that alternative's switch."""
        local = switch == LOCAL
        if local:
            switch = self.new_switch(len(alternatives))
        results: list[Term] = []
        for position, alternative in enumerate(alternatives):
            self.context[switch] = position
            result = None
            if alternative is not DEAD:
                self.work.dag_unifications += 1
                self.work.tick()
                mark, touched = self.mark(), len(self.touches)
                result = self.merge(alternative, 0, other, 0, True)
                if result is None:
                    self.undo(mark)
                    del self.touches[touched:]
            results.append(result or DEAD)
        del self.context[switch]
        if all(result is DEAD for result in results):
            return None
        if local and switch not in self._mentioned:
            return self._within_limits(choice(LOCAL, results))
        failed = [n for n, result in enumerate(results) if result is DEAD and alternatives[n] is not DEAD]
        if failed:
            self.forbid({switch: failed})
        return self._within_limits(choice(switch, results))

    def _within_limits(self, term: Term) -> Term:
        if term.size > self.work.limits.max_structure_size:
            raise self.work.limits.exceeded("max_structure_size")
        return term

    def bind(self, cell: int, term: Term, offset: int) -> Term | None:
        """Rules 8.a and 8.b: unify with a variable's value, and change that value in this context only."""
        cell = self.find(cell)
        other = self.find(term.index) if isinstance(term, Ref) else cell
        if cell in self._busy or other in self._busy:
            return None
        for each in (cell, other):
            value = self.decided(self.terms[each])
            if isinstance(value, Ref):
                return None  # a loop of variables, which only a context that has failed can hold
            if isinstance(value, Choice) and forwards(value):  # which variable it is depends on a switch
                if value.switch == LOCAL:
                    value = Choice(self.new_switch(len(value.alternatives)), value.alternatives)
                    self._assign(each, value)
                return self.distribute(value.switch, (ref(cell),) * len(value.alternatives), term)
        if isinstance(term, Ref):
            if other == cell:
                return ref(cell)
            term = self.decided(self.terms[other])
            self._assign(other, ref(cell))
        value = self.decided(self.terms[cell])
        self._busy.add(cell)
        merged = self.merge(value, 0, term, 0, True)
        self._busy.remove(cell)
        if merged is None:
            return None
        if merged is not value and merged != value:
            self._assign(cell, merged)
        return ref(cell)

    def find(self, cell: int) -> int:
        for _ in range(len(self.terms)):
            value = self.decided(self.terms[cell])
            if not isinstance(value, Ref):
                break
            cell = value.index
        return cell

    def _assign(self, cell: int, value: Term) -> None:
        self._mentioned.update(self.context)
        self.write(cell, self._within_limits(self._guarded(list(self.context), value, self.terms[cell])), 0)

    def _guarded(self, switches: list[int], new: Term, old: Term) -> Term:
        """Rule 8.b: a disjunction that is `new` where `switches` are as in the context, and `old` elsewhere."""
        if not switches:
            return new
        if isinstance(old, Choice) and old.switch in switches:
            switch, alternatives = old.switch, list(old.alternatives)
        else:
            switch, alternatives = switches[0], [old] * self.arities[switches[0]]
        position = self.context[switch]
        alternatives[position] = self._guarded(
            [each for each in switches if each != switch], new, alternatives[position]
        )
        return Choice(switch, tuple(alternatives))

    def name_choices(self, term: Term) -> Term:
        """`term` with a switch of its own for each local disjunction in it."""
        if not term.open or isinstance(term, Ref):
            return term
        inner = [self.name_choices(part) for part in parts(term)]
        if isinstance(term, Node):
            return with_children(term, inner)
        assert isinstance(term, Choice)
        return Choice(self.new_switch(len(inner)) if term.switch == LOCAL else term.switch, tuple(inner))

    def forbid_cycles(self) -> None:
        """Record as failed each combination of switches under which a variable contains itself."""
        suspects = _on_or_before_cycle([variables_in(term) for term in self.terms])
        for cell in suspects:
            self.terms[cell] = self.name_choices(self.terms[cell])
        for cell in sorted(suspects):
            self._search_cycles(ref(cell), [], suspects)
            suspects.remove(cell)

    def _search_cycles(self, term: Term, on_path: list[int], suspects: set[int]) -> None:
        self.work.tick()
        term = self.decided(term)
        if isinstance(term, Ref):
            if term.index in on_path:
                self.forbid({})
                self._record_failures()
            elif term.index in suspects:
                self._search_cycles(self.terms[term.index], [*on_path, term.index], suspects)
        elif isinstance(term, Choice):
            for position, alternative in enumerate(term.alternatives):
                self.context[term.switch] = position
                if alternative.open and self.tree.allows(self.context):
                    self._search_cycles(alternative, on_path, suspects)
            del self.context[term.switch]
        elif term.open:
            for child in parts(term):
                self._search_cycles(child, on_path, suspects)


def forwards(term: Term) -> bool:
    """Whether `term` is a variable, or a disjunction of which some alternative is."""
    return isinstance(term, Ref) or (isinstance(term, Choice) and any(forwards(each) for each in term.alternatives))


def _can_be_absent(term: Term) -> bool:
    return term is ABSENT or (isinstance(term, Choice) and any(_can_be_absent(each) for each in term.alternatives))


def variables_in(term: Term) -> set[int]:
    found = set()
    pending = [term]
    while pending:
        term = pending.pop()
        if isinstance(term, Ref):
            found.add(term.index)
        elif term.open:
            pending += [part for part in parts(term) if part.open]
    return found


def _on_or_before_cycle(successors: list[set[int]]) -> set[int]:
    """What is left of a graph when the nodes with no successor are removed, again and again."""
    predecessors: list[list[int]] = [[] for _ in successors]
    for source, targets in enumerate(successors):
        for target in targets:
            predecessors[target].append(source)
    removed = [source for source, targets in enumerate(successors) if not targets]
    for target in removed:
        for source in predecessors[target]:
            successors[source].remove(target)
            if not successors[source]:
                removed.append(source)
    return {source for source, targets in enumerate(successors) if targets}


def _renamed(term: Term, variables: int, switches: list[int]) -> Term:
    """`term` with `variables` added to each variable, and with the numbers in `switches` if there are any."""
    if not term.open or not (variables or switches):
        return term
    if isinstance(term, Ref):
        return ref(term.index + variables)
    inner = [_renamed(part, variables, switches) if part.open else part for part in parts(term)]
    if isinstance(term, Node):
        return with_children(term, inner)
    assert isinstance(term, Choice)
    switch = switches[term.switch] if switches and term.switch != LOCAL else term.switch
    if switch == term.switch and all(new is old for new, old in zip(inner, term.alternatives, strict=True)):
        return term
    return Choice(switch, tuple(inner))
