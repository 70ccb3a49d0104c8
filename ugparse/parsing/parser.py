"""The parser: a grammar, a backend, and the tables that it keeps between sentences."""

from __future__ import annotations

import time
from collections.abc import Mapping, Sequence
from functools import cache, cached_property
from typing import TYPE_CHECKING

from ugparse.errors import LimitError, UgparseError
from ugparse.features.unification import DagUnifier
from ugparse.features.work import Work
from ugparse.grammar.compiled import Grammar
from ugparse.grammar.rules import Entry, Rule
from ugparse.grammar.tokens import Token
from ugparse.limits import DEFAULT_LIMITS, Limits, room_to_work
from ugparse.memory import give_back
from ugparse.parsing.attempts import Tables
from ugparse.parsing.chart import Chart
from ugparse.parsing.forest import Forest
from ugparse.parsing.result import ERROR, LIMIT, PARSED, UNKNOWN_WORD, Result
from ugparse.parsing.words import Vocabulary, Words
from ugparse.readers.text import clean
from ugparse.unifiers import registry

if TYPE_CHECKING:  # imported only for a PCFG
    from ugparse.parsing.ranking import Ranker

# The combiner's tables are started afresh when they hold more than this, or half the memory that a sentence may take.
_MAX_REMEMBERED = 150_000

Sentence = str | Sequence[str | Token]


class Parser:
    """Parses sentences with one grammar. It gets faster as it goes, and is not to be shared between threads.

    `unifier` names the backend, and `reformat` is `small` or `both`. Without `filters` every combination
    of edges is unified; without `readings` only trees are counted. `feature_order` gives the number of
    failures for each feature, as `ugparse learn` writes it. None of these changes the trees.
    `start` is another start category, and with `guess` a word that the lexicon lacks gets the lexicon's guesses.
    """

    def __init__(
        self,
        grammar: Grammar,
        unifier: str = registry.DEFAULT,
        *,
        reformat: str = "small",
        filters: bool = True,
        readings: bool = True,
        limits: Limits = DEFAULT_LIMITS,
        feature_order: Mapping[str, int] | None = None,
        start: str | None = None,
        guess: bool = False,
    ) -> None:
        if reformat not in registry.REFORMAT_MODES:
            raise UgparseError(f"reformat must be 'small' or 'both', not '{reformat}'")
        self.grammar = grammar if start is None else grammar.starting_at(start)
        self.limits = limits
        self.dags = DagUnifier(Work(limits), feature_order)
        self._backend = registry.find(unifier)
        self._reformat = reformat
        self._filters = filters
        self._readings = readings
        self._tables: Tables | None = None
        self._vocabulary = Vocabulary(self.grammar, self.dags, guess)

    def parse(self, sentence: Sentence) -> Result:
        """Parse a string, or a sequence of words and `Token`s. A limit or an error is a status of the result."""
        return self._result(split(sentence), ranked=self.grammar.notation == "pcfg")

    def _result(self, pieces: list[str | Token], ranked: bool) -> Result:
        started = time.perf_counter()
        result = Result(" ".join(piece if isinstance(piece, str) else piece.word for piece in pieces))
        work = self.dags.work
        before = work.snapshot()
        work.start_clock()
        try:
            with room_to_work(self.limits):
                self._parse(pieces, result, ranked)
        except UgparseError as error:
            result.status = LIMIT if isinstance(error, LimitError) else ERROR
            result.message = str(error)
            result.tree_count = result.reading_count = result.forest = result.chart = None
        except MemoryError:
            self._tables = result.forest = result.chart = None
            raise
        finally:
            work.stop_clock()
        if result.status in (LIMIT, ERROR):
            self._forget()  # whatever grew too large is in the tables
        result.work = result.work or work.snapshot()
        result.work = {name: count - before[name] for name, count in result.work.items()}
        result.seconds = time.perf_counter() - started
        return result

    def words(self, pieces: Sequence[str | Token], warnings: list[str]) -> Words:
        if len(pieces) > self.limits.max_words:
            raise self.limits.exceeded("max_words")
        return self._vocabulary.words(pieces, warnings)

    def forest(self, lattice: list[list[tuple[Entry, int]]]) -> Forest:
        """The analyses of a lattice: for each vertex, the entries that start there with their ends."""
        return self._fresh_enough().analyse(lattice, exact=False).forest

    def chart(self, lattice: list[list[tuple[Entry, int]]]) -> Chart:
        """All the edges over a lattice."""
        return self._fresh_enough().analyse(lattice, exact=False).chart

    @cached_property
    def _ranker(self) -> Ranker:
        from ugparse.parsing.ranking import Ranker

        return Ranker(self.grammar)

    def _forget(self) -> None:
        self._tables = None
        self._vocabulary.forget()
        self.dags.work.megabytes_taken = 0.0
        give_back()

    def _fresh_enough(self) -> Tables:
        is_large = self.dags.work.megabytes_taken > self.limits.max_memory_mb / 2
        if self._tables is not None and (is_large or self._tables.combiner.size > _MAX_REMEMBERED):
            self._forget()
        if self._tables is None:
            self._tables = Tables(self.grammar, self._backend(self.dags, self._reformat), self._filters, self._readings)
        return self._tables

    def _parse(self, pieces: list[str | Token], result: Result, ranked: bool) -> None:
        tables = self._fresh_enough()
        words = self.words(pieces, result.warnings)
        result.words, result.unknown, result.guessed = words.words, words.unknown, words.guessed
        if words.unknown:
            result.status = UNKNOWN_WORD
            return
        if ranked:
            ranking = self._ranker.rank(words.entries, self.dags.work)
            result.ranked_trees = ranking.trees
            if cycle := ranking.cycle():  # usual with a treebank: there is nothing to count, so no chart is needed
                result.status, result.tree_count, result.reading_count = PARSED, None, None
                result.warnings.append(_endless(cycle))
                result.postponed = cache(lambda: self._result(pieces, ranked=False))
                return
        found = tables.analyse(words.entries, exact=True)
        result.chart, result.work, forest = found.chart, found.work, found.forest
        result.failed_constraint = found.failed
        if not forest.roots:
            return
        result.status, result.forest = PARSED, forest
        result.tree_count, result.reading_count = None if forest.cycle else forest.tree_count(), found.readings
        if forest.cycle or forest.left_out:
            result.warnings.append(f"{_endless(forest.cycle or forest.left_out)}; those that go round it are left out")
        if found.uncounted:
            result.warnings.append(f"the {'trees' if forest.cycle else 'readings'} were not counted: {found.uncounted}")


def _endless(cycle: list[Rule]) -> str:
    return f"there are infinitely many trees, because of a cycle through {'; '.join(map(repr, cycle))}"


def split(sentence: Sentence) -> list[str | Token]:
    """The pieces of a sentence between white space, normalised as the words of a lexicon are."""
    pieces: list[str | Token] = []
    for piece in [sentence] if isinstance(sentence, str) else sentence:
        if not isinstance(piece, str | Token):
            raise TypeError(f"a sentence is made of strings and Tokens, not {type(piece).__name__}")
        pieces += [piece._replace(word=clean(piece.word))] if isinstance(piece, Token) else clean(piece).split()
    return pieces
