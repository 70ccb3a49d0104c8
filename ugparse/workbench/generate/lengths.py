"""How many words a category can cover, going by the rules without their features.

A set of lengths is an integer with a bit for each. Its top bit stands for every length past the bound.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from functools import lru_cache

from ugparse.grammar.rules import ANY, END, START, Entry, Rule


@lru_cache(maxsize=1 << 16)
def _sums(first: int, second: int, bound: int) -> int:
    total = 0
    for length in range(first.bit_length()):
        if first >> length & 1:
            total |= second << length
    too_long = 1 << (bound + 1)
    return total if total < too_long else total % too_long | too_long


def length_of(entry: Entry) -> int:
    return entry.word.count(" ") + 1


class Lengths:
    """The lengths up to `bound`. A rule in `relabelling` may give any category."""

    def __init__(self, rules: list[Rule], entries: Iterable[Entry], relabelling: list[Rule], bound: int) -> None:
        self.bound = bound
        self._categories: dict[str, int] = {}
        self._rests: dict[Rule, dict[int, int]] = {}
        self._users: dict[str, dict[Rule, None]] = {}
        for rule in rules:
            for daughter in rule.daughters:
                self._users.setdefault(daughter.category, {})[rule] = None
        self._anything = 0  # what the relabelling rules give
        self._agenda = deque(rules)
        self._waiting = set(rules)
        for entry in entries:
            self._extend(entry.category, 1 << min(length_of(entry), bound + 1))
        while self._agenda:
            rule = self._agenda.popleft()
            self._waiting.remove(rule)
            found = self._measure(rule)[START]
            if rule in relabelling and found & ~self._anything:
                self._anything |= found
                self._schedule(rules)
            self._extend(rule.category, found)

    def of(self, category: str) -> int:
        return self._categories.get(category, 0) | self._anything

    def has(self, category: str, length: int) -> bool:
        return bool(self.of(category) >> length & 1)

    def shortest(self, category: str) -> int:
        """The least length but 0; past the bound if there is none."""
        return next((each for each in range(1, self.bound + 1) if self.has(category, each)), self.bound + 1)

    def splits(self, rule: Rule, position: int, finishes: bool, length: int) -> list[int]:
        """The lengths that the daughter at `position` can have, if it and those after it have `length`."""
        own = self.of(rule.daughters[position].category)
        rest = 1 if finishes else self._onward(rule, position, self._rests[rule])
        return [each for each in range(length + 1) if own >> each & 1 and rest >> (length - each) & 1]

    def _measure(self, rule: Rule) -> dict[int, int]:
        """For each position, the lengths of what starts there; for `START`, of the whole rule."""
        rests = self._rests[rule] = {}
        for position in range(len(rule.daughters) - 1, START - 1, -1):
            after = self._onward(rule, position, rests) | (END in rule.after(position))
            own = 1 if position == START else self.of(rule.daughters[position].category)
            rests[position] = _sums(own, after, self.bound)
        return rests

    def _onward(self, rule: Rule, position: int, rests: dict[int, int]) -> int:
        found = 0
        for successor in rule.after(position):
            found |= rests.get(successor, 0)
        return found

    def _extend(self, category: str, lengths: int) -> None:
        for each in (category, ANY):
            if lengths & ~self._categories.get(each, 0):
                self._categories[each] = self._categories.get(each, 0) | lengths
                self._schedule(self._users.get(each, ()))

    def _schedule(self, rules: Iterable[Rule]) -> None:
        for rule in rules:
            if rule not in self._waiting:
                self._waiting.add(rule)
                self._agenda.append(rule)
