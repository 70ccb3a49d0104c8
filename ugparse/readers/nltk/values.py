"""The meaning of NLTK's feature notation: categories, variables, reentrancy tags and computed values."""

from __future__ import annotations

import ast
import re
import warnings
from collections.abc import Callable
from functools import cache, cached_property, lru_cache
from typing import Any

from lark import Token

from ugparse.errors import UgparseError
from ugparse.features.dag import Path, Ref, node, ref
from ugparse.features.values import TOP, Computed, Term, Value, atom
from ugparse.grammar import logic
from ugparse.grammar.computed import VALUE, Compute, collection, variable, variables_of

TYPE = "*type*"
SLASH = "*slash*"
_LENGTH = "*length*"
_CONSTANTS = {"True": "+", "False": "-", "None": "None"}
_SIMPLE_ARC = re.compile(r"([+-]?)([^\s=,]+)\s*(?:=\s*([^\s,]+))?")
_LOOKS_LIKE_CONSTANT = re.compile(r"[+-]|None|-?\d+|'.*'")
_NOT_CODE = re.compile(r"""#.*|"[^"\n]*"|'[^'\n]*'""")
_COMPUTED_FEATURE = re.compile(r"(?<![^\s\[,])([^\s=\[,]++)\s*=\s*(?:[<{]|\((?!\d+\)))")
_DRS = re.compile(r"\(\s*\[[\w\s,]*\]\s*,?\s*\[")


class ValueMistake(UgparseError):
    """Something wrong at `token` that the syntax allows."""

    def __init__(self, token: Token, message: str) -> None:
        super().__init__(message)
        self.position = token.start_pos or 0


class Conventions:
    """What holds for all the productions of a file. `logic_parser` is the user's choice, or None."""

    def __init__(self, text: str, logic_parser: Any) -> None:
        code = _NOT_CODE.sub("", text)
        # A structure says that it has no slash, or is no computed value, only in a grammar where it could meet one.
        self.has_slashes = "/" in re.sub(r"\(\s*/\s*\)", "", code) or "*slash*" in code
        self.computed_features = set(_COMPUTED_FEATURE.findall(code) if re.search("[<({]", code) else ())
        self._choice = logic_parser or ("drt" if _DRS.search(code) else "logic")
        self.logic: Callable[[str], Computed] = cache(lambda text: logic.read(text, self._logic_parser))

    @cached_property
    def _logic_parser(self) -> Any:
        return logic.parser_for(self._choice)


class ProductionTerms:
    """Builds the terms of one production, whose categories share their variables."""

    def __init__(self, conventions: Conventions) -> None:
        self._conventions = conventions
        self.shared: list[Term] = []
        self.variables: dict[str, Ref] = {}
        self.first_places: dict[str, Path] = {}
        self.later_places: list[tuple[str, Path]] = []
        self.steps: list[Compute] = []
        self._tags: dict[str, Ref] = {}

    def category(self, tree: Any, slot: str) -> Term:
        self._tags = {}
        return self._structure(tree, (slot,))

    def variable(self, name: str, path: Path) -> Ref:
        if name not in self.variables:
            self.variables[name] = self._new_cell()
            self.first_places[name] = path
        else:
            self.later_places.append((name, path))
        return self.variables[name]

    def _new_cell(self) -> Ref:
        self.shared.append(TOP)
        return ref(len(self.shared) - 1)

    def _structure(self, tree: Any, path: Path) -> Term:
        tag, _, *members, slash = tree.children
        cell = None
        if tag is not None:
            cell = self._tags[str(tag)] = self._new_cell()
        arcs: dict[str, Term] = {}
        if name := type_name(tree):
            arcs[TYPE] = self.variable(name, (*path, TYPE)) if name[0] == "?" else atom(name)
        for member in members:
            self._add_member(member, path, arcs)
        if slash is not None:
            arcs[SLASH] = self._structure(slash, (*path, SLASH))
        elif self._conventions.has_slashes:
            arcs.setdefault(SLASH, atom("-"))
        if path[-1] in self._conventions.computed_features:
            arcs[VALUE] = atom("-")
        if cell is None:
            return node(arcs)
        self.shared[cell.index] = node(arcs)
        return cell

    def _add_member(self, member: Any, path: Path, arcs: dict[str, Term]) -> None:
        if isinstance(member, Token):
            for sign, feature, text in _SIMPLE_ARC.findall(member):
                _refuse_repeat(member, feature, arcs)
                arcs[feature] = self.variable(text, (*path, feature)) if text[:1] == "?" else _constant(sign or text)
        elif member.data == "arc":
            token, value = member.children
            feature = token[:-1].strip()
            _refuse_repeat(token, feature, arcs)
            arcs[feature] = self._value(value, (*path, feature))
        elif member.data == "link":
            token = member.children[0]
            feature, tag = (part.strip() for part in token.split("->"))
            if tag not in self._tags:
                raise ValueMistake(token, f"the tag {tag} is not defined earlier in this category")
            arcs[feature] = self._tags[tag]
        else:  # a member of a list: lists unify position by position, if they are equally long
            position = str(sum(feature.isdigit() for feature in arcs))
            arcs[position] = self._value(member.children[0], (*path, position))
            arcs[_LENGTH] = atom(str(int(position) + 1))

    def _value(self, tree: Any, path: Path) -> Term:
        if isinstance(tree, Token) and tree.type == "VARIABLE":
            return self.variable(str(tree), path)
        if not isinstance(tree, Token) and tree.data == "structure":
            return self._structure(tree, path)
        value = self._plain_value(tree)
        if not variables_of(value):
            return value
        self.steps.append(Compute(path, value))
        return TOP

    def _plain_value(self, tree: Any) -> Value:
        if isinstance(tree, Token):
            if tree.type == "VARIABLE":
                return variable(str(tree))
            if tree.type == "LOGIC":
                return self._conventions.logic(re.sub(r"\Aapp\((\?\w+)\s*,\s*(\?\w+)\)\Z", r"\1(\2)", tree[1:-1]))
            return _string(tree) if tree.type == "STRING" else _constant(str(tree))
        if tree.data == "structure":
            raise ValueMistake(tree.children[1], "a tuple or a set cannot hold a feature structure")
        marks = [each for each in tree.children if isinstance(each, Token) and each.type in ("COMMA", "PLUS")]
        members = [self._plain_value(each) for each in tree.children if not any(each is mark for mark in marks)]
        joined = {"tuple": "concatenation", "set": "union"}[tree.data]
        return collection(joined if "+" in marks else str(tree.data), members)


def type_name(tree: Any) -> str:
    """The name before a category's bracket: empty if there is none, and `?x` for a variable."""
    return str(tree.children[1]).removesuffix("[")


def _refuse_repeat(token: Token, feature: str, arcs: dict[str, Term]) -> None:
    if feature in arcs:
        raise ValueMistake(token, f"the feature '{feature}' is given twice")


@lru_cache(maxsize=1024)
def _constant(text: str) -> Value:
    if re.fullmatch(r"-?\d{1,100}", text):
        return atom(str(int(text)))
    return atom(_CONSTANTS.get(text, text))


def _string(token: Token) -> Value:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            text: str = ast.literal_eval(str(token))
            text.encode()
    except (SyntaxError, ValueError):
        raise ValueMistake(token, "this string has an escape that cannot be read") from None
    # '2' is not 2, so it keeps its quotes.
    return atom(f"'{text}'" if _LOOKS_LIKE_CONSTANT.fullmatch(text) else text)
