"""What NLTK's two notations share: a production or a directive on each line, and words among the daughters."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from ugparse.errors import InputError, UgparseError
from ugparse.features.description import ANYTHING, Description
from ugparse.grammar.draft import Draft
from ugparse.grammar.rules import Daughter, Entry, word_category
from ugparse.readers.text import SourceText

_LINE = re.compile(r"^[ \t]*(?=\S)(#.*|(?:[^\n\\]++|\\[ \t]*\n|\\)*+)", re.MULTILINE)
_CONTINUATION = re.compile(r"\\(?=[ \t]*(?:\n|\Z))")
_DIRECTIVE = re.compile(r"%\s*(\w*)")


def _lines(source: SourceText) -> Iterator[tuple[int, str]]:
    for match in _LINE.finditer(source.text):
        yield match.start(1), _CONTINUATION.sub(" ", match[1])


def read_lines(
    source: SourceText,
    draft: Draft,
    on_production: Callable[[str, int], None],
    on_start: Callable[[str, int], None],
    is_comment: Callable[[str], bool] = lambda line: line[0] == "#",
) -> None:
    """Pass each line and its offset to its handler, and collect the mistakes that they raise."""
    for offset, line in _lines(source):
        if is_comment(line):
            continue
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


class QuotedWords:
    """Makes the entries for words. One that stands among daughters gets a category of its own."""

    def __init__(self, source: SourceText, draft: Draft) -> None:
        self._source = source
        self._draft = draft
        self._seen: set[str] = set()

    def entry(self, word: str, category: str, description: Description, offset: int) -> Entry:
        entry = Entry(word, category, description, self._source.place(offset))
        if word:
            self._draft.entries.append(entry)
        else:
            message = "no sentence has the word ''; for an empty right side, write nothing at all"
            self._draft.problems.warn(self._source.problem(offset, message))
        return entry

    def daughter(self, word: str, position: int, offset: int) -> Daughter:
        category = word_category(word)
        if word not in self._seen:
            self._seen.add(word)
            self.entry(word, category, ANYTHING, offset)
        return Daughter(f"{category}_{position}", category)
