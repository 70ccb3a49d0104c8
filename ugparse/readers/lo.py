"""Lexicons of lexical objects: `word`, `class` and `domain` statements."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any, TypeVar

from lark import Token, Transformer

from ugparse.errors import InputError, Place, Problem, suggestion
from ugparse.features.values import COMPLETE, INCOMPLETE, TOP
from ugparse.grammar.draft import Draft
from ugparse.grammar.lexical_objects import objects
from ugparse.grammar.lexical_objects.entries import Lexicon
from ugparse.grammar.lexical_objects.objects import Junction, Label, LexicalObject, Statement
from ugparse.grammar.lexical_objects.trees import NO_LABELS
from ugparse.limits import Limits
from ugparse.readers.lo_statements import KEYWORDS, Piece, pieces
from ugparse.readers.nltk.values import SLASH, TYPE
from ugparse.readers.syntax import Syntax
from ugparse.readers.text import SourceText, clean

_Item = TypeVar("_Item")

_TERMINALS = {"NAME": "a name", "SIGN": "'-', '?'", "SPECIAL": "'#', '_', '+'"}
_SPECIALS = {special.sign: special for special in (TOP, INCOMPLETE, COMPLETE)}
_ESCAPES = {"n": "\n", "t": "\t", "\\": "\\", '"': '"', "'": "'"}
_ESCAPE = re.compile(r"\\(u[0-9a-fA-F]{4}|.)")
_CLASS_NAME = re.compile(r"""\s*["']?([^\s="']+)""")


def read(sources: list[SourceText], draft: Draft) -> None:
    """Add the entries of `sources` to `draft`. They share their classes and domains."""
    earlier = len(draft.problems.errors)
    found, broken = statements(sources, draft)
    lexicon = Lexicon(found, broken, draft)
    for statement, meaning in _with_progress(lexicon.words, "compiling the lexicon"):
        lexicon.add_entries(statement, meaning)
    errors, files = draft.problems.errors, [source.name for source in sources]
    errors[earlier:] = sorted(
        errors[earlier:],
        key=lambda each: (files.index(each.place.file) if each.place.file in files else -1, each.place),
    )
    if not errors and not any(statement.keyword == "word" for statement in found):
        draft.problems.warn(Problem(Place(files[0]), "this lexicon has no 'word' statement, so it has no entries"))


def statements(
    sources: list[SourceText], draft: Draft, wanted: Callable[[Piece], bool] = lambda piece: True
) -> tuple[list[Statement], set[str]]:
    """The `wanted` statements that can be read, and the names of the classes that cannot."""
    syntax = _syntax(draft.limits, TYPE if draft.notation == "fcfg" else "cat")
    found, broken = [], set()
    for source in sources:
        for piece in _with_progress(list(filter(wanted, pieces(source.text))), "reading the lexicon"):
            try:
                found.append(_statement(syntax, piece, source, draft))
            except InputError as error:
                draft.problems.errors += error.problems
                if piece.keyword == "class" and (name := _CLASS_NAME.match(piece.text)):
                    broken.add(name[1])
    return found, broken


def _with_progress(items: list[_Item], title: str) -> Iterable[_Item]:
    if not (sys.stderr and sys.stderr.isatty()):
        return items
    from tqdm import tqdm

    return tqdm(items, title, unit=" statements", delay=0.5, leave=False)


@cache
def _syntax(limits: Limits, category: str) -> Syntax:
    return Syntax("lo", ["definition", "domain"], _TERMINALS, _Builder(limits, category))


def _statement(syntax: Syntax, piece: Piece, source: SourceText, draft: Draft) -> Statement:
    if piece.keyword not in KEYWORDS:
        hint = suggestion(piece.keyword, KEYWORDS) or ("; a comment starts with %" * piece.text.startswith(("#", ";")))
        raise InputError(source.problem(piece.offset, f"expected word, class or domain{hint}"))
    start = "domain" if piece.keyword == "domain" else "definition"
    try:
        name, body = syntax.parse(start, piece.text, source, piece.offset, draft.limits)
    except _MistakeError as mistake:
        offset, message = mistake.args
        raise InputError(source.problem(piece.offset + offset, message)) from None
    if piece.keyword == "word":
        name = " ".join(name.split())
        if draft.start_features.at((SLASH,)) is not None:  # NLTK: a category without a slash says so
            unslashed = objects.Pair(0, 1, SLASH, NO_LABELS, objects.Symbol(0, 0, "-", soft=True))
            body = objects.junction(",", [body, unslashed])
    statement = Statement(piece.keyword, name, body, source, piece.offset)
    if not name:
        raise statement.error(f"this {piece.keyword} has an empty name")
    if not piece.has_period:
        draft.problems.error(statement.problem("expected '.' to end the statement", len(piece.text.rstrip())))
    return statement


class _MistakeError(Exception):
    """The arguments are an offset in the statement and a message."""


def _offset(token: Token) -> int:
    return token.start_pos or 0


def _unquoted(token: Token) -> str:
    text: str = token.value

    def unescaped(match: re.Match[str]) -> str:
        code = int(match[1][1:], 16) if len(match[1]) > 1 else 0
        if match[1] in _ESCAPES or (code and not 0xD800 <= code <= 0xDFFF):
            return _ESCAPES.get(match[1]) or chr(code)
        message = f"there is no escape {match[0]}; the escapes are \\\\ \\\" \\' \\n \\t and \\u with four hex digits"
        raise _MistakeError(_offset(token) + 1 + match.start(), message)

    if not _ESCAPE.sub("", text[1:]).endswith(text[0]):
        hint = "; a name that starts with an apostrophe needs double quotes around it" * (text[0] == "'")
        raise _MistakeError(_offset(token), f"this quotation is not closed on its line{hint}")
    return clean(_ESCAPE.sub(unescaped, text[1:-1]))


class _Builder(Transformer[Token, Any]):
    """Builds lexical objects as the parser reduces: a method for each rule of `lo.lark`.

    `cat` is read as the feature `category`, because NLTK's name for it cannot be written in a rule.
    """

    def __init__(self, limits: Limits, category: str) -> None:
        super().__init__()
        self._limits = limits
        self._category = category

    def NAME(self, token: Token) -> Token:
        return token.update(value=_unquoted(token)) if token[0] in "\"'" else token

    def definition(self, children: list[Any]) -> tuple[str, LexicalObject]:
        return children[0].value, children[1]

    def domain(self, children: list[Token]) -> tuple[str, LexicalObject]:
        """An EndLess domain lists nothing."""
        return children[0].value, objects.List(0, 0, [self.symbol([token]) for token in children[1:]])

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
            raise _MistakeError(_offset(token), "a feature cannot have an empty name")
        if value.depth >= self._limits.max_nesting:
            raise _MistakeError(_offset(token), str(self._limits.exceeded("max_nesting")))
        return objects.Pair(_offset(token), value.depth + 1, feature, frozenset(labels) if labels else NO_LABELS, value)

    def labelled(self, children: list[Any]) -> LexicalObject:
        return self.pair([*children, objects.Blank(_offset(children[0]), 0)])

    def label(self, children: list[Token]) -> Label:
        return Label(children[0].value)

    def symbol(self, children: list[Token]) -> LexicalObject:
        return objects.Symbol(_offset(children[0]), 0, children[0].value)

    def special(self, children: list[Token]) -> LexicalObject:
        return objects.SpecialValue(_offset(children[0]), 0, _SPECIALS[children[0]])

    def reference(self, children: list[Token]) -> LexicalObject:
        return objects.Reference(_offset(children[0]), 0, children[1].value)

    def members(self, children: list[Any]) -> LexicalObject:
        bracket, content = children
        return objects.List(_offset(bracket), content.depth, _conjuncts(content))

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
