"""The classes of the lexicons, and which inherits from which."""

from __future__ import annotations

from collections.abc import Container, Iterable
from typing import Final

from ugparse.errors import Problems
from ugparse.grammar.lexical_objects.objects import LoStatement, references

CLASS_KEYWORDS: Final = ("class", "paradigm", "spelling")
_SHOWN_OF_A_CYCLE: Final = 10


class Hierarchy:
    """`parents` has the names that each class refers to: classes, templates and lexical rules.

    A lemma is a class too if something refers to it, by a name that is not one of the grammar's `definitions`.
    """

    def __init__(self, statements: list[LoStatement], definitions: Container[str], problems: Problems) -> None:
        self.classes: dict[str, LoStatement] = {}
        self._problems = problems
        for statement in statements:
            if statement.keyword in CLASS_KEYWORDS or statement.details.class_name:
                name = statement.details.class_name or statement.name
                earlier = self.classes.setdefault(name, statement)
                if earlier is not statement:
                    problems.error(statement.problem(f"the class '{name}' is already defined at {earlier.place()}"))
        lemmas = [each for each in statements if each.keyword == "lemma" and not each.details.class_name]
        if lemmas:
            wanted = {name for each in statements for name in _all_names_in(each)} - self.classes.keys()
            self._add_lemmas([each for each in lemmas if each.name in wanted and each.name not in definitions])
        self.parents = {name: names_in(statement) for name, statement in self.classes.items()}

    def _add_lemmas(self, lemmas: list[LoStatement]) -> None:
        for lemma in lemmas:
            earlier = self.classes.setdefault(lemma.name, lemma)
            if earlier is not lemma:
                message = f"@{lemma.name} could mean this lemma or the one at {earlier.place()}"
                self._problems.error(lemma.problem(f"{message}; name one of them: lemma {lemma.name} as NAME = ..."))

    def order(self) -> list[str]:
        """The classes, parents first. Each cycle is reported, and the classes on it are left out."""
        if not self.classes:
            return []
        import networkx

        graph: networkx.DiGraph[str] = networkx.DiGraph()
        graph.add_nodes_from(self.classes)
        graph.add_edges_from((name, each) for name in self.classes for each in self.parents[name] if each in graph)
        for group in list(networkx.strongly_connected_components(graph)):
            first = min(group, key=lambda name: self.classes[name].place())
            if len(group) > 1 or graph.has_edge(first, first):
                self._report_cycle([edge[0] for edge in networkx.find_cycle(graph.subgraph(group), first)])
                graph.remove_nodes_from(group)
        return list(networkx.topological_sort(graph))[::-1]

    def _report_cycle(self, cycle: list[str]) -> None:
        statement = self.classes[cycle[0]]
        shown = cycle if len(cycle) <= _SHOWN_OF_A_CYCLE else [*cycle[:_SHOWN_OF_A_CYCLE], "..."]
        offset = next(each.offset for each in references(statement.body) if each.name == cycle[1 % len(cycle)])
        message = f"the class '{cycle[0]}' inherits from itself: {' -> '.join([*shown, cycle[0]])}"
        self._problems.error(statement.problem(message, offset))


def _all_names_in(statement: LoStatement) -> Iterable[str]:
    objects = [statement.body, *[row.features for row in statement.details.rows if row.features is not None]]
    return [reference.name for each in objects for reference in references(each)]


def names_in(statement: LoStatement) -> list[str]:
    """The names that `statement` refers to, each once."""
    return list(dict.fromkeys([reference.name for reference in references(statement.body)]))
