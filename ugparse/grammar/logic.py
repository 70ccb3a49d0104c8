"""Logic expressions as values. NLTK reads and reduces them; here they are stored, compared and named.

An expression is kept as its syntax tree, written out in prefix order, and never read back from the text that NLTK
prints, which can mean something else: `(hum & sway)(ann)` is not even well formed. Bound variables get standard
names, so that expressions which differ only in those are equal.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from itertools import chain, count
from typing import Any

from ugparse.errors import UgparseError, missing_extra
from ugparse.features.values import Computed

_VARIABLE = re.compile(r"[?@].*|[a-zA-Z]\d*")  # as NLTK tells them from constants
_FREE = "\0"  # before a free variable's name while it is worked on, so that nothing can capture it


def _nltk() -> Any:
    try:
        from nltk import sem
    except ImportError:
        raise missing_extra("a logic expression in <...>", "nltk") from None
    return sem


def parser_for(choice: Any) -> Any:
    """NLTK's parser for `logic` or `drt`. Anything else is taken to be a parser already."""
    if not isinstance(choice, str):
        return choice
    return _nltk().drt.DrtParser() if choice == "drt" else _nltk().logic.LogicParser()


def read(text: str, parser: Any) -> Computed:
    """The value of `<text>`. Its `members` are its syntax tree and then its free variables."""
    try:
        expression = parser.parse(text)
    except Exception as error:  # NLTK's parsers raise even the base class
        reason = (str(error).splitlines() or ["it is malformed"])[0]
        raise UgparseError(f"cannot read the logic expression <{text}>: {reason}") from None
    return substitute(_value(expression), ())


@lru_cache(maxsize=4096)
def substitute(value: Computed, bindings: tuple[tuple[str, Computed], ...]) -> Computed:
    """`value`, beta-reduced, with each of `bindings` in place of its variable: an expression, or another variable."""
    try:
        return _value(_expression(value, dict(bindings)).simplify())
    except (RecursionError, ValueError, AssertionError, AttributeError):
        raise UgparseError(f"the logic expression <{value.text}> cannot be reduced") from None


def _value(expression: Any) -> Computed:
    free = list(dict.fromkeys(_free_names(expression, frozenset())))
    renamed = _Naming({name.removeprefix(_FREE) for name in free}).rename(expression, {}, 0)
    syntax = Computed("syntax", json.dumps(list(_prefix_order(renamed))))
    variables = [Computed("variable", name.removeprefix(_FREE)) for name in free]
    return Computed("logic", str(renamed), (syntax, *dict.fromkeys(variables)))


def _fields(expression: Any) -> dict[str, Any]:
    """What an expression of any class is made of: expressions, variables, lists of them, and None."""
    return {name: part for name, part in vars(expression).items() if name != "type"}


def _made(kind: type, fields: Mapping[str, Any]) -> Any:
    expression: Any = object.__new__(kind)
    vars(expression).update(fields)
    return expression


def _bound_by(expression: Any) -> list[str]:
    """The variables that a quantifier, a lambda or a DRS binds. Concatenated DRSs share their referents."""
    sem = _nltk()
    if isinstance(expression, sem.logic.VariableBinderExpression):
        return [expression.variable.name]
    return [referent.name for referent in expression.get_refs()] if _is_drs(expression) else []


def _is_drs(expression: Any) -> bool:
    return isinstance(expression, _nltk().drt.DRS | _nltk().drt.DrtConcatenation)


def _free_names(part: Any, bound: frozenset[str]) -> Iterator[str]:
    if isinstance(part, _nltk().logic.Variable):
        if part.name not in bound and _VARIABLE.fullmatch(part.name.removeprefix(_FREE)):
            yield part.name
    elif isinstance(part, list):
        for member in part:
            yield from _free_names(member, bound)
    elif part is not None:
        yield from _free_names(list(_fields(part).values()), bound.union(_bound_by(part)))


class _Naming:
    """Names bound variables `x1`, `x2`, ... by their depth, and a DRS's referents `x`, `y`, `z`, `z1`, ... in turn."""

    def __init__(self, free: set[str]) -> None:
        self._taken = free

    def rename(self, part: Any, names: dict[str, str], depth: int, is_concatenated: bool = False) -> Any:
        sem = _nltk()
        if isinstance(part, sem.logic.Variable):
            return sem.logic.Variable(names.get(part.name) or part.name.removeprefix(_FREE))
        if isinstance(part, list):
            return [self.rename(member, names, depth) for member in part]
        if part is None:
            return None
        if isinstance(part, sem.logic.VariableBinderExpression):
            letter = _letter(part.variable.name)
            depth = next(each for each in count(depth + 1) if f"{letter}{each}" not in self._taken)
            names = names | {part.variable.name: f"{letter}{depth}"}
        elif _is_drs(part) and not is_concatenated:
            names = names | {name: self.referent(name) for name in _bound_by(part) if _VARIABLE.fullmatch(name)}
        joins = isinstance(part, sem.drt.DrtConcatenation)
        fields = _fields(part).items()
        return _made(
            type(part), {key: self.rename(each, names, depth, joins and key != "consequent") for key, each in fields}
        )

    def referent(self, old: str) -> str:
        letter = _letter(old)
        first, stem = ("xyz", "z") if letter == "x" else (letter, f"{letter}0")
        name = next(each for each in chain(first, (f"{stem}{n}" for n in count(1))) if each not in self._taken)
        self._taken.add(name)
        return name


def _letter(name: str) -> str:
    """NLTK knows an event, a function and an individual by the first letter."""
    return "e" if name[0] == "e" else "F" if name[0].isupper() else "x"


def _prefix_order(part: Any) -> Iterator[Any]:
    """A variable is its name, a list its length, and an expression the names of its class and its fields."""
    logic = _nltk().logic
    pending = [part]
    while pending:
        part = pending.pop()
        if part is None or isinstance(part, logic.Variable):
            yield part and part.name
        elif isinstance(part, list):
            yield len(part)
            pending += reversed(part)
        elif isinstance(part, logic.Expression):
            yield [_class_name(type(part)), *_fields(part)]
            pending += reversed(_fields(part).values())
        else:
            raise UgparseError(f"a logic expression cannot hold a {type(part).__name__}")


def _class_name(kind: type) -> str:
    return f"{kind.__module__}.{kind.__qualname__}"


@cache
def _class_named(name: str) -> type:
    """Only a subclass of NLTK's `Expression` is found, whatever a cached grammar says."""
    kinds: list[type] = [_nltk().logic.Expression]
    for kind in kinds:  # the list grows meanwhile
        if _class_name(kind) == name:
            return kind
        kinds += kind.__subclasses__()
    raise UgparseError(f"the grammar has an expression of the class {name}, which has not been imported")


def _expression(value: Computed, bindings: Mapping[str, Computed]) -> Any:
    """NLTK's object for `value`, with `bindings` in place."""
    logic = _nltk().logic
    syntax, *variables = [member.text for member in value.members if isinstance(member, Computed)]
    tokens = iter(json.loads(syntax))
    fresh: dict[str, Any] = {}

    def build() -> Any:
        token = next(tokens)
        if token is None or isinstance(token, int):
            return None if token is None else [build() for _ in range(token)]
        if isinstance(token, str):
            if token in variables or not _VARIABLE.fullmatch(token) or token[0] in "?@":
                return logic.Variable(_FREE * (token in variables) + token)
            if token not in fresh:  # concatenation would merge two DRSs' referents of one name
                fresh[token] = logic.unique_variable(logic.Variable(token))
            return fresh[token]
        made = _made(_class_named(token[0]), {field: build() for field in token[1:]})
        name = made.variable.name if isinstance(made, logic.AbstractVariableExpression) else ""
        found = bindings.get(name[1:]) if name.startswith(_FREE) else None
        if found is None:
            return made
        if found.kind == "logic":
            return _expression(found, {})
        return _made(type(made), {"variable": logic.Variable(_FREE + found.text)})

    return build()
