"""How files are to be read, where they do not say so themselves."""

from __future__ import annotations

from typing import Any, NamedTuple

ROOT_GLOSS_MODES = ("off", "on", "leftheaded", "rightheaded", "all")
MARKER_ROLES = ("record", "word", "category", "gloss", "features", "rootgloss")


class ReadOptions(NamedTuple):
    encoding: str | None = None
    comment: str | None = None  # PATR's comment character
    markers: tuple[tuple[str, str], ...] = ()  # (role, marker without its backslash) for `\w` lexicons
    rootgloss: str = "off"
    notation: str | None = None  # of the grammar: patr, fcfg or cfg; by default its name or its text tells
    logic_parser: Any = None  # for NLTK's <...>: "logic", "drt" or an object with `parse`; by default the text tells
    lexicon_comment: str | None = None  # the comment character of the lexicons, if it is not `comment`
    pcpatr: bool = False  # read as PC-PATR does, even where we would otherwise refuse a file or make more of it
