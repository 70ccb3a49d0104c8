"""The plain form of a corpus: a sentence a line, with comments, sections and expectations."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Final

from ugparse.readers.corpora.items import CorpusFile, Item, marked_item

COMMENT_MARKS: Final = ("#", "%", ";")
_SECTION = re.compile(r"\[([^\[\]]*)\]")
_NUMBERED_STAR = re.compile(r"(?:\(?(?:\d+[a-z]?|[a-z])[.)]\s*){1,2}\*\s*\w")  # as in a paper: (3) b. *Him left


def recognises(line: str) -> bool:
    """Never: plain text is what is left when no other format knows a file."""
    return False


def items(lines: Iterable[str]) -> Iterator[Item]:
    section, warn = "", lines.warn if isinstance(lines, CorpusFile) else None
    for number, line in enumerate(lines, 1):
        text = line.strip()
        if heading := _SECTION.fullmatch(text):
            section = heading[1].strip()
        elif text and not text.startswith(COMMENT_MARKS):
            if warn and _NUMBERED_STAR.match(text):
                warn("an example's number is read as part of the sentence, and so is a * after it; take it out", number)
                warn = None
            yield marked_item(number, text, section)
