"""The written notation for disjunctive structures (`docs/unify.md`): its syntax tree, and how that is laid out.

>>> from ugparse.features.values import atom
>>> number = OneOf([("", atom("sg")), ("", atom("pl"))])
>>> print(Written(Bracketed([("num", Tagged("1", number)), ("agr", Tagged("1", TOP))])))
[num: #1 {sg, pl}, agr: #1]
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count
from typing import Final

from ugparse.features.dag import Dag, Node, Ref
from ugparse.features.description import Description
from ugparse.features.values import TOP, Computed, Special, Term, Value, quoted

_WIDTH: Final = 80
_MAX_HANGING_INDENT: Final = 40
# The alternative in which a feature is not there at all. A feature with no value is something else.
NO_FEATURE: Final = Special("()", True)


@dataclass(eq=False)
class OneOf:
    """`{@name: value, ...}`. An alternative with no name has the empty one. With no alternatives it is failure."""

    alternatives: list[tuple[str, Expression]]
    comment: str = ""


@dataclass(eq=False)
class Bracketed:
    """`[feature: value, ..., {...}, ...]`: the feature-arcs and the OR-arcs of one node."""

    arcs: list[tuple[str, Expression]]
    disjunctions: list[OneOf] = field(default_factory=list)


@dataclass(eq=False)
class Tagged:
    """`#tag value`."""

    tag: str
    value: Expression


Expression = Value | OneOf | Bracketed | Tagged


@dataclass(eq=False)
class Written:
    """A whole text: a value, the values of tags (`where`), and the combinations of names that fail (`not`)."""

    body: Expression
    valuation: dict[str, Expression] = field(default_factory=dict)
    failed: list[list[str]] = field(default_factory=list)
    comment: str = ""

    def __str__(self) -> str:
        lines = [*_comment_lines(self.comment), *_lines(self.body, "", 0)]
        for tag, value in self.valuation.items():
            lines += _lines(value, f"where #{tag} = ", 0)
        lines += [f"not ({', '.join(f'@{name}' for name in names)})" for names in self.failed]
        return "\n".join(lines)


def walk(expression: Expression) -> Iterator[Expression]:
    """`expression` and all that is inside it."""
    pending = [expression]
    while pending:
        expression = pending.pop()
        yield expression
        if isinstance(expression, Tagged):
            pending.append(expression.value)
        elif not isinstance(expression, Value):
            pending += [value for _, value in _members(expression)]


def expression_for(description: Description, tags: Iterator[int] | None = None) -> Expression:
    """The definite part, with the disjunctions at its root. Each dag takes its own numbers from `tags`."""
    tags = tags or count(1)
    definite = _dag_expression(description.definite, tags)
    disjunctions = [OneOf([("", expression_for(one, tags)) for one in each]) for each in description.disjunctions]
    if not disjunctions:
        return definite
    if isinstance(definite, Bracketed):
        return Bracketed(definite.arcs, disjunctions)
    return Bracketed([], disjunctions if definite is TOP else [OneOf([("", definite)]), *disjunctions])


def _dag_expression(dag: Dag, tags: Iterator[int]) -> Expression:
    tag_of: dict[int, str] = {}

    def expression(term: Term) -> Expression:
        if isinstance(term, Node):
            return Bracketed([(feature, expression(child)) for feature, child in term.arcs().items()])
        if not isinstance(term, Ref):
            assert isinstance(term, Value)
            return term
        if term.index in tag_of:
            return Tagged(tag_of[term.index], TOP)
        tag = tag_of[term.index] = str(next(tags))
        return Tagged(tag, expression(dag.shared[term.index]))

    return expression(dag.root)


def _members(group: OneOf | Bracketed) -> list[tuple[str, Expression]]:
    """What stands between the brackets, each with the text before it."""
    if isinstance(group, OneOf):
        return [(f"@{name}: " if name else "", value) for name, value in group.alternatives]
    arcs = [(f"{quoted(feature)}: ", value) for feature, value in group.arcs]
    return arcs + [("", each) for each in group.disjunctions]


def _comment_lines(comment: str) -> list[str]:
    return [f"% {line}" for line in comment.splitlines()]


def _lines(expression: Expression, before: str, indent: int) -> list[str]:
    """`before` and `expression`, starting at column `indent`: on one line if they fit, or else a member a line."""
    if isinstance(expression, Value):
        text = quoted(expression.text) if isinstance(expression, Computed) else repr(expression)
        return [before + ("[]" if expression is TOP else text)]
    if isinstance(expression, Tagged):
        before += f"#{expression.tag}"
        return [before] if expression.value is TOP else _lines(expression.value, before + " ", indent)
    opening, closing = ("{", "}") if isinstance(expression, OneOf) else ("[", "]")
    before += opening
    hangs = indent + len(before) <= _MAX_HANGING_INDENT
    margin = len(before) if hangs else 2
    members = [_lines(value, text, indent + margin) for text, value in _members(expression)]
    comment = _comment_lines(expression.comment) if isinstance(expression, OneOf) else []
    flat = before + ", ".join(member[0] for member in members) + closing
    if not members or (all(len(member) == 1 for member in members) and indent + len(flat) < _WIDTH):
        return [*comment, flat]
    for member in members:
        member[-1] += closing if member is members[-1] else ","
    lines = [line for member in members for line in member]
    if hangs:
        before += lines.pop(0)
    return [*comment, before, *[" " * margin + line for line in lines]]
