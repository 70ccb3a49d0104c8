"""What came of parsing one sentence."""

from __future__ import annotations

from collections.abc import Iterator

from ugparse.parsing.chart import Chart
from ugparse.parsing.display import render
from ugparse.parsing.forest import Forest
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
        self.chart: Chart | None = None
        self.forest: Forest | None = None

    def trees(self, first: int = 0) -> Iterator[Tree]:
        """The trees from number `first`, each built when it is asked for. Of infinitely many, some that differ."""
        if self.chart is None or self.forest is None:
            return iter(())
        return list_trees(self.forest, self.chart.combiner, first)

    def __repr__(self) -> str:
        return f"<Result {self.sentence!r}: {self.status}, {self.tree_count} trees, {self.reading_count} readings>"

    def __str__(self) -> str:
        return render("text", "result_text", self, SHOWN_TREES)

    def _repr_html_(self) -> str:
        return render("notebook", "result_html", self)
