"""Lexical objects as they are written (Quesada 3.2), and stage 1 of their canonical form (3.3.1).

There is no node for `-` or `?`: `negation` and `optionality` move them down to the atoms at once.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Final, NamedTuple, Protocol

from ugparse.errors import InputError, Place, Problem
from ugparse.features.values import COMPLETE, INCOMPLETE, TOP, Value
from ugparse.grammar.lexical_objects.trees import SharingLabel
from ugparse.grammar.morphology.paradigms import Spelling
from ugparse.grammar.morphology.spelling import SpellingRule

_OPPOSITES: Final[dict[Value, Value]] = {TOP: TOP, COMPLETE: INCOMPLETE, INCOMPLETE: COMPLETE}


@dataclass(slots=True)
class LexicalObject:
    """`offset` is its position in its statement, and `depth` how many pairs it nests."""

    offset: int
    depth: int


@dataclass(slots=True)
class Blank(LexicalObject):
    """What a feature that only bears a label has for a value. Unlike `#`, it deletes nothing."""


@dataclass(slots=True)
class Symbol(LexicalObject):
    """An atom. Those of a template can be `soft`, so that they override nothing, and `provisional`, so that
    they give way to what a label brings."""

    name: str
    negated: bool = False
    weak: bool = False
    soft: bool = False
    provisional: bool = False


@dataclass(slots=True)
class SpecialValue(LexicalObject):
    """`#`, `_` or `+`; in parentheses it `is_pair`."""

    value: Value
    is_pair: bool = False


@dataclass(slots=True)
class Reference(LexicalObject):
    """`@name`."""

    name: str
    negated: bool = False
    weak: bool = False


@dataclass(slots=True)
class List(LexicalObject):
    members: list[LexicalObject]


@dataclass(slots=True)
class Pair(LexicalObject):
    feature: str
    labels: frozenset[SharingLabel]
    value: LexicalObject


@dataclass(slots=True)
class Junction(LexicalObject):
    """Parts joined by the `operator` `,` or `;`. If `negated`, De Morgan's laws have swapped its meaning."""

    operator: str
    parts: list[LexicalObject]
    negated: bool = False


def junction(operator: str, parts: list[LexicalObject]) -> Junction:
    return Junction(parts[0].offset, max([part.depth for part in parts]), operator, parts)


def negation(item: LexicalObject) -> LexicalObject:
    """`-item`."""
    match item:
        case SpecialValue():  # S.1.1 to S.1.6
            return replace(item, value=_OPPOSITES[item.value])
        case List():  # S.1.7
            return replace(item, members=[negation(member) for member in item.members])
        case Pair():  # S.1.8
            return replace(item, value=negation(item.value))
        case Symbol() | Reference():  # S.1.9 and S.1.10
            return replace(item, negated=not item.negated)
        case Junction():  # S.1.11 and S.1.12
            return replace(item, parts=[negation(part) for part in item.parts], negated=not item.negated)
    return item


def optionality(item: LexicalObject) -> LexicalObject:
    """`?item`."""
    match item:
        case List():  # S.1.15
            return replace(item, members=[optionality(member) for member in item.members])
        case Pair():  # S.1.16
            return replace(item, value=optionality(item.value))
        case Symbol() | Reference():  # S.1.17
            return replace(item, weak=True)
        case Junction():  # S.1.18 and S.1.19
            return replace(item, parts=[optionality(part) for part in item.parts])
    return item  # S.1.13 and S.1.14


def signed(item: LexicalObject, negated: bool, weak: bool) -> LexicalObject:
    item = negation(item) if negated else item
    return optionality(item) if weak else item


def references(item: LexicalObject) -> Iterator[Reference]:
    """Every `@name` in `item`, from left to right."""
    pending = [item]
    while pending:
        match pending.pop():
            case Reference() as found:
                yield found
            case Pair(value=value):
                pending.append(value)
            case List(members=parts) | Junction(parts=parts):
                pending += reversed(parts)


class Text(Protocol):
    """A file, which can say where an offset is."""

    def place(self, offset: int) -> Place: ...

    def problem(self, offset: int, message: str, kind: str = "") -> Problem: ...


class WrittenRow(NamedTuple):
    """`| name: spellings = features then paradigms`, with None for a part that is left out."""

    offset: int
    name: str
    is_stem: bool
    spellings: tuple[Spelling, ...] | None
    features: LexicalObject | None
    then: tuple[Reference, ...]


class Details(NamedTuple):
    """What a statement says besides its name and its lexical object."""

    rows: tuple[WrittenRow, ...] = ()
    then: tuple[Reference, ...] = ()  # the paradigms that follow each form which the object brings
    class_name: str = ""  # `lemma give as to_give`
    rules: tuple[SpellingRule, ...] = ()
    change: tuple[tuple[str, str], ...] = ()  # regular expressions, each with its replacement
    regex: str = ""  # of a shape or a guess
    words: tuple[str, ...] = ()  # the parts of a contraction, or the tags of a `tag` statement


NO_DETAILS: Final = Details()


class LoStatement(NamedTuple):
    """A statement of a `.lo` file, or one of the grammar's templates. It starts at `offset` in `text`."""

    keyword: str
    name: str
    body: LexicalObject
    text: Text
    offset: int
    details: Details = NO_DETAILS

    def place(self, offset: int = 0) -> Place:
        return self.text.place(self.offset + offset)

    def problem(self, message: str, offset: int = 0) -> Problem:
        return self.text.problem(self.offset + offset, message)

    def error(self, message: str, offset: int = 0) -> InputError:
        return InputError(self.problem(message, offset))
