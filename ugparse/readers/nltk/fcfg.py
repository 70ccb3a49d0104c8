"""NLTK feature grammars."""

from __future__ import annotations

from functools import cache
from typing import Any

from lark import Token

from ugparse.errors import InputError, UgparseError
from ugparse.features.dag import EMPTY, Dag, Node, node
from ugparse.features.description import Description
from ugparse.features.values import Term
from ugparse.grammar.computed import VARIABLES, variables_of
from ugparse.grammar.draft import Draft
from ugparse.grammar.rules import ANY, MOTHER, Constraints, Daughter, Rule
from ugparse.grammar.steps import Step, apply_steps
from ugparse.readers.nltk.comparisons import Comparisons
from ugparse.readers.nltk.lines import QuotedWords, read_lines, word_of
from ugparse.readers.nltk.values import TYPE, Conventions, ProductionTerms, ValueMistake, type_name
from ugparse.readers.options import ReadOptions
from ugparse.readers.syntax import Syntax
from ugparse.readers.text import SourceText

_TERMINALS = {
    "TYPE": "a category",
    "OPEN": "'['",
    "WORD": "a word in quotes",
    "FEATURE": "a feature such as NUM=sg",
    **dict.fromkeys(["VARIABLE", "STRING", "INTEGER", "SYMBOL", "LOGIC"], "a value"),
}


@cache
def _syntax() -> Syntax:
    return Syntax("nltk/fcfg", ["production", "start"], _TERMINALS)


def read(source: SourceText, draft: Draft, options: ReadOptions) -> None:
    draft.notation = "fcfg"
    draft.definitions.feature_names["cat"] = TYPE
    reader = _FcfgReader(source, draft, options)
    read_lines(source, draft, reader.production, reader.start)
    _mark_look_alikes(draft.rules)
    reader.comparisons.defer(draft.dags)


def _label(category: Any) -> str:
    name = type_name(category)
    return name if name and name[0] != "?" else ANY


class _FcfgReader:
    def __init__(self, source: SourceText, draft: Draft, options: ReadOptions) -> None:
        self.source = source
        self.draft = draft
        self.words = QuotedWords(source, draft)
        self.conventions = Conventions(source.text, options.logic_parser)
        self.comparisons = Comparisons()
        self.seen: set[object] = set()

    def start(self, line: str, offset: int) -> None:
        self._set_start(self._parse("start", line, offset)[0], offset)

    def production(self, line: str, offset: int) -> None:
        mother, *rights = self._parse("production", line, offset)
        if not self.draft.start:
            self._set_start(mother, offset)
        for right in rights:
            try:
                self._add(mother, right.children, offset)
            except ValueMistake as error:
                raise InputError(self.source.problem(offset + error.position, str(error))) from None

    def _parse(self, start: str, line: str, offset: int) -> Any:
        if line.count("/") > self.draft.limits.max_nesting:
            raise self.draft.limits.exceeded("max_nesting")
        return _syntax().parse(start, line, self.source, offset, self.draft.limits).children

    def _set_start(self, category: Any, offset: int) -> None:
        production = ProductionTerms(self.conventions)
        self.draft.start = _label(category)
        self.draft.start_features = self._canonical(production.category(category, MOTHER), production)

    def _canonical(self, root: Term, production: ProductionTerms) -> Dag:
        dag = self.draft.dags.canonical(Dag(root, tuple(production.shared)))
        if dag is None:
            raise UgparseError("a structure that contains itself is not supported")
        return dag

    def _add(self, mother: Any, symbols: list[Any], offset: int) -> None:
        production = ProductionTerms(self.conventions)
        arcs = {MOTHER: production.category(mother, MOTHER)}
        daughters = []
        lexical = len(symbols) == 1 and isinstance(symbols[0], Token)
        for position, symbol in enumerate([] if lexical else symbols, 1):
            if isinstance(symbol, Token):
                daughters.append(self.words.daughter(word_of(symbol), position, offset))
            else:
                slot = f"{type_name(symbol)}_{position}"
                daughters.append(Daughter(slot, _label(symbol)))
                arcs[slot] = production.category(symbol, slot)
        steps: list[Step] = [*production.steps]
        if steps:
            names = [name for step in production.steps for name in variables_of(step.value)]
            arcs[VARIABLES] = node({name: production.variable(name, (VARIABLES, name)) for name in names})
        dag = self._canonical(node(arcs), production)
        # NLTK counts a production that is written twice once, if its variables have the same names.
        right = word_of(symbols[0]) if lexical else tuple(daughters)
        computed = frozenset((step.target, step.value) for step in production.steps)
        key = (dag, right, frozenset(production.first_places.items()), computed)
        if key in self.seen:
            return
        self.seen.add(key)
        if lexical:
            self._note(production, None)
            finished = apply_steps(self.draft.dags, dag, steps) if steps else dag
            features = self.draft.dags.subdag(finished or dag, (MOTHER,)) or EMPTY
            self.words.entry(word_of(symbols[0]), _label(mother), Description(features), offset)
            return
        shown = [each if isinstance(each, Token) else _shown(each) for each in symbols]
        rule = Rule(
            _label(mother),
            daughters,
            None,
            Constraints([dag], []),
            steps,
            self.source.place(offset),
            " ".join([_shown(mother), "->", *shown]),
        )
        rule.variables = production.first_places
        self.draft.add_rule(rule)
        self._note(production, rule)

    def _note(self, production: ProductionTerms, rule: Rule | None) -> None:
        if self.conventions.computed_features:
            self.comparisons.note(production, rule)


def _shown(category: Any) -> str:
    slash = category.children[-1]
    return (type_name(category) or "[]") + ("" if slash is None else f"/{_shown(slash)}")


def _mark_look_alikes(rules: list[Rule]) -> None:
    """Number the sets of rules that may become one production once their variables are filled in."""
    groups: dict[object, list[Rule]] = {}
    for rule in rules:
        dag = rule.constraints.equations[0]
        symbols = [dag.at((slot,)) for slot in (MOTHER, *(daughter.slot for daughter in rule.daughters))]
        shapes = tuple(symbol.shape if isinstance(symbol, Node) else None for symbol in symbols)
        labels = tuple(daughter.category for daughter in rule.daughters)
        groups.setdefault((rule.category, labels, shapes), []).append(rule)
    for number, group in enumerate(groups.values(), 1):
        if len(group) > 1:
            for rule in group:
                rule.look_alikes = number
