"""From the statements of `.lo` lexicons to entries."""

from __future__ import annotations

from ugparse.features.cases import is_satisfiable
from ugparse.features.dag import Dag, Path, node, path_equation, path_value
from ugparse.features.description import Description, conjoin
from ugparse.features.values import TOP, Atom, Default, Term, atom, default
from ugparse.grammar.definitions import promote_defaults
from ugparse.grammar.draft import Draft
from ugparse.grammar.lexical_objects.domains import Domains
from ugparse.grammar.lexical_objects.forms import Form
from ugparse.grammar.lexical_objects.inheritance import Inheritance, Meaning, reporting
from ugparse.grammar.lexical_objects.objects import Statement
from ugparse.grammar.lexical_objects.trees import Atoms, Origin, Tree, leaf
from ugparse.grammar.rules import Entry

_Anchors = dict[tuple[str, Path], Path]  # for each label, the first path that bears it


class _UnsatisfiableError(Exception):
    """No structure fits an entry, or one of its alternatives. The argument says why."""


class Lexicon:
    """The `.lo` lexicons of one grammar. `broken` names the classes that could not be read."""

    def __init__(self, statements: list[Statement], broken: set[str], draft: Draft) -> None:
        self._draft = draft
        self._category = draft.definitions.feature_names["cat"]
        self._lex = draft.definitions.feature_names["lex"]
        self._domains = Domains(draft)
        for statement in statements:
            if statement.keyword == "domain":
                with reporting(draft, statement):
                    self._domains.declare(statement)
        self._inheritance = Inheritance(statements, broken, draft, self._domains)
        self._normaliser = self._inheritance.normaliser
        self._words = [statement for statement in statements if statement.keyword == "word"]
        self._terms: dict[Tree, Term | None] = {}
        self._equations: dict[tuple[tuple[Path, Path], ...], Dag | None] = {}
        self._has_defaults = False

    def add_entries(self) -> None:
        """Give the draft every entry. All words are read first, because they define the DataDefined domains."""
        meanings = []
        for statement in self._words:
            with reporting(self._draft, statement):
                meanings.append((statement, self._inheritance.word(statement)))
        self._domains.survey_draft()
        if self._domains.has_negation:
            for _, meaning in meanings:
                self._join_labelled_features(meaning.form)
        for statement, meaning in meanings:
            with reporting(self._draft, statement):
                self._draft.entries += self._entries(statement, meaning)

    def specification(self, statement: Statement) -> tuple[list[tuple[str, Form]], tuple[str, ...]]:
        """The canonical form of a word for each of its categories, and the lexical rules that it names."""
        meaning = self._inheritance.word(statement)
        return self._by_category(statement, meaning.form), meaning.rules

    def _join_labelled_features(self, form: Form) -> None:
        features: dict[tuple[str, Path], list[str]] = {}
        for tree in form.trees():
            for label, path in tree.links():
                features.setdefault(label, []).append(path[-1])
        for joined in features.values():
            self._domains.join(joined)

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

    def _entries(self, statement: Statement, meaning: Meaning) -> list[Entry]:
        entries = []
        reason = ""
        for category, form in self._by_category(statement, meaning.form):
            try:
                description = self._finished(form, category)
            except _UnsatisfiableError as error:
                reason = str(error)
            else:
                entries += self._categorised(statement, description)
        if not entries:
            raise statement.error(f"nothing can satisfy the entry for '{statement.name}': {reason}")
        for name in meaning.rules:
            entries += self._derived(statement, name, entries)
            self._draft.dags.work.check_alternatives(len(entries))
        return entries

    def _finished(self, form: Form, category: str) -> Description:
        dags = self._draft.dags
        description: Description | None = self._described(form, {})
        if description is not None and form.choices:
            known = [Description(path_value((self._category,), atom(category)))] if category else []
            description = conjoin(dags, [description, *known])
        if description is None or not is_satisfiable(dags, description):
            raise _UnsatisfiableError("in every alternative, values that a label joins clash")
        return promote_defaults(dags, description) if self._has_defaults else description

    def _categorised(self, statement: Statement, description: Description) -> list[Entry]:
        def refuse(message: str, kind: str) -> None:
            feature = self._category
            raise statement.error(f"the entry for '{statement.name}' needs a category: an atom for '{feature}'")

        category = description.definite.at((self._category,))
        if isinstance(category, Atom):
            return [Entry(statement.name, category.name, description, statement.place())]
        draft = self._draft
        return draft.definitions.by_category(draft.dags, statement.name, description, statement.place(), refuse)

    def _derived(self, statement: Statement, name: str, entries: list[Entry]) -> list[Entry]:
        """What a lexical rule makes of `entries`, apart from what is among them already."""
        dags = self._draft.dags
        known = {entry.description for entry in entries}
        derived = []
        for entry in entries:
            output = self._draft.definitions.lexical_rules[name].derive(dags, entry.description)
            carried = Dag(node({self._lex: default(entry.word), self._category: default(entry.category)}))
            whole = None if output is None else conjoin(dags, [output, Description(carried)])
            for each in self._categorised(statement, promote_defaults(dags, whole)) if whole else ():
                if each.description not in known:
                    known.add(each.description)
                    derived.append(each)
        return derived

    def _described(self, form: Form, anchors: _Anchors) -> Description:
        """A settled form as a description. This is where labels are applied."""
        definite = Dag(self._term(form.base, "") or TOP)
        if form.base.linked:
            anchors = anchors.copy()
            links = tuple([(anchors.setdefault(label, path), path) for label, path in form.base.links()])
            definite = self._linked(definite, links)
        parts = [Description(definite)]
        for choice in form.choices:
            disjuncts = []
            for alternative in choice.alternatives:
                try:
                    disjuncts.append(self._described(alternative, anchors))
                except _UnsatisfiableError:
                    if not disjuncts and alternative is choice.alternatives[-1]:
                        raise
            distinct = tuple(dict.fromkeys(disjuncts))
            parts.append(distinct[0] if len(distinct) == 1 else Description(disjunctions=(distinct,)))
        whole = conjoin(self._draft.dags, parts) if form.choices else parts[0]
        if whole is None:
            raise _UnsatisfiableError("values that a label joins clash")
        return whole

    def _linked(self, dag: Dag, links: tuple[tuple[Path, Path], ...]) -> Dag:
        dags = self._draft.dags
        if links not in self._equations:
            equations = [equation for link in links if (equation := path_equation(*link)) is not None]
            self._equations[links] = dags.unify_all(equations) if len(equations) == len(links) else None
        shared = self._equations[links]
        if shared is None:
            raise _UnsatisfiableError("its labels make a value part of itself")
        linked = dags.unify(dag, shared)
        if linked is not None:
            return linked
        for first, second in links:
            linked = dags.unify(dag, path_equation(first, second) or shared)
            if linked is None:
                break
            dag = linked
        values = f"{dag.at(first)!r} at <{' '.join(first)}> and {dag.at(second)!r} at <{' '.join(second)}>"
        raise _UnsatisfiableError(f"a label joins {values}, which do not unify")

    def _term(self, tree: Tree, feature: str) -> Term | None:
        """The term for `tree` as the value of `feature`, without its labels. None if it is all deleted."""
        content = tree.value
        if content is not None:
            value = self._domains.value(feature, content)
            if value is None:
                hint = "" if self._domains.is_in_range(feature) else f"; declare its values with 'domain {feature}'"
                raise _UnsatisfiableError(f"no value is left for '{feature}'{hint}")
            self._has_defaults = self._has_defaults or isinstance(value, Default)
            return None if value is TOP else value
        if feature and tree in self._terms:
            return self._terms[tree]
        arcs = {name: term for name, child in tree.arcs.items() if (term := self._term(child, name)) is not None}
        found = node(arcs) if arcs else None if tree.arcs else TOP
        if feature:
            self._terms[tree] = found
        return found
