"""What unification has cost so far, and the limits on what it may cost."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from ugparse.features.dag import Dag, Node, Ref
from ugparse.features.values import Term
from ugparse.limits import DEFAULT_LIMITS, Limits
from ugparse.supervision import Supervisor, supervise

_TICKS_BETWEEN_CLOCK_READINGS: Final = 64


class Work:
    """The counters of one parser. They only grow; subtract two snapshots to measure a sentence."""

    def __init__(self, limits: Limits = DEFAULT_LIMITS) -> None:
        self.limits = limits
        self.edges = 0
        self.filtered = 0  # combinations of edges that a filter refused
        self.memoised = 0  # ... that were looked up
        self.unified = 0  # ... that went to the unifier
        self.sent_to_backend = 0  # ... and of those, the ones that the backend was called for
        self.dag_unifications = 0
        self.nodes_built = 0
        self.alternatives_held = 0  # summed over the distinct structures that edges carry
        self.reformatted_small = 0  # FNF nodes rebuilt to match formats, in the constituent
        self.reformatted_large = 0  # ... and in the rule
        self.choice_tree_nodes = 0
        self.megabytes_taken = 0.0  # how much the process has grown while the clock ran
        self.watch: Callable[[], None] | None = None  # called now and then; it may raise `LimitError`
        self._supervisor: Supervisor | None = None
        self._ticks = 0

    def snapshot(self) -> dict[str, int]:
        return {
            "edges": self.edges,
            "filtered": self.filtered,
            "memoised": self.memoised,
            "unified": self.unified,
            "sent_to_backend": self.sent_to_backend,
            "dag_unifications": self.dag_unifications,
            "nodes_built": self.nodes_built,
            "alternatives_held": self.alternatives_held,
            "reformatted_small": self.reformatted_small,
            "reformatted_large": self.reformatted_large,
            "choice_tree_nodes": self.choice_tree_nodes,
        }

    def start_clock(self) -> None:
        """From now on, `tick` holds the work to the limits on time and memory."""
        self._supervisor = Supervisor(self.limits, lambda: self.edges)

    def stop_clock(self) -> None:
        if self._supervisor is not None:
            self.megabytes_taken += self._supervisor.megabytes_taken
            self._supervisor.close()
        self._supervisor = None

    def tick(self) -> None:
        """Called from every loop that can run long. Raises `LimitError` once the time or the memory is used up."""
        self._ticks += 1
        if self._ticks % _TICKS_BETWEEN_CLOCK_READINGS == 0:
            supervise(self._supervisor)
            if self.watch is not None:
                self.watch()

    def check_alternatives(self, count: int) -> None:
        if count > self.limits.max_alternatives:
            raise self.limits.exceeded("max_alternatives")

    def check_size(self, dag: Dag) -> None:
        size, depth = dag.root.size, dag.root.depth
        for term in dag.shared:
            size += term.size
            depth += term.depth  # an upper bound, which nearly always settles it
        if size > self.limits.max_structure_size:
            raise self.limits.exceeded("max_structure_size")
        if depth > self.limits.max_structure_depth and _depth(dag, dag.root, {}) > self.limits.max_structure_depth:
            raise self.limits.exceeded("max_structure_depth")


def _depth(dag: Dag, term: Term, of_shared: dict[int, int]) -> int:
    if isinstance(term, Ref):
        if term.index not in of_shared:
            of_shared[term.index] = _depth(dag, dag.shared[term.index], of_shared)
        return of_shared[term.index]
    if isinstance(term, Node) and term.open:
        return 1 + max([_depth(dag, child, of_shared) for child in term.children])
    return term.depth
