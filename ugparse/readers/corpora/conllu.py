"""CoNLL-U treebanks. Only the words are taken, as they are written: a contraction stays whole."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from ugparse.errors import InputError, Place, Problem
from ugparse.readers.corpora.items import Item

_COLUMNS = 10
_ID = re.compile(r"([0-9]{1,9})(?:-([0-9]{1,9})|(\.[0-9]+))?")
_NEW_DOCUMENT = re.compile(r"#\s*newdoc(?:\s+id\s*=(.*))?")


def is_token_line(line: str) -> bool:
    fields = line.strip().split("\t")
    return len(fields) == _COLUMNS and bool(_ID.fullmatch(fields[0].strip()))


def items(name: str, lines: Iterable[str]) -> Iterator[Item]:
    """An item for each sentence, in the section that is named by its document's id."""
    section = ""
    words: list[str] = []
    start = covered = 0  # `covered` is the id of the last word that `words` accounts for
    for number, line in enumerate(chain(lines, [""]), 1):
        text = line.strip()
        if not text or text.startswith("#"):
            if words and not text:
                yield Item(start, " ".join(words), section)
                words, covered = [], 0
            elif document := _NEW_DOCUMENT.fullmatch(text):
                section = (document[1] or "").strip()
            continue
        fields = text.split("\t") if "\t" in text else text.split()
        identifier = _ID.fullmatch(fields[0].strip())
        if not identifier or len(fields) < 2:
            message = "expected a word's number, a tab and the word, as in CoNLL-U"
            raise InputError(Problem(Place(name, number), message, line))
        first, last, is_empty_node = int(identifier[1]), int(identifier[2] or identifier[1]), identifier[3]
        if is_empty_node:
            continue
        if first > covered:
            start = start if words else number
            words += fields[1].split()
            covered = last
        elif first == 1 and len(words) > 1:
            raise InputError(Problem(Place(name, number), "expected an empty line before a new sentence", line))
