"""From a sentence to its words and their entries.

`tokeniser.py` cuts the sentence. A word's entries come from the lexicon, and then from its tags, from its shape and,
if they are asked for, from guesses. Punctuation that the lexicon lacks is dropped where it can carry no meaning.
"""

from __future__ import annotations

from collections.abc import Sequence

from ugparse.features.unification import DagUnifier
from ugparse.grammar.compiled import Grammar
from ugparse.grammar.rules import Entry
from ugparse.grammar.tokens import Tags, Token
from ugparse.parsing.made_entries import Expansion, MadeEntries
from ugparse.parsing.punctuation import is_punctuation, is_stop, single_quotations, skipped
from ugparse.parsing.tokeniser import Tokeniser, spellings

_MAX_REMEMBERED = 10_000


class Words:
    """A sentence's `words`, the `entries` that start at each with their ends, and the `unknown` and `guessed` ones."""

    def __init__(self) -> None:
        self.words: list[str] = []
        self.entries: list[list[tuple[Entry, int]]] = []
        self.unknown: list[str] = []
        self.guessed: list[str] = []


class _Word:
    """A token as it was `typed` and as the lexicon has it `spelled`, while its entries are being found."""

    def __init__(self, typed: str, spelled: str, entries: list[Entry]) -> None:
        self.typed = typed
        self.spelled = spelled
        self.entries = list(entries)
        self.piece = -1  # which piece between white space it was cut from
        self.tags: list[Tags] = []  # which will give it entries
        self.unmapped: list[Tags] = []  # tags that give none
        self.phrases: list[tuple[Entry, int]] = []  # longer entries that start here, and how many tokens they take
        self.expansions: list[Expansion] = []
        self.is_covered = False  # by one of the `phrases` of this word or an earlier one
        self.is_analysed = False  # so that the lexicon has no say

    def is_known(self) -> bool:
        return bool(self.entries or self.expansions or self.is_covered)

    def add_other_categories(self, entries: list[Entry]) -> None:
        categories = {entry.category for entry in self.entries}
        self.entries += [entry for entry in entries if entry.category not in categories]


class Vocabulary:
    """A parser's way into the lexicon."""

    def __init__(self, grammar: Grammar, dags: DagUnifier, guess: bool) -> None:
        self._grammar = grammar
        self._guess = guess and grammar.has_guesses
        self._is_loose = "loose_punctuation" in grammar.options
        self._made = MadeEntries(grammar, dags)
        self._phrases: dict[str, list[str]] = {}  # by first word
        grammar.building_limits.add(dags.work.limits)

    def forget(self) -> None:
        self._made.forget()

    def words(self, pieces: Sequence[str | Token], warnings: list[str]) -> Words:
        result = Words()
        words = self._without_skipped_marks(self._tokens(pieces, warnings))
        text = "".join([word.typed for word in words])
        has_lower_case = text != text.upper()
        has_no_capitals = self._guess and text == text.lower()  # so a name may be hiding in it
        if self._grammar.has_phrases:
            self._find_phrases(words, has_no_capitals)
        is_first = True
        for word in words:
            if not word.is_analysed:
                guess = self._guess and not word.tags
                if has_no_capitals and not word.is_covered and word.is_known():
                    word.add_other_categories(self._grammar.entries_for(word.typed.capitalize()))
                guessed = self._first_word(word, guess) if is_first else self._later_word(word, guess, has_lower_case)
                if word.tags:
                    self._add_by_tags(word)
                if guessed and word.typed not in result.guessed:
                    result.guessed.append(word.typed)
            is_first = is_stop(word.typed) or (is_first and is_punctuation(word.typed))
        while len(words) > 1 and is_punctuation(words[-1].typed) and not words[-1].is_covered:
            if words[-1].is_known() and not (self._is_loose and is_stop(words[-1].typed)):
                break
            words.pop()
        unknown = [word for word in words if not word.is_known()]
        result.unknown = list(dict.fromkeys([word.spelled for word in unknown]))
        warnings += dict.fromkeys([_unmapped(word) for word in unknown if word.unmapped and self._grammar.has_tags])
        _lay_out(words, result)
        return result

    def _tokens(self, pieces: Sequence[str | Token], warnings: list[str]) -> list[_Word]:
        tokeniser = Tokeniser(self._grammar, self._guess)
        words = []
        for position, piece in enumerate(pieces):
            following = pieces[position + 1] if position + 1 < len(pieces) else None
            after = following.word if isinstance(following, Token) else following
            if isinstance(piece, str):
                found = [self._looked_up(typed, spelled) for typed, spelled in tokeniser.cut(piece, after)]
            elif not (tags := [each for each in piece.analyses if isinstance(each, Tags)]):
                found = [_Word(piece.word, piece.word, self._made.analysed(piece, warnings))]
                found[0].is_analysed = True
                tokeniser.passed("")
            elif word := self._tagged(piece.word, tags, tokeniser):
                found = [word]
                tokeniser.passed(word.spelled)
            else:  # its tags were of no help
                texts = piece.word.split()
                pairs = zip(texts, [*texts[1:], after], strict=False)
                found = [self._looked_up(*cut) for pair in pairs for cut in tokeniser.cut(*pair)]
                for word in found:
                    word.unmapped = tags
            for word in found:
                word.piece = position
            words += found
        return words

    def _looked_up(self, typed: str, spelled: str) -> _Word:
        grammar = self._grammar
        word = _Word(typed, spelled, grammar.entries_for(spelled))
        if parts := grammar.contraction(spelled):
            expansion = [(part, grammar.entries_for(part) or self._made.by_shape(part)) for part in parts]
            lacking = [part for part, entries in expansion if not entries]
            word.expansions += [] if lacking else [expansion]
            word.spelled = lacking[0] if lacking and not word.entries else spelled  # to be reported as unknown
        return word

    def _tagged(self, typed: str, analyses: list[Tags], tokeniser: Tokeniser) -> _Word | None:
        """A token that is kept whole because its tags mean something; None if they do not."""
        word = self._looked_up(typed, tokeniser.spelling(typed))
        word.tags = [each for each in analyses if not each.joined]
        if not word.is_known():
            word.expansions = self._made.expansions([each for each in analyses if each.joined], tokeniser.spelling)
        return word if word.expansions or self._made.by_tags(typed, word.tags, []) else None

    def _add_by_tags(self, word: _Word) -> None:
        """Add the entries of the word's tags, where none that it has agrees with them."""
        added = self._made.by_tags(word.typed, word.tags, word.entries)
        if added and word.spelled != word.spelled.lower():  # the tags may mean the word without its capital
            word.add_other_categories(self._grammar.entries_for(word.spelled.lower()))
            added = self._made.by_tags(word.typed, word.tags, word.entries)
        word.entries += added

    def _without_skipped_marks(self, words: list[_Word]) -> list[_Word]:
        marks = [word.typed if is_punctuation(word.typed) and not word.is_analysed else "" for word in words]
        if not any(marks):
            return words
        in_phrases = {part for word in words for each in self._grammar.phrases(word.spelled) for part in each.split()}

        def is_lacking(position: int) -> bool:
            word = words[position]
            return not (word.is_known() or word.tags or word.spelled in in_phrases or self._made.by_shape(word.spelled))

        def can_open(position: int) -> bool:
            word, before, after = words[position], words[position - 1], words[(position + 1) % len(words)]
            if position and not marks[position - 1]:  # it may be the apostrophe of a plural
                is_attached = before.piece == word.piece
                if is_attached or (after.piece != word.piece and before.typed.endswith("s")):
                    return False
            return self._is_loose or not self._grammar.entries_for(word.typed)

        for position in single_quotations(marks, can_open):
            marks[position], words[position] = '"', self._looked_up('"', '"')
        dropped = skipped(marks, is_lacking)
        return [word for position, word in enumerate(words) if position not in dropped] or words

    def _phrases_in_any_case(self, word: str) -> list[str]:
        found = self._phrases.get(word)
        if found is None:
            if len(self._phrases) > _MAX_REMEMBERED:
                self._phrases.clear()
            found = self._phrases[word] = [each for first in spellings(word) for each in self._grammar.phrases(first)]
        return found

    def _find_phrases(self, words: list[_Word], in_any_case: bool) -> None:
        """Letter case must match, unless that would leave one of the words without an entry."""
        grammar = self._grammar
        for start, word in enumerate(words):
            for phrase in self._phrases_in_any_case(word.spelled):
                span = words[start : start + phrase.count(" ") + 1]
                written = " ".join([each.spelled for each in span])
                if written != phrase and (written.casefold() != phrase.casefold() or grammar.entries_for(written)):
                    continue
                is_wanted = written == phrase or in_any_case or not all(each.is_known() for each in span)
                if is_wanted and not word.is_analysed and (entries := grammar.entries_for(phrase)):
                    word.phrases += [(entry, len(span)) for entry in entries]
                    for each in span:
                        each.is_covered = True

    def _first_word(self, word: _Word, guess: bool) -> bool:
        """Add entries to a word that starts a sentence, where a capital proves nothing. Returns whether it guessed."""
        typed, lowered = word.typed, word.typed.lower()
        if typed == lowered or typed[1:] != lowered[1:]:
            return self._later_word(word, guess, capitals_count=False)
        if word.is_known():
            if word.spelled == typed and "lower_first_word" in self._grammar.options:
                word.add_other_categories(self._grammar.entries_for(lowered))
        elif self._made.by_shape(lowered):
            word.entries += self._made.by_shape(typed) or self._made.by_shape(lowered)
        elif guess:  # that it is a name and not a typing error is one more guess
            shaped = self._made.by_shape(typed)
            word.entries += shaped + self._made.guesses(typed, only_by_regex=True)
            word.add_other_categories(self._made.guesses(lowered, only_by_regex=False))
            return bool(word.entries)
        return False

    def _later_word(self, word: _Word, guess: bool, capitals_count: bool) -> bool:
        """Add the entries for the word's shape, and guesses. Returns whether it guessed."""
        # A capital may make a name of a word that the lexicon has in lower case only.
        may_be_name = capitals_count and word.typed[:1].isupper() and not word.spelled[:1].isupper()
        if word.is_covered or (word.is_known() and not may_be_name):
            return False
        shaped = self._made.by_shape(word.typed)
        guesses = self._made.guesses(word.typed, only_by_regex=bool(shaped) or word.is_known()) if guess else []
        word.entries += shaped + guesses
        return bool(guesses)


def _unmapped(word: _Word) -> str:
    first = word.unmapped[0]
    tags = " + ".join([" ".join(each.tags) for each in (first, *first.joined)])
    return f"no 'tag' statement gives a category to '{word.typed}', which is tagged {tags}"


def _lay_out(words: list[_Word], result: Words) -> None:
    """Give each word its place in the chart. A token that stands for several has a place for each of them.

    Its expansions share only their first and last vertex, so no parse can mix them, and its own entries span them all.
    """
    starts = [0]
    for word in words:
        starts.append(starts[-1] + 1 + sum(map(len, word.expansions)) - len(word.expansions))
    for number, word in enumerate(words):
        start, end = starts[number], starts[number + 1]
        found = [(entry, end) for entry in word.entries]
        if word.phrases:
            found += [(entry, starts[number + length]) for entry, length in word.phrases]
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
