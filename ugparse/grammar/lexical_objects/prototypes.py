"""Building once the entries that differ only in their own words, such as `lex` and `pred`.

Unification looks only at whether two atoms are the same. So an entry can be built with variables for the atoms
that nothing else in it mentions. That *prototype* is then copied for every word that is written in the same way:
`@noun, pred:dog` and `@noun, pred:cat` are both `@noun, pred:$1`.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Final

from ugparse.errors import Place
from ugparse.features.dag import Dag, Node
from ugparse.features.values import Atom, Term, Value, atom
from ugparse.grammar.lexical_objects.forms import Form, FormChoice
from ugparse.grammar.lexical_objects.trees import Atoms, ValueTree
from ugparse.grammar.rules import Entry

# A variable is an atom whose name starts with this, as no name in a file does.
VARIABLE: Final = "\0"


def own_atoms(atoms: Sequence[str]) -> dict[str, str]:
    """The values of the variables that `generalised` made."""
    return {f"{VARIABLE}#{number}": name for number, name in enumerate(atoms)}


def generalised(form: Form, is_open: Callable[[str], bool]) -> tuple[Form, list[str]]:
    """`form` with a variable wherever a feature with an open domain has one plain atom; and those atoms."""
    numbers: dict[str, int] = {}

    def opened(tree: ValueTree) -> ValueTree:
        changed = {}
        for feature, child in tree.arcs.items():
            value = child.value
            if child.arcs:
                if (below := opened(child)) is not child:
                    changed[feature] = below
            elif is_open(feature) and isinstance(value, Atoms) and value.is_plain():
                (name,) = value.names
                if not name.startswith(VARIABLE):
                    variable = f"{VARIABLE}#{numbers.setdefault(name, len(numbers))}"
                    changed[feature] = child.with_value(Atoms(frozenset([variable])))
        return tree.with_arcs(tree.arcs | changed) if changed else tree

    return Form(opened(form.base), form.choices), list(numbers)


def substituted(form: Form, values: Mapping[str, str]) -> Form:
    """`form` with its variables replaced by their `values`."""

    def filled(feature: str, atoms: Atoms) -> Atoms:
        if atoms.names.isdisjoint(values):
            return atoms
        return Atoms(frozenset([values.get(name, name) for name in atoms.names]), atoms.negated, atoms.weak)

    return with_atoms(form, filled)


def with_atoms(form: Form, change: Callable[[str, Atoms], Atoms | Value]) -> Form:
    """`form` with `change` made to each feature's atoms."""

    def changed(feature: str, tree: ValueTree) -> ValueTree:
        value = tree.value
        if isinstance(value, frozenset):
            return tree.with_value(
                frozenset([change(feature, each) if isinstance(each, Atoms) else each for each in value])
            )
        if isinstance(value, Atoms):
            atoms = change(feature, value)
            return tree if atoms is value else tree.with_value(atoms)
        arcs = {name: new for name, child in tree.arcs.items() if (new := changed(name, child)) is not child}
        return tree.with_arcs(tree.arcs | arcs) if arcs else tree

    choices = [FormChoice(tuple([with_atoms(each, change) for each in choice.alternatives])) for choice in form.choices]
    return Form(changed("", form.base), tuple(choices))


def leaves(form: Form) -> list[tuple[str, ValueTree]]:
    """Each value in `form`, with its feature."""
    found: list[tuple[str, ValueTree]] = []
    for tree in form.trees():
        _add_leaves("", tree, found)
    return found


def _add_leaves(feature: str, tree: ValueTree, found: list[tuple[str, ValueTree]]) -> None:
    if tree.value is not None:
        found.append((feature, tree))
    for name, child in tree.arcs.items():
        _add_leaves(name, child, found)


class Prototype:
    """`entries` that have variables in them."""

    def __init__(self, entries: list[Entry]) -> None:
        self._entries = entries
        self._unfinished: set[int] = set()  # the identities of the terms that have a variable in them
        for dag in [dag for entry in entries for dag in entry.description.dags()]:
            for term in (dag.root, *dag.shared):
                self._mark(term)

    def _mark(self, term: Term) -> bool:
        if isinstance(term, Node):
            unfinished = True in [self._mark(child) for child in term.children]
        else:
            unfinished = isinstance(term, Atom) and term.name.startswith(VARIABLE)
        if unfinished:
            self._unfinished.add(id(term))
        return unfinished

    def copies(self, values: Mapping[str, str], place: Place) -> list[Entry]:
        """The entries with the `values` of their variables. They share all that they can."""
        unfinished = self._unfinished

        def filled(term: Term) -> Term:
            if isinstance(term, Atom):
                return atom(values[term.name])
            assert isinstance(term, Node)
            return Node(term.shape, tuple([filled(each) if id(each) in unfinished else each for each in term.children]))

        def finished(dag: Dag) -> Dag:
            root, *shared = [filled(each) if id(each) in unfinished else each for each in (dag.root, *dag.shared)]
            return Dag(root, tuple(shared))

        return [
            Entry(
                values.get(each.word, each.word),
                values.get(each.category, each.category),
                each.description.map(finished),
                place,
            )
            for each in self._entries
        ]
