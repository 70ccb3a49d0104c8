"""An NLTK grammar object as a grammar of ours that accepts at least what it does.

Words, categories and atoms can be any Python values, so each gets a number for a name; no word is then ever repaired.
Logic expressions, tuples, sets and values with a unification of their own are left out. So the chart packs edges
that differ only in their meaning, and NLTK has the last word when it builds the labels.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

from nltk import featstruct
from nltk.grammar import is_terminal
from nltk.sem.logic import SubstituteBindingsI, Variable

from ugparse.errors import Place
from ugparse.features.dag import EMPTY, Dag, Ref, node, ref
from ugparse.features.description import ANYTHING, Description
from ugparse.features.values import TOP, Term, atom
from ugparse.grammar.compiled import Grammar
from ugparse.grammar.compiler import compile_draft
from ugparse.grammar.draft import Draft
from ugparse.grammar.rules import ANY, MOTHER, Constraints, Daughter, Entry, Rule
from ugparse.limits import room_to_work

_FILE = "<nltk>"
_ORDINARY_KEYS = (str, featstruct.Feature, featstruct.SlashFeature)


class Translation:
    """`grammar` is the result. The line of each rule and entry in it is the place of its production, from 1."""

    def __init__(self, start: Any, productions: list[Any]) -> None:
        self.words: dict[Hashable, str] = {}
        self._names: dict[Hashable, str] = {}
        self._word_daughters: set[str] = set()
        self._draft = draft = Draft()
        draft.files, draft.notation = [_FILE], "cfg"
        draft.definitions.feature_names["cat"] = self._name(featstruct.TYPE)
        symbols = [start, *(symbol for each in productions for symbol in (each.lhs(), *each.rhs()))]
        self._defaults = _features_with_defaults(symbols)
        with room_to_work():
            draft.start = self._category(start)
            for line, production in enumerate(productions, 1):
                self._add(production, Place(_FILE, line))
            self.grammar = Grammar(compile_draft(draft), draft.files)

    def _name(self, value: Hashable) -> str:
        return self._names.get(value) or self._names.setdefault(value, f"n{len(self._names)}")

    def _word(self, token: Hashable) -> str:
        return self.words.setdefault(token, f"w{len(self.words)}")

    def _category(self, symbol: Any) -> str:
        if not isinstance(symbol, featstruct.FeatDict):
            return self._name(symbol)
        name = symbol.get(featstruct.TYPE)
        return self._name(name) if isinstance(name, str) else ANY

    def _add(self, production: Any, place: Place) -> None:
        mother, right = production.lhs(), production.rhs()
        if len(right) == 1 and is_terminal(right[0]):
            features = self._draft.dags.subdag(self._dag({MOTHER: mother}), (MOTHER,)) or EMPTY
            self._draft.entries.append(
                Entry(self._word(right[0]), self._category(mother), Description(features), place)
            )
            return
        slots = {str(position): symbol for position, symbol in enumerate(right, 1)}
        daughters = [Daughter(slot, self._daughter(symbol)) for slot, symbol in slots.items()]
        dag = self._dag({MOTHER: mother, **slots})
        constraints = Constraints([] if dag is EMPTY else [dag], [])
        self._draft.add_rule(Rule(self._category(mother), daughters, None, constraints, [], place, ""))

    def _daughter(self, symbol: Any) -> str:
        if not is_terminal(symbol):
            return self._category(symbol)
        word = self._word(symbol)  # it is its own category, by an entry that stands for no production
        if word not in self._word_daughters:
            self._word_daughters.add(word)
            self._draft.entries.append(Entry(word, word, ANYTHING, Place(_FILE)))
        return word

    def _dag(self, slots: dict[str, Any]) -> Dag:
        """The structure that has the feature structures among `slots`, with their variables and reentrancies."""
        shared: list[Term] = []
        variables: dict[Any, Ref] = {}
        structures: dict[int, Term] = {}

        def cell(content: Term) -> Ref:
            shared.append(content)
            return ref(len(shared) - 1)

        def term(value: Any) -> Term:
            if isinstance(value, str | int):
                return atom(self._name(value))
            if isinstance(value, Variable):
                return variables.get(value) or variables.setdefault(value, cell(TOP))
            if not isinstance(value, featstruct.FeatStruct):
                return TOP if _is_left_out(value) else atom(self._name(value))
            if id(value) not in structures:
                structures[id(value)] = TOP  # for the way back into a cyclic structure
                is_list = isinstance(value, list)
                members: dict[Any, Any] = dict(enumerate(value)) if is_list else {}
                arcs = members | {"length": len(value)} if is_list else self._defaults | value
                kept = {key: each for key, each in arcs.items() if is_list or type(key) in _ORDINARY_KEYS}
                structures[id(value)] = cell(node({self._name(key): term(each) for key, each in kept.items()}))
            return structures[id(value)]

        arcs = {}
        for slot, symbol in slots.items():
            if isinstance(symbol, featstruct.FeatStruct):
                structures.clear()  # NLTK copies each category by itself
                arcs[slot] = term(symbol)
        return (self._draft.dags.canonical(Dag(node(arcs), tuple(shared))) or EMPTY) if arcs else EMPTY


def _is_left_out(value: Any) -> bool:
    kinds = (SubstituteBindingsI, featstruct.CustomFeatureValue, tuple, frozenset)
    return isinstance(value, kinds) or not isinstance(value, Hashable)


def _features_with_defaults(symbols: Iterable[Any]) -> dict[Any, Any]:
    """In practice the slash, if the grammar has one: a category without it says that it has none."""
    structures = [each for symbol in symbols if isinstance(symbol, featstruct.FeatStruct) for each in symbol.walk()]
    keys = {key for each in structures if isinstance(each, dict) for key in each if not isinstance(key, str)}
    return {key: key.default for key in keys if key.default is not None}
