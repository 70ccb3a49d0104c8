"""How files are to be read, where they do not say so themselves."""

from __future__ import annotations

from typing import NamedTuple

ROOT_GLOSS_MODES = ("off", "on", "leftheaded", "rightheaded", "all")
MARKER_ROLES = ("record", "word", "category", "gloss", "features", "rootgloss")


class ReadOptions(NamedTuple):
    encoding: str | None = None
    comment: str | None = None  # PATR's comment character
    markers: tuple[tuple[str, str], ...] = ()  # (role, marker without its backslash) for `\w` lexicons
    rootgloss: str = "off"
    pcpatr: bool = False  # read as PC-PATR does, even where we would otherwise refuse a file or make more of it
