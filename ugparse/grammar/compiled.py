"""A compiled grammar. It unpacks a rule or an entry only when a sentence needs it."""

from __future__ import annotations

from collections.abc import Container
from typing import Any

from ugparse.errors import Place, Problem, UgparseError, suggestion
from ugparse.features import codec
from ugparse.features.dag import EMPTY, Path
from ugparse.grammar import archive, records
from ugparse.grammar.definitions import Definitions, Template
from ugparse.grammar.inventory import Inventory
from ugparse.grammar.lexicon import CompiledLexicon
from ugparse.grammar.rules import ANY, Rule


class Grammar(CompiledLexicon):
    """Rules and lexicon, ready to parse with. Get one from `ugparse.load`.

    `start` is the start category, `files` the grammar file followed by its lexicons, and `warnings` what
    was doubtful in them. A grammar can be pickled, and needs none of its files afterwards.
    """

    def __init__(self, data: bytes, files: list[str]) -> None:
        header, tables = archive.unpack(data)
        super().__init__(header, tables, files, Definitions())
        self.start: str = header["start"]
        self.warnings = [
            Problem(Place(files[file], line, column), message, kind=kind)
            for file, line, column, message, kind in header["warnings"]
        ]
        self.data = data
        self.notation: str = header["notation"]
        self.start_features = codec.decode_dag(header["start_features"])
        self.category_feature: str = header["feature_names"]["cat"]
        self.attribute_order: tuple[str, ...] = tuple(header["attribute_order"] or [self.category_feature])
        self.has_incomplete: bool = header["has_incomplete"]
        self.may_repeat_productions: bool = header["may_repeat_productions"]
        self.quick_check: list[tuple[Path, list[str]]] = [(tuple(path), atoms) for path, atoms in header["quick_check"]]
        self.out_of_reach = frozenset(header["out_of_reach"])  # mothers that no tree from `start` can have
        self.category_count = len(header["categories"])  # 0 if there is no neighbour filter
        self._category_numbers = {name: number for number, name in enumerate(header["categories"])}
        self._beside: dict[str, tuple[int, int]] = {}
        self._rules: dict[int, Rule] = {}
        self._definitions.feature_names = header["feature_names"]
        for name, (rule, line) in header["lexical_rules"].items():
            self._definitions.lexical_rules[name] = records.decode_lexical_rule(rule, Place(files[0], line))

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self.data, self.files, self.start)

    def starting_at(self, category: str) -> Grammar:
        """The same grammar with another start category, which has no features of its own."""
        if category == self.start:
            return self
        if category != ANY and category not in self._tables["inventory"].get("mentioned"):
            names = self._tables["inventory"].get("mentioned")
            raise UgparseError(f"no rule or entry has the category '{category}'{suggestion(category, names)}")
        other = object.__new__(Grammar)
        vars(other).update(vars(self), start=category, start_features=EMPTY, out_of_reach=frozenset())
        other.category_count = 0  # the neighbour filter holds for the grammar's own start only
        return other

    def rules_starting_with(self, category: str, skipped: Container[str] = ()) -> list[Rule]:
        """The rules whose first daughter can be a `category`, but for those whose mother is `skipped`."""
        found = []
        for record in self._tables["rules"].get(category) or ():
            if record[1] in skipped:
                continue
            if record[0] not in self._rules:
                self._rules[record[0]] = records.decode_rule(record, self.files[0])
            found.append(self._rules[record[0]])
        return found

    def all_rules(self) -> list[Rule]:
        for category, _ in self._tables["rules"].items():
            self.rules_starting_with(category)
        return [self._rules[number] for number in sorted(self._rules)]

    def category_number(self, category: str) -> int:
        return self._category_numbers.get(category, -1)

    def beside(self, category: str) -> tuple[int, int]:
        """The categories that can start just after a word of `category`, and those that can end just before it."""
        found = self._beside.get(category)
        if found is None:
            anything = f"{(1 << self.category_count) - 1:x}"
            after, before = self._tables["beside"].get(category) or (anything, anything)
            found = self._beside[category] = (int(after, 16), int(before, 16))
        return found

    def inventory(self) -> Inventory:
        return Inventory(self._tables["inventory"], self.files)

    def definitions(self, names: list[str]) -> Definitions:
        """The grammar's definitions, with at least the templates among `names` unpacked."""
        templates = self._definitions.templates
        for name in names:
            record = None if name in templates else self._tables["templates"].get(name)
            if record is not None:
                templates[name] = Template(codec.decode_description(record[0]), Place(self.files[0], record[1]))
        return self._definitions


def _restored(data: bytes, files: list[str], start: str) -> Grammar:
    return Grammar(data, files).starting_at(start)
