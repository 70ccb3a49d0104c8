"""Features and values that look like typos: written in one place only, and nearly like a commoner one."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from ugparse.errors import Place, Problem
from ugparse.features.dag import EMPTY, Dag, Node, nest
from ugparse.features.values import TOP, Atom, AtomSet, Default, Term
from ugparse.grammar.draft import Draft
from ugparse.grammar.steps import LogicalConstraint
from ugparse.readers.files import notation_of
from ugparse.readers.text import SourceText
from ugparse.spelling import is_slip

_NAME = re.compile(r"\w(?:[\w'-]*\w)?")
_MOST_VALUES = 50
_MOST_RARE_VALUES = 4
_COMMENTS = {"lo": "%", "fcfg": "#", "cfg": "#"}


class Typos:
    def __init__(self, draft: Draft, sources: list[SourceText]) -> None:
        self._draft = draft
        self._values: dict[str, set[str]] = {}  # every feature, with its atoms
        self._lines: Counter[str] = Counter()  # on how many lines each name is written
        self._places: dict[str, Place] = {}
        for number, source in enumerate(sources):
            self._count(source, _COMMENTS.get(notation_of(source, number > 0), draft.comment))
        for rule in draft.rules:
            for dag in rule.constraints.dags():
                self._survey(dag, [dag.at((slot,)) or TOP for slot in dag.features()])
            for step in rule.steps:
                self._survey(EMPTY, [nest(path[1:], TOP) for path in step.paths()])
                if isinstance(step, LogicalConstraint):
                    self._survey(EMPTY, step.formula.patterns())
        descriptions = [entry.description for entry in draft.entries]
        descriptions += [template.description for template in draft.definitions.templates.values()]
        for dag in {dag for description in descriptions for dag in description.dags()}:
            self._survey(dag, [dag.root])

    def problems(self) -> Iterator[Problem]:
        for feature, meant in self._near_misses(self._values):
            message = f"the feature '{feature}' is written only here; did you mean '{meant}'?"
            yield Problem(self._places[feature], message, kind="possible typo")
        words = {entry.word.lower() for entry in self._draft.entries}
        reserved = self._draft.definitions.feature_names.values()
        for feature, values in self._values.items():
            if feature not in reserved and not self._is_open_ended(values):
                for value, meant in self._near_misses(values):
                    if value.lower() not in words:
                        message = f"the value '{value}' of {feature} is written only here; did you mean '{meant}'?"
                        yield Problem(self._places[value], message, kind="possible typo")

    def _is_open_ended(self, values: set[str]) -> bool:
        """Whether the values are names of things, which may well be rare and alike."""
        rare = sum(self._lines[value] == 1 for value in values)
        return len(values) > _MOST_VALUES or rare > max(_MOST_RARE_VALUES, len(values) // 3)

    def _near_misses(self, names: Iterable[str]) -> Iterator[tuple[str, str]]:
        names = sorted(names, key=lambda name: (-self._lines[name], name))
        for name in names:
            if self._lines[name] == 1:
                meant = next((each for each in names if self._lines[each] > 1 and is_slip(name, each)), None)
                if meant is not None:
                    yield name, meant

    def _count(self, source: SourceText, comment: str) -> None:
        for number, line in enumerate(source.text.split("\n"), 1):
            for name in set(_NAME.findall(line.partition(comment or ";")[0])):
                self._lines[name] += 1
                if name not in self._places:
                    self._places[name] = Place(source.name, number)

    def _survey(self, dag: Dag, roots: list[Term]) -> None:
        pending = [*roots, *dag.shared]
        while pending:
            term = pending.pop()
            if isinstance(term, Node):
                pending += term.children
                for feature, child in term.arcs().items():
                    self._values.setdefault(feature, set()).update(_atoms(dag.resolve(child) if dag.shared else child))


def _atoms(term: Term) -> list[str]:
    return [term.name] if isinstance(term, Atom | Default) else term.names() if isinstance(term, AtomSet) else []
