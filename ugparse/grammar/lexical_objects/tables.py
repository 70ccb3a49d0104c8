"""The tables that `morphology/store.py` reads, as they are filled."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ugparse.features.values import INCOMPLETE
from ugparse.grammar.draft import Draft
from ugparse.grammar.lexical_objects.builder import Features
from ugparse.grammar.lexical_objects.domains import Domains
from ugparse.grammar.lexical_objects.forms import Form
from ugparse.grammar.lexical_objects.prototypes import VARIABLE, leaves
from ugparse.grammar.morphology.paradigms import Paradigm
from ugparse.grammar.morphology.store import encode_form


class MorphologyTables:
    """`features` are the lexical objects that entries will be built from, by number."""

    def __init__(self, domains: Domains, changes: dict[str, Sequence[Sequence[str]]], draft: Draft) -> None:
        self.domains = domains
        self.changes = changes
        self.features: list[Features] = []
        self.roots: dict[str, list[Any]] = {}
        self.parts: dict[str, Any] = {
            "changes": changes,
            "limits": draft.limits,
            "shapes": [],
            "guesses": [],
            "tags": [],
        }
        self._draft = draft
        self._numbers: dict[Features, int] = {}

    def number(self, features: Features) -> int:
        number = self._numbers.setdefault(features, len(self.features))
        if number == len(self.features):
            self.features.append(features)
        return number

    def add_phrases(self, forms: Iterable[str]) -> None:
        """Note those of `forms` that are several words, which a sentence will be searched for by the first."""
        for form in forms:
            if " " in form:
                self._draft.phrases.setdefault(form.split(" ")[0], {})[form] = None

    def finish(self, paradigms: list[Paradigm], template: Callable[[str], Form]) -> None:
        """Give the draft its tables. Only those domains and templates are kept that the features can need."""
        draft, domains = self._draft, self.domains
        category = draft.definitions.feature_names["cat"]
        templates: dict[str, int] = {}
        in_range, closed = {}, {}
        for features in self.features:  # which grows by the templates
            for feature, tree in leaves(features.form):
                draft.has_incomplete |= tree.value is INCOMPLETE
                for atoms in tree.atom_sets():
                    names = {name for name in atoms.names if not name.startswith(VARIABLE)}
                    if names != atoms.names and domains.is_in_range(feature):
                        in_range[feature] = list(domains.in_range[feature])
                    if atoms.negated and (domain := domains.closed(feature)) is not None:
                        closed[feature] = sorted(domain)
                    if feature == category:
                        draft.open_categories |= names
                        named = sorted(names.intersection(draft.definitions.templates))
                        templates.update({name: self.number(Features(template(name))) for name in named})
        draft.morphology |= {
            "features": {str(number): [encode_form(form), rules] for number, (form, rules) in enumerate(self.features)},
            "paradigms": {str(number): paradigm for number, paradigm in enumerate(paradigms)},
            "roots": self.roots,
            "morphology": self.parts | {"templates": templates, "domains": [in_range, closed, sorted(domains.foreign)]},
        }
