"""From a sentence's entries to its forest and its counts, in as many attempts as packing takes."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ugparse.errors import LimitError
from ugparse.features.values import TouchedError
from ugparse.grammar.compiled import Grammar
from ugparse.grammar.rules import Entry
from ugparse.limits import TooManyAlternativesError
from ugparse.parsing.bundles import BundlingCombiner
from ugparse.parsing.chart import Chart
from ugparse.parsing.combiner import Combiner
from ugparse.parsing.edges import Edge
from ugparse.parsing.forest import Forest
from ugparse.parsing.left_corners import LeftCorners
from ugparse.parsing.packing import CrowdedError, Packing
from ugparse.parsing.pending import Recheck
from ugparse.parsing.readings import Readings
from ugparse.unifiers.protocol import Unifier

if TYPE_CHECKING:  # imported when first needed, since most grammars have no condition on a finished tree
    from ugparse.parsing.derivations import Deriver
    from ugparse.parsing.finished_trees import FinishedTrees

Lattice = list[list[tuple[Entry, int]]]


class Attempt:
    """A finished chart and its forest. `work` leaves out the counting, which is the same under every backend.

    `readings` is None if they were not counted; `uncounted` then says why, if a limit was the cause.
    """

    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        self.forest = Forest(chart.roots())
        self.work = chart.work.snapshot()
        self.readings: int | None = None
        self.uncounted = ""
        self.failed: Recheck | None = None  # a constraint that some reading failed on the finished tree


class Tables:
    """All that a parser remembers from one sentence to the next."""

    def __init__(self, grammar: Grammar, unifier: Unifier, filters: bool, readings: bool) -> None:
        bundles = filters and unifier.takes_bundles()
        self.combiner = BundlingCombiner(grammar, unifier) if bundles else Combiner(grammar, unifier, filters)
        self.corners = LeftCorners(self.combiner)
        if filters:
            self.combiner.skipped = grammar.out_of_reach
        self.packing = Packing(self.combiner)
        self.readings = Readings(self.packing)
        self.counts_readings = readings
        self._deriver: Deriver | None = None

    def analyse(self, lattice: Lattice, exact: bool) -> Attempt:
        """Parse `lattice`. Unless the result is to be `exact`, the forest is all that is wanted."""
        try:
            return self._attempt(lattice, exact, watching=self.combiner.filters)
        except CrowdedError:
            found = self.analyse_sealed(lattice, exact)
        return found or self._attempt(lattice, exact)

    def analyse_sealed(self, lattice: Lattice, exact: bool) -> Attempt | None:
        """The same with sealed constituents; None if sealing is of no use here."""
        while True:
            try:
                found = self._attempt(lattice, exact, sealing=True)
            except TouchedError as error:
                self.packing.learn(error)
            except TooManyAlternativesError:  # sealing multiplies out some disjunctions that a backend does not
                return None
            else:
                # A rule that adds to a meaning for ever looks like a cycle once that is sealed.
                return None if found.forest.cycle else found

    def _attempt(self, lattice: Lattice, exact: bool, watching: bool = False, sealing: bool = False) -> Attempt:
        combiner = self.combiner
        self.packing.begin(watching, sealing)
        found = Attempt(Chart(self.corners, lattice, self.packing))
        if not found.forest.roots or (sealing and found.forest.cycle):
            return found
        if exact and combiner.grammar.may_repeat_productions:
            from ugparse.parsing.repeated_productions import merge_repeated

            if merge_repeated(combiner.unifier.dags, found.forest, sealing):
                found.forest = Forest(found.forest.roots)
        exposed: set[Edge] = set()
        if combiner.has_rechecks:
            from ugparse.parsing.exposure import exposed_edges

            exposed = exposed_edges(found.forest.every_edge(), combiner)
        whole, finished = found.forest, None
        if exposed:  # past a limit here, it is not even known whether there is a tree
            finished = self._finish(found, whole, exposed, sealing, skip_idle=True)
        if whole.cycle and combiner.grammar.notation == "pcfg":  # its trees are ranked, round the cycles too
            return found
        try:
            if exact and whole.cycle and finished is None:
                finished = self._finish(found, whole, exposed, sealing, skip_idle=False)
            if exact and self.counts_readings:
                if finished is not None and finished.readings is None and finished.splits_trees:
                    finished = self._finish(found, whole, exposed, sealing, skip_idle=False)
                counted = None if finished is None else finished.readings
                found.readings = self.readings.count(found.forest) if counted is None else counted
        except LimitError as error:
            found.uncounted = str(error)
        return found

    def _finish(
        self, found: Attempt, whole: Forest, exposed: set[Edge], sealing: bool, skip_idle: bool
    ) -> FinishedTrees:
        """Leave in `found` only the trees of `whole` that meet the conditions on a finished tree."""
        from ugparse.parsing.derivations import Deriver
        from ugparse.parsing.finished_trees import FinishedTrees

        self._deriver = self._deriver or Deriver(self.combiner.transitions, None, cycles=False)
        deriver, cycles = self._deriver, len(whole.cycle) > 0
        if sealing or cycles:
            deriver = Deriver(self.combiner.transitions, self.packing.kept() if sealing else None, cycles)
        remembered = len(self._deriver.results)
        try:
            finished = FinishedTrees(whole, exposed, deriver, self.readings, skip_idle)
        finally:
            self.combiner.size += len(self._deriver.results) - remembered
        if cycles or finished.failed is not None:
            found.forest, found.failed = finished.forest, finished.failed
        return finished
