"""The one-word edits after which a sentence parses: a word in another form, taken out, moved or put in.

The parser itself tries them, many at a time in a lattice, so a repair is never a guess about the grammar.
Which one was meant is a guess. As in a noisy channel, a repair costs the unlikeliness of the slip and that
of the repaired sentence's plainest tree, both as negative logarithms.
"""

from __future__ import annotations

import math
import unicodedata
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from ugparse.errors import LimitError, Place
from ugparse.features.dag import EMPTY, path_value
from ugparse.features.description import Description
from ugparse.features.values import atom
from ugparse.grammar.compiled import Grammar
from ugparse.grammar.rules import ANY, Entry, Rule, is_word_category
from ugparse.parsing.forest import Forest
from ugparse.workbench.explain.budget import Budget
from ugparse.workbench.explain.cheapest_trees import CheapestTrees, Outline
from ugparse.workbench.explain.lattice import MISSING, MOVED, SURPLUS, WRONG_FORM, Edit, Lattice, Lexical
from ugparse.workbench.explain.related_words import RelatedWords, shared_letters

# The costs of slips. They were tuned with benchmarks/explain_edits.py.
_DOUBLED = 0.0
_WRONG_FORM = 0.9
_UNLIKE_SPELLING = 0.5  # more for a form that has no letter in common with the word
_OTHER_WORD = 0.8  # more for one that may be a different word
_CLITIC = 3.0  # more for one that is written with an apostrophe or a space, say, where the word is not
_CONTENT_WORD = 0.12  # the part of the word's own cost that is added: "the children is" is a slip in "is"
_SWAPPED = 1.0
_MOVED_FAR = 7.0
_SURPLUS = 6.4  # and the cost of the word itself, so that a stray preposition is likelier than a stray noun
_MISSING = 1.2  # little, since the word brings the cost of its phrases with it
_LETTER = 0.6  # of a missing word: short words are common, and easily left out
_OPEN_CLASS = 1.3  # more for a noun or a verb, say
_NO_EXAMPLE = 3.4  # instead of the letters, if the word is only known by its category, or is no word of letters
# The costs of a tree: for each phrase, and by the logarithm of a rank or a size.
_PHRASE = 0.25
_RULE_RANK = 0.35
_OTHER_SENTENCE = 1.8  # instead, for any rule of the start symbol but the first: most sentences are of that kind
_ENTRY_RANK = 0.1
_CATEGORY_SIZE = 0.43
_RARE_READING = 0.6  # more for a function word that is read as a noun or a verb, say: "her can"

LONG_SENTENCE = 20  # words; if so many parse after one edit, that is no accident
_REACH = 6  # how many places a word is moved at most, in a shorter one
MOST_REPAIRS = 3
_GAPS_AT_A_TIME = 6  # for how many pairs of a place and a category real words are tried in one lattice
_FIRST_EXAMPLES = 6  # how many words at first; each time after that, twice as many
_WORTH_TRYING = 3.0  # no words are tried in a gap that costs this much more than one that is filled


class Repair(NamedTuple):
    """An `edit`, its `cost`, and the `outline` of the plainest tree after it. `rivals` put other words there."""

    edit: Edit
    cost: float
    outline: Outline
    rivals: tuple[Edit, ...] = ()


class Repairer:
    """Finds repairs with `parse`, which gives the forest of a lattice."""

    def __init__(self, grammar: Grammar, parse: Callable[[Lexical, Budget], Forest]) -> None:
        self._grammar = grammar
        self._parse = parse
        self._related = RelatedWords(grammar)

    def wrong_forms(self, words: list[str], lexical: Lexical, budget: Budget) -> list[Repair]:
        lattice = Lattice(self._grammar, words, lexical)
        for position, found in enumerate(lexical):
            budget.check()
            own = [entry for entry, end in found if end == position + 1]
            forms = {form: is_sure for entry in own for form, is_sure in self._related.other_forms(entry).items()}
            for form, is_sure in forms.items():
                # It may be read in any way: "did" is a form of the verb "do", and also an auxiliary.
                for entry in self._grammar.entries_for(form):
                    lattice.put(Edit(WRONG_FORM, position, form, entry.category, is_sure=is_sure), [entry])
        return self._repairs(lattice, words, budget)

    def surplus_words(self, words: list[str], lexical: Lexical, budget: Budget) -> list[Repair]:
        lattice = Lattice(self._grammar, words, lexical)
        for position in range(len(words)):
            lattice.delete(position)
        return self._repairs(lattice, words, budget)

    def moved_words(self, words: list[str], lexical: Lexical, budget: Budget) -> list[Repair]:
        lattice = Lattice(self._grammar, words, lexical)
        for position in range(len(words)):
            lattice.move(position, _REACH if len(words) <= LONG_SENTENCE else 1)
        return self._repairs(lattice, words, budget)

    def missing_words(self, words: list[str], lexical: Lexical, budget: Budget) -> list[Repair]:
        """First a word of each category, with no features, is tried at each place; then real words where that fits."""
        lattice = Lattice(self._grammar, words, lexical)
        for position in range(len(words) + 1):
            for entry in self._blanks:
                lattice.put(Edit(MISSING, position, "", entry.category), [entry])
        gaps = self._repairs(lattice, words, budget)
        filled: list[Repair] = []
        tried: Counter[Edit] = Counter()
        with suppress(LimitError):  # a gap with no example is still worth naming
            while batch := self._next_examples(gaps, filled, tried):
                lattice = Lattice(self._grammar, words, lexical)
                for edit in batch:
                    budget.check()
                    lattice.put(edit, self._related.entries(edit.word, edit.category))
                filled += self._repairs(lattice, words, budget)
                settled = {each.edit._replace(word="") for each in filled}
                gaps = [gap for gap in gaps if gap.edit not in settled and not self._is_refuted(gap.edit, tried)]
        return filled + gaps

    def _next_examples(self, gaps: list[Repair], filled: list[Repair], tried: Counter[Edit]) -> list[Edit]:
        """A few more words for the cheapest gaps, as long as they might be among the best few places."""
        costs = {each.edit.position: each.cost for each in sorted(filled, key=lambda each: -each.cost)}
        bound = min(
            [*sorted(costs.values())[MOST_REPAIRS - 1 :], min(costs.values(), default=math.inf) + _WORTH_TRYING]
        )
        edits = []
        unfinished = [gap for gap in gaps if tried[gap.edit] < len(self._related.examples(gap.edit.category))]
        for edit, cost, *_ in unfinished[:_GAPS_AT_A_TIME]:
            if cost - _NO_EXAMPLE + _LETTER < bound:
                examples = self._related.examples(edit.category)[tried[edit] : 2 * tried[edit] + _FIRST_EXAMPLES]
                tried[edit] += len(examples)
                edits += [edit._replace(word=word) for word in examples]
        return edits

    def _is_refuted(self, gap: Edit, tried: Counter[Edit]) -> bool:
        """Of an open class only a sample is tried, so some other word of it may still fit."""
        return self._related.is_closed(gap.category) and tried[gap] >= len(self._related.examples(gap.category))

    @cached_property
    def _blanks(self) -> list[Entry]:
        """An entry with no word and no features for each category of words."""
        grammar = self._grammar
        categories = list(self._related.by_category)
        if not categories:  # the words come with their analyses
            rules = grammar.all_rules()
            daughters = dict.fromkeys(each.category for rule in rules for each in rule.daughters)
            categories = [each for each in daughters if each != ANY and each not in self._rules_of]
        return [Entry("", category, self._only(category), Place("")) for category in categories]

    def _only(self, category: str) -> Description:
        is_plain = self._grammar.notation in ("cfg", "pcfg") or is_word_category(category)
        return Description(EMPTY if is_plain else path_value((self._grammar.category_feature,), atom(category)))

    @cached_property
    def _rules_of(self) -> dict[str, dict[Rule, int]]:
        """The rules of each category, with their ranks."""
        found: dict[str, dict[Rule, int]] = {}
        for rule in self._grammar.all_rules():
            ranks = found.setdefault(rule.category, {})
            ranks[rule] = len(ranks) + 1
        return found

    def _price(self, source: Rule | Entry) -> float:
        """Grammars list the usual rules and readings first, and the words of a small class are each common."""
        if isinstance(source, Rule):
            rank = self._rules_of.get(source.category, {}).get(source, 1)
            is_sentence = source.category == self._grammar.start
            return _PHRASE + (_OTHER_SENTENCE * (rank > 1) if is_sentence else _RULE_RANK * math.log(rank))
        readings = self._related.entries(source.word, source.category)
        rank = readings.index(source) + 1 if source in readings else 1
        size = len(self._related.by_category.get(source.category, [])) + 1
        is_rare = self._related.is_open(source.category) and self._related.is_function_word(source.word)
        return _ENTRY_RANK * math.log(rank) + _CATEGORY_SIZE * math.log(size) + _RARE_READING * is_rare

    def _repairs(self, lattice: Lattice, words: list[str], budget: Budget) -> list[Repair]:
        """The cheapest first."""
        lexical, edits = lattice.lexical()
        if not edits:
            return []
        trees = CheapestTrees(self._parse(lexical, budget), self._price, budget.check)
        found: dict[Edit, Repair] = {}
        for cost, edge, entry in sorted(trees.words(), key=lambda each: each[0]):
            edit = edits.get((entry, edge.start, edge.end))
            if edit is not None and edit not in found:
                budget.check()
                cost += self._slip_cost(edit, entry, words, lattice)
                found[edit] = Repair(edit, round(cost, 6), trees.outline(edge, entry))
        return sorted(found.values(), key=lambda each: (each.cost, len(each.edit.word)))

    def _slip_cost(self, edit: Edit, entry: Entry, words: list[str], lattice: Lattice) -> float:
        """`entry` is that of the new word, if the edit has one."""
        if edit.kind == MISSING:
            cost = _MISSING + (_LETTER * len(edit.word) if edit.word[:1].isalpha() else _NO_EXAMPLE)
            cost += _OPEN_CLASS * self._related.is_open(edit.category)
            return cost - self._price(entry)  # which is waived, since others of its category would do as well
        if edit.kind == MOVED:
            return _SWAPPED if abs(edit.target - edit.position) == 1 else _MOVED_FAR
        word, own = words[edit.position], min(map(self._price, lattice.entries[edit.position]), default=0)
        if edit.kind == SURPLUS:
            return _DOUBLED if is_doubled(edit, words) else _SURPLUS + own
        unlikeness = 1 - shared_letters(word, edit.word) / max(len(word), len(edit.word))
        cost = _WRONG_FORM + _CONTENT_WORD * own + _UNLIKE_SPELLING * unlikeness + _OTHER_WORD * (not edit.is_sure)
        return cost + _CLITIC * (_is_one_piece(word) != _is_one_piece(edit.word))


def _is_one_piece(word: str) -> bool:
    """Whether it has no punctuation and no space."""
    return not any(unicodedata.category(letter)[0] in "PZ" for letter in word)


def is_doubled(edit: Edit, words: list[str]) -> bool:
    return edit.kind == SURPLUS and words[max(edit.position - 1, 0) : edit.position + 2].count(words[edit.position]) > 1
