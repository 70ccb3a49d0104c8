"""A bound on the processor time and the memory of a search."""

from __future__ import annotations

import time

from ugparse.errors import LimitError
from ugparse.memory import megabytes_in_use

_SECONDS_BETWEEN_LOOKS = 0.05


class Budget:
    """It counts processor time, so that a busy machine gives the same answer as an idle one.

    The process may grow by `megabytes` meanwhile.
    """

    def __init__(self, seconds: float, megabytes: float = float("inf")) -> None:
        self._end = time.process_time() + seconds
        self._most_megabytes = megabytes_in_use() + megabytes
        self._next_look = 0.0

    def share(self, fraction: float) -> Budget:
        """A budget for that fraction of the time that is left."""
        return Budget((self._end - time.process_time()) * fraction, self._most_megabytes - megabytes_in_use())

    def is_spent(self) -> bool:
        """Processor time and memory are dear to read, so the wall clock, which runs no slower, says when to look."""
        now = time.monotonic()
        if now < self._next_look:
            return False
        if megabytes_in_use() > self._most_megabytes:
            self._end = 0
        left = self._end - time.process_time()
        self._next_look = now + min(left, _SECONDS_BETWEEN_LOOKS)
        return left < 0

    def check(self) -> None:
        if self.is_spent():
            raise LimitError("the search ran out of time or memory")
