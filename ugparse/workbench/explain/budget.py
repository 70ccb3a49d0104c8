"""A bound on the processor time of a search."""

from __future__ import annotations

import time

from ugparse.errors import LimitError


class Budget:
    """It counts processor time, so that a busy machine gives the same answer as an idle one."""

    def __init__(self, seconds: float) -> None:
        self._end = time.process_time() + seconds

    def share(self, fraction: float) -> Budget:
        """A budget for that fraction of what is left."""
        return Budget((self._end - time.process_time()) * fraction)

    def is_spent(self) -> bool:
        return time.process_time() > self._end

    def check(self) -> None:
        if self.is_spent():
            raise LimitError("the search ran out of time")
