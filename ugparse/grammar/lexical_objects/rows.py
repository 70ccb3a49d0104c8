"""The inheritance of rows: which paradigm a class or a lemma has. Rows merge by name, and the later one wins."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Final

from ugparse.errors import InputError, suggestion
from ugparse.grammar.draft import Draft
from ugparse.grammar.lexical_objects.inheritance import reporting
from ugparse.grammar.lexical_objects.objects import Junction, LexicalObject, LoStatement, Reference, WrittenRow
from ugparse.grammar.morphology.paradigms import LEMMA, STEM, WORD, Morph, Paradigm, ParadigmRow
from ugparse.grammar.morphology.spelling import SpellingRule

NO_PARADIGM: Final = 0
_MIXED: Final = -1  # what a disjunction brings if its alternatives have different paradigms


class Paradigms:
    """The paradigms of `classes`, which come parents first. `changes` are the `change` statements.

    `numbered` lists the paradigms, and `objects` the features of their rows as they were written.
    """

    def __init__(self, classes: Mapping[str, LoStatement], changes: Mapping[str, object], draft: Draft) -> None:
        self.numbered = [Paradigm({})]
        self.objects: list[tuple[LoStatement, LexicalObject]] = []
        self._classes = classes
        self._changes = changes
        self._used = draft.definitions.used
        self._of_class: dict[str, int] = {}
        self._merged: dict[tuple[int, ...], int] = {(): NO_PARADIGM}
        self._own_rows: dict[int, dict[str, ParadigmRow]] = {}
        self._unfinished: list[str] = []
        for name, statement in classes.items():
            with reporting(draft, statement):
                self._class(name)

    def inherited(self, statement: LoStatement) -> int:
        """The paradigm that the statement's object brings."""
        number = self._inherited(statement)
        if number == _MIXED:
            message = "the alternatives of a ';' bring different paradigms; give each a lemma of its own"
            raise statement.error(message, statement.body.offset)
        return number

    def own_rows(self, statement: LoStatement) -> dict[str, ParadigmRow]:
        if not statement.details.rows:
            return {}
        if id(statement) not in self._own_rows:
            rows: dict[str, ParadigmRow] = {}
            for written in statement.details.rows:
                if written.name in rows:
                    message = f"there are two rows called '{written.name}'; put ';' between two spellings of one form"
                    raise statement.error(message, written.offset)
                rows[written.name] = self._row(statement, written)
            self._own_rows[id(statement)] = rows
        return self._own_rows[id(statement)]

    def _class(self, name: str) -> int:
        if name not in self._of_class:
            statement = self._classes[name]
            if name in self._unfinished:
                cycle = " -> ".join([*self._unfinished[self._unfinished.index(name) :], name])
                raise statement.error(f"the paradigm '{name}' follows itself, so its forms have no end: {cycle}")
            self._unfinished.append(name)
            try:
                number = self._inherited(statement)
                if number != _MIXED and (statement.details.rows or statement.details.rules):
                    number = self._merge([number, self._add(self.own_rows(statement), statement.details.rules)])
            except InputError:
                number = -2
                raise
            finally:
                self._of_class[name] = number
                self._unfinished.pop()
        if self._of_class[name] < _MIXED:
            raise InputError  # it has been reported
        return self._of_class[name]

    def _inherited(self, statement: LoStatement) -> int:
        number = self._brought(statement.body)
        if not statement.details.then or number == _MIXED:
            return number
        then = self._following(statement, statement.details.then)
        key = (number, _MIXED, *then)
        if key not in self._merged:
            rows, rules, _ = self.numbered[number]
            continued = {
                name: row if row.is_stem or " " in name else row._replace(then=(*(row.then or ()), *then))
                for name, row in rows.items()
            }
            self._merged[key] = self._add(continued, rules)
        return self._merged[key]

    def _brought(self, item: LexicalObject) -> int:
        if isinstance(item, Reference) and item.name in self._classes:
            return self._class(item.name)
        if not isinstance(item, Junction):
            return NO_PARADIGM
        parts = [self._brought(part) for part in item.parts]
        if item.operator == ";":
            return parts[0] if len(set(parts)) == 1 else _MIXED
        return _MIXED if _MIXED in parts else self._merge(parts)

    def _merge(self, numbers: list[int]) -> int:
        key = tuple([number for number in numbers if number != NO_PARADIGM])
        if len(set(key)) == 1:
            return key[0]
        if key not in self._merged:
            rows: dict[str, ParadigmRow] = {}
            for number in key:
                rows.update({name: row.over(rows.get(name)) for name, row in self.numbered[number].rows.items()})
            rules = dict.fromkeys([rule for number in key for rule in self.numbered[number].rules])
            self._merged[key] = self._add(rows, tuple(rules))
        return self._merged[key]

    def _add(self, rows: dict[str, ParadigmRow], rules: tuple[SpellingRule, ...]) -> int:
        only_extends = all(
            all(each.base.is_row and (each.base.text in rows or each.base.text == STEM) for each in row.spellings or ())
            and all(self.numbered[number].only_extends for number in row.then or ())
            for row in rows.values()
        )
        self.numbered.append(Paradigm(rows, rules, only_extends))
        return len(self.numbered) - 1

    def _row(self, statement: LoStatement, written: WrittenRow) -> ParadigmRow:
        if written.name in (LEMMA, WORD):
            raise statement.error(f"a row cannot be called '{written.name}': ${written.name} is taken", written.offset)
        if written.is_stem and (written.features is not None or written.then):
            message = f"${written.name} is a stem, which has a spelling and no more; a form is written without the $"
            raise statement.error(message, written.offset)
        morphs: list[Morph] = [morph for each in written.spellings or () for morph in (*each.prefixes, each.base)]
        for name in [name for morph in morphs for name in morph.changes if name not in self._changes]:
            raise statement.error(f"there is no change '{name}'{suggestion(name, self._changes)}", written.offset)
        features: tuple[int, ...] = ()
        if written.features is not None:
            features = (len(self.objects),)
            self.objects.append((statement, written.features))
        then = self._following(statement, written.then) or None
        return ParadigmRow(written.spellings, features, then, written.is_stem or written.name == STEM)

    def _following(self, statement: LoStatement, names: tuple[Reference, ...]) -> tuple[int, ...]:
        numbers = []
        for each in names:
            if each.name not in self._classes:
                known = [name for name, other in self._classes.items() if other.keyword == "paradigm"]
                raise statement.error(f"there is no paradigm '{each.name}'{suggestion(each.name, known)}", each.offset)
            self._used.add(each.name)
            number = self._class(each.name)
            if number == _MIXED or all(row.is_stem for row in self.numbered[number].rows.values()):
                raise statement.error(f"'{each.name}' has no forms, so it cannot follow 'then'", each.offset)
            numbers.append(number)
        return tuple(numbers)
