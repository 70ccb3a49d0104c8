"""A grammar while its files are being read."""

from __future__ import annotations

from typing import Any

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
        self.lemmas: list[Entry] = []  # for each lemma, an entry that stands for it in the inventory
        self.samples: list[Entry] = []  # some of the entries that will be built when a word is met
        self.open_categories: set[str] = set()  # the categories that such entries can have
        self.has_incomplete = False  # whether one of them can have the value `_`
        self.morphology: dict[str, dict[str, Any]] = {}  # the tables to build them from: see `morphology/store.py`
        self.phrases: dict[str, dict[str, None]] = {}  # such entries of several words, by the first
        self.contractions: dict[str, tuple[str, ...]] = {}
        self.statement_kinds: set[str] = set()  # the keywords that the `.lo` files use
        self.options: set[str] = set()
        self.definitions = Definitions()
        self.start = ""
        self.start_place = Place("")
        self.start_features = EMPTY  # what a whole sentence's structure must unify with
        self.attribute_order: list[str] = []
        self.comment = ""  # the grammar file's comment character, which its lexicons share

    def add_rule(self, rule: Rule) -> None:
        rule.number = len(self.rules)
        self.rules.append(rule)
