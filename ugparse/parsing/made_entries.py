"""Entries that are made for the word at hand: from its analyses, its tags, its shape or a guess."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from math import prod

from ugparse.features.unification import DagUnifier
from ugparse.grammar.compiled import Grammar
from ugparse.grammar.rules import Entry
from ugparse.grammar.tokens import Tags, Token, token_entries

Expansion = list[tuple[str, list[Entry]]]  # the words that one token stands for, each with its entries


class MadeEntries:
    """Makes each entry only once, because the parser remembers its work on an entry by the entry's identity."""

    def __init__(self, grammar: Grammar, dags: DagUnifier) -> None:
        self._grammar = grammar
        self._dags = dags
        self._made: dict[Hashable, list[Entry]] = {}
        self._warnings: dict[str, list[str]] = {}

    def forget(self) -> None:
        self._made.clear()
        self._warnings.clear()

    def _remembered(self, key: Hashable, make: Callable[[], list[Entry]]) -> list[Entry]:
        if key not in self._made:
            self._made[key] = make()
        return self._made[key]

    def analysed(self, token: Token, warnings: list[str]) -> list[Entry]:
        key = repr(token)
        noted = self._warnings.setdefault(key, [])
        entries = self._remembered(
            key, lambda: token_entries(self._grammar, self._dags, token, lambda message, kind: noted.append(message))
        )
        warnings += [message for message in dict.fromkeys(noted) if message not in warnings]
        return entries

    def by_shape(self, word: str) -> list[Entry]:
        open_words = self._grammar.open_words
        return self._remembered(("shape", word), lambda: open_words.by_shape(word)) if open_words else []

    def guesses(self, word: str, only_by_regex: bool) -> list[Entry]:
        open_words = self._grammar.open_words
        if open_words is None:
            return []
        return self._remembered(("guess", word, only_by_regex), lambda: open_words.guesses(word, only_by_regex))

    def by_tags(self, word: str, analyses: list[Tags], known: list[Entry]) -> list[Entry]:
        """The entries for those of the `analyses` that no `known` entry agrees with."""
        open_words = self._grammar.open_words if analyses else None
        if open_words is None:
            return []
        lemmas = {each.lemma: [other.tags for other in analyses if other.lemma == each.lemma] for each in analyses}
        return self._remembered(
            (word, tuple(analyses), *known),
            lambda: [entry for lemma, tags in lemmas.items() for entry in open_words.by_tags(word, lemma, tags, known)],
        )

    def expansions(self, analyses: list[Tags], spelling: Callable[[str], str]) -> list[Expansion]:
        """The words of a token that has several. Analyses that combine freely, word by word, make one expansion."""
        groups: dict[tuple[str, ...], list[tuple[Tags, ...]]] = {}
        for each in dict.fromkeys(analyses):
            parts = (each._replace(joined=()), *each.joined)
            groups.setdefault(tuple([part.form or part.lemma for part in parts]), []).append(parts)
        found = []
        for names, group in groups.items():
            is_product = prod([len(set(column)) for column in zip(*group, strict=True)]) == len(group)
            for rows in [group] if is_product else [[row] for row in group]:
                expansion = []
                for name, column in zip(names, zip(*rows, strict=True), strict=True):
                    known = self._grammar.entries_for(spelling(name)) if column[0].form else []
                    expansion.append((name, known + self.by_tags(name, list(dict.fromkeys(column)), known)))
                found += [expansion] * all(entries for _, entries in expansion)
        return found
