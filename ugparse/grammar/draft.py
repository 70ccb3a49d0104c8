"""A grammar while its files are being read."""

from __future__ import annotations

from ugparse.errors import Place, Problems
from ugparse.features.dag import EMPTY
from ugparse.features.unification import DagUnifier
from ugparse.features.work import Work
from ugparse.grammar.definitions import Definitions
from ugparse.grammar.rules import Entry, Rule
from ugparse.limits import DEFAULT_LIMITS, Limits


class Draft:
    """Everything that the readers have found so far, mistakes included."""

    def __init__(self, limits: Limits = DEFAULT_LIMITS) -> None:
        self.limits = limits
        self.dags = DagUnifier(Work(limits))
        self.problems = Problems()
        self.files: list[str] = []
        self.notation = ""  # of the grammar file: patr, fcfg or cfg
        self.rules: list[Rule] = []
        self.entries: list[Entry] = []
        self.definitions = Definitions()
        self.start = ""
        self.start_place = Place("")
        self.start_features = EMPTY  # what a whole sentence's structure must unify with
        self.attribute_order: list[str] = []
        self.comment = ""  # the grammar file's comment character, which its lexicons share

    def add_rule(self, rule: Rule) -> None:
        rule.number = len(self.rules)
        self.rules.append(rule)
