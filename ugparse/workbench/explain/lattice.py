"""Every sentence that is one edit away from a given one, as a word lattice that a chart can parse at once.

The lattice has the sentence twice: as it is before the edit, and as it is after. An edit is an arc from the
first copy to the second, so each path from the first vertex to the last makes exactly one edit.

    before:  0 --the--> 1 --dog--> 2 --bark--> 3
                         \\ dogs     \\ barks
    after:   0 --the--> 1 --dog--> 2 --bark--> 3
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ugparse.grammar.compiled import Grammar
from ugparse.grammar.rules import Entry

WRONG_FORM = "form"
SURPLUS = "surplus"
MISSING = "missing"
MOVED = "moved"

Lexical = list[list[tuple[Entry, int]]]  # for each vertex, the entries that start there and their ends

# A vertex is its part of the lattice and a number. Arcs lead only to later vertices.
_Vertex = tuple[int, int]
_BEFORE, _DURING, _AFTER = range(3)


class Edit(NamedTuple):
    """A change to the word at `position`, or a word put in before it.

    `word` is the new form or the missing word, which has the `category`. `target` is where a moved word ends up.
    """

    kind: str
    position: int
    word: str = ""
    category: str = ""
    target: int = -1
    is_sure: bool = True  # False for a new form that may be a different word

    def applied(self, words: list[str]) -> list[str]:
        before, rest = words[: self.position], words[self.position :]
        if self.kind == MISSING:
            return [*before, self.word, *rest]
        edited = [*before, *[self.word] * (self.kind == WRONG_FORM), *rest[1:]]
        if self.kind == MOVED:
            edited.insert(self.target, rest[0])
        return edited


class _Arc(NamedTuple):
    end: _Vertex
    word: str
    entries: list[Entry]
    edit: Edit | None


class Lattice:
    """Add edits, and then ask for the chart's input. `lexical` has the entries of the sentence as it is."""

    def __init__(self, grammar: Grammar, words: list[str], lexical: Lexical) -> None:
        self._grammar = grammar
        self._words = words
        self.entries = [[entry for entry, end in found if end == start + 1] for start, found in enumerate(lexical)]
        self._arcs: dict[_Vertex, list[_Arc]] = {(_BEFORE, len(words)): [], (_AFTER, len(words)): []}
        self._inner_vertices = 0
        for part in (_BEFORE, _AFTER):
            for position in range(len(words)):
                self._add_word((part, position), (part, position + 1), position)

    def put(self, edit: Edit, entries: list[Entry]) -> None:
        """A new word with these entries: a missing one, or another form in the place of the old."""
        end = edit.position + (edit.kind == WRONG_FORM)
        self._arcs[_BEFORE, edit.position].append(_Arc((_AFTER, end), edit.word, entries, edit))

    def delete(self, position: int) -> None:
        """An arc cannot be empty, so that of a neighbour reaches across the word."""
        edit = Edit(SURPLUS, position)
        if position + 1 < len(self._words):
            self._add_word((_BEFORE, position), (_AFTER, position + 2), position + 1, edit)
        elif position:
            self._add_word((_BEFORE, position - 1), (_AFTER, position + 1), position - 1, edit)

    def move(self, position: int, reach: int) -> None:
        """The word goes up to `reach` places to either side. One place to the left is its neighbour's move."""
        vertex = (_BEFORE, position)
        for passed in range(position + 1, min(position + reach + 1, len(self._words))):
            vertex = self._add_word(vertex, self._inner_vertex(), passed)
            self._add_word(vertex, (_AFTER, passed + 1), position, Edit(MOVED, position, target=passed))
        targets = range(max(position - reach, 0), position)
        vertices = [*[self._inner_vertex() for _ in targets], (_AFTER, position + 1)]
        for target, vertex, following in zip(targets, vertices, vertices[1:], strict=False):
            self._add_word(vertex, following, target)
            if target < position - 1:
                self._add_word((_BEFORE, target), vertex, position, Edit(MOVED, position, target=target))

    def lexical(self) -> tuple[Lexical, dict[tuple[Entry, int, int], Edit]]:
        """The entries at each vertex, and the edit that an entry between two vertices stands for."""
        numbers = {vertex: number for number, vertex in enumerate(sorted(self._arcs))}
        lexical: Lexical = [[] for _ in numbers]
        edits = {}
        for vertex, start in numbers.items():
            for entry, end, edit in self._matches(vertex):
                lexical[start].append((entry, numbers[end]))
                if edit is not None:
                    edits[entry, start, numbers[end]] = edit
        return [list(dict.fromkeys(each)) for each in lexical[:-1]], edits

    def _matches(self, vertex: _Vertex) -> Iterator[tuple[Entry, _Vertex, Edit | None]]:
        for arc in self._arcs[vertex]:
            yield from ((entry, arc.end, arc.edit) for entry in arc.entries)
            for entry in self._grammar.entries_starting_with(arc.word) if arc.word else []:
                if " " in entry.word:  # an expression of several words may lie across the edit
                    ends = [(arc.end, arc.edit)]
                    for word in entry.word.split(" ")[1:]:
                        ends = [
                            (on.end, edit or on.edit) for at, edit in ends for on in self._arcs[at] if on.word == word
                        ]
                    yield from ((entry, end, edit) for end, edit in ends)

    def _inner_vertex(self) -> _Vertex:
        self._inner_vertices += 1
        return _DURING, self._inner_vertices

    def _add_word(self, start: _Vertex, end: _Vertex, position: int, edit: Edit | None = None) -> _Vertex:
        self._arcs.setdefault(start, []).append(_Arc(end, self._words[position], self.entries[position], edit))
        return end
