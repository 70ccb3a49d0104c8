"""The entries that sentences are made from: the lexicon's listed words, and the inflected forms of its lemmas."""

from __future__ import annotations

from itertools import zip_longest
from typing import NamedTuple

from ugparse.grammar.compiled import Grammar
from ugparse.grammar.morphology.paradigms import Lemma
from ugparse.grammar.rules import Entry

MOST_FORMS = 100_000
_MOST_FORMS_OF_A_LEMMA = 2_000


class WordList(NamedTuple):
    entries: list[Entry]  # in the order of the files
    is_whole: bool


def word_list(grammar: Grammar) -> WordList:
    """Paradigms can hold millions of forms. Then only some are taken, with lemmas of every kind among them."""
    entries, analyser = grammar.listed_entries(), grammar.analyser
    room, is_whole = MOST_FORMS, True
    for lemma in _kinds_in_turn(analyser.lemmas if analyser else []):
        assert analyser is not None
        if room <= 0:
            is_whole = False
            break
        spellings = analyser.spellings(lemma, _MOST_FORMS_OF_A_LEMMA + 1).values()
        is_whole = is_whole and sum(map(len, spellings)) <= _MOST_FORMS_OF_A_LEMMA
        entries += [entry for forms in spellings for entry in analyser.entries_of(lemma, forms)]
        room -= len(spellings)
    return WordList(sorted(entries, key=lambda entry: entry.number), is_whole)


def _kinds_in_turn(lemmas: list[Lemma]) -> list[Lemma]:
    """The first of each group with the same features and paradigm, then the second of each, and so on."""
    kinds: dict[tuple[int, int], list[Lemma]] = {}
    for lemma in lemmas:
        kinds.setdefault((lemma.features, lemma.paradigm), []).append(lemma)
    return [lemma for turn in zip_longest(*kinds.values()) for lemma in turn if lemma is not None]
