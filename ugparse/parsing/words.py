"""From a sentence to its words and their entries.

Words are split at white space and looked up exactly. Only where that fails are curly apostrophes
straightened, punctuation split off and other letter case tried. Final punctuation that the lexicon lacks
is dropped.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Sequence

from ugparse.features.unification import DagUnifier
from ugparse.grammar.compiled import Grammar
from ugparse.grammar.rules import Entry
from ugparse.grammar.tokens import Token, token_entries

_APOSTROPHES = str.maketrans("\u2018\u2019\u02bc", "'''")
_MAX_PEELED = 8


def _is_punctuation(text: str) -> bool:
    return all(unicodedata.category(character)[0] == "P" for character in text)


def _spellings(word: str) -> list[str]:
    straight = word.translate(_APOSTROPHES)
    return [
        word,
        straight,
        straight[:1].lower() + straight[1:],
        straight.lower(),
        straight.capitalize(),
        straight.upper(),
    ]


class Vocabulary:
    """A parser's way into the lexicon. It remembers the entries that it made for analysed tokens."""

    def __init__(self, grammar: Grammar, dags: DagUnifier, guess: bool) -> None:
        self._grammar = grammar
        self._dags = dags
        self._guess = guess
        self._analysed: dict[str, tuple[list[Entry], list[str]]] = {}

    def words(self, pieces: Sequence[str | Token], warnings: list[str]) -> Words:
        return Words(self._grammar, pieces, lambda token: self._token_entries(token, warnings))

    def forget(self) -> None:
        self._analysed.clear()

    def _token_entries(self, token: Token, warnings: list[str]) -> list[Entry]:
        key = repr(token)
        if key not in self._analysed:
            noted: list[str] = []
            entries = token_entries(self._grammar, self._dags, token, lambda message, kind: noted.append(message))
            self._analysed[key] = entries, noted
        entries, noted = self._analysed[key]
        warnings += [message for message in dict.fromkeys(noted) if message not in warnings]
        return entries


class Words:
    """The `words` of a sentence, the `entries` that start at each with their ends, and the `unknown` ones."""

    def __init__(
        self, grammar: Grammar, pieces: Sequence[str | Token], analysed: Callable[[Token], list[Entry]]
    ) -> None:
        self._grammar = grammar
        self._expected: list[list[str]] = []  # the rest of each longer entry that is matching so far
        self._following = ""
        self.guessed: list[str] = []
        tokens: list[str | Token] = []
        for position, piece in enumerate(pieces):
            following = pieces[position + 1] if position + 1 < len(pieces) else ""
            self._following = following.translate(_APOSTROPHES).casefold() if isinstance(following, str) else ""
            found: Sequence[str | Token] = [piece] if isinstance(piece, Token) else self._split(piece, _MAX_PEELED)
            for token in found:
                self._advance(token if isinstance(token, str) else "")
            tokens += found
        self.words = [token if isinstance(token, str) else token.word for token in tokens]
        self.entries = [
            self._matches(start) if isinstance(token, str) else [(entry, start + 1) for entry in analysed(token)]
            for start, token in enumerate(tokens)
        ]
        covered = {
            position for start, found in enumerate(self.entries) for _, end in found for position in range(start, end)
        }
        while len(self.words) > 1 and len(self.words) - 1 not in covered and _is_punctuation(self.words[-1]):
            del self.words[-1], self.entries[-1]
        self.unknown = list(dict.fromkeys(word for position, word in enumerate(self.words) if position not in covered))

    def _matches(self, start: int) -> list[tuple[Entry, int]]:
        found = []
        for entry in self._grammar.entries_starting_with(self.words[start]):
            parts = entry.word.split(" ")
            if len(parts) == 1 or parts == self.words[start : start + len(parts)]:
                found.append((entry, start + len(parts)))
        return found

    def _advance(self, word: str) -> None:
        longer = [entry.word.split(" ") for entry in self._grammar.entries_starting_with(word) if " " in entry.word]
        self._expected = [rest[1:] for rest in self._expected + longer if len(rest) > 1 and rest[0] == word]

    def _is_known(self, word: str) -> bool:
        if any(rest[0] == word for rest in self._expected):
            return True
        return any(
            entry.word == word or self._following.startswith(entry.word.split(" ")[1].casefold())
            for entry in self._grammar.entries_starting_with(word)
        )

    def _known_spelling(self, word: str) -> str | None:
        if self._is_known(word):
            return word
        return next((spelling for spelling in _spellings(word) if self._is_known(spelling)), None)

    def _split(self, word: str, peelings: int) -> list[str]:
        """`word` as the lexicon spells it, or cut into pieces at punctuation."""
        known = self._known_spelling(word)
        if known is not None:
            return [known]
        if len(word) > 1 and peelings and not _is_punctuation(word):
            if _is_punctuation(word[-1]):
                return [*self._split(word[:-1], peelings - 1), word[-1]]
            if _is_punctuation(word[0]):
                return [word[0], *self._split(word[1:], peelings - 1)]
        straight = word.translate(_APOSTROPHES)
        for pattern in (r"(?=')", r"(?<=')", r"(?=n't$)", r"([^\w\s])"):  # dog's, l'eau, don't, cats,dogs
            parts = [self._known_spelling(part) or "" for part in re.split(pattern, straight) if part]
            if len(parts) > 1 and all(parts):
                return parts
        return [word]
