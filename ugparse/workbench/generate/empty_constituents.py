"""Filling a rule's daughters outside a chart, in particular with constituents that have no words."""

from __future__ import annotations

from ugparse.grammar.rules import ANY
from ugparse.parsing.labels import Constituent, Item, Label, Need
from ugparse.parsing.left_corners import LeftCorners


class Filler:
    def __init__(self, corners: LeftCorners) -> None:
        self._combiner = corners.combiner
        self.empty = [edge.label for edge in corners.empty if isinstance(edge.label, Constituent)]

    def fill(self, need: Need, constituent: Constituent) -> list[Label]:
        if need.move.category not in (ANY, constituent.category) or need.excludes & constituent.has:
            return []
        return self._combiner.combine(need, constituent)

    def after_empties(self, needs: list[Need]) -> list[Label]:
        """All that comes of filling one of `needs`, and any after it, with constituents that have no words."""
        found = dict.fromkeys(label for need in needs for empty in self.empty for label in self.fill(need, empty))
        further = needs_of(list(found))
        return list(found | dict.fromkeys(self.after_empties(further) if further else []))

    def unary_step(self, need: Need, daughter: Constituent) -> list[Constituent]:
        """The mothers that result if `daughter` fills `need`, and the rule takes no more words."""
        labels = self.fill(need, daughter)
        return [each for each in labels + self.after_empties(needs_of(labels)) if isinstance(each, Constituent)]


def needs_of(labels: list[Label]) -> list[Need]:
    return [need for label in labels if isinstance(label, Item) for need in label.needs]
