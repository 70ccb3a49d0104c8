"""What every format says about a result: the counts, and which trees and structures are shown."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from ugparse.errors import LimitError
from ugparse.parsing.result import NO_PARSE, PARSED, UNKNOWN_WORD, Result
from ugparse.parsing.trees import Tree
from ugparse.render.figures import counted
from ugparse.render.parses.matrices import Matrix, matrix_of

# Whose feature structures are shown with a tree.
ROOT, ALL, NONE = "root", "all", "none"
_MOST_WORDS_NAMED = 6


def summary(result: Result) -> str:
    """The outcome in a few words: `2 trees, 3 readings`, and which words were guessed."""
    return _outcome(result) + f" (guessed: {_quoted(result.guessed)})" * bool(result.guessed)


def _quoted(words: list[str]) -> str:
    return ", ".join(f"'{word}'" for word in words)


def _outcome(result: Result) -> str:
    if result.status == NO_PARSE:
        return "no parse"
    if result.status == UNKNOWN_WORD:
        return f"no parse: unknown word{'s' * (len(result.unknown) > 1)} {_quoted(result.unknown)}"
    if result.status != PARSED:
        return f"stopped: {result.message}"
    if result.tree_count is None:
        return "infinitely many trees"
    trees = counted(result.tree_count, "tree")
    return trees if result.reading_count is None else f"{trees}, {counted(result.reading_count, 'reading')}"


def phrase(tree: Tree) -> str:
    """The words of `tree`; of many, the first and the last few."""
    words, half = tree.leaves(), _MOST_WORDS_NAMED // 2
    return " ".join(words if len(words) <= _MOST_WORDS_NAMED else [*words[:half], "…", *words[-half:]])


class Selection:
    """`max_trees` trees of a result, after skipping `first`. A limit that is met only adds to `problems`."""

    def __init__(self, result: Result, max_trees: int, first: int = 0) -> None:
        self.first = first
        self.result = result
        self.trees: list[Tree] = []
        self.problems: list[str] = []
        try:
            for tree in islice(result.trees(first), max_trees):
                self.trees.append(tree)
        except LimitError as error:
            self.problems.append(f"not all the trees are shown: {error}")

    def title(self, position: int) -> str:
        """The heading for `trees[position]`. An only tree needs none, unless it has a probability."""
        count, probability = self.result.tree_count, self.trees[position].probability
        number = "" if count == 1 else f"tree {self.first + position + 1:,}" + (f" of {count:,}" if count else "")
        return number if probability is None else f"{number}{', ' * bool(number)}probability {probability:.6g}"

    def matrices(self, tree: Tree, features: str) -> Iterator[tuple[Tree, Matrix]]:
        """The structures of those nodes of `tree` that `features` names, where they say more than the label."""
        try:
            for node in {ROOT: [tree], ALL: tree.subtrees(), NONE: []}[features]:
                matrix = matrix_of(node.features)
                if matrix.has_parts() or matrix.text not in ("", node.label):
                    yield node, matrix
        except LimitError as error:
            self.problems.append(f"not all the feature structures are shown: {error}")

    def notes(self) -> list[str]:
        """What was left out."""
        notes = list(dict.fromkeys(self.problems))
        count = self.result.tree_count or 0
        more = count - self.first - len(self.trees)
        if self.trees and more > 0 and not self.first:
            notes.append(f"and {counted(more, 'more tree')}; raise --max-trees to see more")
        return notes
