"""The lexicon of a compiled grammar: entries that are listed, and entries that are built when a word is met."""

from __future__ import annotations

from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, Any, Final

from ugparse.errors import LimitError
from ugparse.grammar import records
from ugparse.grammar.archive import Table
from ugparse.grammar.definitions import Definitions
from ugparse.grammar.rules import Entry
from ugparse.limits import Limits, room_to_work

if TYPE_CHECKING:  # imported when first needed, since many lexicons only list their words
    from ugparse.grammar.morphology.analyser import Analyser
    from ugparse.grammar.morphology.open_words import OpenWords
    from ugparse.grammar.morphology.store import Store

MAX_LISTED_FORMS: Final = 500_000
_MAX_REMEMBERED: Final = 100_000
_NEAR_FORMS: Final = 20_000


class CompiledLexicon:
    """The half of a `Grammar` that knows words.

    `statement_kinds` are the keywords that its `.lo` files use, and `options` those of their `option` statements.
    """

    def __init__(
        self, header: dict[str, Any], tables: dict[str, Table], files: list[str], definitions: Definitions
    ) -> None:
        self.files = files
        self.has_entries: bool = header["has_entries"]
        self.statement_kinds = frozenset(header["statement_kinds"])
        self.options = frozenset(header["options"])
        self.has_guesses = "guess" in self.statement_kinds
        self.has_phrases = not tables["phrases"].is_empty()
        self.has_tags = "tag" in self.statement_kinds
        self.open_statements = sorted(self.statement_kinds & {"shape", "guess", "tag", "contraction"})
        self.building_limits: set[Limits] = set()  # of its parsers: an entry may be as large as any of them allows
        self._tables = tables
        self._definitions = definitions
        self._listed: dict[str, list[Entry]] = {}
        self._entries: dict[str, list[Entry]] = {}

    @cached_property
    def _store(self) -> Store:
        from ugparse.grammar.morphology.store import Store

        return Store(self._tables, self.files, self._definitions, self.building_limits)

    @cached_property
    def analyser(self) -> Analyser | None:
        if "lemma" not in self.statement_kinds:
            return None
        from ugparse.grammar.morphology.analyser import Analyser

        return Analyser(self._store)

    @cached_property
    def open_words(self) -> OpenWords | None:
        if self.statement_kinds.isdisjoint(["shape", "guess", "tag"]):
            return None
        from ugparse.grammar.morphology.open_words import OpenWords

        return OpenWords(self._store)

    def entries_for(self, word: str) -> list[Entry]:
        """The entries for `word`, which may be several words with spaces between. Shapes and guesses are left out."""
        found = self._entries.get(word)
        if found is None:
            found = [entry for entry in self._listed_starting_with(word.split(" ")[0]) if entry.word == word]
            if self.analyser is not None and word:
                found += self.analyser.entries(word)
            if "listed" in self._tables and self.open_words is not None:
                found += self.open_words.listed(word)
            if len(self._entries) > _MAX_REMEMBERED:
                self._entries.clear()
            self._entries[word] = found
        return found

    def _listed_starting_with(self, word: str) -> list[Entry]:
        found = self._listed.get(word)
        if found is None:
            found = [records.decode_entry(each, self.files) for each in self._tables["words"].get(word) or ()]
            if found:
                self._listed[word] = found
        return found

    def phrases(self, word: str) -> list[str]:
        """The expressions of several words that start with `word`."""
        found: list[str] = (self.has_phrases and self._tables["phrases"].get(word)) or []
        return found

    def contraction(self, word: str) -> list[str]:
        """The words that `word` stands for, if it is a contraction."""
        found: list[str] = ("contraction" in self.statement_kinds and self._tables["contractions"].get(word)) or []
        return found

    def entries_starting_with(self, word: str) -> list[Entry]:
        """The entries for `word`, and those for longer expressions that start with it."""
        if "morphology" not in self._tables:
            return self._listed_starting_with(word)
        found = [entry for each in [word, *self.phrases(word)] for entry in self.entries_for(each)]
        return sorted(found, key=lambda entry: entry.number)

    def first_words(self) -> list[str]:
        """Every word that an entry starts with, in alphabetical order. Raises `LimitError` if there are millions."""
        words = set(self._uninflected())
        for lemma in self.analyser.lemmas if self.analyser else ():
            assert self.analyser is not None
            words.update([form.split(" ")[0] for form in self.analyser.spellings(lemma, MAX_LISTED_FORMS + 1)])
            if len(words) > MAX_LISTED_FORMS:
                raise LimitError(f"the lexicon has over {MAX_LISTED_FORMS:,} inflected forms, too many to list")
        return sorted(words)

    def _uninflected(self) -> list[str]:
        tables = [self._tables[name] for name in ("words", "listed") if name in self._tables]
        return [word.split(" ")[0] for table in tables for word, _ in table.items()]

    def all_entries(self) -> list[Entry]:
        """The entries of all `first_words`, with every paradigm multiplied out."""
        with room_to_work():
            return [entry for word in self.first_words() for entry in self.entries_starting_with(word)]

    def listed_entries(self) -> list[Entry]:
        """The entries that no lemma makes: those of `word` statements, and of other notations."""
        words = sorted(set(self._uninflected()))
        found = [entry for word in words for entry in self._listed_starting_with(word)]
        if "listed" in self._tables and self.open_words is not None:
            found += [entry for word, _ in self._tables["listed"].items() for entry in self.open_words.listed(word)]
        return found

    def built_samples(self) -> list[Entry]:
        """Entries that between them show all that lemmas, shapes, guesses and tags can give."""
        with room_to_work():
            return [entry for source in (self.analyser, self.open_words) if source for entry in source.samples()]

    def sample_entries(self) -> list[Entry]:
        return self.listed_entries() + self.built_samples()

    def lexical_categories(self) -> set[str]:
        return set(self._tables["inventory"].get("categories"))

    def other_forms(self, word: str) -> list[str]:
        """The other spellings of the lemmas that `word` is a form of."""
        found = self.analyser.forms_beside(word) if self.analyser else []
        if "listed" in self._tables and self.open_words is not None:
            found += self.open_words.listed_beside(word)
        return [form for form in dict.fromkeys(found) if form != word]

    def near_words(self, word: str) -> list[str]:
        """First words among which to look for what `word` is a misspelling of."""
        forms = islice(self.analyser.forms_near(word), _NEAR_FORMS) if self.analyser else ()
        return sorted({*self._uninflected(), *[form.split(" ")[0] for form in forms]})
