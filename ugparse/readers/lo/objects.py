"""Building lexical objects while a statement is parsed."""

from __future__ import annotations

import re
from typing import Any

from lark import Token, Transformer

from ugparse.features.values import COMPLETE, INCOMPLETE, TOP
from ugparse.grammar.lexical_objects import objects
from ugparse.grammar.lexical_objects.objects import Junction, LexicalObject
from ugparse.grammar.lexical_objects.prototypes import VARIABLE
from ugparse.grammar.lexical_objects.trees import NO_LABELS, SharingLabel
from ugparse.limits import Limits
from ugparse.readers.text import clean

_SPECIALS = {special.sign: special for special in (TOP, INCOMPLETE, COMPLETE)}
_ESCAPES = {"n": "\n", "t": "\t", "\\": "\\", '"': '"', "'": "'"}
_ESCAPE = re.compile(r"\\(u[0-9a-fA-F]{4}|.)")


class MistakeError(Exception):
    """The arguments are an offset in the statement and a message."""


def offset_of(token: Token) -> int:
    return token.start_pos or 0


def _unquoted(token: Token) -> str:
    text: str = token.value

    def unescaped(match: re.Match[str]) -> str:
        code = int(match[1][1:], 16) if len(match[1]) > 1 else 0
        if match[1] in _ESCAPES or (code and not 0xD800 <= code <= 0xDFFF):
            return _ESCAPES.get(match[1]) or chr(code)
        message = f"there is no escape {match[0]}; the escapes are \\\\ \\\" \\' \\n \\t and \\u with four hex digits"
        raise MistakeError(offset_of(token) + 1 + match.start(), message)

    if not _ESCAPE.sub("", text[1:]).endswith(text[0]):
        hint = "; a name that starts with an apostrophe needs double quotes around it" * (text[0] == "'")
        raise MistakeError(offset_of(token), f"this quotation is not closed on its line{hint}")
    return clean(_ESCAPE.sub(unescaped, text[1:-1]))


class ObjectBuilder(Transformer[Token, Any]):
    """Builds lexical objects as the parser reduces: a method for each of their rules in `lo.lark`.

    `cat` is read as the feature `category`, because NLTK's name for it cannot be written in a rule.
    """

    def __init__(self, limits: Limits, category: str) -> None:
        super().__init__()
        self._limits = limits
        self._category = category

    def NAME(self, token: Token) -> Token:
        return token.update(value=_unquoted(token)) if token[0] in "\"'" else token

    def conjunction(self, children: list[LexicalObject]) -> LexicalObject:
        return objects.junction(",", children)

    def disjunction(self, children: list[LexicalObject]) -> LexicalObject:
        return objects.junction(";", children)

    def signed(self, children: list[Any]) -> LexicalObject:
        *signs, item = children
        return objects.signed(item, signs.count("-") % 2 == 1, "?" in signs)

    def pair(self, children: list[Any]) -> LexicalObject:
        token, *labels, value = children
        feature = self._category if token.value == "cat" else token.value
        if not feature:
            raise MistakeError(offset_of(token), "a feature cannot have an empty name")
        if value.depth >= self._limits.max_nesting:
            raise MistakeError(offset_of(token), str(self._limits.exceeded("max_nesting")))
        return objects.Pair(
            offset_of(token), value.depth + 1, feature, frozenset(labels) if labels else NO_LABELS, value
        )

    def labelled(self, children: list[Any]) -> LexicalObject:
        return self.pair([*children, objects.Blank(offset_of(children[0]), 0)])

    def label(self, children: list[Token]) -> SharingLabel:
        return SharingLabel(children[0].value)

    def symbol(self, children: list[Token]) -> LexicalObject:
        return objects.Symbol(offset_of(children[0]), 0, children[0].value)

    def variable(self, children: list[Token]) -> LexicalObject:
        return objects.Symbol(offset_of(children[0]), 0, VARIABLE + children[0].value[1:])

    def special(self, children: list[Token]) -> LexicalObject:
        return objects.SpecialValue(offset_of(children[0]), 0, _SPECIALS[children[0]])

    def reference(self, children: list[Token]) -> LexicalObject:
        return objects.Reference(offset_of(children[0]), 0, children[1].value)

    def members(self, children: list[Any]) -> LexicalObject:
        bracket, content = children
        return objects.List(offset_of(bracket), content.depth, _conjuncts(content))

    def parenthesis(self, children: list[LexicalObject]) -> LexicalObject:
        (item,) = children
        return (
            objects.SpecialValue(item.offset, 0, item.value, True) if isinstance(item, objects.SpecialValue) else item
        )


def _conjuncts(item: LexicalObject) -> list[LexicalObject]:
    """In a list a comma separates members, and overrides nothing."""
    if isinstance(item, Junction) and item.operator == "," and not item.negated:
        return [each for part in item.parts for each in _conjuncts(part)]
    return [item]
