"""Cutting a PATR file into statements, so that a mistake in one does not hide those in the next.

A keyword is reserved only where a statement can start: `end` is also a common atom, and `Word` a category.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

_KEYWORD = re.compile(
    r"(?<![^\s\]}>)])(?:\\?(rule|let|parameter|define|constraint|lexicon|word|end|comment)|\\(co|_sh|_date\w*))"
    r"(?![^\s{:])(?<!\.)|(?<![^\s\]}>)])\\?(end)\.(?!\S)",
    re.IGNORECASE,
)
_AFTER_OPERATOR = re.compile(r">\s*(?:==|<=|=>|=)\s*\Z")
_HEADER = re.compile(r"[\s:]*(?:[^\s<=]+\s+){1,2}(?:is|be)\s*", re.IGNORECASE)
_RULE_NAME = re.compile(r"\s*(?:\{[^}\n]*\}|\{[^{}<=]*\})")
_WORD_ENTRY = re.compile(r"[ \t]+[^\s:<]+\s*:|[ \t]+[^\s:<=]+\s*<[^=]")
_ATTRIBUTE_ORDER = re.compile(r"[\s:]*attribute\b", re.IGNORECASE)
_STATEMENT_HEAD = re.compile(
    r"\\?(?:rule\s*(?:\{|\S+\s*(?:->|=))|(?:let|define|constraint|parameter:?(?:\s+\S+)?)\s+\S+\s+(?:be|as|is)\s)",
    re.IGNORECASE,
)
_INNER_PERIOD = re.compile(r"(?<=[^\s.])\.(?=\s)")
_FINAL_PERIOD = re.compile(r"\.\s*\Z")


class Statement(NamedTuple):
    keyword: str  # in lower case; empty for text before the first keyword
    start: int  # the offset of the keyword
    offset: int  # the offset of `text`
    text: str


def comment_character(text: str, fallback: str = ";") -> str:
    """Whichever of `;` and `|` starts more lines."""
    semicolons, bars = (len(re.findall(rf"^[ \t]*{mark}", text, re.MULTILINE)) for mark in (";", r"\|"))
    return fallback if semicolons == bars else ";" if semicolons > bars else "|"


def blank_comments(text: str, character: str) -> str:
    """`text` with spaces for its comments, so that every offset stays the same. None starts in a rule's name."""
    pattern = r"(?i:\brule\s*\{[^{}\n]*\})|(" + re.escape(character) + r".*)"
    return re.sub(pattern, lambda match: " " * len(match[1]) if match[1] else match[0], text)


def statements(text: str) -> Iterator[Statement]:
    """The statements of comment-free `text`, up to `End`."""
    keyword, start, offset = "", 0, 0
    for match in _KEYWORD.finditer(text):
        found = (match[1] or match[3] or "comment").lower()
        if not _starts_statement(text, keyword, offset, match, found):
            continue
        yield Statement(keyword, start, offset, _FINAL_PERIOD.sub("", text[offset : match.start()]))
        keyword, start, offset = found, match.start(), match.end()
        if keyword == "end":
            return
    yield Statement(keyword, start, offset, _FINAL_PERIOD.sub("", text[offset:]))


def inner_periods(statement: Statement) -> list[int]:
    """The offsets of the periods at which PC-PATR would end a statement that goes on."""
    name = _RULE_NAME.match(statement.text) if statement.keyword == "rule" else None
    return [
        statement.offset + each.start() for each in _INNER_PERIOD.finditer(statement.text, name.end() if name else 0)
    ]


def _starts_statement(text: str, current: str, offset: int, match: re.Match[str], keyword: str) -> bool:
    before = text[offset : match.start()]
    first_on_line = not text[text.rfind("\n", 0, match.start()) + 1 : match.start()].strip()
    if keyword == "word" and not _WORD_ENTRY.match(text, match.end()):
        return False
    if current == "comment":
        return "\n" in before
    if not current or before.rstrip().endswith("."):
        return True
    if keyword == "word" and not first_on_line:
        return False
    name = _RULE_NAME.match(text, offset) if current == "rule" else None
    if name:
        before = text[name.end() : match.start()]
    if not before.strip() or _AFTER_OPERATOR.search(before[-200:]):
        return False
    if current != "rule" and _HEADER.fullmatch(before):  # a name is due, unless a template is empty
        return current == "let" and (first_on_line or bool(_STATEMENT_HEAD.match(text, match.start())))
    if current == "parameter" and not first_on_line:  # an attribute can have a keyword's name
        return not _ATTRIBUTE_ORDER.match(before) or bool(_STATEMENT_HEAD.match(text, match.start()))
    in_brackets = before.count("[") > before.count("]") or before.count("{") > before.count("}")
    if in_brackets or before.rfind("<") > max(before.rfind(">"), before.rfind("=")):
        # A bracket left open is more likely than a feature called `rule` at the start of a line.
        return first_on_line and keyword != "end" and not text[match.end() :][:80].lstrip().startswith((":", "]"))
    return True
