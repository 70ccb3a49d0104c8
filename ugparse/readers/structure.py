"""Reading the notation for disjunctive structures (`docs/unify.md`) into its syntax tree."""

from __future__ import annotations

import re
from functools import cache
from typing import Any

from lark import Token

from ugparse.errors import InputError, Problems
from ugparse.features.notation import NO_FEATURE, Bracketed, Expression, OneOf, Tagged, Written
from ugparse.features.values import COMPLETE, INCOMPLETE, TOP, Value, atom, atom_list, atom_set
from ugparse.limits import Limits
from ugparse.readers.syntax import Syntax
from ugparse.readers.text import SourceText

_STRING_OR_COMMENT = re.compile(r'"((?:[^"\\\n]|\\.)*)("?)|%.*')
_SPECIALS = {"#": TOP, "_": INCOMPLETE, "+": COMPLETE}
_NAMES = {"NAME": "a name", "STRING": "a name", "TAG": "a #tag", "SWITCH": "an @name"}


@cache
def _syntax() -> Syntax:
    return Syntax("structure", ["start"], _NAMES)


def read_structure(source: SourceText, limits: Limits) -> Written:
    """The structure that `source` holds. Raises `InputError` for a mistake."""

    def blanked(match: re.Match[str]) -> str:
        if match[1] is None:
            return " " * len(match[0])
        if not match[2]:
            raise InputError(source.problem(match.start(), "this string is not closed on its line"))
        return f'"{"." * len(match[1])}"'

    text = _STRING_OR_COMMENT.sub(blanked, source.text)  # so that no bracket in them counts as nesting
    if not text.strip():
        raise InputError(source.problem(0, "there is no structure here; the empty one is written []"))
    return _StructureReader(source).written(_syntax().parse("start", text, source, 0, limits))


class _StructureReader:
    def __init__(self, source: SourceText) -> None:
        self.source = source
        self.problems = Problems()
        self.defined: set[str] = set()  # the tags and names that values use

    def written(self, tree: Any) -> Written:
        body, *clauses = tree.children
        written = Written(self._value(body))
        mentioned: list[Token] = []
        for clause in clauses:
            if clause.data == "failed":
                written.failed.append([token[1:] for token in clause.children])
                mentioned += clause.children
                continue
            tag, value = clause.children
            if tag[1:] in written.valuation:
                self._mistake(tag, f"the tag {tag} already has a value")
            written.valuation[tag[1:]] = self._value(value)
            mentioned.append(tag)
        for token in mentioned:
            if token not in self.defined:
                self._mistake(token, f"{token} does not occur in the structure")
        self.problems.raise_errors()
        return written

    def _mistake(self, token: Token, message: str) -> None:
        self.problems.error(self.source.problem(token.start_pos or 0, message))

    def _value(self, tree: Any) -> Expression:
        if tree is None:
            return TOP
        match tree.data:
            case "matrix":
                return self._matrix(tree.children)
            case "one_of":
                return self._one_of(tree.children)
            case "tagged":
                tag, value = tree.children
                self.defined.add(str(tag))
                return Tagged(tag[1:], self._value(value))
            case "list":
                return atom_list([self._leaf(member) for member in tree.children]) or TOP
            case "no_feature":
                return NO_FEATURE
        return self._leaf(tree)

    def _matrix(self, items: list[Any]) -> Bracketed:
        arcs: dict[str, Expression] = {}
        for token, value in [item.children for item in items if item.data == "arc"]:
            feature = self._name(token)
            if feature in arcs:
                self._mistake(token, f"the feature '{feature}' is given twice")
            arcs[feature] = self._value(value)
        disjunctions = [self._one_of(item.children) for item in items if item.data == "one_of"]
        return Bracketed(list(arcs.items()), disjunctions)

    def _one_of(self, alternatives: list[Any]) -> OneOf:
        pairs = [each.children for each in alternatives]
        names: set[str] = set()
        for name in [name for name, _ in pairs if name]:
            if name in names:
                self._mistake(name, f"two alternatives of one disjunction are called {name}")
            names.add(str(name))
        self.defined |= names
        return OneOf([(name[1:] if name else "", self._value(value)) for name, value in pairs])

    def _leaf(self, tree: Any) -> Value:
        if tree.data == "special":
            return _SPECIALS[tree.children[0]]
        if tree.data == "minus":
            return atom("-")
        weak, negated, atoms = tree.children
        names = [self._name(token) for token in atoms.children]
        if len(names) == 1 and not (weak or negated):
            return atom(names[0])
        return atom_set(names, bool(negated), bool(weak), weak == "_?") or TOP

    def _name(self, token: Token) -> str:
        if token.type == "NAME":
            return str(token)
        inside = self.source.text[token.start_pos : token.end_pos][1:-1]
        return re.sub(r"\\(.)", lambda escape: "\n" if escape[1] == "n" else escape[1], inside)
