"""From a canonical form to entries. It serves a `word` at compile time, and an inflected form when that is met."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Final, NamedTuple

from ugparse.errors import LimitError, Place
from ugparse.features.dag import EMPTY, Dag, node, path_value
from ugparse.features.description import Description, conjoin
from ugparse.features.unification import DagUnifier
from ugparse.features.values import Atom, Default, atom, default
from ugparse.grammar.definitions import Definitions, promote_defaults
from ugparse.grammar.lexical_objects.describer import Describer, KnownDomains, UnsatisfiableError
from ugparse.grammar.lexical_objects.forms import NOTHING, Form, Normaliser
from ugparse.grammar.lexical_objects.prototypes import VARIABLE, Prototype, leaves, substituted
from ugparse.grammar.lexical_objects.trees import Atoms, Origin, ValueTree, leaf
from ugparse.grammar.rules import Entry

WORD_VARIABLE: Final = VARIABLE + "word"
LEMMA_VARIABLE: Final = VARIABLE + "lemma"


class Features(NamedTuple):
    """A canonical form, and the lexical rules that were named with it."""

    form: Form
    rules: tuple[str, ...] = ()


class Built(NamedTuple):
    """An entry, with the canonical `form` that it was made from or the lexical `rules` that derived it."""

    entry: Entry
    form: Form | None
    rules: tuple[str, ...] = ()


class Pattern:
    """What many words say alike: `features` with variables in them.

    If there are `further` lexical rules, it stands only for the entries that those add.
    """

    def __init__(self, features: Features, further: tuple[str, ...] = ()) -> None:
        self.features = features
        self.further = further
        self.prototypes: dict[tuple[str, ...], Prototype] = {}  # by the values that matter, and which others are equal
        self.atoms: set[str] = set()
        self.uses: set[tuple[str, str]] = set()  # each variable, with each feature that it is given to
        self.has_variable_in_set = False
        for feature, tree in leaves(features.form):
            if isinstance(tree.value, Default):
                self.atoms.add(tree.value.name)
            for name in [name for atoms in tree.atom_sets() for name in atoms.names]:
                if name.startswith(VARIABLE):
                    self.uses.add((feature, name))
                    self.has_variable_in_set |= not (isinstance(tree.value, Atoms) and tree.value.is_plain())
                else:
                    self.atoms.add(name)
        self.variables = [WORD_VARIABLE, *sorted({name for _, name in self.uses} - {WORD_VARIABLE})]


class EntryBuilder:
    """`template` gives the form of the grammar's template for a category. Mistakes raise `UnsatisfiableError`."""

    def __init__(
        self, dags: DagUnifier, definitions: Definitions, domains: KnownDomains, template: Callable[[str], Form]
    ) -> None:
        self.normaliser = Normaliser(dags.work.limits)
        self._dags = dags
        self._definitions = definitions
        self._domains = domains
        self._template = template
        self._category = definitions.feature_names["cat"]
        self._lex = definitions.feature_names["lex"]
        self._describer = Describer(dags, domains)

    def conjoined(self, parts: Sequence[Features]) -> Features:
        """`a, b, ...`."""
        form = self.normaliser.conjunction([part.form for part in parts]) if parts else NOTHING
        return Features(form, tuple(dict.fromkeys([rule for part in parts for rule in part.rules])))

    def syncretic(self, common: Features, cells: Sequence[Features]) -> list[Pattern]:
        """`common, (cell; cell; ...)`: one word for several cells. A cell's lexical rules apply to that cell alone."""
        by_rules: dict[tuple[str, ...], list[Form]] = {(): [cell.form for cell in cells]}
        for cell in cells:
            if further := tuple([rule for rule in cell.rules if rule not in common.rules]):
                by_rules.setdefault(further, []).append(cell.form)
        return [
            Pattern(self.conjoined([common, Features(self.normaliser.disjunction(forms))]), further)
            for further, forms in by_rules.items()
        ]

    def entries(self, pattern: Pattern, values: Mapping[str, str], place: Place) -> list[Entry]:
        """The entries for these `values` of the variables: copies of a prototype, unless every value matters."""
        self.check_values(pattern, values)
        foreign = self._domains.foreign
        numbered: dict[str, str] = {}
        renaming: list[str] = []
        for name in [values[each] for each in pattern.variables]:
            matters = name in pattern.atoms or name in foreign
            renaming.append(name if matters else numbered.setdefault(name, f"{VARIABLE}={len(numbered)}"))
        if numbered and self._can_copy(pattern):
            prototype = pattern.prototypes.get(tuple(renaming))
            if prototype is None:
                built = []
                with suppress(UnsatisfiableError, LimitError):  # to be reported below, with the word's own atoms
                    built = self.build(pattern, dict(zip(pattern.variables, renaming, strict=True)), place)
                prototype = pattern.prototypes[tuple(renaming)] = Prototype([each.entry for each in built])
            copies = prototype.copies({new: name for name, new in numbered.items()}, place)
            if copies and self._domains.foreign.isdisjoint(numbered):  # building may have added to them
                return copies
        return [each.entry for each in self.build(pattern, values, place)]

    def check_values(self, pattern: Pattern, values: Mapping[str, str]) -> None:
        for feature, variable in pattern.uses:
            if variable in values and (complaint := self._domains.complaint(feature, values[variable])):
                raise UnsatisfiableError(complaint)

    def _can_copy(self, pattern: Pattern) -> bool:
        return not pattern.has_variable_in_set and all(feature != self._category for feature, _ in pattern.uses)

    def build(
        self, pattern: Pattern, values: Mapping[str, str], place: Place, origin: Origin | None = None
    ) -> list[Built]:
        """The entries from scratch: one for each category, and then what lexical rules add."""
        word = values[WORD_VARIABLE]
        whole = substituted(pattern.features.form, values) if pattern.uses else pattern.features.form
        lex = Form(ValueTree({self._lex: leaf(Atoms(frozenset([word])), origin, soft=True)}))
        built = []
        reason = ""
        for category, form in self._by_category(whole, lex):
            known = path_value((self._category,), atom(category)) if category and form.choices else EMPTY
            try:
                description = self._describer.description(form, known)
            except UnsatisfiableError as error:
                reason = str(error)
            else:
                built += [Built(entry, form) for entry in self._categorised(word, description, place)]
        if not built:
            raise UnsatisfiableError(f"nothing can satisfy the entry for '{word}': {reason}")
        self._add_derived(pattern.features.rules, built)
        before = len(built)
        self._add_derived(pattern.further, built)
        return built[before:] if pattern.further else built

    def _by_category(self, form: Form, lex: Form) -> list[tuple[str, Form]]:
        """`form` for each category that it names, over that category's template and with its `lex`."""
        normaliser = self.normaliser
        groups: dict[str, list[Form]] = {}
        for value, case in normaliser.cases(form, self._category):
            content = value.value
            if isinstance(content, Atoms) and not content.negated and content.names:
                for name in sorted(content.names):
                    single = Atoms(frozenset([name]))
                    chosen = Form(ValueTree({self._category: value.with_value(single)}))
                    groups.setdefault(name, []).append(case if content == single else normaliser.override(case, chosen))
            else:
                groups.setdefault(content.name if isinstance(content, Default) else "", []).append(case)
        found = []
        for category, cases in groups.items():
            stated = cases[0] if len(cases) == 1 else normaliser.disjunction(cases)
            whole = normaliser.override(normaliser.override(self._template(category), stated), lex)
            found.append((category, normaliser.settled(whole)))
        return found

    def _categorised(self, word: str, description: Description, place: Place) -> list[Entry]:
        def refuse(message: str, kind: str) -> None:
            raise UnsatisfiableError(f"the entry for '{word}' needs a category: an atom for '{self._category}'")

        category = description.definite.at((self._category,))
        if isinstance(category, Atom):
            return [Entry(word, category.name, description, place)]
        return self._definitions.by_category(self._dags, word, description, place, refuse)

    def _add_derived(self, rules: tuple[str, ...], built: list[Built]) -> None:
        """Add what each lexical rule makes of the entries so far, apart from what is among them already."""
        dags = self._dags
        known = {each.entry.description for each in built} if rules else set()
        for name in rules:
            for source, _, earlier in list(built):
                output = self._definitions.lexical_rules[name].derive(dags, source.description)
                carried = Dag(node({self._lex: default(source.word), self._category: default(source.category)}))
                whole = None if output is None else conjoin(dags, [output, Description(carried)])
                for entry in (
                    self._categorised(source.word, promote_defaults(dags, whole), source.place) if whole else ()
                ):
                    if entry.description not in known:
                        known.add(entry.description)
                        built.append(Built(entry, None, (*earlier, name)))
            dags.work.check_alternatives(len(built))
