"""NLTK's computed values: tuples, sets, concatenations and logic expressions that contain variables."""

from __future__ import annotations

from functools import lru_cache
from typing import Any, Final

from ugparse.errors import UgparseError, missing_extra
from ugparse.features.dag import Node, Path, Ref, nest
from ugparse.features.values import TOP, Atom, Computed, Term, Value, atom
from ugparse.features.workspace import Workspace
from ugparse.grammar.steps import Step

# The slot of a rule's structure that has a feature for each variable which its expressions read.
VARIABLES: Final = "(variables)"


class Expression:
    """A value to be computed.

    `kind` is `constant` (`value`), `variable` (`text`), `logic` (`text`, with its variables as `parts`),
    or `tuple`, `set`, `concatenation` or `union` (of `parts`).
    """

    def __init__(self, kind: str, text: str, parts: list[Expression], value: Value = TOP) -> None:
        self.kind = kind
        self.text = text
        self.parts = parts
        self.value = value

    def variables(self) -> list[str]:
        if self.kind == "variable":
            return [self.text]
        return [name for part in self.parts for name in part.variables()]

    def evaluate(self, bindings: dict[str, Value]) -> Value:
        """The value under `bindings`. A variable that has no binding stands for its own name."""
        if self.kind == "constant":
            return self.value
        if self.kind == "variable":
            return bindings.get(self.text) or atom(self.text)
        if self.kind == "logic":
            bound = tuple([(name, _plain(bindings[name])) for name in self.variables() if name in bindings])
            return Computed("logic", _reduce(self.text, bound))
        members = [part.evaluate(bindings) for part in self.parts]
        kind = "tuple" if self.kind in ("tuple", "concatenation") else "set"
        if kind != self.kind:
            members = [inner for member in members for inner in _spliced(member, kind)]
        if kind == "set":
            members = sorted(set(members), key=_plain)
        text = ", ".join([_plain(member) for member in members])
        return Computed(kind, f"({text})" if kind == "tuple" else f"{{{text}}}", tuple(members))


def _plain(value: Value) -> str:
    return value.name if isinstance(value, Atom) else repr(value)


def _spliced(value: Value, kind: str) -> tuple[Value, ...]:
    return value.members if isinstance(value, Computed) and value.kind == kind else (value,)


class Compute(Step):
    """Unify the value of `expression` into `target`."""

    def __init__(self, target: Path, expression: Expression) -> None:
        self.target = target
        self.expression = expression

    def paths(self) -> list[Path]:
        return [self.target, *[(VARIABLES, name) for name in self.expression.variables()]]

    def apply(self, space: Workspace, root: Ref) -> bool:
        bindings: dict[str, Value] = {}
        for name in self.expression.variables():
            found: Term = space.content(space.follow(root, (VARIABLES, name)) or TOP)
            if isinstance(found, Node):
                bindings[name] = Computed("structure", repr(space.extract(found)))
            elif isinstance(found, Value) and found is not TOP:
                bindings[name] = found
        value = self.expression.evaluate(bindings)
        return space.merge(root, 0, nest(self.target, value), 0, True) is not None


def logic_variables(text: str) -> list[str]:
    """The `?variables` of a logic expression. Raises `UgparseError` if it cannot be read."""
    return sorted([each.name for each in _parse(text).variables() if each.name.startswith("?")])


def _logic() -> Any:
    try:
        from nltk.sem import logic
    except ImportError:
        raise missing_extra("a logic expression in <...>", "nltk") from None
    return logic


@lru_cache(maxsize=4096)
def _parse(text: str) -> Any:
    logic = _logic()
    try:
        return logic.Expression.fromstring(text)
    except (logic.LogicalExpressionException, AssertionError, ValueError) as error:
        reason = (str(error).splitlines() or ["it is malformed"])[0]
        raise UgparseError(f"cannot read the logic expression <{text}>: {reason}") from None


@lru_cache(maxsize=4096)
def _reduce(text: str, bindings: tuple[tuple[str, str], ...]) -> str:
    """Substitute and beta-reduce. The names that NLTK invents are normalised, so that runs agree."""
    expression = _parse(text)
    try:
        for name, value in bindings:
            expression = expression.replace(_logic().Variable(name), _parse(value))
        return str(_with_stable_names(expression.simplify()))
    except (RecursionError, ValueError):
        raise UgparseError(f"the logic expression <{text}> cannot be reduced") from None


def _with_stable_names(expression: Any) -> Any:
    """Rename each bound variable after its depth, which makes alphabetic variants equal as text."""
    logic = _logic()
    taken = {variable.name for variable in expression.free()}

    def rename(part: Any, depth: int) -> Any:
        if isinstance(part, logic.VariableBinderExpression):
            old = part.variable.name
            letter = "e" if logic.is_eventvar(old) else "F" if logic.is_funcvar(old) else "x"
            depth += 1
            while f"{letter}{depth}" in taken:
                depth += 1
            part = part.alpha_convert(logic.Variable(f"{letter}{depth}"))
            return type(part)(part.variable, rename(part.term, depth))
        if isinstance(part, logic.AbstractVariableExpression):
            return part
        return part.visit_structured(lambda inner: rename(inner, depth), type(part))

    return rename(expression, 0)
