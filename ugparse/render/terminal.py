"""What standard output can show."""

from __future__ import annotations

import os
import sys

from ugparse.render.columns import WIDTH, in_ascii


def terminal_width() -> int:
    """`COLUMNS`, or else the terminal's own width. Files and pipes get 80."""
    try:
        return max(int(os.environ["COLUMNS"]), 0) or WIDTH
    except (KeyError, ValueError):
        return (sys.stdout.isatty() and os.get_terminal_size().columns) or WIDTH


def fit_encoding(drawing: str) -> str:
    """`drawing`, in ASCII lines if the terminal has no others."""
    return drawing if "╭".encode(sys.stdout.encoding or "utf-8", "ignore") else in_ascii(drawing)
