"""NLTK context-free grammars."""

from __future__ import annotations

from functools import cache

from ugparse.features.description import ANYTHING
from ugparse.grammar.draft import Draft
from ugparse.grammar.rules import Constraints, Daughter, Entry, Rule
from ugparse.readers.nltk.lines import WordDaughters, read_lines, word_of
from ugparse.readers.options import ReadOptions
from ugparse.readers.syntax import Syntax
from ugparse.readers.text import SourceText


@cache
def _syntax() -> Syntax:
    return Syntax("nltk/cfg", ["production", "start"], {"CATEGORY": "a category", "WORD": "a word in quotes"})


def read(source: SourceText, draft: Draft, options: ReadOptions) -> None:
    draft.notation = "cfg"
    words = WordDaughters(draft)
    seen: set[tuple[str, ...]] = set()

    def production(line: str, offset: int) -> None:
        token, *rights = _syntax().parse("production", line, source, offset, draft.limits).children
        mother, place = str(token), source.place(offset)
        draft.start = draft.start or mother
        for right in rights:
            symbols = right.children
            key = (mother, *(f"'{word_of(each)}" if each.type == "WORD" else str(each) for each in symbols))
            if key in seen:
                continue
            seen.add(key)
            if len(symbols) == 1 and symbols[0].type == "WORD":
                draft.entries.append(Entry(word_of(symbols[0]), mother, ANYTHING, place))
                continue
            daughters = [
                words.daughter(word_of(symbol), position, place)
                if symbol.type == "WORD"
                else Daughter(str(position), str(symbol))
                for position, symbol in enumerate(symbols, 1)
            ]
            text = " ".join([mother, "->", *symbols])
            draft.add_rule(Rule(mother, daughters, None, Constraints([], []), [], place, text))

    def start(line: str, offset: int) -> None:
        draft.start = str(_syntax().parse("start", line, source, offset, draft.limits).children[0])

    read_lines(source, draft, production, start)
