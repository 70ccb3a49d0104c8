"""From a sentence to its words and their entries.

A word's entries come from the lexicon, and then from its tags, its shape and, if asked for, from guesses.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from itertools import zip_longest
from math import prod

from ugparse.features.unification import DagUnifier
from ugparse.grammar.compiled import Grammar
from ugparse.grammar.rules import Entry
from ugparse.grammar.tokens import Tags, Token, token_entries
from ugparse.parsing.punctuation import is_punctuation, is_stop, single_quotations, skipped
from ugparse.parsing.tokeniser import Tokeniser, spellings

_Parts = list[tuple[str, list[Entry]]]  # the words that one token stands for, each with its entries


class Words:
    """The `words` of a sentence, the `entries` that start at each with their ends, and those `unknown` or `guessed`."""

    def __init__(self) -> None:
        self.words: list[str] = []
        self.entries: list[list[tuple[Entry, int]]] = []
        self.unknown: list[str] = []
        self.guessed: list[str] = []


class _Word:
    """A token as it was `typed` and as the lexicon has it `spelled`, while its entries are being found."""

    def __init__(self, typed: str, spelled: str, entries: list[Entry], starts_piece: bool = True) -> None:
        self.typed = typed
        self.spelled = spelled
        self.entries = entries
        self.starts_piece = starts_piece
        self.phrases: list[tuple[Entry, int]] = []  # longer entries that start here, and how many tokens they take
        self.expansions: list[_Parts] = []
        self.is_covered = False  # by one of the `phrases` of this word or an earlier one
        self.is_settled = False  # by an analyser, so that nothing is to be added

    def is_known(self) -> bool:
        return bool(self.entries or self.expansions or self.is_covered)


class Vocabulary:
    """A parser's way into the lexicon. It remembers the entries that it had made."""

    def __init__(self, grammar: Grammar, dags: DagUnifier, guess: bool) -> None:
        self._grammar = grammar
        self._dags = dags
        self._guess = guess
        self._made: dict[Hashable, list[Entry]] = {}
        self._warnings: dict[str, list[str]] = {}

    def forget(self) -> None:
        self._made.clear()
        self._warnings.clear()

    def words(self, pieces: Sequence[str | Token], warnings: list[str]) -> Words:
        result = Words()
        words = self._without_skipped_marks(self._tokens(pieces, warnings))
        self._find_phrases(words)
        has_lower_case = any(word.typed != word.typed.upper() for word in words)
        is_first = True
        for word in words:
            if not word.is_settled:
                self._add_open_entries(word, is_first, has_lower_case, result.guessed)
            is_first = is_stop(word.typed) or (is_first and is_punctuation(word.typed))
        is_loose = "loose_punctuation" in self._grammar.options
        while len(words) > 1 and is_punctuation(words[-1].typed) and not words[-1].is_covered:
            if words[-1].is_known() and not (is_loose and is_stop(words[-1].typed)):
                break
            words.pop()
        result.unknown = list(dict.fromkeys([word.spelled for word in words if not word.is_known()]))
        _lay_out(words, result)
        return result

    def _tokens(self, pieces: Sequence[str | Token], warnings: list[str]) -> list[_Word]:
        tokeniser = Tokeniser(self._grammar, self._guess and self._grammar.has_guesses)
        words = []
        for position, piece in enumerate(pieces):
            word = self._analysed(piece, tokeniser, warnings) if isinstance(piece, Token) else None
            if word is not None:
                tokeniser.passed(word.spelled)
                words.append(word)
                continue
            following = [each if isinstance(each, str) else each.word for each in pieces[position + 1 : position + 2]]
            texts = [piece] if isinstance(piece, str) else piece.word.split()
            for text, after in zip_longest(texts, [*texts[1:], *following][: len(texts)]):
                for number, (typed, spelled) in enumerate(tokeniser.cut(text, after)):
                    words.append(self._looked_up(typed, spelled))
                    words[-1].starts_piece = number == 0 or (words[-2].starts_piece and is_punctuation(words[-2].typed))
        return words

    def _looked_up(self, typed: str, spelled: str) -> _Word:
        grammar = self._grammar
        word = _Word(typed, spelled, list(grammar.entries_for(spelled)))
        if parts := grammar.contraction(spelled):
            word.expansions.append([(part, grammar.entries_for(part)) for part in parts])
        return word

    def _analysed(self, token: Token, tokeniser: Tokeniser, warnings: list[str]) -> _Word | None:
        """A word with the entries of its analyses; None if it has only tags, and they are of no help."""
        tagged = [each for each in token.analyses if isinstance(each, Tags)]
        if not tagged:
            word = _Word(token.word, token.word, self._token_entries(token, warnings))
            word.is_settled = True
            return word
        word = self._looked_up(token.word, tokeniser.spelling(token.word))
        if not word.is_known():
            word.expansions = self._expansions([each for each in tagged if each.joined], tokeniser)
        single = [each for each in tagged if not each.joined]
        # A capital may be due to the word's place, so the tags may agree with the lower-case word instead.
        lowered = self._grammar.entries_for(token.word.lower()) if word.spelled != word.spelled.lower() else []
        added = self._by_tags(token.word, single, word.entries)
        if added and lowered:
            added = self._by_tags(token.word, single, word.entries + lowered)
            word.entries += _of_other_categories(lowered, word.entries)
        word.entries += added
        word.is_settled = bool(added or word.expansions)
        return word if word.is_known() else None

    def _expansions(self, analyses: list[Tags], tokeniser: Tokeniser) -> list[_Parts]:
        """The words of a token that has several. Analyses that differ only word by word share their words."""
        groups: dict[tuple[str, ...], list[tuple[Tags, ...]]] = {}
        for each in dict.fromkeys(analyses):
            parts = (each._replace(joined=()), *each.joined)
            groups.setdefault(tuple([part.form or part.lemma for part in parts]), []).append(parts)
        found = []
        for names, group in groups.items():
            is_product = prod([len(set(column)) for column in zip(*group, strict=True)]) == len(group)
            for rows in [group] if is_product else [[row] for row in group]:
                expansion = []
                for name, column in zip(names, zip(*rows, strict=True), strict=True):
                    known = self._grammar.entries_for(tokeniser.spelling(name)) if column[0].form else []
                    expansion.append((name, known + self._by_tags(name, list(dict.fromkeys(column)), known)))
                found += [expansion] * all(entries for _, entries in expansion)
        return found

    def _by_tags(self, word: str, analyses: list[Tags], known: list[Entry]) -> list[Entry]:
        open_words = self._grammar.open_words
        if open_words is None or not analyses:
            return []
        lemmas = {each.lemma: [other.tags for other in analyses if other.lemma == each.lemma] for each in analyses}
        return self._remembered(
            (word, repr(analyses), *known),
            lambda: [entry for lemma, tags in lemmas.items() for entry in open_words.by_tags(word, lemma, tags, known)],
        )

    def _remembered(self, key: Hashable, make: Callable[[], list[Entry]]) -> list[Entry]:
        """The parser knows an entry by its identity, so it pays to make each only once."""
        if key not in self._made:
            self._made[key] = make()
        return self._made[key]

    def _token_entries(self, token: Token, warnings: list[str]) -> list[Entry]:
        noted = self._warnings.setdefault(repr(token), [])
        entries = self._remembered(
            repr(token), lambda: token_entries(self._grammar, self._dags, token, lambda text, kind: noted.append(text))
        )
        warnings += [message for message in dict.fromkeys(noted) if message not in warnings]
        return entries

    def _without_skipped_marks(self, words: list[_Word]) -> list[_Word]:
        grammar = self._grammar
        marks = ["" if word.is_settled else word.typed for word in words]
        if not any(mark and is_punctuation(mark) for mark in marks):
            return words
        for position in single_quotations(
            marks, lambda at: words[at].starts_piece, "loose_punctuation" in grammar.options
        ):
            if not grammar.entries_for(marks[position]) or marks[position] == "'":
                words[position] = self._looked_up('"', '"')

        def is_lacking(position: int) -> bool:
            mark = words[position].spelled
            is_in_phrase = any(mark in each.split(" ") for word in words for each in grammar.phrases(word.spelled))
            return not (words[position].is_known() or is_in_phrase or self._by_shape(mark))

        dropped = skipped(marks, is_lacking)
        return [word for position, word in enumerate(words) if position not in dropped]

    def _find_phrases(self, words: list[_Word]) -> None:
        """Letter case must match, unless that would leave one of the words without an entry."""
        grammar = self._grammar
        for start, word in enumerate(words):
            for phrase in [each for first in spellings(word.spelled) for each in grammar.phrases(first)]:
                span = words[start : start + phrase.count(" ") + 1]
                written = " ".join([each.spelled for each in span])
                is_needed = self._guess or not all(each.is_known() for each in span)
                is_match = written == phrase or (
                    is_needed and written.casefold() == phrase.casefold() and not grammar.entries_for(written)
                )
                if is_match and not any(each.is_settled and not grammar.has_tags for each in span):
                    entries = grammar.entries_for(phrase)
                    word.phrases += [(entry, len(span)) for entry in entries]
                    for each in span if entries else ():
                        each.is_covered = True

    def _add_open_entries(self, word: _Word, is_first: bool, has_lower_case: bool, guessed: list[str]) -> None:
        """Add what the word's other letter case, its shape and guesses give."""
        grammar, typed = self._grammar, word.typed
        lowered = typed[:1].lower() + typed[1:]
        is_known, is_capital_idle = word.is_known(), is_first and lowered != typed and lowered == typed.lower()
        if is_capital_idle and word.spelled == typed and "lower_first_word" in grammar.options:
            word.entries += _of_other_categories(grammar.entries_for(lowered), word.entries)
        elif self._guess and typed == word.spelled == typed.lower() != typed.capitalize() and not word.is_covered:
            word.entries += _of_other_categories(grammar.entries_for(typed.capitalize()), word.entries)
        # A capital in the middle of a sentence may make a name of a word that is known in lower case.
        is_other_word = lowered != typed != word.spelled != word.spelled.capitalize() and has_lower_case
        if word.is_covered or (is_known and (is_capital_idle or not is_other_word)):
            return
        shaped = self._by_shape(typed)
        if is_capital_idle and not self._guess:  # it may be a name, but it may as well be a typing error
            word.entries += self._by_shape(lowered)
            return
        guesses = self._guesses(typed, only_by_regex=bool(shaped) or is_known) if self._guess else []
        if is_capital_idle and self._by_shape(lowered):
            shaped = self._by_shape(lowered)
        elif is_capital_idle:
            guesses = shaped + guesses
            guesses, shaped = guesses + _of_other_categories(self._guesses(lowered, False), guesses), []
        word.entries += shaped + guesses
        if guesses and typed not in guessed:
            guessed.append(typed)

    def _by_shape(self, word: str) -> list[Entry]:
        open_words = self._grammar.open_words
        return self._remembered(("shape", word), lambda: open_words.by_shape(word)) if open_words else []

    def _guesses(self, word: str, only_by_regex: bool) -> list[Entry]:
        open_words = self._grammar.open_words
        if open_words is None:
            return []
        return self._remembered(("guess", word, only_by_regex), lambda: open_words.guesses(word, only_by_regex))


def _of_other_categories(entries: list[Entry], known: list[Entry]) -> list[Entry]:
    categories = {entry.category for entry in known}
    return [entry for entry in entries if entry.category not in categories]


def _lay_out(words: list[_Word], result: Words) -> None:
    """Give each word its place in the chart. A token that stands for several has a place for each of them.

    Its expansions share only their first and last vertex, so no parse can mix them, and its own entries span them all.
    """
    starts = [0]
    for word in words:
        starts.append(starts[-1] + 1 + sum([len(parts) - 1 for parts in word.expansions]))
    for number, word in enumerate(words):
        start, end = starts[number], starts[number + 1]
        found = [(entry, end) for entry in word.entries]
        found += [(entry, starts[number + length]) for entry, length in word.phrases]
        if word.phrases:
            found.sort(key=lambda each: each[0].number)
        result.words.append(word.expansions[0][0][0] if word.expansions else word.spelled)
        result.entries.append(found)
        for parts in word.expansions:
            vertex = start
            for position, (_, entries) in enumerate(parts, 1):
                following = end if position == len(parts) else len(result.entries)
                result.entries[vertex] += [(entry, following) for entry in entries]
                if position < len(parts):
                    result.words.append(parts[position][0])
                    result.entries.append([])
                vertex = following
