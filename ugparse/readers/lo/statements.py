"""Parsing one statement of a `.lo` file."""

from __future__ import annotations

import re
import warnings
from functools import cache
from typing import Any, Final

from lark import Token

from ugparse.errors import InputError, suggestion
from ugparse.grammar.draft import Draft
from ugparse.grammar.lexical_objects import objects
from ugparse.grammar.lexical_objects.objects import (
    NO_DETAILS,
    Details,
    LexicalObject,
    LoStatement,
    Reference,
    WrittenRow,
)
from ugparse.grammar.lexical_objects.trees import NO_LABELS
from ugparse.grammar.morphology.paradigms import Morph, Spelling
from ugparse.grammar.morphology.spelling import SpellingRule, regex
from ugparse.limits import Limits
from ugparse.readers.lo.hints import with_syntax_hint
from ugparse.readers.lo.objects import MistakeError, ObjectBuilder, offset_of
from ugparse.readers.lo.pieces import KEYWORDS, Piece
from ugparse.readers.nltk.values import SLASH, TYPE
from ugparse.readers.syntax import Syntax
from ugparse.readers.text import SourceText

OPTIONS: Final = ("lower_first_word", "loose_punctuation", "library")
_TERMINALS: Final = {
    "NAME": "a name",
    "SIGN": "'-', '?'",
    "SPECIAL": "'#', '_', '+'",
    "REGEX": "a /regular expression/",
    "_THEN": "'then'",
    "_AFTER": "'after'",
    "_BEFORE": "'before'",
}
_START_RULES: Final = {"word": "definition", "class": "definition", "lemma": "inflecting", "paradigm": "inflecting"}
_CATEGORIES: Final = r"[LMNPSZC]|L[ultmo]|M[nce]|N[dlo]|P[cdseifo]|S[mcko]|Z[slp]"
_NOTHING: Final = objects.Blank(0, 0)

_Parsed = tuple[str, LexicalObject, Details]  # a statement's name, and what it says


def parse_statement(piece: Piece, source: SourceText, draft: Draft) -> LoStatement:
    """Raises `InputError`, with a hint if the mistake is a common one."""
    try:
        return _statement(piece, source, draft)
    except InputError as error:
        raise InputError(*[with_syntax_hint(problem) for problem in error.problems]) from None


def _statement(piece: Piece, source: SourceText, draft: Draft) -> LoStatement:
    keyword = piece.keyword
    if keyword not in KEYWORDS:
        hint = suggestion(keyword, KEYWORDS)
        raise InputError(source.problem(piece.offset, f"expected a statement such as word, lemma or class{hint}"))
    has_rows = keyword == "class" and re.search(r"\||\sthen\s", piece.text)
    start = "inflecting" if has_rows else _START_RULES.get(keyword, keyword)
    syntax = _syntax(draft.limits, TYPE if draft.notation == "fcfg" else "cat")
    try:
        name, body, details = syntax.parse(start, piece.text, source, piece.offset, draft.limits)
    except MistakeError as mistake:
        offset, message = mistake.args
        raise InputError(source.problem(piece.offset + offset, message)) from None
    if keyword in ("word", "lemma"):
        name = " ".join(name.split())
    if keyword in ("word", "lemma", "shape", "guess", "tag") and draft.start_features.at((SLASH,)) is not None:
        # NLTK: a category without a slash says so.
        unslashed = objects.Pair(0, 1, SLASH, NO_LABELS, objects.Symbol(0, 0, "-", soft=True))
        body = objects.junction(",", [body, unslashed])
    statement = LoStatement(keyword, name, body, source, piece.offset, details)
    if not name and keyword not in ("shape", "guess"):
        raise statement.error(f"this {keyword} has an empty name")
    if details.class_name and keyword != "lemma":
        raise statement.error(f"only a lemma takes 'as'; this {keyword} has a name already")
    if not piece.has_period:
        draft.problems.error(statement.problem("expected '.' to end the statement", len(piece.text.rstrip())))
    return statement


@cache
def _syntax(limits: Limits, category: str) -> Syntax:
    starts = sorted({_START_RULES.get(keyword, keyword) for keyword in KEYWORDS})
    return Syntax("lo/lo", starts, _TERMINALS, _StatementBuilder(limits, category))


def _regex(token: Token | None, around: str = "{}") -> str:
    """The text of a regular expression, which will be used inside `around`."""
    if token is None:
        return ""
    text = token[1:-1]
    for each in re.finditer(r"\\(?:p\{(\w*)\}|.)", text):
        if each[1] is not None and not re.fullmatch(_CATEGORIES, each[1]):
            message = f"there is no Unicode category '{each[1]}'; letters are L, capitals Lu, small letters Ll"
            raise MistakeError(offset_of(token) + 1 + each.start(), message)
    try:
        with warnings.catch_warnings(action="error"):  # such as for [[:upper:]], which Python reads as something else
            regex(text, "")
            regex(around.format(text), "")
    except (re.error, Warning, OverflowError, RecursionError) as error:
        cause = error.msg if isinstance(error, re.error) else str(error).lower()
        raise MistakeError(offset_of(token), f"this regular expression cannot be used: {cause}") from None
    return text


def _replacement(pattern: str, token: Token) -> str:
    """`token`, with `$1` for the first group, as `re` writes it."""
    numbers = [int(each) for each in re.findall(r"\$([0-9])", token.value)]
    if max(numbers, default=0) > regex(pattern, "").groups:
        raise MistakeError(offset_of(token), f"the regular expression has no group ${max(numbers)}")
    return re.sub(r"\$([0-9])", r"\\g<\1>", token.value.replace("\\", "\\\\"))


class _StatementBuilder(ObjectBuilder):
    """A method for each of the other rules of `lo.lark`."""

    def REGEX(self, token: Token) -> Token:
        if token == "//" or not re.sub(r"\\.", "", token[1:]).endswith("/"):
            raise MistakeError(offset_of(token), "this regular expression is not closed with /, or is empty")
        return token

    def definition(self, children: list[Any]) -> _Parsed:
        return children[0].value, children[1], NO_DETAILS

    def domain(self, children: list[Token]) -> _Parsed:
        """An EndLess domain lists nothing."""
        return children[0].value, objects.List(0, 0, [self.symbol([token]) for token in children[1:]]), NO_DETAILS

    def inflecting(self, children: list[Any]) -> _Parsed:
        name, alias, body, then, *rows = children
        return name.value, body or _NOTHING, Details(tuple(rows), then, alias.value if alias else "")

    def row(self, children: list[Any]) -> WrittenRow:
        names, spellings, features, then = children
        is_stem = names[0].type == "VARIABLE"
        name = names[0].value[1:] if is_stem else " ".join([each.value for each in names])
        if spellings is None and features is None and not then:
            raise MistakeError(offset_of(names[0]), "a row is written NAME: SPELLING = FEATURES, as in | pl: children")
        return WrittenRow(offset_of(names[0]), name, is_stem, spellings, features, then)

    def row_name(self, children: list[Token]) -> list[Token]:
        return children

    def following(self, children: list[Token]) -> tuple[Reference, ...]:
        return tuple([Reference(offset_of(each), 0, each.value) for each in children if each.type == "NAME"])

    def spellings(self, children: list[Spelling]) -> tuple[Spelling, ...]:
        return tuple(children)

    def affixed(self, morphs: list[Morph]) -> Spelling:
        """The base is the last morph that is not plain text, or else the first."""
        base = max([number for number, each in enumerate(morphs) if each.is_row or each.changes], default=0)
        return Spelling(tuple(morphs[:base]), morphs[base], tuple([each.text for each in morphs[base + 1 :]]))

    def morph(self, children: list[Any]) -> Morph:
        token = children[0]
        if len(children) > 1:
            inner: Morph = children[1]
            return inner._replace(changes=(*inner.changes, token.value))
        return Morph(token.value[1:], True) if token.type == "VARIABLE" else Morph(token.value)

    def spelling(self, children: list[Any]) -> _Parsed:
        return children[0].value, _NOTHING, Details(rules=tuple(children[1:]))

    def spelling_rule(self, children: list[Any]) -> SpellingRule:
        old, new, after, before = children
        for_prefixes = len(old) > 1 and old[0].value == "prefix"
        sides = [self._letters(old[for_prefixes:]), self._letters(new)]
        if len(sides[0]) != len(sides[1]) or sides[0] == ("",):
            raise MistakeError(offset_of(old[0]), "mark the join with + on both sides of ->, as in y + s -> ie + s")
        return SpellingRule(sides[0], sides[1], _regex(after, "(?:{})$"), _regex(before), for_prefixes)

    @staticmethod
    def _letters(tokens: list[Token]) -> tuple[str, ...]:
        """What stands on each side of the `+`."""
        sides = [""]
        for token in tokens:
            if token.type == "PLUS":
                sides.append("")
            elif sides[-1]:
                raise MistakeError(offset_of(token), f"expected '+' or '->', but found '{token.value}'")
            else:
                sides[-1] = token.value
        return tuple(sides)

    def side(self, children: list[Token]) -> list[Token]:
        return children

    def change(self, children: list[Token]) -> _Parsed:
        patterns = [_regex(each) for each in children[1::2]]
        change = tuple(zip(patterns, map(_replacement, patterns, children[2::2]), strict=True))
        return children[0].value, _NOTHING, Details(change=change)

    def contraction(self, children: list[Token]) -> _Parsed:
        name, *words = [each.value for each in children]
        if len(words) < 2 or " " in name:
            raise MistakeError(offset_of(children[0]), "a contraction is one token for several words: al = a el")
        return name, _NOTHING, Details(words=tuple(words))

    def shape(self, children: list[Any]) -> _Parsed:
        return "", children[1], Details(regex=_regex(children[0]))

    def guess(self, children: list[Any]) -> _Parsed:
        return children[0].value, children[2], Details(regex=_regex(children[1]))

    def tag(self, children: list[Any]) -> _Parsed:
        tags = tuple([each.value for each in children[:-1]])
        return " ".join(tags), children[-1], Details(words=tags)

    def option(self, children: list[Token]) -> _Parsed:
        name = children[0].value
        if name not in OPTIONS:
            hint = suggestion(name, OPTIONS) or f"; the options are {', '.join(OPTIONS)}"
            raise MistakeError(offset_of(children[0]), f"there is no option '{name}'{hint}")
        return name, _NOTHING, NO_DETAILS
