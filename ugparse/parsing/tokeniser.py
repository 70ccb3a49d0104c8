"""Cutting a sentence, as it was typed, into the words of a lexicon.

Pieces between white space are looked up exactly. Only where that fails are curly apostrophes straightened,
other letter case tried and punctuation split off. So `Mr.` keeps its period if the lexicon says so, and `3.5`
stays whole if it has a shape.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from ugparse.grammar.compiled import Grammar
from ugparse.parsing.punctuation import STOPS, is_punctuation, look_alikes

_APOSTROPHES = str.maketrans("\u2018\u2019\u02bc", "'''")
_MAX_PEELED = 8
_CLITICS = (r"(?=')", r"(?<=')", r"(?=n't$)")  # dog's, l'eau, don't
_BREAK = r"(--+|[\u2013\u2014\u2015\u2026]|\.\.\.+)"  # which is no part of a word
_RUN = r"--+|\.\.\.+|``|''|."


def spellings(word: str) -> list[str]:
    """`word`, and the other ways in which a lexicon might spell it, the likeliest first."""
    straight = word.translate(_APOSTROPHES)
    cases = [straight[:1].lower() + straight[1:], straight.lower(), straight.capitalize(), straight.upper()]
    return list(dict.fromkeys([word, straight, *cases]))


class Tokeniser:
    """Cuts the pieces of one sentence, in order. Each word comes as it was typed, and as the lexicon spells it.

    `is_open` says whether a word that the lexicon lacks will get entries all the same, by a guess.
    """

    def __init__(self, grammar: Grammar, is_open: bool) -> None:
        self._grammar = grammar
        self._is_open = is_open
        self._is_loose = "loose_punctuation" in grammar.options
        self._expected: list[list[str]] = []  # the rest of each longer entry that is matching so far
        self._following = ""

    def cut(self, piece: str, following: str | None) -> list[tuple[str, str]]:
        """`following` is the next piece, or None at the end."""
        if self._grammar.entries_for(piece):
            self.passed(piece)
            return [(piece, piece)]
        self._following = (following or "").translate(_APOSTROPHES).casefold()
        words = []
        for typed in self._split(piece, following is None):
            word = self.spelling(typed)
            self.passed(word)
            words.append((typed, word))
        return words

    def passed(self, word: str) -> None:
        if (phrases := self._grammar.phrases(word)) or self._expected:
            matching = self._expected + [phrase.split(" ") for phrase in phrases]
            self._expected = [rest[1:] for rest in matching if len(rest) > 1 and rest[0] == word]

    def spelling(self, typed: str) -> str:
        """`typed` as the lexicon spells it, if it does."""
        return self._known(typed) or typed

    def _known(self, word: str) -> str | None:
        for each in spellings(word) + (look_alikes(word, self._is_loose) if is_punctuation(word) else []):
            if any(rest[0] == each for rest in self._expected) or self._grammar.entries_for(each):
                return each
            starts = [phrase.split(" ")[1].casefold() for phrase in self._grammar.phrases(each)]
            if any(map(self._following.startswith, starts)) or self._grammar.contraction(each):
                return each
        return None

    def _has_shape(self, word: str) -> bool:
        shapes = self._grammar.open_words if "shape" in self._grammar.statement_kinds else None
        return shapes is not None and shapes.has_shape(word)

    def _is_word(self, word: str) -> bool:
        return self._known(word) is not None or self._has_shape(word)

    def _split(self, piece: str, is_last: bool = False) -> list[str]:
        if self._known(piece) is not None:
            return [piece]
        if is_punctuation(piece):
            return [piece] if self._has_shape(piece) else self._marks(piece)
        cores = list(_cores(piece))
        # The longest core that is a word wins. But the period after a last word, as in `in 1999.`, is a stop.
        for start, end in cores:
            core = piece[start:end]
            if self._known(core) is not None:
                return self._around(piece, start, end, [core])
            if self._has_shape(core) and not (is_last and core[-1] == "." and self._is_word(core[:-1])):
                return self._around(piece, start, end, self._at(_CLITICS, core, self._is_word) or [core])
        start, end = cores[-1]
        return self._around(piece, start, end, self._inside(piece[start:end]))

    def _around(self, piece: str, start: int, end: int, middle: list[str]) -> list[str]:
        return [*self._marks(piece[:start]), *middle, *self._marks(piece[end:])]

    def _inside(self, core: str) -> list[str]:
        """`core`, which is no word, cut at the punctuation inside it if that helps."""

        def is_piece(part: str) -> bool:
            return self._is_word(part) or (self._is_open and not is_punctuation(part))

        parts = self._at(_CLITICS, core, self._is_word) or self._at([r"([^\w\s])"], core, self._is_word)
        if parts:
            return parts
        if len(parts := [part for part in re.split(_BREAK, core) if part]) > 1:
            return [word for part in parts for word in self._split(part)]
        return self._at(_CLITICS[::-1], core, is_piece) or [core]

    def _at(self, patterns: tuple[str, ...] | list[str], core: str, fits: Callable[[str], bool]) -> list[str]:
        """The parts of `core` by the first of the `patterns` that gives only parts that fit; or none."""
        for pattern in patterns:
            parts = [part for part in re.split(pattern, core.translate(_APOSTROPHES)) if part]
            clitics = [part for part in parts if "'" in part]
            if len(parts) > 1 and all(map(fits, parts)) and all(map(self._known, clitics)):
                return parts
        return []

    def _marks(self, marks: str) -> list[str]:
        """A run of punctuation, cut into marks. Dots and hyphens stay together unless only one of them is a word."""
        found = []
        for mark in re.findall(f"[{STOPS}]+|{_RUN}" if self._is_loose else _RUN, marks):
            is_whole = mark[0] in "'`" or self._is_word(mark) or not self._grammar.entries_for(mark[0])
            found += [mark] if is_whole else list(mark)
        return found


def _cores(piece: str) -> Iterator[tuple[int, int]]:
    """The bounds of `piece` with none, some or all of the punctuation at its ends taken off, longest first."""
    before = next(number for number, letter in enumerate(piece) if not is_punctuation(letter))
    after = next(number for number, letter in enumerate(reversed(piece)) if not is_punctuation(letter))
    for start in dict.fromkeys([*range(min(before, _MAX_PEELED)), before]):
        for end in dict.fromkeys([*range(min(after, _MAX_PEELED)), after]):
            yield start, len(piece) - end
