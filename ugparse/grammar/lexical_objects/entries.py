"""From the statements of `.lo` lexicons to entries, and to the tables from which more are built when needed."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from ugparse.features.dag import Path
from ugparse.grammar.draft import Draft
from ugparse.grammar.lexical_objects.builder import Built, EntryBuilder, Features, Pattern
from ugparse.grammar.lexical_objects.describer import UnsatisfiableError
from ugparse.grammar.lexical_objects.domains import Domains
from ugparse.grammar.lexical_objects.forms import NOTHING, Form
from ugparse.grammar.lexical_objects.inheritance import Inheritance, reporting
from ugparse.grammar.lexical_objects.lemmas import Lemmas
from ugparse.grammar.lexical_objects.objects import LoStatement, references
from ugparse.grammar.lexical_objects.open_statements import OPEN_KEYWORDS, add_shape, add_tag, check_listed
from ugparse.grammar.lexical_objects.prototypes import generalised
from ugparse.grammar.lexical_objects.rows import Paradigms
from ugparse.grammar.lexical_objects.tables import MorphologyTables
from ugparse.grammar.lexical_objects.trees import Origin

_Links = dict[tuple[str, Path], set[str]]  # the features that bear each label


class Lexicon:
    """The `.lo` lexicons of one grammar. `broken` names the classes that could not be read.

    The meanings of all `statements` are worked out before any entry is built, because they define the
    DataDefined domains. `add` each of those, and then `finish`.
    """

    def __init__(self, statements: list[LoStatement], broken: set[str], draft: Draft) -> None:
        self._draft = draft
        draft.statement_kinds = {statement.keyword for statement in statements}
        self.domains = Domains(draft)
        changes = self._declarations(statements)
        self._inheritance = inheritance = Inheritance(statements, broken, draft, self.domains)
        self._builder = EntryBuilder(draft.dags, draft.definitions, self.domains, inheritance.template)
        self._paradigms = Paradigms(inheritance.sound_classes, changes, draft)
        self._tables = MorphologyTables(self.domains, changes, draft)
        self.lemmas = Lemmas(self._paradigms, self._builder, self._tables, draft)
        category = draft.definitions.feature_names["cat"]
        self._is_endless = cache(lambda feature: feature != category and self.domains.closed(feature) is None)
        self._patterns: dict[Features, Pattern] = {}
        self.statements: list[tuple[LoStatement, Features]] = []
        for keywords in (("word",), ("lemma", *OPEN_KEYWORDS)):  # words first: lemmas are numbered after them
            for statement in [each for each in statements if each.keyword in keywords]:
                with reporting(draft, statement):
                    features = inheritance.features(statement, statement.body)
                    self._paradigms.own_rows(statement)
                    self.statements.append((statement, features))
        for statement, written in self._paradigms.objects:
            self._tables.features.append(Features(NOTHING))
            with reporting(draft, statement):
                self._tables.features[-1] = inheritance.features(statement, written)
        self.domains.survey_draft()
        if self.domains.has_negation:
            self._join_labelled_features()

    def _declarations(self, statements: list[LoStatement]) -> dict[str, Sequence[Sequence[str]]]:
        """Take in the statements that have no lexical object, and return the changes."""
        draft = self._draft
        firsts: dict[tuple[str, str], LoStatement] = {}
        for statement in statements:
            keyword, name = statement.keyword, statement.name
            with reporting(draft, statement):
                if keyword == "domain":
                    self.domains.declare(statement)
                elif keyword == "option":
                    draft.options.add(name)
                elif keyword in ("change", "contraction"):
                    first = firsts.setdefault((keyword, name), statement)
                    if first.details != statement.details:
                        raise statement.error(f"the {keyword} '{name}' is already defined at {first.place()}")
        draft.contractions = {
            name: each.details.words for (kind, name), each in firsts.items() if kind == "contraction"
        }
        return {name: each.details.change for (kind, name), each in firsts.items() if kind == "change"}

    def _join_labelled_features(self) -> None:
        """A label in a row or a tag may meet its namesake in any entry."""
        tags = [features for statement, features in self.statements if statement.keyword == "tag"]
        anywhere = _links([each.form for each in [*self._tables.features, *tags]])
        for joined in anywhere.values():
            self.domains.join(joined)
        for statement, features in self.statements:
            for label, joined in _links([features.form]).items():
                self.domains.join(joined | anywhere.get(label, set()) if statement.keyword == "lemma" else joined)

    def add(self, statement: LoStatement, features: Features) -> None:
        """Give the draft what one of the `statements` says, or else its mistake."""
        draft = self._draft
        with reporting(draft, statement):
            if statement.keyword == "tag":
                add_tag(statement, features, self._tables, draft)
            elif statement.keyword in OPEN_KEYWORDS:
                add_shape(statement, features, self._builder, self._tables, draft)
            else:
                form, atoms = generalised(features.form, self._is_endless)
                general = Features(form, features.rules)
                pattern = self._patterns.get(general) or self._patterns.setdefault(general, Pattern(general))
                if statement.keyword == "lemma":
                    self.lemmas.add(statement, pattern, atoms)
                else:
                    self._refuse_paradigm(statement)
                    values = self.lemmas.values(statement, pattern, atoms)
                    draft.entries += self._builder.entries(pattern, values, statement.place())

    def _refuse_paradigm(self, statement: LoStatement) -> None:
        classes = self._inheritance.sound_classes
        for each in references(statement.body) if self._paradigms.objects else ():
            if each.name in classes and classes[each.name].keyword == "paradigm":
                raise UnsatisfiableError(f"a word is not inflected; for the forms of @{each.name}, write 'lemma'")

    def build(self, statement: LoStatement, features: Features) -> list[Built]:
        """The entries of a `word`, with the origin of each value."""
        pattern = Pattern(features)
        values = self.lemmas.values(statement, pattern, [])
        return self._builder.build(pattern, values, statement.place(), Origin(statement, 0))

    def finish(self) -> None:
        draft, tables = self._draft, self._tables
        if any(statement.keyword != "word" for statement, _ in self.statements):
            tables.parts["tags"].sort(key=lambda rule: len(rule.tags))
            tables.parts["affixes"] = self.lemmas.affixes()
            check_listed(tables, draft)
            tables.add_phrases(draft.morphology.get("listed", ()))
            tables.finish(self._paradigms.numbered, self._inheritance.template)


def _links(forms: list[Form]) -> _Links:
    features: _Links = {}
    for tree in [tree for form in forms for tree in form.trees()]:
        for label, path in tree.links():
            features.setdefault(label, set()).add(path[-1])
    return features
