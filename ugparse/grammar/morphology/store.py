"""Lexical objects, paradigms and lemmas as JSON data, and the `Store` that reads them from a compiled grammar.

The tables, with the keys and values of each:

    features         a number                    a canonical form and its lexical rules
    paradigms        a number                    rows and spelling rules
    roots            a spelling                  the lemmas that have a form built on it
    listed           a form in a UniMorph table  its lemmas and tags
    listed by lemma  a lemma in such a table     its forms
    morphology       the name of a part          affixes, changes, domains, templates, shapes, guesses, tags...
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property, lru_cache
from typing import Any

from ugparse.errors import Place
from ugparse.features import codec
from ugparse.features.unification import DagUnifier
from ugparse.features.work import Work
from ugparse.grammar.archive import Table
from ugparse.grammar.definitions import Definitions
from ugparse.grammar.lexical_objects.builder import EntryBuilder, Features
from ugparse.grammar.lexical_objects.describer import KnownDomains
from ugparse.grammar.lexical_objects.forms import NOTHING, Form, FormChoice
from ugparse.grammar.lexical_objects.trees import NO_LABELS, Atoms, Content, SharingLabel, ValueTree
from ugparse.grammar.morphology.paradigms import Lemma, Morph, Paradigm, ParadigmRow, Spelling
from ugparse.grammar.morphology.spelling import SpellingRule
from ugparse.limits import Limits


class Store:
    """Unpacks each part when it is first needed."""

    def __init__(
        self, tables: Mapping[str, Table], files: list[str], definitions: Definitions, limits: set[Limits]
    ) -> None:
        self.tables = tables
        self.files = files
        self._limits = limits
        self._definitions = definitions
        self._features: dict[int, Features] = {}
        self._paradigms: dict[int, Paradigm] = {}
        self._parts: dict[str, Any] = {}

    def part(self, name: str) -> Any:
        if name not in self._parts:
            self._parts[name] = self.tables["morphology"].get(name)
        return self._parts[name]

    def features(self, number: int) -> Features:
        if number not in self._features:
            form, rules = self.tables["features"].get(str(number))
            self._features[number] = Features(_decode_form(form), tuple(rules))
        return self._features[number]

    def paradigm(self, number: int) -> Paradigm:
        if number not in self._paradigms:
            rows, rules, only_extends = self.tables["paradigms"].get(str(number))
            spelling = tuple([SpellingRule(*each) for each in rules])
            self._paradigms[number] = Paradigm(_decode_rows(rows), spelling, only_extends)
        return self._paradigms[number]

    def lemma(self, record: list[Any]) -> Lemma:
        number, name, (file, line), features, atoms, paradigm, rows, spelled = record
        place = Place(self.files[file], line)
        return Lemma(number, name, place, features, atoms, paradigm, _decode_rows(rows), spelled)

    @cached_property
    def dags(self) -> DagUnifier:
        allowed = zip(self.part("limits"), *self._limits, strict=True)
        return DagUnifier(Work(Limits._make(map(max, allowed))))

    @cached_property
    def builder(self) -> EntryBuilder:
        in_range, closed, foreign = self.part("domains")
        domains = KnownDomains(
            {feature: dict.fromkeys(names) for feature, names in in_range.items()},
            {feature: frozenset(names) for feature, names in closed.items()},
            set(foreign),
        )
        return EntryBuilder(self.dags, self._definitions, domains, self._template)

    def _template(self, category: str) -> Form:
        number = self.part("templates").get(category)
        return NOTHING if number is None else self.features(number).form


def encode_lemma(lemma: Lemma, files: list[str]) -> tuple[Any, ...]:
    """JSON writes named tuples as lists, so only the file has to be replaced."""
    return (*lemma[:2], (files.index(lemma.place.file), lemma.place.line), *lemma[3:])


def _decode_rows(rows: dict[str, Any]) -> dict[str, ParadigmRow]:
    return {
        name: ParadigmRow(
            None if spellings is None else tuple([_decode_spelling(*each) for each in spellings]),
            tuple(features),
            None if then is None else tuple(then),
            is_stem,
        )
        for name, (spellings, features, then, is_stem) in rows.items()
    }


def _decode_spelling(prefixes: list[Any], base: list[Any], suffixes: list[str]) -> Spelling:
    return Spelling(tuple([Morph(*each) for each in prefixes]), Morph(*base), tuple(suffixes))


def encode_form(form: Form) -> list[Any]:
    return [_encode_tree(form.base), *[[encode_form(each) for each in choice.alternatives] for choice in form.choices]]


def _decode_form(data: list[Any]) -> Form:
    choices = [FormChoice(tuple([_decode_form(each) for each in choice])) for choice in data[1:]]
    return Form(_decode_tree(data[0]), tuple(choices))


def _encode_tree(tree: ValueTree) -> Any:
    """The two commonest trees are short: one atom is its name, and a bare structure its arcs."""
    arcs = {feature: _encode_tree(child) for feature, child in tree.arcs.items()}
    if not tree.labels and not tree.soft:
        if tree.value is None and not tree.erases:
            return arcs
        if isinstance(tree.value, Atoms) and tree.value.is_plain() and tree.erases:
            return min(tree.value.names)
    return [
        arcs,
        [] if tree.value is None else _encode_content(tree.value),
        sorted(tree.labels),
        tree.erases,
        tree.soft,
    ]


@lru_cache(maxsize=1024)
def _atom_tree(name: str) -> ValueTree:
    return ValueTree(value=Atoms(frozenset([name])), erases=True)


def _decode_tree(data: Any) -> ValueTree:
    if isinstance(data, str):
        return _atom_tree(data)
    arcs, value, labels, erases, soft = (data, [], [], False, False) if isinstance(data, dict) else data
    return ValueTree(
        {feature: _decode_tree(child) for feature, child in arcs.items()},
        _decode_content(value) if value else None,
        frozenset([SharingLabel(*each) for each in labels]) if labels else NO_LABELS,
        erases,
        soft,
    )


def _encode_content(content: Content) -> list[Any]:
    if isinstance(content, Atoms):
        return ["atoms", sorted(content.names), content.negated, content.weak]
    if isinstance(content, frozenset):
        return ["list", *sorted([_encode_content(member) for member in content], key=repr)]
    return ["value", codec.encode_term(content)]


def _decode_content(data: list[Any]) -> Any:
    if data[0] == "atoms":
        return Atoms(frozenset(data[1]), data[2], data[3])
    return frozenset(map(_decode_content, data[1:])) if data[0] == "list" else codec.decode_value(data[1])
