"""PC-PATR's way of finding a sentence's words: the longest entry at each place, and no other spelling."""

from __future__ import annotations

from collections.abc import Sequence

from ugparse.grammar.tokens import Token
from ugparse.parsing.parser import Parser
from ugparse.parsing.words import Words


class LongestMatchParser(Parser):
    """Where the lexicon has `New York`, it does not try `New`. Words that bring their analyses are not looked up."""

    def words(self, pieces: Sequence[str | Token], warnings: list[str]) -> Words:
        typed = [piece for piece in pieces if isinstance(piece, str)]
        if len(typed) < len(pieces) or len(pieces) > self.limits.max_words:
            return super().words(pieces, warnings)
        found = Words()
        found.words = typed
        while (start := len(found.entries)) < len(typed):
            phrases = [each.split(" ") for each in self.grammar.phrases(typed[start])]
            length = max([len(each) for each in phrases if each == typed[start : start + len(each)]], default=1)
            entries = self.grammar.entries_for(" ".join(typed[start : start + length]))
            found.entries += [[(entry, start + length) for entry in entries], *[[] for _ in range(length - 1)]]
            found.unknown += [] if entries else [typed[start]]
        return found
