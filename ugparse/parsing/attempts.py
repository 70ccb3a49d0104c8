"""From a sentence's entries to its forest and its counts, in as many attempts as packing takes."""

from __future__ import annotations

from ugparse.errors import LimitError
from ugparse.features.values import TouchedError
from ugparse.grammar.compiled import Grammar
from ugparse.grammar.rules import Entry
from ugparse.limits import TooManyAlternativesError
from ugparse.parsing.bundles import BundlingCombiner
from ugparse.parsing.chart import Chart
from ugparse.parsing.combiner import Combiner
from ugparse.parsing.forest import Forest
from ugparse.parsing.openings import Openings
from ugparse.parsing.packing import CrowdedError, Packing
from ugparse.parsing.readings import Readings
from ugparse.parsing.twins import merge_twins
from ugparse.unifiers.protocol import Unifier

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


class Tables:
    """All that a parser remembers from one sentence to the next."""

    def __init__(self, grammar: Grammar, unifier: Unifier, filters: bool, readings: bool) -> None:
        bundles = filters and unifier.takes_bundles()
        self.combiner = BundlingCombiner(grammar, unifier) if bundles else Combiner(grammar, unifier, filters)
        self.openings = Openings(self.combiner)
        if filters:
            self.combiner.skipped = grammar.out_of_reach
        self.packing = Packing(self.combiner)
        self.readings = Readings(self.packing) if readings else None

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
        found = Attempt(Chart(self.openings, lattice, self.packing))
        if not exact or not found.forest.roots or found.forest.cycle:
            return found
        if combiner.grammar.has_twins and merge_twins(combiner.unifier.dags, found.forest, sealing):
            found.forest = Forest(found.forest.roots)
        if self.readings is not None:
            try:
                found.readings = self.readings.count(found.forest)
            except LimitError as error:
                found.uncounted = str(error)
        return found
