"""Watching the work on one sentence: its time, its memory, and whether the user should be told that it goes on.

This module is never compiled: compiled loops handle no signals, and a call into it lets Ctrl-C through.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from contextvars import ContextVar
from typing import Protocol

from ugparse.limits import Limits
from ugparse.memory import megabytes_in_use, megabytes_left

_SECONDS_BETWEEN_LOOKS = 0.02
_SECONDS_BEFORE_PROGRESS = 1.0
# Compiled code cannot raise an exception when it fails to allocate a tuple or a number, so it is stopped before that.
_MEGABYTES_IN_RESERVE = 16


class Progress(Protocol):
    def show(self, seconds: float, edges: int, megabytes: float) -> None: ...

    def clear(self) -> None: ...


# Where a slow sentence is reported. The command line sets it, on a terminal.
progress: ContextVar[Progress | None] = ContextVar("progress", default=None)


class Supervisor:
    """Memory is counted from the first look, so what the rest of the program holds does not count."""

    def __init__(self, limits: Limits, edges: Callable[[], int]) -> None:
        self._limits = limits
        self._edges = edges
        self._first_edge = edges()
        self._started = time.monotonic()
        self._next_look = self._started + _SECONDS_BETWEEN_LOOKS
        self._megabytes_before: float | None = None
        self._megabytes_left = 0.0
        self.megabytes_taken = 0.0
        self._shown: Progress | None = None

    def check(self) -> None:
        now = time.monotonic()
        seconds = now - self._started
        if seconds > self._limits.timeout:
            raise self._limits.exceeded("timeout")
        if now < self._next_look:
            return
        megabytes, left = megabytes_in_use(), megabytes_left()
        if left < min(self._megabytes_left, _MEGABYTES_IN_RESERVE):  # little is left, and it is still shrinking
            raise MemoryError
        self._megabytes_left = left
        # Where measuring takes long, it is done less often.
        self._next_look = now + max(_SECONDS_BETWEEN_LOOKS, 50 * min(time.monotonic() - now, 0.005))
        if self._megabytes_before is None:
            self._megabytes_before = megabytes
        self.megabytes_taken = megabytes - self._megabytes_before
        if self.megabytes_taken > self._limits.max_memory_mb:
            raise self._limits.exceeded("max_memory_mb")
        if seconds > _SECONDS_BEFORE_PROGRESS:
            self._shown = progress.get()
            if self._shown is not None:
                self._shown.show(seconds, self._edges() - self._first_edge, megabytes)

    def close(self) -> None:
        if self._shown is not None:
            self._shown.clear()


def supervise(supervisor: Supervisor | None) -> None:
    if supervisor is not None:
        supervisor.check()
