"""The words worth trying in a sentence: the other forms of a word, and examples of a category."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from functools import cached_property
from itertools import takewhile

from ugparse.features.dag import Path
from ugparse.features.values import Atom
from ugparse.grammar.compiled import Grammar
from ugparse.grammar.rules import Entry

_CLOSED_CLASS = 120  # a category with no more words than this is tried whole
_SAMPLE = 16  # how many words stand for a larger one
_NEIGHBOURS = 6  # how far apart the forms of one word are looked for, in the file and in the alphabet
_FEW_VALUES = 4  # a feature with no more values than this is grammatical, such as case
_MOST_FORMS = 16
_MOST_INFLECTED = 100  # of a larger paradigm, those nearest in spelling are tried
_SHORTEST_STEM = 3
_LONGEST_ENDING = 3


class RelatedWords:
    """A lexicon that inflects knows a word's forms. In one that lists them, they are recognised by their features.

    A *lexical* feature has many values within a category, as a predicate or a gloss does. Two words of one
    category are taken for forms of one word if they agree in those: "he" and "him", but not "he" and "she".
    """

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._lexical_paths: dict[str, list[Path]] = {}
        self._examples: dict[str, list[str]] = {}
        self._forms: dict[Entry, dict[str, bool]] = {}

    @cached_property
    def _rows(self) -> list[tuple[str, str]]:
        """The word and category of each entry, in the order of the files. No entry is unpacked for it."""
        texts = [row.text[:-1].partition(" (") for row in self._grammar.inventory().entries()]
        return [(word, category) for word, _, category in texts]

    @cached_property
    def by_category(self) -> dict[str, list[str]]:
        found: dict[str, dict[str, None]] = defaultdict(dict)
        for word, category in self._rows:
            found[category][word] = None
        return {category: list(words) for category, words in found.items()}

    def is_closed(self, category: str) -> bool:
        return 0 < len(self.by_category.get(category, [])) <= _CLOSED_CLASS

    def is_open(self, category: str) -> bool:
        return len(self.by_category.get(category, [])) > _CLOSED_CLASS

    def is_function_word(self, word: str) -> bool:
        return any(self.is_closed(entry.category) for entry in self._grammar.entries_for(word))

    def entries(self, word: str, category: str) -> list[Entry]:
        return [entry for entry in self._grammar.entries_for(word) if entry.category == category]

    def examples(self, category: str) -> list[str]:
        """Every word of a closed class; of an open one, a few from all over the lexicon. Each brings some forms.

        Short words, which tend to be the common ones, come first.
        """
        if category not in self._examples:
            words = self.by_category.get(category, [])
            if not self.is_closed(category):
                words = words[:: len(words) // _SAMPLE + 1]
            most = max(_CLOSED_CLASS // max(len(words), 1), _NEIGHBOURS)
            forms = [form for word in words for form in [word, *self._grammar.other_forms(word)[:most]]]
            self._examples[category] = sorted(dict.fromkeys(forms), key=lambda word: (not word.isalpha(), len(word)))
        return self._examples[category]

    def other_forms(self, entry: Entry) -> dict[str, bool]:
        """Each with whether it is surely the same word, and not just one with much the same features."""
        if entry not in self._forms:
            inflected = self._grammar.other_forms(entry.word)
            inflected.sort(key=lambda form: abs(len(form) - len(entry.word)) - shared_letters(form, entry.word))
            inflected = [form for form in inflected[:_MOST_INFLECTED] if self.entries(form, entry.category)]
            forms = dict.fromkeys(inflected, True) or self._listed_forms(entry)
            self._forms[entry] = {form: is_sure for form, is_sure in forms.items() if form != entry.word}
        return self._forms[entry]

    def _listed_forms(self, entry: Entry) -> dict[str, bool]:
        category = entry.category
        if entry.number < 0 or category not in self.by_category:
            return {}
        lexeme, is_closed = self._lexeme(entry), self.is_closed(category)
        words = self.by_category[category] if is_closed else self._neighbours(entry)
        others = [other for word in words for other in self.entries(word, category)]
        # With no lexical feature, only a closed class is worth trying: "is" and "are" differ in little else.
        alike = [other for other in others if self._lexeme(other) == lexeme] if lexeme or is_closed else []
        own = set(entry.description.definite.leaves())
        alike.sort(key=lambda other: len(own.symmetric_difference(other.description.definite.leaves())))
        forms = dict.fromkeys(list(dict.fromkeys(other.word for other in alike))[:_MOST_FORMS], bool(lexeme))
        if any(value.name != other.word for other in others for _, value in self._lexeme(other)):
            return forms
        # The features say no more than the spelling does.
        return forms | {other.word: True for other in others if _differ_in_ending(other.word, entry.word)}

    def _neighbours(self, entry: Entry) -> list[str]:
        alphabetical = sorted(self.by_category[entry.category])
        place, row = bisect_left(alphabetical, entry.word), entry.number
        in_file = [word for word, _ in self._rows[max(row - _NEIGHBOURS, 0) : row + _NEIGHBOURS]]
        return in_file + alphabetical[max(place - _NEIGHBOURS, 0) : place + _NEIGHBOURS]

    def _lexeme(self, entry: Entry) -> list[tuple[Path, Atom]]:
        values = [(path, entry.description.definite.at(path)) for path in self._paths_of_lexeme(entry.category)]
        return [(path, value) for path, value in values if isinstance(value, Atom)]

    def _paths_of_lexeme(self, category: str) -> list[Path]:
        if category not in self._lexical_paths:
            entries = [entry for word in self.examples(category) for entry in self.entries(word, category)]
            values: dict[Path, set[Atom]] = defaultdict(set)
            for entry in entries:
                for path, leaf in entry.description.definite.leaves():
                    if isinstance(leaf, Atom):
                        values[path].add(leaf)
            spelling = self._grammar.definitions([]).feature_names["lex"]  # which differs between any two forms
            self._lexical_paths[category] = [
                path for path in values if path[-1:] != (spelling,) and len(values[path]) > _FEW_VALUES
            ]
        return self._lexical_paths[category]


def _differ_in_ending(first: str, second: str) -> bool:
    stem = shared_letters(first, second)
    shorter, longer = sorted([len(first), len(second)])
    return stem >= max(_SHORTEST_STEM, shorter - 1, longer - _LONGEST_ENDING)


def shared_letters(first: str, second: str) -> int:
    """How many letters the two begin with alike."""
    return sum(1 for _ in takewhile(lambda pair: pair[0] == pair[1], zip(first, second, strict=False)))
