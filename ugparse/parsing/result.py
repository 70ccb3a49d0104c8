"""What came of parsing one sentence."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import islice

from ugparse.parsing.chart import Chart
from ugparse.parsing.display import render
from ugparse.parsing.forest import Forest
from ugparse.parsing.pending import Recheck
from ugparse.parsing.trees import Tree, list_trees

PARSED = "parsed"
NO_PARSE = "no-parse"
UNKNOWN_WORD = "unknown-word"
LIMIT = "limit"
ERROR = "error"

SHOWN_TREES = 10


class Result:
    """The outcome for one sentence.

    `status` is `parsed`, `no-parse`, `unknown-word`, `limit` or `error`; for the last two, `message` says
    why. `tree_count` and `reading_count` are exact, or None where they were not counted: `warnings` then
    says why, unless the parser was told not to count readings.
    """

    def __init__(self, sentence: str) -> None:
        self.sentence = sentence
        self.words: list[str] = []
        self.unknown: list[str] = []
        self.guessed: list[str] = []
        self.status = NO_PARSE
        self.tree_count: int | None = 0
        self.reading_count: int | None = 0
        self.message = ""
        self.warnings: list[str] = []
        self.seconds = 0.0
        self.work: dict[str, int] = {}
        self.failed_constraint: Recheck | None = None  # one that ruled out a finished tree
        self.ranked_trees: Callable[[], Iterator[Tree]] | None = None  # under a PCFG
        # Where no chart was needed for the result, this makes one for whoever asks.
        self.postponed: Callable[[], Result] | None = None

    @cached_property
    def chart(self) -> Chart | None:
        return None if self.postponed is None else self.postponed().chart

    @cached_property
    def forest(self) -> Forest | None:
        return None if self.postponed is None else self.postponed().forest

    def trees(self, first: int = 0) -> Iterator[Tree]:
        """The trees from number `first`, each built when it is asked for.

        Under a PCFG the most probable comes first. Otherwise none comes that goes round a cycle.
        """
        if self.ranked_trees is not None and self.status == PARSED:
            return islice(self.ranked_trees(), first, None)
        if self.chart is None or self.forest is None:
            return iter(())
        return list_trees(self.forest, self.chart.combiner, first)

    def __repr__(self) -> str:
        return f"<Result {self.sentence!r}: {self.status}, {self.tree_count} trees, {self.reading_count} readings>"

    def __str__(self) -> str:
        return render("text", "result_text", self, SHOWN_TREES)

    def _repr_html_(self) -> str:
        return render("notebook", "result_html", self)
