"""Semantic types (Quesada 3.2.1), and what to tell someone who has mixed them."""

from __future__ import annotations

from collections.abc import Container
from itertools import takewhile
from typing import Final

from ugparse.features.values import quoted
from ugparse.grammar.lexical_objects.objects import Junction, LexicalObject, List, Pair, Reference, SpecialValue, Symbol

ATOM: Final = "an atom"
LIST: Final = "a list"
PAIR: Final = "a pair"


def mismatch(item: Junction, kinds: list[str], names: Container[str]) -> tuple[str, int]:
    """The message for a junction whose parts are of several `kinds`, and the offset that it is about."""
    expected = PAIR if PAIR in kinds else kinds[0]
    position = next(number for number, kind in enumerate(kinds) if kind != expected)
    odd = item.parts[position]
    left, right = (kinds[position], expected) if position == 0 else (expected, kinds[position])
    message = f"'{item.operator}' cannot join {left} and {right}"
    before = item.parts[position - 1] if position else None
    while isinstance(before, Pair) and isinstance(before.value, Pair):
        before = before.value
    hint = pair_hint(odd, names) if expected == PAIR else ""
    if isinstance(before, Pair) and not isinstance(before.value, Junction) and (item.operator == ";" or not hint):
        run = len(list(takewhile(lambda kind: kind != PAIR, kinds[position:])))
        values = [_shown(each) for each in [before.value, *item.parts[position : position + run]]]
        feature = quoted(before.feature)
        hint = f"; ':' binds tighter than '{item.operator}', so write {feature}:({';'.join(values)})"
        if item.operator == ",":
            hint += f" for one of them, or {feature}:[{','.join(values)}] for a list"
    return message + hint, odd.offset


def pair_hint(item: LexicalObject, names: Container[str]) -> str:
    """A tail for a message about `item`, which should have been a pair. `names` are those that `@` can take."""
    while isinstance(item, Junction):
        item = item.parts[0]
    if isinstance(item, SpecialValue):
        return f"; as a pair it is written ({item.value!r})"
    if isinstance(item, Symbol) and item.negated and item.name not in names:  # NLTK's way to write a value
        return f'; write the feature and its value: {quoted(item.name)}:"-"'
    return f"; did you mean @{quoted(item.name)}?" if isinstance(item, Symbol) and item.name in names else ""


def _shown(item: LexicalObject) -> str:
    match item:
        case Symbol() | Reference():
            return "?" * item.weak + "-" * item.negated + "@" * isinstance(item, Reference) + quoted(item.name)
        case SpecialValue():
            return repr(item.value)
        case List():
            return f"[{','.join([_shown(member) for member in item.members])}]"
    return "(...)"
