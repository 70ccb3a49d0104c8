"""`lemma` statements, made ready for the analyser. The work for one does not grow with the number of its forms."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any

from ugparse.errors import Problem, suggestion
from ugparse.grammar.draft import Draft
from ugparse.grammar.lexical_objects.builder import WORD_VARIABLE, Built, EntryBuilder, Features, Pattern
from ugparse.grammar.lexical_objects.describer import UnsatisfiableError
from ugparse.grammar.lexical_objects.objects import LoStatement
from ugparse.grammar.lexical_objects.prototypes import VARIABLE
from ugparse.grammar.lexical_objects.rows import Paradigms
from ugparse.grammar.lexical_objects.tables import MorphologyTables
from ugparse.grammar.lexical_objects.trees import Origin
from ugparse.grammar.morphology.analyser import SOME_FORMS, cell_patterns, variable_values
from ugparse.grammar.morphology.paradigms import LEMMA, STEM, WORD, Inflector, Lemma, ParadigmRow, WordForm
from ugparse.grammar.morphology.spelling import SpellingRule, allomorphs
from ugparse.grammar.morphology.store import encode_lemma
from ugparse.grammar.morphology.survey import ParadigmError, Survey
from ugparse.grammar.rules import Entry


class _Regular:
    """What the lemmas of one paradigm have in common."""

    def __init__(self, survey: Survey, uses: set[tuple[str, str]]) -> None:
        self.survey = survey
        self.uses = uses  # the variables in the features of its rows, each with the feature that it is given to
        self.prefixes = [each for each in survey.prefixes if each.is_row or each.changes]  # which vary with the lemma
        self.has_spaces = any(" " in each for each in (*survey.suffixes, *[morph.text for morph in survey.prefixes]))
        self.samples: dict[int, Entry] = {}  # by the number of a lemma's features


class Lemmas:
    """Collects lemmas into the `tables`, whose first features are those of the rows of the `paradigms`."""

    def __init__(self, paradigms: Paradigms, builder: EntryBuilder, tables: MorphologyTables, draft: Draft) -> None:
        self._paradigms = paradigms
        self._builder = builder
        self._tables = tables
        self._draft = draft
        self._regular: dict[tuple[int, frozenset[str]], _Regular] = {}
        self._sampled: set[int] = set()  # the rows' features that some entry has been built with
        self._affixes: dict[tuple[bool, tuple[SpellingRule, ...]], set[str]] = {}  # by side and spelling rules
        self._depth = 0

    def lemma(self, statement: LoStatement, features: int = 0, atoms: Sequence[str] = ()) -> Lemma:
        paradigm, rows = self._paradigms.inherited(statement), self._paradigms.own_rows(statement)
        number = len(self._draft.entries) + len(self._draft.lemmas)  # its place in the inventory
        return Lemma(number, statement.name, statement.place(), features, atoms, paradigm, rows)

    def inflector(self, lemma: Lemma) -> Inflector:
        return Inflector(lemma, self._paradigms.numbered.__getitem__, self._tables.changes)

    def values(self, statement: LoStatement, pattern: Pattern, atoms: list[str]) -> dict[str, str]:
        """The values of the variables in a `word`, which may name the rows that its classes bring."""
        lemma = Lemma(0, statement.name, statement.place(), 0, atoms, 0, {})
        if _row_names(pattern.variables):
            lemma = self.lemma(statement)
            self._surveys(statement, lemma, pattern)
        return variable_values(self.inflector(lemma), pattern.variables, statement.name, atoms)

    def add(self, statement: LoStatement, pattern: Pattern, atoms: list[str]) -> None:
        lemma = self.lemma(statement, self._tables.number(pattern.features), atoms)
        regular, own, uses = self._surveys(statement, lemma, pattern)
        if not own.has_forms:
            raise statement.error(f"'{lemma.name}' inherits no paradigm, so it has no forms; is it a plain 'word'?")
        self._check_domains(statement, lemma, uses)
        self._check_rows(statement, lemma, [regular.survey.used, own.used, {STEM}])
        untried = (set() if regular.samples else regular.survey.features) | (own.features - self._sampled)
        if lemma.features not in regular.samples or any(
            row.features or row.spellings == () for row in lemma.rows.values()
        ):
            regular.samples[lemma.features] = self._sample(statement, lemma, pattern.features, untried)
        sample = regular.samples[lemma.features]
        self._draft.lemmas.append(Entry(lemma.name, sample.category, sample.description, lemma.place))
        self._index(lemma, regular, own, _row_names([variable for _, variable in uses]))

    def _index(self, lemma: Lemma, regular: _Regular, own: Survey, named: list[str]) -> None:
        """File the lemma under its roots, and note the affixes that only it may have."""
        inflector = self.inflector(lemma)
        roots = {form.text for morph in regular.survey.roots | own.roots for form in inflector.spellings(morph)}
        prefixes = {form.text for morph in [*regular.prefixes, *own.prefixes] for form in inflector.spellings(morph)}
        self._note_affixes(own, prefixes)
        record = encode_lemma(lemma._replace(spelled={name: inflector.atom(name) for name in named}), self._draft.files)
        for root in sorted(roots | {lemma.name}):
            self._tables.roots.setdefault(root, []).append(record)
        if regular.has_spaces or any(" " in each for each in roots | prefixes | own.suffixes):
            self._tables.add_phrases([form.text for form in inflector.forms()])

    def _note_affixes(self, survey: Survey, prefixes: Iterable[str]) -> None:
        self._depth = max(self._depth, survey.depth)
        for rules in survey.rules if prefixes or survey.suffixes else ():
            self._affixes.setdefault((False, rules), set()).update(survey.suffixes)
            self._affixes.setdefault((True, rules), set()).update(prefixes)

    def built(
        self, statement: LoStatement, common: Features, forms: list[WordForm], atoms: Sequence[str] = ()
    ) -> list[Built]:
        """The entries for `forms` of the lemma that are spelled alike, with the origin of each value."""
        lemma = self.lemma(statement, atoms=atoms)
        built = []
        for pattern in cell_patterns(self._builder, common, forms, self._tables.features.__getitem__):
            values = variable_values(self.inflector(lemma), pattern.variables, forms[0].text, lemma.atoms)
            self._builder.check_values(pattern, values)
            built += self._builder.build(pattern, values, lemma.place, Origin(statement, 0))
        return built

    def _surveys(
        self, statement: LoStatement, lemma: Lemma, pattern: Pattern
    ) -> tuple[_Regular, Survey, set[tuple[str, str]]]:
        """A survey of the paradigm, one of the lemma's own rows, and the variables that their features use."""
        numbered = self._paradigms.numbered
        try:
            regular = self._regular_part(lemma)
            own = Survey(numbered[lemma.paradigm], lemma.rows, numbered.__getitem__, regular.survey)
            uses = pattern.uses | regular.uses | self._uses_in(own.features - regular.survey.features)
            for name in _row_names([variable for _, variable in uses]):
                own.check(name)
        except ParadigmError as error:
            raise statement.error(f"in '{statement.name}', {error}") from None
        return regular, own, uses

    def _regular_part(self, lemma: Lemma) -> _Regular:
        """The paradigm, less those rows that the lemma has to supply. Failing that, less all that the lemma has."""
        inherited = self._paradigms.numbered[lemma.paradigm].rows
        supplied = [name for name in lemma.rows if name not in inherited or inherited[name].spellings is None]
        with suppress(ParadigmError):
            return self._without(lemma, supplied)
        return self._without(lemma, list(lemma.rows))

    def _without(self, lemma: Lemma, names: list[str]) -> _Regular:
        key = (lemma.paradigm, frozenset([name for name in names if " " not in name]))
        if key not in self._regular:
            numbered = self._paradigms.numbered
            blanks = {name: ParadigmRow((), is_stem=True) for name in key[1]}
            survey = Survey(numbered[lemma.paradigm], blanks, numbered.__getitem__)
            self._note_affixes(survey, [each.text for each in survey.prefixes if not each.is_row])
            self._regular[key] = _Regular(survey, self._uses_in(survey.features))
        return self._regular[key]

    def _uses_in(self, numbers: Iterable[int]) -> set[tuple[str, str]]:
        return {use for number in numbers for use in Pattern(self._tables.features[number]).uses}

    def _check_domains(self, statement: LoStatement, lemma: Lemma, uses: set[tuple[str, str]]) -> None:
        domains = self._tables.domains
        for feature, variable in sorted([each for each in uses if domains.is_in_range(each[0])]):
            value = variable_values(self.inflector(lemma), [variable], "", lemma.atoms)[variable]
            if variable != WORD_VARIABLE and (complaint := domains.complaint(feature, value)):
                raise statement.error(complaint)

    def _check_rows(self, statement: LoStatement, lemma: Lemma, used: list[set[str]]) -> None:
        """A row with only a spelling must override another or be used, or else its name is misspelled."""
        inherited = self._paradigms.numbered[lemma.paradigm].rows
        for row in statement.details.rows if inherited else ():
            is_bare = row.features is None and not row.then and " " not in row.name
            if is_bare and row.name not in inherited and not any(row.name in each for each in used):
                hint = suggestion(row.name, inherited) or f"; its rows are {', '.join(islice(inherited, 12))}"
                raise statement.error(f"the paradigm of '{lemma.name}' has no row '{row.name}'{hint}", row.offset)

    def _sample(self, statement: LoStatement, lemma: Lemma, common: Features, untried: set[int]) -> Entry:
        """Build the lemma's first form, and those with `untried` features, so that mistakes are found now."""
        built: list[Built] = []
        failures = []
        for form in islice(self.inflector(lemma).forms(), SOME_FORMS):
            if not built or not self._sampled.issuperset(form.features):
                self._sampled.update(form.features)
                try:
                    built += self.built(statement, common, [form], lemma.atoms)
                except UnsatisfiableError as error:
                    failures.append(str(error))
            if built and self._sampled >= untried:
                break
        if not built:
            raise statement.error(failures[0] if failures else f"every form of '{lemma.name}' is deleted")
        for failure in failures:
            self._draft.problems.warn(Problem(lemma.place, f"a form is left out: {failure}", kind="impossible form"))
        self._draft.samples += [each.entry for each in built]
        return built[0].entry

    def affixes(self) -> list[Any]:
        """The most affixes that a form has, the length of the longest, and the allomorphs of suffixes and prefixes."""
        tables: list[dict[str, set[str]]] = [{}, {}]
        for (is_prefix, rules), affixes in self._affixes.items():
            for added, taken in [each for affix in affixes for each in allomorphs(affix, is_prefix, rules)]:
                tables[is_prefix].setdefault(added, set()).add(taken)
        longest = max([len(added) for table in tables for added in table], default=0)
        return [self._depth, longest, *[{added: sorted(table[added]) for added in sorted(table)} for table in tables]]


def _row_names(variables: Iterable[str]) -> list[str]:
    """The rows that `variables` name."""
    names = [variable.removeprefix(VARIABLE) for variable in variables]
    return sorted({name for name in names if name not in (WORD, LEMMA) and not name.startswith("#")})
