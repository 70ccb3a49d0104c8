"""The plain form of a corpus: a sentence a line, with comments, sections and expectations."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Final

from ugparse.readers.corpora.items import Item, marked_item

COMMENT_MARKS: Final = ("#", "%", ";")
_SECTION = re.compile(r"\[([^\[\]]*)\]")


def recognises(line: str) -> bool:
    """Never: plain text is what is left when no other format knows a file."""
    return False


def items(lines: Iterable[str]) -> Iterator[Item]:
    section = ""
    for number, line in enumerate(lines, 1):
        text = line.strip()
        if heading := _SECTION.fullmatch(text):
            section = heading[1].strip()
        elif text and not text.startswith(COMMENT_MARKS):
            yield marked_item(number, text, section)
