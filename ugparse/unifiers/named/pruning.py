"""From the end of a rewriting to a stored formula: removal of dead alternatives (Strömbäck, section 6)."""

from __future__ import annotations

from ugparse.features.dag import Dag, Node, Ref, Structure, ref
from ugparse.features.unification import DagUnifier
from ugparse.features.values import TOP, Term, Value
from ugparse.unifiers.named.choice_tree import Context
from ugparse.unifiers.named.formula import DEAD, LOCAL, Choice, Formula, choice, parts, with_children, without_absent
from ugparse.unifiers.named.rewriting import Rewriting


def prune(dags: DagUnifier, space: Rewriting, root: Term) -> Structure:
    """The formula for `root`, with only the alternatives, variables and switches that can still matter."""
    return _Pruning(space).run(dags, root)


class _Pruning:
    def __init__(self, space: Rewriting) -> None:
        self.space = space
        self.pruned: dict[int, Term] = {}  # the value of each variable, without dead alternatives
        self.uses: dict[int, int] = {}  # how often each variable occurs
        self.switch_uses: dict[int, int] = {}
        self.alternative_count = 0
        self.numbers: dict[int, int] = {}
        self.valuation: list[Term] = []
        self.switches: dict[int, int] = {}

    def run(self, dags: DagUnifier, root: Term) -> Structure:
        root = self._prune(root, {})
        self._count(root)
        occurring = {switch: switch for switch in self.switch_uses}
        tree = self.space.tree.renamed(self.space.branches, occurring)
        linked = {switch for part in tree.parts if len(part.switches) > 1 for switch in part.switches}
        named = sorted([switch for switch, uses in self.switch_uses.items() if uses > 1 or switch in linked])
        self.switches = {switch: number for number, switch in enumerate(named)}
        root = self._copy(root)
        if self.alternative_count == 0:
            plain = dags.canonical(Dag(root, tuple(self.valuation)))
            assert plain is not None, "cycles have been forbidden"
            return plain
        arities = tuple([self.space.arities[switch] for switch in named])
        tree = tree.renamed(self.space.branches, self.switches)
        dags.work.check_alternatives(self.alternative_count)
        return Formula(root, tuple(self.valuation), arities, tree, self.alternative_count)

    def _prune(self, term: Term, context: Context) -> Term:
        """Remove each alternative that no true leaf of the choice tree allows, where it stands."""
        if isinstance(term, Node) and term.open:
            children = [self._prune(child, context) if child.open else child for child in term.children]
            return DEAD if DEAD in children else without_absent(with_children(term, children))
        if not isinstance(term, Choice):
            return term
        if term.switch in context:
            return self._prune(term.alternatives[context[term.switch]], context)
        alternatives = []
        for position, alternative in enumerate(term.alternatives):
            inner = context if term.switch == LOCAL else {**context, term.switch: position}
            alive = term.switch == LOCAL or self.space.tree.allows(inner)
            alternatives.append(self._prune(alternative, inner) if alive else DEAD)
        return choice(term.switch, alternatives)

    def _variable(self, variable: int) -> int:
        """The variable that `variable` always stands for, with its value pruned."""
        while True:
            if variable not in self.pruned:
                self.pruned[variable] = self._prune(self.space.terms[variable], {})
            value = self.pruned[variable]
            if not isinstance(value, Ref):
                return variable
            variable = value.index

    def _count(self, term: Term) -> None:
        if isinstance(term, Ref):
            variable = self._variable(term.index)
            self.uses[variable] = self.uses.get(variable, 0) + 1
            if self.uses[variable] == 1:
                self._count(self.pruned[variable])
            return
        if isinstance(term, Choice) and term.switch != LOCAL:
            self.switch_uses[term.switch] = self.switch_uses.get(term.switch, 0) + 1
        for part in parts(term):
            if part.open:
                self._count(part)

    def _copy(self, term: Term) -> Term:
        if isinstance(term, Ref):
            return self._copy_variable(self._variable(term.index))
        if not term.open:
            return term
        inner = [self._copy(part) if part.open else part for part in parts(term)]
        if isinstance(term, Node):
            return without_absent(with_children(term, inner))
        assert isinstance(term, Choice)
        result = choice(self.switches.get(term.switch, LOCAL), inner)
        if isinstance(result, Choice):
            self.alternative_count += len([each for each in result.alternatives if each is not DEAD])
        return term if result == term else result

    def _copy_variable(self, variable: int) -> Term:
        value = self.pruned[variable]
        if self.uses[variable] == 1 or (isinstance(value, Value) and value.final):
            return self._copy(value)
        if variable not in self.numbers:
            self.numbers[variable] = len(self.valuation)
            self.valuation.append(TOP)
            self.valuation[self.numbers[variable]] = self._copy(value)
        return ref(self.numbers[variable])
