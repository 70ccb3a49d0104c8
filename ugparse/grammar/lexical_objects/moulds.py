"""Building once the entries that differ only in their own words, such as `lex` and `pred`.

Unification looks only at whether two atoms are the same. So an entry can be built with stand-ins for the
atoms that nothing else in it mentions, and the result serves every word that is written in the same way.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from ugparse.errors import Place
from ugparse.features.dag import Dag, Node
from ugparse.features.values import Atom, Default, Term, atom
from ugparse.grammar.lexical_objects.forms import Form
from ugparse.grammar.lexical_objects.trees import Atoms, Tree
from ugparse.grammar.rules import Entry

_STAND_IN: Final = "\0"  # which starts no name in a file


class StandIns:
    """The stand-in for each of one word's own atoms, numbered in order of appearance."""

    def __init__(self, is_open: Callable[[str], bool]) -> None:
        self._is_open = is_open
        self.by_name: dict[str, str] = {}

    def of(self, name: str) -> str:
        return self.by_name.setdefault(name, f"{_STAND_IN}{len(self.by_name)}")

    def put_in(self, tree: Tree) -> Tree:
        """`tree` with a stand-in wherever a feature with an open domain has one plain atom."""
        changed = {}
        for feature, child in tree.arcs.items():
            value = child.value
            if child.arcs:
                if (below := self.put_in(child)) is not child:
                    changed[feature] = below
            elif self._is_open(feature) and isinstance(value, Atoms) and value.is_plain():
                changed[feature] = child.with_value(Atoms(frozenset([self.of(*value.names)])))
        return tree.with_arcs(tree.arcs | changed) if changed else tree


class Mould:
    """The `entries` that were built from `form`, which has stand-ins. `names` are its other atoms."""

    def __init__(self, form: Form, entries: list[Entry]) -> None:
        self.names: set[str] = set()
        for tree in form.trees():
            self._add_names(tree)
        self._entries = entries
        self._unfinished: set[int] = set()  # the identities of the terms that have a stand-in in them
        for dag in [dag for entry in entries for dag in entry.description.dags()]:
            for term in (dag.root, *dag.shared):
                self._mark(term)

    def _add_names(self, tree: Tree) -> None:
        for atoms in tree.atom_sets():
            self.names |= atoms.names
        if isinstance(tree.value, Default):
            self.names.add(tree.value.name)
        for child in tree.arcs.values():
            self._add_names(child)

    def _mark(self, term: Term) -> bool:
        if isinstance(term, Node):
            unfinished = sum(map(self._mark, term.children)) > 0
        else:
            unfinished = isinstance(term, Atom) and term.name.startswith(_STAND_IN)
        if unfinished:
            self._unfinished.add(id(term))
        return unfinished

    def cast(self, stand_ins: StandIns, place: Place) -> list[Entry]:
        """The entries with the atoms for which the `stand_ins` stood. They share all that they can."""
        names = {stand_in: name for name, stand_in in stand_ins.by_name.items()}
        unfinished = self._unfinished

        def filled(term: Term) -> Term:
            if isinstance(term, Atom):
                return atom(names[term.name])
            assert isinstance(term, Node)
            return Node(term.shape, tuple([filled(each) if id(each) in unfinished else each for each in term.children]))

        def finished(dag: Dag) -> Dag:
            root, *shared = [filled(each) if id(each) in unfinished else each for each in (dag.root, *dag.shared)]
            return Dag(root, tuple(shared))

        return [
            Entry(names[each.word], names.get(each.category, each.category), each.description.map(finished), place)
            for each in self._entries
        ]
