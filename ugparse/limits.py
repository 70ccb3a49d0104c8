"""The bounds that keep a bad file or a hard sentence from taking the machine with it."""

from __future__ import annotations

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ugparse.errors import LimitError

# Python frames that one level of a structure can take in the recursive algorithms.
_FRAMES_PER_LEVEL = 12


class TooManyAlternativesError(LimitError):
    """The limit `max_alternatives`, which another way of holding the alternatives may not meet."""


class Limits(NamedTuple):
    """Bounds on files and on the work for one sentence. Each has a flag of the same name.

    >>> Limits(max_words=5).exceeded("max_words")
    LimitError('the limit of 5 words in a sentence was exceeded; raise it with --max-words')
    """

    max_file_mb: int = 200
    max_nesting: int = 200
    max_words: int = 1_000
    max_edges: int = 2_000_000
    max_structure_size: int = 200_000
    max_structure_depth: int = 2_000
    max_alternatives: int = 50_000
    max_reading_steps: int = 500_000
    timeout: float = 300.0
    max_memory_mb: int = 2_000

    def exceeded(self, name: str) -> LimitError:
        """The error for going past the limit called `name`."""
        bound = getattr(self, name)
        return (TooManyAlternativesError if name == "max_alternatives" else LimitError)(
            f"the limit of {bound:,} {UNITS[name]} was exceeded; raise it with --{name.replace('_', '-')}"
        )


UNITS = {
    "max_file_mb": "megabytes in a file",
    "max_nesting": "levels of nesting in a file",
    "max_words": "words in a sentence",
    "max_edges": "edges in a chart",
    "max_structure_size": "features in a structure",
    "max_structure_depth": "levels in a structure",
    "max_alternatives": "alternatives in a structure",
    "max_reading_steps": "steps for counting a sentence's readings",
    "timeout": "seconds for a sentence",
    "max_memory_mb": "megabytes of memory for a sentence",
}

DEFAULT_LIMITS = Limits()


@contextmanager
def room_to_work(limits: Limits = DEFAULT_LIMITS) -> Iterator[None]:
    """Allow the recursion that `limits` allow, and pause the cyclic collector.

    Loading and parsing allocate many objects that all stay alive, so collecting meanwhile finds nothing.
    """
    depth, collecting = sys.getrecursionlimit(), gc.isenabled()
    levels = limits.max_structure_depth + limits.max_nesting + limits.max_words
    sys.setrecursionlimit(max(depth, min(1_000 + _FRAMES_PER_LEVEL * levels, 10**8)))
    gc.disable()
    try:
        yield
    finally:
        sys.setrecursionlimit(depth)
        if collecting:
            gc.enable()
