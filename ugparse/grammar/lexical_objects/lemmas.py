"""`lemma` statements, made ready for the analyser. The work for one does not grow with the number of its forms."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from itertools import islice
from typing import Any, Final

from ugparse.errors import Problem, suggestion
from ugparse.grammar.draft import Draft
from ugparse.grammar.lexical_objects.builder import WORD_VARIABLE, Built, EntryBuilder, Features, Pattern
from ugparse.grammar.lexical_objects.describer import UnsatisfiableError
from ugparse.grammar.lexical_objects.objects import Statement
from ugparse.grammar.lexical_objects.packing import Packing
from ugparse.grammar.lexical_objects.prototypes import VARIABLE
from ugparse.grammar.lexical_objects.rows import Paradigms
from ugparse.grammar.lexical_objects.trees import Origin
from ugparse.grammar.morphology.analyser import SOME_FORMS, cell_patterns, variable_values
from ugparse.grammar.morphology.paradigms import Inflector, Lemma, Morph, Row, WordForm
from ugparse.grammar.morphology.spelling import SpellingRule, allomorphs
from ugparse.grammar.morphology.store import encode_lemma
from ugparse.grammar.morphology.survey import ParadigmError, Survey
from ugparse.grammar.rules import Entry

_ANY_TEXT: Final = Morph("")


class Lemmas:
    """Collects lemmas into the `packing`, whose first features are those of the rows of the `paradigms`."""

    def __init__(self, paradigms: Paradigms, builder: EntryBuilder, packing: Packing, draft: Draft) -> None:
        self._paradigms = paradigms
        self._builder = builder
        self._packing = packing
        self._draft = draft
        self._surveys: dict[Hashable, Survey] = {}
        self._uses: dict[Survey, set[tuple[str, str]]] = {}  # the variables in a survey's rows, and their features
        self._samples: dict[tuple[int, Survey], Entry] = {}
        self._sampled: set[int] = set()  # the rows' features that some entry has been built with
        self._prefixes: dict[Survey, set[str]] = {}

    def lemma(self, statement: Statement, features: int = 0, atoms: Iterable[str] = ()) -> Lemma:
        paradigm, rows = self._paradigms.inherited(statement), self._paradigms.own_rows(statement)
        return Lemma(len(self._draft.lemmas), statement.name, statement.place(), features, list(atoms), paradigm, rows)

    def inflector(self, lemma: Lemma) -> Inflector:
        return Inflector(lemma, self._paradigms.numbered.__getitem__, self._packing.changes)

    def values(self, statement: Statement, pattern: Pattern, atoms: list[str]) -> dict[str, str]:
        """The values of the variables in a `word`, which may name the rows that its classes bring."""
        lemma = Lemma(0, statement.name, statement.place(), 0, atoms, 0, {})
        if names := _row_names(pattern.variables):
            lemma = self.lemma(statement)
            self._check_names(statement, self._survey(statement, lemma), names)
        return variable_values(self.inflector(lemma), pattern.variables, statement.name, atoms)

    def add(self, statement: Statement, pattern: Pattern, atoms: list[str]) -> None:
        lemma = self.lemma(statement, self._packing.number(pattern.features), atoms)
        survey, inflector = self._survey(statement, lemma), self.inflector(lemma)
        if not survey.has_forms:
            raise statement.error(f"'{lemma.name}' inherits no paradigm, so it has no forms; is it a plain 'word'?")
        self._check_variables(statement, lemma, survey, pattern)
        self._check_rows(statement, lemma, survey)
        if (lemma.features, survey) not in self._samples:
            self._samples[lemma.features, survey] = self._sample(statement, lemma, pattern.features, survey)
        sample = self._samples[lemma.features, survey]
        self._draft.lemmas.append(Entry(lemma.name, sample.category, sample.description, lemma.place))

        own = [each.base for name in survey.irregular for each in lemma.rows[name].spellings or ()]
        morphs = [each for each in survey.roots if each.text] + [each for each in own if not each.is_row]
        roots = {form.text for morph in morphs for form in inflector.spellings(morph)}
        prefixes = {form.text for morph in survey.prefixes for form in inflector.spellings(morph)}
        self._prefixes.setdefault(survey, set()).update(prefixes)
        record = encode_lemma(lemma._replace(number=self._packing.first_lemma + lemma.number), self._draft.files)
        for root in sorted(roots | {lemma.name}):
            self._packing.roots.setdefault(root, []).append(record)
        if survey.has_spaces or any(" " in each for each in roots | prefixes):
            self._packing.add_phrases([form.text for form in inflector.forms()])

    def built(
        self, statement: Statement, common: Features, forms: list[WordForm], atoms: Iterable[str] = ()
    ) -> list[Built]:
        """The entries for `forms` of the lemma that are spelled alike, with the origin of each value."""
        lemma = self.lemma(statement, atoms=atoms)
        built = []
        for pattern in cell_patterns(self._builder, common, forms, self._packing.features.__getitem__):
            values = variable_values(self.inflector(lemma), pattern.variables, forms[0].text, lemma.atoms)
            self._builder.check_values(pattern, values)
            built += self._builder.build(pattern, values, lemma.place, Origin(statement, 0))
        return built

    def _survey(self, statement: Statement, lemma: Lemma) -> Survey:
        """Lemmas share one if their own rows differ only in their text and their features."""
        shapes = {name: _without_text(row) for name, row in lemma.rows.items()}
        key = (lemma.paradigm, *shapes.items())
        if key not in self._surveys:
            numbered = self._paradigms.numbered
            try:
                self._surveys[key] = Survey(numbered[lemma.paradigm], shapes, numbered.__getitem__)
            except ParadigmError as error:
                raise statement.error(f"'{statement.name}' cannot be inflected: {error}") from None
        return self._surveys[key]

    def _check_names(self, statement: Statement, survey: Survey, names: Iterable[str]) -> None:
        try:
            for name in names:
                survey.check(name)
        except ParadigmError as error:
            raise statement.error(f"in the features of '{statement.name}': {error}") from None

    def _check_variables(self, statement: Statement, lemma: Lemma, survey: Survey, pattern: Pattern) -> None:
        """Every variable must have a row, and a value that its feature's domain allows."""
        if survey not in self._uses:
            self._uses[survey] = self._uses_in(survey.features)
        uses = pattern.uses | self._uses[survey]
        uses |= self._uses_in([number for row in lemma.rows.values() for number in row.features])
        self._check_names(statement, survey, _row_names([variable for _, variable in uses]))
        limited = [each for each in uses if self._packing.domains.is_in_range(each[0]) and each[1] != WORD_VARIABLE]
        if limited:
            values = variable_values(self.inflector(lemma), [variable for _, variable in limited], "", lemma.atoms)
            for feature, variable in sorted(limited):
                if complaint := self._packing.domains.complaint(feature, values[variable]):
                    raise statement.error(complaint)

    def _uses_in(self, numbers: Iterable[int]) -> set[tuple[str, str]]:
        return {use for number in numbers for use in Pattern(self._packing.features[number]).uses}

    def _check_rows(self, statement: Statement, lemma: Lemma, survey: Survey) -> None:
        """A row with only a spelling must override another or be used, or else its name is misspelled."""
        inherited: Mapping[str, Row] = self._paradigms.numbered[lemma.paradigm].rows
        for row in statement.details.rows if inherited else ():
            is_idle = row.features is None and not row.then and " " not in row.name and row.name not in survey.used
            if is_idle and row.name not in inherited:
                hint = suggestion(row.name, inherited) or f"; its rows are {', '.join(islice(inherited, 12))}"
                raise statement.error(f"the paradigm of '{lemma.name}' has no row '{row.name}'{hint}", row.offset)

    def _sample(self, statement: Statement, lemma: Lemma, common: Features, survey: Survey) -> Entry:
        """Build the lemma's first form, and any that has a row which no lemma has tried yet."""
        built: list[Built] = []
        failures = []
        wanted = {number for row in lemma.rows.values() for number in row.features}
        wanted |= set() if survey.is_sampled else survey.features
        for form in islice(self.inflector(lemma).forms(), SOME_FORMS):
            if not built or not self._sampled.issuperset(form.features):
                self._sampled.update(form.features)
                try:
                    built += self.built(statement, common, [form], lemma.atoms)
                except UnsatisfiableError as error:
                    failures.append(str(error))
            if built and self._sampled >= wanted:
                break
        survey.is_sampled = True
        if not built:
            raise statement.error(failures[0] if failures else f"every form of '{lemma.name}' is deleted")
        for failure in failures:
            self._draft.problems.warn(Problem(lemma.place, f"a form is left out: {failure}", kind="impossible form"))
        self._draft.samples += [each.entry for each in built]
        return built[0].entry

    def affixes(self) -> list[Any]:
        """The most affixes that a form has, the length of the longest, and the allomorphs of suffixes and prefixes."""
        wanted: dict[tuple[bool, tuple[SpellingRule, ...]], set[str]] = {}
        for survey, prefixes in self._prefixes.items():
            for rules in survey.rules:
                wanted.setdefault((False, rules), set()).update(survey.suffixes)
                wanted.setdefault((True, rules), set()).update(prefixes)
        tables: list[dict[str, set[str]]] = [{}, {}]
        for (is_prefix, rules), affixes in wanted.items():
            for added, taken in [each for affix in affixes for each in allomorphs(affix, is_prefix, rules)]:
                tables[is_prefix].setdefault(added, set()).add(taken)
        depth = max([survey.depth for survey in self._prefixes], default=0)
        longest = max([len(added) for table in tables for added in table], default=0)
        return [depth, longest, *[{added: sorted(table[added]) for added in sorted(table)} for table in tables]]


def _row_names(variables: Iterable[str]) -> list[str]:
    """The rows that `variables` name."""
    names = [variable.removeprefix(VARIABLE) for variable in variables]
    return sorted({name for name in names if name not in ("word", "lemma") and not name.startswith("#")})


def _without_text(row: Row) -> Row:
    spellings = row.spellings and tuple(
        [each if each.base.is_row else each._replace(base=_ANY_TEXT) for each in row.spellings]
    )
    return Row(spellings, (), row.then, row.is_stem)
