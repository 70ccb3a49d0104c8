"""What would make an unknown word known: another spelling, `--guess`, or a lexicon that was left out."""

from __future__ import annotations

import os
import re

from ugparse import bundled
from ugparse.errors import UgparseError
from ugparse.grammar.compiled import Grammar
from ugparse.parsing.parser import Parser
from ugparse.readers.text import read_bytes
from ugparse.spelling import near_spellings

_ENDING = re.compile(r"(?<=\w{3})\w{0,2}$")


def spellings(grammar: Grammar, word: str) -> list[str]:
    firsts = [word, *near_spellings(word, grammar.near_words(word))]  # `word` itself may begin a longer entry
    entries = [grammar.entries_starting_with(first) for first in firsts]
    return [min((entry.word for entry in each), key=len) for each in entries if each]


def can_guess(parser: Parser, unknown: list[str]) -> bool:
    grammar = parser.grammar
    return grammar.has_guesses and bool(Parser(grammar, limits=parser.limits, guess=True).words(unknown, []).guessed)


def left_out_lexicon(parser: Parser, unknown: list[str]) -> str:
    """What to give to `-l` for the lexicon beside the grammar, if it was not read and seems to have one of the words.

    Its text is only searched, for a word or its stem: compiling it for a hint could take seconds.
    """
    grammar, *lexicons = parser.grammar.files
    stems = "|".join(re.escape(_ENDING.sub("", word, count=1)) for word in unknown)
    pattern = re.compile(rf"^[ \t]*(word|lemma|\\w|\\lx)\s+\"?({stems})\S{{0,2}}\s", re.IGNORECASE | re.MULTILINE)
    for path in bundled.lexicons_beside(grammar) if lexicons else []:
        try:
            is_read = any(os.path.samefile(path, each) for each in lexicons)
            if not is_read and pattern.search(read_bytes(path, parser.limits).decode("utf-8", "replace")):
                name = os.path.splitext(os.path.basename(path))[0]
                return name if bundled.resolve("lexicons", name) == path else path
        except (OSError, UgparseError):
            pass  # a grammar needs none of its files once it is loaded
    return ""
