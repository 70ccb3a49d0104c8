"""The neighbour filter: a constituent is built only where it can stand between the words on either side."""

from __future__ import annotations

from ugparse.grammar.compiled import Grammar
from ugparse.grammar.rules import BOUNDARY, Entry


class Neighbours:
    """For each vertex of one sentence, the categories that can start there and those that can end there.

    Categories are given by `Grammar.category_number`. One that has none, -1, is allowed everywhere.
    """

    def __init__(self, grammar: Grammar, entries: list[list[tuple[Entry, int]]]) -> None:
        starting = [0] * (len(entries) + 1)
        ending = [0] * (len(entries) + 1)
        starting[0], ending[-1] = grammar.beside(BOUNDARY)
        for start, found in enumerate(entries):
            for entry, end in found:
                after, before = grammar.beside(entry.category)
                starting[end] |= after
                ending[start] |= before
        # One bit of a byte string is read in constant time, and one bit of a long integer is not.
        size = grammar.category_count // 8 + 1
        self._starting = [each.to_bytes(size, "little") for each in starting]
        self._ending = [each.to_bytes(size, "little") for each in ending]

    def can_start(self, category: int, position: int) -> bool:
        return category < 0 or self._starting[position][category >> 3] >> (category & 7) & 1 == 1

    def can_end(self, category: int, position: int) -> bool:
        return category < 0 or self._ending[position][category >> 3] >> (category & 7) & 1 == 1
