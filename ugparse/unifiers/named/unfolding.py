"""Reading a formula as an AND/OR description: one disjunction for each set of choices that hang together."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from ugparse.features.dag import Dag, Node, Ref
from ugparse.features.description import Description, Disjunction
from ugparse.features.lattice import difference
from ugparse.features.locations import Footprint, overlaps
from ugparse.features.unification import DagUnifier
from ugparse.features.values import TOP, Term
from ugparse.unifiers.named.choice_tree import Context
from ugparse.unifiers.named.formula import ABSENT, DEAD, Choice, parts, with_children, without_absent
from ugparse.unifiers.named.rewriting import Rewriting


def realize(dags: DagUnifier, root: Term, valuation: list[Term], context: Context) -> Dag:
    """The dag that a formula is under `context`. A disjunction that it does not decide says nothing."""

    def chosen(term: Term) -> Term:
        if isinstance(term, Choice):
            return chosen(term.alternatives[context[term.switch]]) if term.switch in context else ABSENT
        if isinstance(term, Node) and term.open:
            return without_absent(with_children(term, [chosen(child) for child in term.children]))
        return term

    values = [chosen(term) for term in [root, *valuation]]
    values = [TOP if value is ABSENT else value for value in values]
    dag = dags.canonical(Dag(values[0], tuple(values[1:])))
    assert dag is not None, "cycles have been forbidden"
    return dag


class Unfolding:
    """A formula with a name for every disjunction. `outermost` are those that no other one encloses."""

    def __init__(self, dags: DagUnifier, space: Rewriting, root: Term) -> None:
        self.dags = dags
        self.space = space
        self.root = space.name_choices(root)
        self.valuation = [space.name_choices(term) for term in space.terms]
        self.outermost, self.certain = _outermost_choices(self.root, self.valuation)

    def groups(self, links: list[Footprint]) -> list[list[int]]:
        """The positions in `links` that hang together, directly or through the choice tree."""
        in_tree: list[Footprint] = [{(f"switch {each}",) for each in part.switches} for part in self.space.tree.parts]
        found = [[number for number in group if number < len(links)] for group in overlaps(links + in_tree).groups()]
        return [group for group in found if group]

    def description(self, wanted: list[Choice] | None = None) -> Description:
        """The definite part, and the `wanted` outermost disjunctions or else all."""
        dags, root, valuation = self.dags, self.root, self.valuation
        choices = self.outermost if wanted is None else wanted
        definite = realize(dags, root, valuation, {})
        disjunctions: list[Disjunction] = []
        for group in self.groups([links_under(each, valuation, self.certain) for each in choices]):
            found: dict[Dag, None] = {}
            for context in _contexts(self.space, valuation, [choices[number] for number in group], {}, self.certain):
                found[difference(dags, realize(dags, root, valuation, context), definite)] = None
                dags.work.check_alternatives(len(found))
            disjunctions.append(tuple([Description(dag) for dag in found]))
        return Description(definite, tuple(disjunctions))

    def alternatives(self, most: int) -> list[Dag] | None:
        contexts = list(islice(_contexts(self.space, self.valuation, list(self.outermost), {}, self.certain), most + 1))
        if len(contexts) > most:
            return None
        return list({realize(self.dags, self.root, self.valuation, context): None for context in contexts})


def _outermost_choices(root: Term, valuation: list[Term]) -> tuple[list[Choice], frozenset[int]]:
    """The disjunctions and the variables that are reached without passing a disjunction."""
    choices = []
    variables: set[int] = set()
    pending = [root]
    while pending:
        term = pending.pop()
        if isinstance(term, Choice):
            choices.append(term)
        elif not isinstance(term, Ref):
            pending += [part for part in reversed(parts(term)) if part.open]
        elif term.index not in variables:
            variables.add(term.index)
            pending.append(valuation[term.index])
    return choices, frozenset(variables)


def links_under(outer: Term, valuation: list[Term], certain: frozenset[int]) -> Footprint:
    """The switches under `outer`, and the variables under it but for those that are `certain` to be reached."""
    found: Footprint = set()
    pending: list[Term] = [outer]
    while pending:
        term = pending.pop()
        if isinstance(term, Choice):
            found.add((f"switch {term.switch}",))
        if not isinstance(term, Ref):
            pending += [part for part in parts(term) if part.open]
        elif term.index not in certain and (f"variable {term.index}",) not in found:
            found.add((f"variable {term.index}",))
            pending.append(valuation[term.index])
    return found


def _contexts(
    space: Rewriting, valuation: list[Term], pending: list[Term], context: Context, entered: frozenset[int]
) -> Iterator[Context]:
    """Each way to decide every disjunction that can be reached from `pending`."""
    space.work.tick()
    pending = list(pending)
    while pending:
        term = pending.pop()
        if term is DEAD:
            return
        if isinstance(term, Ref):
            if term.index not in entered:
                entered |= {term.index}
                pending.append(valuation[term.index])
        elif not isinstance(term, Choice):
            pending += [part for part in parts(term) if part.open]
        elif term.switch in context:
            pending.append(term.alternatives[context[term.switch]])
        else:
            for position, alternative in enumerate(term.alternatives):
                extended = {**context, term.switch: position}
                if space.tree.allows(extended):
                    yield from _contexts(space, valuation, [*pending, alternative], extended, entered)
            return
    yield context
