"""Entries for words that the lexicon does not list: by their shape, by their ending, and by an analyser's tags."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice, product, takewhile
from typing import Final, NamedTuple

from ugparse.errors import Place
from ugparse.features.cases import is_satisfiable
from ugparse.features.description import conjoin
from ugparse.grammar.lexical_objects.builder import LEMMA_VARIABLE, WORD_VARIABLE, Pattern
from ugparse.grammar.lexical_objects.describer import UnsatisfiableError
from ugparse.grammar.lexical_objects.prototypes import VARIABLE
from ugparse.grammar.morphology.spelling import regex
from ugparse.grammar.morphology.store import Store
from ugparse.grammar.rules import Entry

STEM_VARIABLE: Final = VARIABLE + "stem"
_LONGEST_WORD: Final = 1_000  # many a regular expression takes quadratic time, which no timeout interrupts
_MAX_COMBINATIONS: Final = 256  # of the values in tags such as Case=Acc,Dat


class WordShape(NamedTuple):
    """A `shape` or a `guess` statement. `features` is the number of its lexical object."""

    regex: str
    ending: str
    features: int
    file: int
    line: int


class TagRule(NamedTuple):
    """A `tag` statement: its `features`, and those of them that an entry must fit to agree with the tags."""

    tags: Sequence[str]
    features: int
    tested: int
    gives_category: bool
    file: int
    line: int


class OpenWords:
    """The `shape`, `guess` and `tag` statements of a compiled grammar."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._shapes = [WordShape(*each) for each in store.part("shapes")]
        self._patterns: dict[tuple[tuple[int, ...], ...], list[Pattern]] = {}

    def has_shape(self, word: str) -> bool:
        return len(word) <= _LONGEST_WORD and any(regex(shape.regex, word).fullmatch(word) for shape in self._shapes)

    def by_shape(self, word: str) -> list[Entry]:
        return [entry for shape in self._shapes for entry in self._shaped(shape, word) or ()]

    def guesses(self, word: str, only_by_regex: bool) -> list[Entry]:
        """The entries from the guesses with the longest ending that fits."""
        has_letter = any(map(str.isalpha, word))
        for guesses in self._guesses:
            fitting = [each for each in guesses if each.regex or (has_letter and not only_by_regex)]
            found = [self._shaped(each, word) for each in fitting if word.endswith(each.ending) and word != each.ending]
            if any(each is not None for each in found):
                return [entry for entries in found for entry in entries or ()]
        return []

    @cached_property
    def _guesses(self) -> list[list[WordShape]]:
        """In groups by the length of their ending, longest first."""
        groups: dict[int, list[WordShape]] = {}
        for guess in [WordShape(*each) for each in self._store.part("guesses")]:
            groups.setdefault(len(guess.ending), []).append(guess)
        return [groups[length] for length in sorted(groups, reverse=True)]

    def _shaped(self, shape: WordShape, word: str) -> list[Entry] | None:
        """None if `word` does not have the shape."""
        match = regex(shape.regex or ".*", word).fullmatch(word) if len(word) <= _LONGEST_WORD else None
        if match is None:
            return None
        values = {f"{VARIABLE}{number}": text or "" for number, text in enumerate(match.groups(), 1)}
        values |= {WORD_VARIABLE: word, LEMMA_VARIABLE: word, STEM_VARIABLE: word.removesuffix(shape.ending)}
        return self._entries(((shape.features,),), values, Place(self._store.files[shape.file], shape.line))

    def _entries(self, cells: tuple[tuple[int, ...], ...], values: Mapping[str, str], place: Place) -> list[Entry]:
        """The entries for a disjunction of `cells`, each a conjunction of lexical objects."""
        builder = self._store.builder
        if cells not in self._patterns:
            common = len(list(takewhile(lambda column: len(set(column)) == 1, zip(*cells, strict=False))))
            parts = [cells[0][:common], *[cell[common:] for cell in cells]]
            first, *rest = [builder.conjoined([self._store.features(number) for number in part]) for part in parts]
            self._patterns[cells] = builder.syncretic(first, rest)
        entries = []
        for pattern in self._patterns[cells]:
            with suppress(UnsatisfiableError):
                entries += builder.entries(pattern, values, place)
        return entries

    def by_tags(self, word: str, lemma: str, analyses: Iterable[Sequence[str]], known: Sequence[Entry]) -> list[Entry]:
        """The entries for alternative `analyses` of one lemma, but for those that a `known` entry agrees with."""
        groups: dict[frozenset[str], list[tuple[TagRule, ...]]] = {}  # by the categories that are known already
        for rules in dict.fromkeys([rules for tags in analyses for rules in self._tag_rules(lemma, tags)]):
            agreeing = frozenset([entry.category for entry in known if self._agrees(entry, rules)])
            groups.setdefault(agreeing, []).append(rules)
        entries = []
        for agreeing, group in groups.items():
            cells = tuple([tuple([rule.features for rule in rules]) for rules in group])
            made = self._entries(cells, {WORD_VARIABLE: word, LEMMA_VARIABLE: lemma or word}, self._place(group[0]))
            entries += [entry for entry in made if entry.category not in agreeing]
        return entries

    def _place(self, rules: Sequence[TagRule]) -> Place:
        rule = [each for each in rules if each.gives_category][-1]
        return Place(self._store.files[rule.file], rule.line)

    def _agrees(self, entry: Entry, rules: Sequence[TagRule]) -> bool:
        dags = self._store.dags
        tested = tuple([rule.tested for rule in rules])
        for test in self._entries((tested,), {WORD_VARIABLE: entry.word}, entry.place):
            both = conjoin(dags, [entry.description, test.description]) if test.category == entry.category else None
            if both is not None and is_satisfiable(dags, both):
                return True
        return False

    def _tag_rules(self, lemma: str, tags: Sequence[str]) -> Iterator[tuple[TagRule, ...]]:
        """The statements that apply to `tags`, if they give a category: once for each value of a tag with several."""
        choices = [self._values(tag) for tag in tags]
        for chosen in islice(product(*choices), _MAX_COMBINATIONS):
            present = {*chosen, f"lemma={lemma}", f"lemma={lemma.lower()}"}  # lt-proc copies a word's capital
            found = [each for tag in present for each in self._by_tag.get(tag, ()) if present.issuperset(each[1].tags)]
            if any(rule.gives_category for _, rule in found):
                yield tuple([rule for _, rule in sorted(found)])

    @staticmethod
    def _values(tag: str) -> list[str]:
        feature, _, values = tag.partition("=")
        return [f"{feature}={value}" for value in values.split(",")] if values else [tag]

    @cached_property
    def _by_tag(self) -> dict[str, list[tuple[int, TagRule]]]:
        """Each statement with its rank, under its last tag."""
        index: dict[str, list[tuple[int, TagRule]]] = {}
        for rank, (tags, *rest) in enumerate(self._store.part("tags")):
            index.setdefault(tags[-1], []).append((rank, TagRule(tuple(tags), *rest)))
        return index

    def listed(self, word: str) -> list[Entry]:
        """The entries for a form that is in a UniMorph table."""
        entries = []
        for lemma, file, line, analyses in self._store.tables["listed"].get(word) or ():
            for entry in self.by_tags(word, lemma, [tags.split(";") for tags in analyses], ()):
                entry.place = Place(self._store.files[file], line)
                entries.append(entry)
        return entries

    def listed_beside(self, word: str) -> list[str]:
        """All forms of the lemmas that `word` is a form of in a UniMorph table."""
        tables = self._store.tables
        return [form for lemma, *_ in tables["listed"].get(word) or () for form in tables["listed by lemma"].get(lemma)]

    def samples(self) -> Iterator[Entry]:
        """Entries that show what the statements can give. Their words are made up."""
        for shape in self._shapes + [guess for group in self._guesses for guess in group]:
            word = f"/{shape.regex}/" if shape.regex and not shape.ending else f"-{shape.ending}"
            yield from self._sample((shape.features,), word, Place(self._store.files[shape.file], shape.line))
        rules = [rule for _, rule in sorted([each for found in self._by_tag.values() for each in found])]
        for first in [rule for rule in rules if rule.gives_category]:
            for other in [rule for rule in rules if rule is first or not rule.gives_category]:
                if len(other.tags) == 1 or not set(other.tags).isdisjoint(first.tags):
                    cell = tuple(dict.fromkeys([first.features, other.features]))
                    yield from self._sample(
                        cell, " ".join(dict.fromkeys([*first.tags, *other.tags])), self._place([first])
                    )

    def _sample(self, cell: tuple[int, ...], word: str, place: Place) -> list[Entry]:
        variables = Pattern(self._store.builder.conjoined([self._store.features(number) for number in cell])).variables
        return self._entries((cell,), dict.fromkeys(variables, word), place)
