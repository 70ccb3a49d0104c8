"""What NLTK's two notations share: a production or a directive on each line, and words among the daughters."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from ugparse.errors import InputError, Place, UgparseError
from ugparse.features.description import ANYTHING
from ugparse.grammar.draft import Draft
from ugparse.grammar.rules import Daughter, Entry, word_category
from ugparse.readers.text import SourceText

_LINE = re.compile(r"^[ \t]*(?=[^\s#])((?:[^\n\\]++|\\[ \t]*\n|\\)*+)", re.MULTILINE)
_CONTINUATION = re.compile(r"\\(?=[ \t]*(?:\n|\Z))")
_DIRECTIVE = re.compile(r"%\s*(\w*)")


def _lines(source: SourceText) -> Iterator[tuple[int, str]]:
    for match in _LINE.finditer(source.text):
        yield match.start(1), _CONTINUATION.sub(" ", match[1])


def read_lines(
    source: SourceText, draft: Draft, on_production: Callable[[str, int], None], on_start: Callable[[str, int], None]
) -> None:
    """Pass each line and its offset to its handler, and collect the mistakes that they raise."""
    for offset, line in _lines(source):
        directive = _DIRECTIVE.match(line)
        try:
            if not directive:
                on_production(line, offset)
            elif directive[1] == "start":
                on_start(line[directive.end() :], offset + directive.end())
                draft.start_place = source.place(offset)
            else:
                raise InputError(source.problem(offset, "expected '% start'; a comment starts with '#'"))
        except InputError as error:
            draft.problems.errors += error.problems
        except UgparseError as error:
            draft.problems.error(source.problem(offset, str(error)))


def word_of(token: str) -> str:
    return " ".join(token[1:-1].split())


class WordDaughters:
    """Gives each word that stands among daughters a category and an entry of its own."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._seen: set[str] = set()

    def daughter(self, word: str, position: int, place: Place) -> Daughter:
        category = word_category(word)
        if word not in self._seen:
            self._seen.add(word)
            self._draft.entries.append(Entry(word, category, ANYTHING, place))
        return Daughter(f"{category}_{position}", category)
