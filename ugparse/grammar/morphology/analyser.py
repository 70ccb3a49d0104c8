"""From an inflected form to its lemmas and its entries, by analysis and synthesis.

To analyse *tries*, every affix that it might show is taken off, which leaves *trie*, *try* and *tri*. Those are
looked up among the roots, which finds the lemma *try*. That lemma's forms are then spelled, and the ones that come
out as *tries* are the analyses. So only roots are stored, and a spelling rule is only ever run forwards.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import Final

from ugparse.grammar.lexical_objects.builder import WORD_VARIABLE, EntryBuilder, Features, Pattern
from ugparse.grammar.lexical_objects.describer import UnsatisfiableError
from ugparse.grammar.lexical_objects.prototypes import VARIABLE, own_atoms
from ugparse.grammar.morphology.paradigms import Inflector, Lemma, WordForm
from ugparse.grammar.morphology.store import Store
from ugparse.grammar.rules import Entry

# An agglutinative lemma can have millions of forms. Where some will do, this many are taken.
SOME_FORMS: Final = 2_000
_MAX_REMEMBERED: Final = 20_000
_MAX_BASES: Final = 5_000


def cell_patterns(
    builder: EntryBuilder, common: Features, forms: Iterable[WordForm], features: Callable[[int], Features]
) -> list[Pattern]:
    """What a lemma's `common` features and those of some `forms` that are spelled alike say together."""
    cells = dict.fromkeys([form.features for form in forms])
    return builder.syncretic(common, [builder.conjoined([features(number) for number in cell]) for cell in cells])


def variable_values(inflector: Inflector, variables: Iterable[str], word: str, atoms: Sequence[str]) -> dict[str, str]:
    """`$word`, the lemma's own atoms, and for any other variable the spelling of the row of that name."""
    values = own_atoms(atoms) | {WORD_VARIABLE: word}
    for variable in variables:
        if variable not in values:
            values[variable] = inflector.atom(variable.removeprefix(VARIABLE))
    return values


class Analyser:
    """The lemmas of a compiled grammar."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._roots = store.tables["roots"]
        self._patterns: dict[tuple[int, tuple[tuple[int, ...], ...]], list[Pattern]] = {}
        self._inflectors: dict[int, Inflector] = {}

    def inflector(self, lemma: Lemma) -> Inflector:
        if lemma.number not in self._inflectors:
            if len(self._inflectors) * 100 > _MAX_REMEMBERED:  # each remembers the spellings of its rows
                self._inflectors.clear()
            self._inflectors[lemma.number] = Inflector(lemma, self._store.paradigm, self._store.part("changes"))
        return self._inflectors[lemma.number]

    def analyses(self, word: str) -> list[tuple[Lemma, list[WordForm]]]:
        """Each lemma that `word` is a form of, with the cells of its paradigm that are spelled so."""
        bases = self.bases(word)
        records = {record[0]: record for base in bases or () for record in self._roots.get(base) or ()}
        found = []
        for lemma in self.lemmas if bases is None else [self._store.lemma(records[each]) for each in sorted(records)]:
            if forms := [form for form in self.inflector(lemma).forms(bases) if form.text == word]:
                found.append((lemma, forms))
        return found

    def bases(self, word: str) -> set[str] | None:
        """`word`, and all that it might have been before affixes were added.

        Spelling rules that delete whole affixes can make that nearly anything. Then it is None: all lemmas are tried.
        """
        depth, longest, suffixes, prefixes = self._store.part("affixes")
        found, latest = {word}, {word}
        for _ in range(depth):
            earlier = set()
            for text in latest:
                for length in range(min(longest, len(text)) + 1):
                    rest = len(text) - length
                    for taken in suffixes.get(text[rest:], ()):
                        earlier.add(text[:rest] + taken)
                    for taken in prefixes.get(text[:length], ()):
                        earlier.add(taken + text[length:])
            latest = earlier - found
            found |= latest
            if len(found) > _MAX_BASES:
                return None
        return found

    def entries(self, word: str) -> list[Entry]:
        return [entry for lemma, forms in self.analyses(word) for entry in self.entries_of(lemma, forms)]

    def entries_of(self, lemma: Lemma, forms: list[WordForm]) -> list[Entry]:
        """The entries for `forms`, which are spelled alike. There are none if nothing satisfies their features."""
        store = self._store
        key = (lemma.features, tuple([form.features for form in forms]))
        if key not in self._patterns:
            if len(self._patterns) > _MAX_REMEMBERED:
                self._patterns.clear()
            self._patterns[key] = cell_patterns(store.builder, store.features(lemma.features), forms, store.features)
        entries = []
        for pattern in self._patterns[key]:
            values = variable_values(self.inflector(lemma), pattern.variables, forms[0].text, lemma.atoms)
            with suppress(UnsatisfiableError):
                entries += store.builder.entries(pattern, values, lemma.place)
        for entry in entries:
            entry.number = lemma.number
        return entries

    @cached_property
    def lemmas(self) -> list[Lemma]:
        """All of them, in the order of the files."""
        records = {record[0]: record for _, found in self._roots.items() for record in found}
        return [self._store.lemma(records[number]) for number in sorted(records)]

    def lemmas_named(self, name: str) -> list[Lemma]:
        """A lemma need not be one of its own forms."""
        return [self._store.lemma(record) for record in self._roots.get(name) or () if record[1] == name]

    def spellings(self, lemma: Lemma, most: int | None = None) -> dict[str, list[WordForm]]:
        """The lemma's first forms, by their spelling."""
        found: dict[str, list[WordForm]] = {}
        for form in islice(self.inflector(lemma).forms(), most):
            if form.text:
                found.setdefault(form.text, []).append(form)
        return found

    def forms_beside(self, word: str) -> list[str]:
        """The forms of the lemmas that `word` is a form of."""
        return [form for lemma, _ in self.analyses(word) for form in self.spellings(lemma, SOME_FORMS)]

    def samples(self) -> Iterator[Entry]:
        """The entries of one lemma for each way in which lemmas are written."""
        kinds = {
            (each.features, each.paradigm, *[(name, row[1:]) for name, row in each.rows.items()]): each
            for each in reversed(self.lemmas)
        }
        for lemma in sorted(kinds.values(), key=lambda each: each.number):
            for forms in self.spellings(lemma, SOME_FORMS).values():
                yield from self.entries_of(lemma, forms)

    def forms_near(self, word: str) -> Iterator[str]:
        """Forms of the lemmas that have a root with at most one letter that `word` lacks, longest root first."""
        letters = set(word.lower())
        near = [(root, found) for root, found in self._roots.items() if len(set(root.lower()) - letters) <= 1]
        for _, records in sorted(near, key=lambda each: (-len(each[0]), each[0])):
            for record in records:
                yield from self.spellings(self._store.lemma(record), SOME_FORMS)
