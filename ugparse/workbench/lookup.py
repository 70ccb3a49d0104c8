"""A word's entries, and where their values were written. A compiled grammar has forgotten that."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from ugparse.errors import InputError
from ugparse.grammar.compiled import Grammar
from ugparse.grammar.draft import Draft
from ugparse.grammar.lexical_objects.entries import Built, Lexicon
from ugparse.grammar.lexical_objects.hierarchy import Hierarchy, names_in
from ugparse.grammar.lexical_objects.objects import Statement
from ugparse.grammar.rules import Entry
from ugparse.limits import Limits, room_to_work
from ugparse.parsing.parser import Parser, split
from ugparse.readers import lo
from ugparse.readers.files import notation_of, read_draft
from ugparse.readers.options import ReadOptions
from ugparse.readers.text import SourceText, decode
from ugparse.spelling import near_spellings


class Ancestor(NamedTuple):
    """A `word`, `class`, `template` or `lexical rule` in the hierarchy."""

    kind: str
    name: str


def _entries_for(grammar: Grammar, word: str) -> list[Entry]:
    return [entry for entry in grammar.entries_starting_with(word.split(" ")[0]) if entry.word == word]


def spelling_of(grammar: Grammar, word: str) -> str | None:
    """`word` as the lexicon spells it, found as the parser would find it; None if it has no entry."""
    pieces = split(word)
    for words in (pieces, Parser(grammar).words(pieces, []).words):
        spelling = " ".join(map(str, words))
        if _entries_for(grammar, spelling):
            return spelling
    return None


def suggestions(grammar: Grammar, word: str) -> list[str]:
    """The entries that start like `word`, or nearly so."""
    first = "".join(map(str, split(word)[:1]))
    starts = [first] if grammar.entries_starting_with(first) else near_spellings(first, grammar.first_words())
    return list(dict.fromkeys([entry.word for start in starts for entry in grammar.entries_starting_with(start)]))


class Lexicons:
    """The `.lo` files among a grammar's `files`, which must load. Only the statements that matter are read."""

    def __init__(self, files: list[tuple[str, bytes]], options: ReadOptions, limits: Limits) -> None:
        texts = [decode(name, data, options.encoding, lambda problem: None) for name, data in files[1:]]
        self._sources: list[SourceText] = [text for text in texts if notation_of(text, is_lexicon=True) == "lo"]
        self._names = {source.name for source in self._sources}
        self._others = [(name, b"" if name in self._names else data) for name, data in files]
        self._options = options
        self._limits = limits

    def entries(self, grammar: Grammar, words: list[str]) -> list[Built]:
        """The entries for each of `words`. Those from other notations come without a form."""
        entries = [each for word in words for each in _entries_for(grammar, word)]
        found = [Built(entry, None) for entry in entries if entry.place.file not in self._names]
        if len(found) < len(entries):
            with room_to_work(self._limits):
                found += self._built(words)
        return sorted(found, key=lambda each: words.index(each.entry.word))

    def classes(self) -> dict[str, Statement]:
        draft = Draft(self._limits)
        with room_to_work(self._limits):
            return Hierarchy(self._statements(draft, []), draft.problems).classes

    def hierarchy(self, words: list[str]) -> dict[Ancestor, list[Ancestor]]:
        """The parents of every class or, if there are `words`, of those and of all that they inherit from."""
        with room_to_work(self._limits):
            draft = self._draft()
            statements = self._statements(draft, words)
        classes = Hierarchy(statements, draft.problems).classes
        rules = draft.definitions.lexical_rules
        parents: dict[Ancestor, list[Ancestor]] = {}
        pending = [each for each in statements if each.keyword == ("word" if words else "class")]
        queued = {each.name for each in pending if each.keyword == "class"}
        for statement in pending:
            known = parents.setdefault(Ancestor(statement.keyword, statement.name), [])
            for name in names_in(statement):
                parent = Ancestor("class" if name in classes else "lexical rule" if name in rules else "template", name)
                if parent not in known:
                    known.append(parent)
                if name not in classes:
                    parents.setdefault(parent, [])
                elif name not in queued:
                    queued.add(name)
                    pending.append(classes[name])
        return parents

    def _built(self, words: list[str]) -> list[Built]:
        """The other words are read only if a DataDefined domain, which they have a part in, turns out to matter."""
        draft = self._draft()
        lexicon = Lexicon(self._statements(draft, words), set(), draft)
        with suppress(InputError):
            built = _build(lexicon, words)
            if not lexicon.domains.has_used_data:
                return built
        return _build(Lexicon(*lo.statements(self._sources, draft), draft), words)

    def _draft(self) -> Draft:
        return read_draft(self._others, self._options, self._limits)

    def _statements(self, draft: Draft, words: list[str]) -> list[Statement]:
        """Every class and domain, and the statements for `words`."""
        # A statement for a word has the start of it in its text, unless escapes are used.
        clues = [word.split(" ")[0] for word in words] + ["\\"] * bool(words)
        found, _ = lo.statements(
            self._sources, draft, lambda piece: piece.keyword != "word" or any(clue in piece.text for clue in clues)
        )
        return [each for each in found if each.keyword != "word" or each.name in words]


def _build(lexicon: Lexicon, words: list[str]) -> list[Built]:
    chosen = [(statement, meaning) for statement, meaning in lexicon.words if statement.name in words]
    return [built for statement, meaning in chosen for built in lexicon.build(statement, meaning)]
