"""The sentences that a grammar accepts."""

from __future__ import annotations

from collections.abc import Iterator

from ugparse.errors import UgparseError, suggestion
from ugparse.features.unification import DagUnifier
from ugparse.features.work import Work
from ugparse.grammar.compiled import Grammar
from ugparse.limits import DEFAULT_LIMITS, Limits
from ugparse.parsing.combiner import Combiner
from ugparse.parsing.parser import Parser, split
from ugparse.parsing.result import PARSED
from ugparse.unifiers import registry
from ugparse.workbench.generate.enumeration import Enumeration, Phrase
from ugparse.workbench.generate.restrictions import Goals
from ugparse.workbench.generate.sampling import Sampling
from ugparse.workbench.generate.word_list import word_list

_FRUITLESS_DRAWS = 300  # in a row, before sampling gives up


class Generator:
    """Generates phrases of the category `start`, or sentences, of up to `max_length` words. None comes twice."""

    def __init__(
        self, grammar: Grammar, max_length: int, start: str | None = None, limits: Limits = DEFAULT_LIMITS
    ) -> None:
        if max_length > limits.max_words:
            raise limits.exceeded("max_words")
        self._work = Work(limits)
        combiner = Combiner(grammar, registry.find(registry.DEFAULT)(DagUnifier(self._work), "small"), filters=True)
        entries, self.has_all_words = word_list(grammar)
        self._goals = goals = Goals(combiner, entries, max_length)
        self._enumeration = Enumeration(goals)
        self._root = combiner.sentence_need if start in (None, grammar.start) else None
        if start is None or self._root is not None:
            self._goal = goals.goal(grammar.start, grammar.start_features.under(("root",)), "root")
        elif start in goals.categories or start in grammar.lexical_categories():
            self._goal = goals.goal(start)
        else:
            raise UgparseError(f"no rule or entry has the category '{start}'{suggestion(start, goals.categories)}")
        self._lengths = [each for each in range(max_length + 1) if goals.lengths.has(self._goal.category, each)]
        self._seen: set[str] = set()
        self._parser = Parser(grammar, readings=False, limits=limits, start=start)

    @property
    def may_be_longer(self) -> bool:
        """Whether the rules, without their features, allow more than `max_length` words."""
        lengths = self._goals.lengths
        return lengths.has(self._goal.category, lengths.bound + 1)

    @property
    def is_cut(self) -> bool:
        """Whether unary rules that apply without end were broken off."""
        return self._enumeration.is_cut

    def shortest_first(self) -> Iterator[str]:
        """All of them. Raises `LimitError` if the next one takes longer than the limit for a sentence."""
        self._work.start_clock()
        for length in self._lengths:
            yield from self._new(iter(self._enumeration.phrases(self._goal, length)))

    def sampled(self, seed: int) -> Iterator[str]:
        """Random ones, until new ones are hard to find."""
        self._work.start_clock()
        sampling = Sampling(self._goals, seed)
        fruitless = 0
        while self._lengths and fruitless < _FRUITLESS_DRAWS:
            sentence = next(self._new(sampling.draw(self._goal, self._lengths)), None)
            fruitless = fruitless + 1 if sentence is None else 0
            if sentence is not None:
                yield sentence

    def _new(self, phrases: Iterator[Phrase]) -> Iterator[str]:
        for constituent, words in phrases:
            sentence = " ".join(words)
            if sentence not in self._seen and (self._root is None or self._goals.filler.fill(self._root, constituent)):
                self._seen.add(sentence)
                if self._can_be_typed(sentence):
                    yield sentence
                    self._work.start_clock()

    def _can_be_typed(self, sentence: str) -> bool:
        """Whether the parser would take `sentence` for the words that it was made of, or can parse it anyway."""
        words = self._parser.words(split(sentence), [])
        is_unchanged = not words.unknown and " ".join(words.words) == sentence
        return is_unchanged or self._parser.parse(sentence).status == PARSED
