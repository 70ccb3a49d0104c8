"""Phrases drawn at random: a rule, and then its daughters from left to right, each with a share of the room."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice
from typing import TypeVar

from ugparse.grammar.rules import Entry
from ugparse.parsing.automaton import Move, State
from ugparse.parsing.labels import Constituent, Item, Need
from ugparse.workbench.generate.enumeration import Phrase
from ugparse.workbench.generate.restrictions import Goal, Goals

Member = TypeVar("Member")

_TRIES_FOR_A_DAUGHTER = 2
_STEPS_FOR_A_WORD = 30  # a draw that takes more has gone astray, and is begun again
_MAX_UNARY_STEPS = 12


class Sampling:
    def __init__(self, goals: Goals, seed: int) -> None:
        self._goals = goals
        self._random = random.Random(seed)
        self._steps_left = 0
        self._fruitful: set[tuple[Need, int]] = set()
        self._failures: Counter[tuple[Need, int]] = Counter()
        self._fewest_words = cache(self._count_words)

    def draw(self, goal: Goal, lengths: list[int]) -> Iterator[Phrase]:
        """A few phrases no longer than one of `lengths`, or none if the draw is unlucky."""
        room = self._random.choice(lengths)
        self._steps_left = _STEPS_FOR_A_WORD * (room + 3)
        return islice(self._phrases(goal, room, 0), _TRIES_FOR_A_DAUGHTER)

    def _shuffled(self, members: Sequence[Member]) -> Iterator[Member]:
        """Shuffled lazily, as mostly only the first is wanted."""
        rest = list(members)
        while rest and self._steps_left > 0:
            position = self._random.randrange(len(rest))
            rest[position], rest[-1] = rest[-1], rest[position]
            yield rest.pop()

    def _phrases(self, goal: Goal, room: int, unary_steps: int) -> Iterator[Phrase]:
        goals = self._goals
        needs = goals.first_needs(goal) if room and unary_steps < _MAX_UNARY_STEPS else []
        for need in self._shuffled([*needs, None]):  # the lexicon counts as one rule
            if need is None:
                yield from self._leaves(goal, room)
            elif self._is_worth_trying(need, room):
                self._failures[need, room] += 1
                for phrase in self._complete(need, goal, room, unary_steps + 1, ()):
                    self._fruitful.add((need, room))
                    yield phrase

    def _is_worth_trying(self, need: Need, room: int) -> bool:
        """A rule that has only ever failed in so little room is tried less and less often."""
        return (need, room) in self._fruitful or self._random.random() * (1 + self._failures[need, room]) ** 2 < 1

    def _leaves(self, goal: Goal, room: int) -> Iterator[Phrase]:
        goals = self._goals
        entries = [entry for length in range(1, room + 1) for entry in goals.entries(goal, length)]
        leaves: list[Entry | Constituent] = [*entries, *goals.empty_for(goal)]
        for leaf in self._shuffled(leaves):
            if isinstance(leaf, Constituent):
                yield leaf, ()
            elif (word := goals.combiner.word(leaf)) is not None:
                yield word, tuple(leaf.word.split(" "))

    def _complete(
        self, need: Need, goal: Goal, room: int, unary_steps: int, words: tuple[str, ...]
    ) -> Iterator[Phrase]:
        """Finish a rule from `need` on with at most `room` more words."""
        goals = self._goals
        daughter = goals.daughter(need, goal)
        if daughter is None:
            return
        most = room - self._fewest_words(need, goal, need.move.target)
        least = self._shortest(daughter)
        if least > most:
            return
        self._steps_left -= 1
        goals.dags.work.tick()
        share = most if need.move.target is None else self._random.randint(least, most)
        phrases = self._phrases(daughter, share, 0 if words or share < room else unary_steps)
        for constituent, more in islice(phrases, _TRIES_FOR_A_DAUGHTER):
            for label in goals.filler.fill(need, constituent):
                if isinstance(label, Item):
                    for following in self._shuffled(label.needs):
                        yield from self._complete(following, goal, room - len(more), unary_steps, words + more)
                elif isinstance(label, Constituent) and goals.fits(label, goal):
                    yield label, words + more

    def _shortest(self, goal: Goal | None) -> int:
        lengths = self._goals.lengths
        if goal is None:
            return lengths.bound + 1
        return 0 if self._goals.empty_for(goal) else lengths.shortest(goal.category)

    def _count_words(self, need: Need, goal: Goal, state: State | None) -> int:
        """How many words the daughters from `state` on take at least."""

        def words(move: Move) -> int:
            return self._shortest(self._goals.daughter(need, goal, move)) + self._fewest_words(need, goal, move.target)

        return 0 if state is None else min(map(words, state.moves()))
