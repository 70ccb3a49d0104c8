"""NLTK context-free grammars, with probabilities or without.

NLTK prints more than it can read: a heading, and a treebank's categories, like `.`, `PRP$`, `ADVP|PRT`, `''` and `#`.
So whatever is the left side of a production is a category wherever it stands between spaces. A line that is not all
such categories, words and probabilities goes to `cfg.lark`, which has the syntax that NLTK reads.
"""

from __future__ import annotations

import ast
import re
from functools import cache
from typing import NamedTuple

from ugparse.features.description import ANYTHING
from ugparse.grammar.draft import Draft
from ugparse.grammar.rules import Constraints, Daughter, Entry, Rule
from ugparse.readers.nltk.lines import QuotedWords, read_lines, word_of
from ugparse.readers.nltk.probabilities import Weighted, assign_probabilities
from ugparse.readers.options import ReadOptions
from ugparse.readers.syntax import Syntax
from ugparse.readers.text import SourceText

_HEADING = re.compile(r"Grammar with \d+ productions \(start state = (\S+)\)\s*")
_PRODUCTION = re.compile(r"^[ \t]*(\S+)[ \t]+->(?!\S)(.*)", re.MULTILINE)
_ORDINARY_CATEGORY = re.compile(r"[\w/](?:[\w/^<>]|-(?!>))*")
_PROBABILITY = re.compile(r"\[[\d.]+(?:[eE][+-]?\d+)?\]")
_WORD = re.compile(r""""[^"]*"|'[^']*'""")
_ESCAPE = r"""\\(?:[\\'"nrt]|x[\da-f]{2}|u(?!d[89a-f])[\da-f]{4})"""
_PRINTED_WORD = re.compile(rf""""(?:[^"\\]|{_ESCAPE})*"|'(?:[^'\\]|{_ESCAPE})*'""")


class _Symbol(NamedTuple):
    text: str  # as written
    word: str | None = None  # None for a category


class _Right(NamedTuple):
    symbols: list[_Symbol]
    probability: list[str]  # as written; NLTK takes the last


@cache
def _syntax() -> Syntax:
    names = {"CATEGORY": "a category", "WORD": "a word in quotes"}
    return Syntax("nltk/cfg", ["production", "start"], names)


def read(source: SourceText, draft: Draft, options: ReadOptions) -> None:
    reader = _CfgReader(source, draft)
    read_lines(source, draft, reader.production, reader.start, reader.is_comment)
    draft.notation = "pcfg" if assign_probabilities(reader.weighted, source, draft) else "cfg"


def _left_sides(text: str) -> set[str]:
    """The left sides that are categories: an unusual one must not be a slip, nor a production that is commented out."""
    productions = _PRODUCTION.findall(text)
    used = {name for left, right in productions if left[0] != "#" for name in right.partition("[")[0].split()}
    has_heading = bool(_HEADING.match(text.lstrip()))

    def is_category(left: str, right: str) -> bool:
        if _ORDINARY_CATEGORY.fullmatch(left):
            return True
        if left in ("|", "->") or "[" in left or left[0] == "%" or (len(left) > 2 and _WORD.fullmatch(left)):
            return False
        if left[0] == "#":  # its own word, or one that NLTK's Chomsky normal form makes: `#^<QP>`
            return left in used and "'#'" in right and not left[1:2].isalnum()
        return has_heading or left in used or bool(_PROBABILITY.search(right))

    return {left for left, right in productions if is_category(left, right)}


class _CfgReader:
    def __init__(self, source: SourceText, draft: Draft) -> None:
        self._source = source
        self._draft = draft
        self._words = QuotedWords(source, draft)
        self._seen: dict[tuple[str, ...], Rule | Entry] = {}
        self._categories = _left_sides(source.text)
        # What NLTK cannot read, it has printed, and then the words have Python's escapes.
        self._is_printed = bool(_HEADING.match(source.text.lstrip())) or not all(
            map(_ORDINARY_CATEGORY.fullmatch, self._categories)
        )
        self._word = _PRINTED_WORD if self._is_printed else _WORD
        self._token = re.compile(rf"(?:{self._word.pattern})(?!\S)|\S+")
        self.weighted: list[Weighted] = []

    def is_comment(self, line: str) -> bool:
        match = _PRODUCTION.match(line)
        return line[0] == "#" and not (match and match[1] in self._categories)

    def start(self, line: str, offset: int) -> None:
        if line.strip() in self._categories:
            self._draft.start = line.strip()
        else:
            self._draft.start = str(
                _syntax().parse("start", line, self._source, offset, self._draft.limits).children[0]
            )

    def production(self, line: str, offset: int) -> None:
        if heading := _HEADING.fullmatch(line):
            self._draft.start, self._draft.start_place = heading[1], self._source.place(offset)
            return
        mother, rights = self._split(line) or self._parse(line, offset)
        self._draft.start = self._draft.start or mother
        for symbols, probability in rights:
            key = (mother, *(each.text if each.word is None else f" {each.word}" for each in symbols))
            if key not in self._seen:
                self._seen[key] = self._add(mother, symbols, offset)
            self.weighted.append(Weighted(self._seen[key], probability[-1][1:-1] if probability else None, offset))

    def _split(self, line: str) -> tuple[str, list[_Right]] | None:
        """A production whose parts stand between spaces; None for any other line."""
        mother, *tokens = self._token.findall(line)
        if mother not in self._categories or tokens[:1] != ["->"]:
            return None
        rights = [_Right([], [])]
        for token in tokens[1:]:
            if token[0] == "#" and (token not in self._categories or rights[-1].probability):
                break
            if token in self._categories or _ORDINARY_CATEGORY.fullmatch(token):
                rights[-1].symbols.append(_Symbol(token))
            elif token == "|":
                rights.append(_Right([], []))
            elif _PROBABILITY.fullmatch(token):
                rights[-1].probability.append(token)
            elif self._word.fullmatch(token):
                unescaped = f"'{ast.literal_eval(token)}'" if self._is_printed and "\\" in token else token
                rights[-1].symbols.append(_Symbol(token, word_of(unescaped)))
            else:
                return None
        return mother, rights

    def _parse(self, line: str, offset: int) -> tuple[str, list[_Right]]:
        mother, *trees = _syntax().parse("production", line, self._source, offset, self._draft.limits).children
        rights = [_Right([], []) for _ in trees]
        for right, tree in zip(rights, trees, strict=True):
            for token in tree.children:
                if token.type == "PROBABILITY":
                    right.probability.append(str(token))
                else:
                    right.symbols.append(_Symbol(str(token), word_of(token) if token.type == "WORD" else None))
        return str(mother), rights

    def _add(self, mother: str, symbols: list[_Symbol], offset: int) -> Rule | Entry:
        if len(symbols) == 1 and symbols[0].word is not None:
            return self._words.entry(symbols[0].word, mother, ANYTHING, offset)
        daughters = [
            Daughter(str(position), text) if word is None else self._words.daughter(word, position, offset)
            for position, (text, word) in enumerate(symbols, 1)
        ]
        text = " ".join([mother, "->", *(symbol.text for symbol in symbols)])
        rule = Rule(mother, daughters, None, Constraints([], []), [], self._source.place(offset), text)
        self._draft.add_rule(rule)
        return rule
