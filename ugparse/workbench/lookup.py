"""A word's entries, and where their values were written. A compiled grammar has forgotten that."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import NamedTuple

from ugparse.errors import InputError
from ugparse.grammar.compiled import Grammar
from ugparse.grammar.draft import Draft
from ugparse.grammar.lexical_objects.builder import Built
from ugparse.grammar.lexical_objects.describer import UnsatisfiableError
from ugparse.grammar.lexical_objects.entries import Lexicon
from ugparse.grammar.lexical_objects.hierarchy import CLASS_KEYWORDS, Hierarchy, names_in
from ugparse.grammar.lexical_objects.libraries import library_files
from ugparse.grammar.lexical_objects.objects import LoStatement
from ugparse.grammar.morphology.paradigms import Lemma, WordForm
from ugparse.grammar.rules import Entry
from ugparse.limits import Limits, room_to_work
from ugparse.parsing.parser import Parser, split
from ugparse.parsing.tokeniser import Tokeniser
from ugparse.readers.files import notation_of, read_draft
from ugparse.readers.lo import lexicon as lo
from ugparse.readers.lo.pieces import Piece
from ugparse.readers.options import ReadOptions
from ugparse.readers.text import SourceText, decode
from ugparse.spelling import near_spellings


class Ancestor(NamedTuple):
    """Something in the hierarchy. Its `kind` is a statement's keyword, `template` or `lexical rule`."""

    kind: str
    name: str


class InflectedWord(NamedTuple):
    """How a word is a form of a lemma: the cells that are spelled like it, and their entries or why there are none."""

    lemma: Lemma
    forms: list[WordForm]
    built: list[Built]
    failure: str = ""


def spelling_of(grammar: Grammar, word: str) -> str | None:
    """`word` as the lexicon spells it, found as the parser would find it; None if it is not there."""
    pieces = split(word)
    whole = Tokeniser(grammar, False).spelling(" ".join(map(str, pieces)))
    for spelling in (whole, " ".join(Parser(grammar).words(pieces, []).words)):
        is_form = grammar.analyser is not None and grammar.analyser.analyses(spelling)
        if grammar.entries_for(spelling) or is_form or grammar.contraction(spelling) or lemmas_named(grammar, spelling):
            return spelling
    return None


def lemmas_named(grammar: Grammar, name: str) -> list[Lemma]:
    return grammar.analyser.lemmas_named(name) if grammar.analyser else []


def open_entries(grammar: Grammar, word: str, guess: bool) -> list[tuple[str, Entry]]:
    """The entries that a word which is not in the lexicon gets `by its shape` or `by a guess`."""
    if grammar.open_words is None:
        return []
    shaped = grammar.open_words.by_shape(word)
    guessed = grammar.open_words.guesses(word, only_by_regex=bool(shaped)) if guess else []
    return [("by its shape", each) for each in shaped] + [("by a guess", each) for each in guessed]


def suggestions(grammar: Grammar, word: str) -> list[str]:
    """The entries that start like `word`, or nearly so."""
    first = "".join(map(str, split(word)[:1]))
    starts = [first] if grammar.entries_starting_with(first) else near_spellings(first, grammar.near_words(first))
    return list(dict.fromkeys([entry.word for start in starts for entry in grammar.entries_starting_with(start)]))


class Lexicons:
    """The `.lo` files among a grammar's `files`, which must load. Only the statements that matter are read."""

    def __init__(self, files: list[tuple[str, bytes]], options: ReadOptions, limits: Limits) -> None:
        texts = [decode(name, data, options.encoding, lambda problem: None) for name, data in files[1:]]
        notations = {text.name: notation_of(text, is_lexicon=True) for text in texts}
        self._sources: list[SourceText] = [text for text in texts if notations[text.name] == "lo"]
        self._names = {source.name for source in self._sources}
        self._others = [
            (name, b"" if name in self._names else data) for name, data in files if notations.get(name) != "unimorph"
        ]
        self._options = options
        self._limits = limits

    def entries(self, grammar: Grammar, words: list[str]) -> dict[str, list[Built | InflectedWord]]:
        """The entries for each of `words`. Those from other notations come without a form."""
        found: dict[str, list[Built | InflectedWord]] = {
            word: [Built(entry, None) for entry in grammar.entries_for(word) if entry.place.file not in self._names]
            for word in words
        }
        if any(len(found[word]) < len(grammar.entries_for(word)) for word in words) or grammar.analyser:
            with room_to_work(self._limits):
                for word, each in self._built(grammar, words):
                    found[word].append(each)
        return found

    def classes(self) -> dict[str, LoStatement]:
        """The classes that ought to be used: a library's are there for others."""
        with room_to_work(self._limits):
            statements = self._statements(Draft(self._limits), [])
        libraries = library_files(statements)
        return {each.name: each for each in statements if each.keyword in CLASS_KEYWORDS and each.text not in libraries}

    def hierarchy(self, grammar: Grammar, words: list[str]) -> dict[Ancestor, list[Ancestor]]:
        """The parents of every class or, if there are `words`, of those and of all that they inherit from."""
        with room_to_work(self._limits):
            draft = self._draft()
            lemmas = _lemma_names(grammar, words) + words
            statements = self._statements(draft, lemmas)
        rules = draft.definitions.lexical_rules
        classes = Hierarchy(statements, {*rules, *draft.definitions.templates}, draft.problems).classes
        parents: dict[Ancestor, list[Ancestor]] = {}
        names = {"word": words, "lemma": lemmas}
        pending = [each for each in statements if each.name in names.get(each.keyword, ())]
        pending = pending if words else list(classes.values())
        queued = set() if words else set(classes)
        for statement in pending:
            known = parents.setdefault(Ancestor(statement.keyword, statement.name), [])
            for name in names_in(statement):
                parent = Ancestor("lexical rule" if name in rules else "template", name)
                parent = Ancestor(classes[name].keyword, classes[name].name) if name in classes else parent
                if parent not in known:
                    known.append(parent)
                if name not in classes:
                    parents.setdefault(parent, [])
                elif name not in queued:
                    queued.add(name)
                    pending.append(classes[name])
        return parents

    def _built(self, grammar: Grammar, words: list[str]) -> list[tuple[str, Built | InflectedWord]]:
        """The other words are read only if a DataDefined domain, which they have a part in, turns out to matter."""
        draft = self._draft()
        lemmas = _lemma_names(grammar, words)
        lexicon = Lexicon(self._statements(draft, words + lemmas), set(), draft)
        with suppress(InputError, UnsatisfiableError):
            built = _build(lexicon, grammar, words, lemmas)
            if not lexicon.domains.has_used_data:
                return built
        return _build(Lexicon(*lo.statements(self._sources, draft), draft), grammar, words, lemmas)

    def _draft(self) -> Draft:
        return read_draft(self._others, self._options, self._limits)

    def _statements(self, draft: Draft, words: list[str]) -> list[LoStatement]:
        """The statements for `words`, and all that those can depend on."""
        # A statement for a word has the start of it in its text, unless escapes are used.
        clues = [word.split(" ")[0] for word in words] + ["\\"] * bool(words)
        inherited = {
            name for source in self._sources for name in re.findall(r"""@\s*["']?([^\s,;.()|"]+)""", source.text)
        }

        def is_wanted(piece: Piece) -> bool:
            if piece.keyword not in ("word", "lemma") or any(clue in piece.text for clue in clues):
                return True
            return piece.keyword == "lemma" and lo.class_name(piece) in inherited

        found, _ = lo.statements(self._sources, draft, is_wanted)
        return [each for each in found if each.keyword != "word" or each.name in words]


def _lemma_names(grammar: Grammar, words: list[str]) -> list[str]:
    analyser = grammar.analyser
    return [lemma.name for word in words for lemma, _ in analyser.analyses(word)] if analyser else []


def _build(
    lexicon: Lexicon, grammar: Grammar, words: list[str], lemmas: list[str]
) -> list[tuple[str, Built | InflectedWord]]:
    found: list[tuple[str, Built | InflectedWord]] = []
    for statement, features in lexicon.statements:
        if statement.keyword == "word" and statement.name in words:
            found += [(statement.name, built) for built in lexicon.build(statement, features)]
        elif statement.keyword == "lemma" and statement.name in lemmas and grammar.analyser:
            lemma = lexicon.lemmas.lemma(statement)
            for word in words:
                cells = lexicon.lemmas.inflector(lemma).forms(grammar.analyser.bases(word))
                if forms := [form for form in cells if form.text == word]:
                    try:
                        found.append(
                            (word, InflectedWord(lemma, forms, lexicon.lemmas.built(statement, features, forms)))
                        )
                    except UnsatisfiableError as error:
                        found.append((word, InflectedWord(lemma, forms, [], str(error))))
    return found
