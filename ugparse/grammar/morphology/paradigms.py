"""Paradigms, and the forms that they give a lemma.

    paradigm noun_forms = | sg: $stem = @singular | pl: $stem + s = @plural.
    lemma child = @noun_forms | pl: children.

A paradigm is a table of `ParadigmRow`s, and a lemma may have rows of its own, which override those. A row can send
its spelling on through further paradigms, which the literature calls continuation classes.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from typing import Final, NamedTuple

from ugparse.errors import Place
from ugparse.grammar.morphology.spelling import SpellingRule, changed, joined

LEMMA: Final = "lemma"
STEM: Final = "stem"
WORD: Final = "word"


class Morph(NamedTuple):
    """Plain `text`, or the spelling of the row called `text`, with `changes` made to it: `umlaut($stem)`."""

    text: str
    is_row: bool = False
    changes: tuple[str, ...] = ()


class Spelling(NamedTuple):
    """`ge + $stem + t`."""

    prefixes: tuple[Morph, ...]
    base: Morph
    suffixes: tuple[str, ...]


class ParadigmRow(NamedTuple):
    """`| pl: $stem + s = @plural then case`. What it leaves to the row that it overrides is None.

    `features` are the numbers of lexical objects. A stem is a row that is no word by itself.
    """

    spellings: tuple[Spelling, ...] | None
    features: tuple[int, ...] = ()
    then: tuple[int, ...] | None = None
    is_stem: bool = False

    def over(self, inherited: ParadigmRow | None) -> ParadigmRow:
        if inherited is None:
            return self
        return ParadigmRow(
            inherited.spellings if self.spellings is None else self.spellings,
            (*[each for each in inherited.features if each not in self.features], *self.features),
            inherited.then if self.then is None else self.then,
            self.is_stem or inherited.is_stem,
        )


class Paradigm(NamedTuple):
    """Rows by name. A name with spaces, `comparative bare`, overrides a row of a paradigm that follows.

    It `only_extends` if all its forms, and those that follow, are made by adding affixes to `$stem`.
    """

    rows: dict[str, ParadigmRow]
    rules: tuple[SpellingRule, ...] = ()
    only_extends: bool = False

    def rules_after(self, first: Paradigm) -> tuple[SpellingRule, ...]:
        """The spelling rules for its affixes, where it follows the lemma's own paradigm."""
        return (*first.rules, *[each for each in self.rules if each not in first.rules])


class Lemma(NamedTuple):
    """A `lemma` statement. `features` and `paradigm` are numbers, and `atoms` what its features leave open.

    `spelled` has the rows that those features name, such as `$particle`, once they have been spelled.
    """

    number: int
    name: str
    place: Place
    features: int
    atoms: Sequence[str]
    paradigm: int
    rows: Mapping[str, ParadigmRow]
    spelled: Mapping[str, str] = {}


class WordForm(NamedTuple):
    """One cell of a lemma's paradigm: the names of the `rows` that led to it, and the `morphs` that it is made of."""

    text: str
    morphs: tuple[str, ...]
    rows: tuple[str, ...] = ()
    features: tuple[int, ...] = ()


class Inflector:
    """Spells the forms of one lemma. `paradigm` finds a paradigm by its number, and `changes` are by name."""

    def __init__(
        self, lemma: Lemma, paradigm: Callable[[int], Paradigm], changes: Mapping[str, Sequence[Sequence[str]]]
    ) -> None:
        self._lemma = lemma
        self._paradigm = paradigm
        self._changes = changes
        self._first = paradigm(lemma.paradigm)
        self._spelled: dict[str, list[WordForm]] = {}

    def row(self, name: str) -> ParadigmRow | None:
        own, inherited = self._lemma.rows.get(name), self._first.rows.get(name)
        return inherited if own is None else own.over(inherited)

    def atom(self, name: str) -> str:
        """The value of `$name` in a lexical object."""
        if name in self._lemma.spelled:
            return self._lemma.spelled[name]
        return next((form.text for form in self._row_spellings(name)), "")

    def spellings(self, morph: Morph) -> list[WordForm]:
        """The spellings of plain text or of one of the lemma's own rows."""
        found = self._row_spellings(morph.text) if morph.is_row else [WordForm(morph.text, (morph.text,))]
        for name in morph.changes:
            texts = [changed(each.text, self._changes[name]) for each in found]
            found = [WordForm(text, (text,)) for text in texts]
        return found

    def forms(self, within: Container[str] | None = None) -> Iterator[WordForm]:
        """All forms, in the order of the rows. Those that do not lead to a spelling `within` may be left out."""
        names = {**self._first.rows, **self._lemma.rows}
        deep = [name for name in names if " " in name]
        # Past a row that is overridden further on, the spelling so far says nothing about the word.
        overridden = {name[:position] for name in deep for position, letter in enumerate(name) if letter == " "}

        def onward(form: WordForm, pending: tuple[int, ...]) -> Iterator[WordForm]:
            if not pending:
                yield form
                return
            path = " ".join(form.rows)
            is_hopeless = within is not None and form.text not in within and path not in overridden
            if is_hopeless and all(self._paradigm(each).only_extends for each in pending):
                return
            for later, row in self._continued(form, self._paradigm(pending[0]), path in overridden):
                yield from onward(later, (*(row.then or ()), *pending[1:]))

        for name in names:
            row = self.row(name)
            if row is not None and not row.is_stem and " " not in name:
                for each in self._row_spellings(name):
                    yield from onward(WordForm(each.text, each.morphs, (name,), row.features), row.then or ())

    def _row_spellings(self, name: str) -> list[WordForm]:
        if name not in self._spelled:
            row = self.row(name)
            if row is None:  # $lemma, or $stem where no row defines it
                self._spelled[name] = self.spellings(Morph(self._lemma.name))
            else:
                self._spelled[name] = self._spell(row, self.spellings, self._first.rules)
        return self._spelled[name]

    def _continued(
        self, form: WordForm, paradigm: Paradigm, is_overridden: bool
    ) -> Iterator[tuple[WordForm, ParadigmRow]]:
        """What each row of a paradigm that follows makes of `form`, which is its `$stem`."""
        rules = paradigm.rules_after(self._first)

        def row_called(name: str) -> ParadigmRow:
            override = self.row(" ".join([*form.rows, name])) if is_overridden else None
            return paradigm.rows[name] if override is None else override.over(paradigm.rows[name])

        def spellings(morph: Morph) -> list[WordForm]:
            if morph.is_row and morph.text in paradigm.rows:
                return self._spell(row_called(morph.text), spellings, rules)
            return [form] if morph.is_row and morph.text == STEM else self.spellings(morph)

        for name in paradigm.rows:
            row = row_called(name)
            for each in () if row.is_stem else self._spell(row, spellings, rules):
                yield WordForm(each.text, each.morphs, (*form.rows, name), form.features + row.features), row

    @staticmethod
    def _spell(
        row: ParadigmRow, spellings: Callable[[Morph], list[WordForm]], rules: Sequence[SpellingRule]
    ) -> list[WordForm]:
        found = []
        for prefixes, base, suffixes in row.spellings or ():
            forms = spellings(base)
            for suffix in suffixes:
                forms = [WordForm(joined(each.text, suffix, False, rules), (*each.morphs, suffix)) for each in forms]
            for morph in reversed(prefixes):
                forms = [
                    WordForm(joined(each.text, prefix.text, True, rules), (prefix.text, *each.morphs))
                    for prefix in spellings(morph)
                    for each in forms
                ]
            found += forms
        return found
