"""What unification has cost so far, and the limits on what it may cost."""

from __future__ import annotations

import time
from typing import Final

from ugparse.limits import DEFAULT_LIMITS, Limits, is_past

_TICKS_BETWEEN_CLOCK_READINGS: Final = 64


class Work:
    """The counters of one parser. They only grow; subtract two snapshots to measure a sentence."""

    def __init__(self, limits: Limits = DEFAULT_LIMITS) -> None:
        self.limits = limits
        self.edges = 0
        self.filtered = 0  # combinations of edges that a filter refused
        self.memoised = 0  # ... that were looked up
        self.unified = 0  # ... that went to the unifier
        self.dag_unifications = 0
        self.nodes_built = 0
        self.alternatives_held = 0  # summed over the distinct structures that edges carry
        self.reformatted_small = 0  # FNF nodes rebuilt to match formats, in the smaller operand
        self.reformatted_large = 0  # ... and in the larger
        self.choice_tree_nodes = 0
        self._deadline = float("inf")
        self._ticks = 0

    def snapshot(self) -> dict[str, int]:
        return {
            "edges": self.edges,
            "filtered": self.filtered,
            "memoised": self.memoised,
            "unified": self.unified,
            "dag_unifications": self.dag_unifications,
            "nodes_built": self.nodes_built,
            "alternatives_held": self.alternatives_held,
            "reformatted_small": self.reformatted_small,
            "reformatted_large": self.reformatted_large,
            "choice_tree_nodes": self.choice_tree_nodes,
        }

    def start_clock(self) -> None:
        self._deadline = time.monotonic() + self.limits.timeout

    def stop_clock(self) -> None:
        self._deadline = float("inf")

    def tick(self) -> None:
        """Called from every loop that can run long. Raises `LimitError` once the time is up."""
        self._ticks += 1
        if self._ticks % _TICKS_BETWEEN_CLOCK_READINGS == 0 and is_past(self._deadline):
            raise self.limits.exceeded("timeout")

    def check_alternatives(self, count: int) -> None:
        if count > self.limits.max_alternatives:
            raise self.limits.exceeded("max_alternatives")
