"""From the statements of `.lo` lexicons to entries."""

from __future__ import annotations

from contextlib import suppress
from functools import cache
from typing import NamedTuple

from ugparse.errors import UgparseError
from ugparse.features.dag import EMPTY, Dag, Path, node, path_value
from ugparse.features.description import Description, conjoin
from ugparse.features.values import Atom, Default, atom, default
from ugparse.grammar.definitions import promote_defaults
from ugparse.grammar.draft import Draft
from ugparse.grammar.lexical_objects.describer import Describer, UnsatisfiableError
from ugparse.grammar.lexical_objects.domains import Domains
from ugparse.grammar.lexical_objects.forms import Form
from ugparse.grammar.lexical_objects.inheritance import Inheritance, Meaning, reporting
from ugparse.grammar.lexical_objects.moulds import Mould, StandIns
from ugparse.grammar.lexical_objects.objects import Statement
from ugparse.grammar.lexical_objects.trees import Atoms, Origin, Tree, leaf
from ugparse.grammar.rules import Entry


class Built(NamedTuple):
    """An entry, with the canonical `form` that it was made from or the lexical `rules` that derived it."""

    entry: Entry
    form: Form | None
    rules: tuple[str, ...] = ()


class Lexicon:
    """The `.lo` lexicons of one grammar. `broken` names the classes that could not be read.

    All words are worked out before any entry is built, because they define the DataDefined domains.
    """

    def __init__(self, statements: list[Statement], broken: set[str], draft: Draft) -> None:
        self._draft = draft
        self._category = draft.definitions.feature_names["cat"]
        self._lex = draft.definitions.feature_names["lex"]
        self.domains = Domains(draft)
        for statement in statements:
            if statement.keyword == "domain":
                with reporting(draft, statement):
                    self.domains.declare(statement)
        self._inheritance = Inheritance(statements, broken, draft, self.domains)
        self._normaliser = self._inheritance.normaliser
        self._describer = Describer(draft.dags, self.domains)
        self._is_endless = cache(lambda feature: feature != self._category and self.domains.closed(feature) is None)
        self._moulds: dict[tuple[Form, tuple[str, ...]], Mould] = {}
        self.words: list[tuple[Statement, Meaning]] = []
        for statement in statements:
            if statement.keyword == "word":
                with reporting(draft, statement):
                    self.words.append((statement, self._inheritance.word(statement)))
        self.domains.survey_draft()
        for _, meaning in self.words if self.domains.has_negation else ():
            self._join_labelled_features(meaning.form)

    def add_entries(self, statement: Statement, meaning: Meaning) -> None:
        """Give the draft the entries of one of the `words`, or else its mistake."""
        with reporting(self._draft, statement):
            self._draft.entries += self._cast(statement, meaning) or self._entries(statement, meaning)

    def _entries(self, statement: Statement, meaning: Meaning) -> list[Entry]:
        return [built.entry for built in self.build(statement, meaning)]

    def _cast(self, statement: Statement, meaning: Meaning) -> list[Entry]:
        """A word's entries by way of a mould. None come if its own atoms matter, or if it has a mistake."""
        stand_ins = StandIns(self._is_endless)
        word = stand_ins.of(statement.name)
        form = Form(stand_ins.put_in(meaning.form.base), meaning.form.choices)
        mould = self._moulds.get((form, meaning.rules))
        if mould is None:
            entries = []
            with suppress(UgparseError):
                entries = self._entries(statement._replace(name=word), meaning._replace(form=form))
            mould = self._moulds[form, meaning.rules] = Mould(form, entries)
        own = stand_ins.by_name
        if mould.names.isdisjoint(own) and self.domains.foreign_atoms.isdisjoint(own):
            return mould.cast(stand_ins, statement.place())
        return []

    def build(self, statement: Statement, meaning: Meaning) -> list[Built]:
        """The entries of one of the `words`: one for each category, and then what lexical rules add."""
        built = []
        reason = ""
        for category, form in self._by_category(statement, meaning.form):
            known = path_value((self._category,), atom(category)) if category and form.choices else EMPTY
            try:
                description = self._describer.description(form, known)
            except UnsatisfiableError as error:
                reason = str(error)
            else:
                built += [Built(entry, form) for entry in self._categorised(statement, description)]
        if not built:
            raise statement.error(f"nothing can satisfy the entry for '{statement.name}': {reason}")
        for name in meaning.rules:
            built += self._derived(statement, name, built)
            self._draft.dags.work.check_alternatives(len(built))
        return built

    def _join_labelled_features(self, form: Form) -> None:
        features: dict[tuple[str, Path], list[str]] = {}
        for tree in form.trees():
            for label, path in tree.links():
                features.setdefault(label, []).append(path[-1])
        for joined in features.values():
            self.domains.join(joined)

    def _by_category(self, statement: Statement, form: Form) -> list[tuple[str, Form]]:
        """`form` for each category that it names, over that category's template and with its `lex`."""
        normaliser = self._normaliser
        groups: dict[str, list[Form]] = {}
        for value, case in normaliser.cases(form, self._category):
            content = value.value
            if isinstance(content, Atoms) and not content.negated and content.names:
                for name in sorted(content.names):
                    single = Atoms(frozenset([name]))
                    chosen = Form(Tree({self._category: value.with_value(single)}))
                    groups.setdefault(name, []).append(case if content == single else normaliser.override(case, chosen))
            else:
                groups.setdefault(content.name if isinstance(content, Default) else "", []).append(case)
        lex = Form(Tree({self._lex: leaf(Atoms(frozenset([statement.name])), Origin(statement, 0), soft=True)}))
        found = []
        for category, cases in groups.items():
            stated = cases[0] if len(cases) == 1 else normaliser.disjunction(cases)
            whole = normaliser.override(normaliser.override(self._inheritance.template(category), stated), lex)
            found.append((category, normaliser.settled(whole)))
        return found

    def _categorised(self, statement: Statement, description: Description) -> list[Entry]:
        def refuse(message: str, kind: str) -> None:
            feature = self._category
            raise statement.error(f"the entry for '{statement.name}' needs a category: an atom for '{feature}'")

        category = description.definite.at((self._category,))
        if isinstance(category, Atom):
            return [Entry(statement.name, category.name, description, statement.place())]
        draft = self._draft
        return draft.definitions.by_category(draft.dags, statement.name, description, statement.place(), refuse)

    def _derived(self, statement: Statement, name: str, built: list[Built]) -> list[Built]:
        """What a lexical rule makes of the entries so far, apart from what is among them already."""
        dags = self._draft.dags
        known = {each.entry.description for each in built}
        derived = []
        for source, _, rules in built:
            output = self._draft.definitions.lexical_rules[name].derive(dags, source.description)
            carried = Dag(node({self._lex: default(source.word), self._category: default(source.category)}))
            whole = None if output is None else conjoin(dags, [output, Description(carried)])
            for entry in self._categorised(statement, promote_defaults(dags, whole)) if whole else ():
                if entry.description not in known:
                    known.add(entry.description)
                    derived.append(Built(entry, None, (*rules, name)))
        return derived
