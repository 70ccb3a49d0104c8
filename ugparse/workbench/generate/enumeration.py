"""Every phrase of a given goal and length, each found only when it is asked for.

A phrase is a word or a rule's shorter daughters, with any number of *unary steps* above it: rules in which
one daughter has all the words. The steps are followed down from the goal and then applied upwards until
nothing is new, so recursion is only ever to a shorter length, and cyclic rules end.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from ugparse.parsing.automaton import State
from ugparse.parsing.labels import Constituent, Item, Label, Need
from ugparse.workbench.generate.empty_constituents import needs_of
from ugparse.workbench.generate.restrictions import Goal, Goals

Phrase = tuple[Constituent, tuple[str, ...]]
# Unary rules that keep adding to a structure never give the same constituent again.
_MAX_UNARY_STEPS = 50


class _Stream:
    """An iterator that can be read from its start any number of times, by several readers at once."""

    def __init__(self, source: Iterator[Phrase]) -> None:
        self._source = source
        self._found: list[Phrase] = []

    def __iter__(self) -> Iterator[Phrase]:
        position = 0
        while position < len(self._found) or self._advance():
            yield self._found[position]
            position += 1

    def __bool__(self) -> bool:
        return bool(self._found) or self._advance()

    def _advance(self) -> bool:
        phrase = next(self._source, None)
        if phrase is not None:
            self._found.append(phrase)
        return phrase is not None


class Enumeration:
    """`is_cut` says whether a chain of unary steps had to be broken off."""

    def __init__(self, goals: Goals) -> None:
        self._goals = goals
        self.is_cut = False
        self.phrases = cache(lambda goal, length: _Stream(self._phrases(goal, length)))
        self._bases = cache(lambda goal, length: _Stream(self._find_bases(goal, length)))
        self._steps_below = cache(self._find_steps_below)
        self._can_finish = cache(self._try_finish)

    def _phrases(self, goal: Goal, length: int) -> Iterator[Phrase]:
        if not length:
            yield from [(each, ()) for each in self._goals.empty_for(goal)]
            return
        above: dict[Goal, list[tuple[Goal, Need]]] = {goal: []}
        order = [goal]
        for mother in order:  # the list grows meanwhile
            for daughter, need in self._steps_below(mother):
                if self._goals.lengths.has(daughter.category, length):
                    order += [daughter] * (daughter not in above)
                    above.setdefault(daughter, []).append((mother, need))
        raised = cache(lambda lower, constituent: self._raise(lower, constituent, goal, above))
        seen: set[Phrase] = set()
        for lower in order:
            for constituent, words in self._bases(lower, length):
                for phrase in [(each, words) for each in raised(lower, constituent)]:
                    if phrase not in seen:
                        seen.add(phrase)
                        yield phrase

    def _find_steps_below(self, goal: Goal) -> list[tuple[Goal, Need]]:
        """The daughters that can have all the words of `goal`, with their goals."""
        goals = self._goals
        needs = goals.first_needs(goal)
        needs = needs + needs_of(goals.filler.after_empties(needs))
        steps = [
            (goals.daughter(need, goal), need) for need in needs if self._can_finish(need, goal, need.move.target, 0)
        ]
        return [(daughter, need) for daughter, need in steps if daughter is not None]

    def _raise(
        self, lower: Goal, constituent: Constituent, top: Goal, above: dict[Goal, list[tuple[Goal, Need]]]
    ) -> list[Constituent]:
        """What unary steps make of a constituent that was found for the goal `lower`, at the goal `top`."""
        goals = self._goals
        reached = {(lower, constituent): 0}
        pending = [(lower, constituent)]
        for goal, daughter in pending:  # the list grows meanwhile
            steps = reached[goal, daughter] + 1
            for mother, need in above[goal]:
                for label in goals.filler.unary_step(need, daughter):
                    if goals.fits(label, mother) and (mother, label) not in reached:
                        if steps > _MAX_UNARY_STEPS or len(pending) > _MAX_UNARY_STEPS**2:
                            self.is_cut = True
                        else:
                            reached[mother, label] = steps
                            pending.append((mother, label))
        return [each for goal, each in pending if goal == top]

    def _find_bases(self, goal: Goal, length: int) -> Iterator[Phrase]:
        goals = self._goals
        for entry in goals.entries(goal, length):
            word = goals.combiner.word(entry)
            if word is not None:
                yield word, (entry.word,)
        if length > 1:
            for need in goals.first_needs(goal):
                yield from self._complete(need, goal, length, length - 1, ())

    def _complete(self, need: Need, goal: Goal, length: int, longest: int, words: tuple[str, ...]) -> Iterator[Phrase]:
        """Finish a rule from `need` on with `length` more words, no more than `longest` in one daughter."""
        goals = self._goals
        for own in goals.splits(need.move, length):
            daughter = goals.daughter(need, goal) if own <= longest else None
            if daughter is None or not self._can_finish(need, goal, need.move.target, length - own, longest):
                continue
            for constituent, more in self.phrases(daughter, own):
                goals.dags.work.tick()
                for label in goals.filler.fill(need, constituent):
                    yield from self._go_on(label, goal, length - own, longest, words + more)

    def _go_on(self, label: Label, goal: Goal, length: int, longest: int, words: tuple[str, ...]) -> Iterator[Phrase]:
        if isinstance(label, Item):
            for need in label.needs:
                yield from self._complete(need, goal, length, longest, words)
        elif isinstance(label, Constituent) and self._goals.fits(label, goal):
            yield label, words

    def _try_finish(self, need: Need, goal: Goal, state: State | None, length: int, longest: int = 0) -> bool:
        """Look-ahead: whether the daughters from `state` on have any phrases, each taken by itself."""
        if state is None:
            return True
        for move in state.moves():
            for own in self._goals.splits(move, length):
                daughter = self._goals.daughter(need, goal, move) if own <= longest else None
                if (
                    daughter is not None
                    and self._can_finish(need, goal, move.target, length - own, longest)
                    and self.phrases(daughter, own)
                ):
                    return True
        return False
