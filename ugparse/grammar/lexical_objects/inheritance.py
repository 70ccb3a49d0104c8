"""From a statement to its canonical form: `@name` is replaced by what it stands for, and types are checked."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import reduce
from typing import Final, NamedTuple

from ugparse.errors import InputError, LimitError, suggestion
from ugparse.features.values import TOP, Value, default
from ugparse.grammar.draft import Draft
from ugparse.grammar.lexical_objects import objects
from ugparse.grammar.lexical_objects.builder import LEMMA_VARIABLE, Features
from ugparse.grammar.lexical_objects.describer import UnsatisfiableError
from ugparse.grammar.lexical_objects.domains import Domains
from ugparse.grammar.lexical_objects.forms import NOTHING, Form, Normaliser
from ugparse.grammar.lexical_objects.hierarchy import Hierarchy
from ugparse.grammar.lexical_objects.objects import Junction, LexicalObject, LoStatement, Pair, Reference, Symbol
from ugparse.grammar.lexical_objects.prototypes import substituted
from ugparse.grammar.lexical_objects.semantic_types import ATOM, LIST, PAIR, mismatch, pair_hint
from ugparse.grammar.lexical_objects.templates import as_statement
from ugparse.grammar.lexical_objects.trees import Atoms, Content, Origin, leaf

# Looking for a near spelling reads every name, so it is done only for as many mistakes as anyone will see.
_MAX_SUGGESTIONS: Final = 50

_Key = tuple[str, bool, bool]  # a name, whether it is negated, and whether it is optional


class Meaning(NamedTuple):
    """A canonical form, its semantic type, and the lexical rules that were named with it."""

    form: Form
    kind: str = PAIR
    rules: tuple[str, ...] = ()


class Inheritance:
    """Works out each class once, and then any word. `broken` names the classes that could not be read.

    What inherits from a faulty class raises an `InputError` with no problem: the class has been reported.
    """

    def __init__(self, statements: list[LoStatement], broken: set[str], draft: Draft, domains: Domains) -> None:
        self.normaliser = Normaliser(draft.limits)
        self._draft = draft
        self._definitions = draft.definitions
        self._domains = domains
        self._suggestions = 0
        defined = {*self._definitions.templates, *self._definitions.lexical_rules}
        hierarchy = Hierarchy(statements, defined, draft.problems)
        order = hierarchy.order()
        self._classes = hierarchy.classes
        self._broken = broken | (self._classes.keys() - order)
        self._names = {*self._classes, *broken, *defined}
        self.sound_classes = {name: self._classes[name] for name in order}  # parents first
        self._meanings: dict[_Key, Meaning | None] = {}
        for name in order:
            self._work_out((name, False, False))

    def features(self, statement: LoStatement, item: LexicalObject) -> Features:
        """What `item` means as an entry, or as a part of one."""
        meaning = self._meaning(item, statement, "")
        if meaning.kind != PAIR:
            hint = pair_hint(item, self._names)
            raise statement.error(
                f"an entry is made of pairs such as cat:N, but this is {meaning.kind}{hint}", item.offset
            )
        return Features(meaning.form, meaning.rules)

    def template(self, name: str) -> Form:
        """The grammar's template of that name, if there is one, even if a class has the name too."""
        if self._definitions.template(name) is None:
            return NOTHING
        key = (f"\0{name}", False, False)
        found = self._meanings.get(key)
        if found is None:
            statement = as_statement(self._draft.dags, name, self._definitions.templates[name])
            found = self._meanings[key] = self._meaning(statement.body, statement, "")
        return found.form

    def _work_out(self, wanted: _Key) -> None:
        """Fill in the meaning of a class or a template. A chain of classes may be long, so it does not recurse."""
        pending = [wanted]
        while pending:
            key = name, negated, weak = pending.pop()
            if key in self._meanings:
                continue
            statement = self._classes.get(name) or as_statement(
                self._draft.dags, name, self._definitions.templates[name]
            )
            body = objects.signed(statement.body, negated, weak)
            parents = [(each.name, each.negated, each.weak) for each in objects.references(body)]
            missing = [each for each in parents if each not in self._meanings and self._is_sound_class(each[0])]
            if missing:
                pending += [key, *missing]
                continue
            self._meanings[key] = None
            with reporting(self._draft, statement):
                meaning = self._meaning(body, statement, "")
                if statement.keyword == "lemma":
                    meaning = meaning._replace(form=substituted(meaning.form, {LEMMA_VARIABLE: statement.name}))
                self._meanings[key] = meaning

    def _is_sound_class(self, name: str) -> bool:
        return name in self._classes and name not in self._broken

    def _meaning(self, item: LexicalObject, statement: LoStatement, feature: str) -> Meaning:
        """The meaning of `item` as the value of `feature`, which is empty at the top of a statement."""
        if isinstance(item, Reference):
            return self._reference(item, statement, feature)
        if isinstance(item, Pair):
            return self._pair(item, statement, feature)
        if isinstance(item, Junction):
            return self._junction(item, statement, feature)
        origin = Origin(statement, item.offset)
        if isinstance(item, Symbol):
            return Meaning(Form(leaf(self._symbol(item, statement, feature), origin, item.soft)), ATOM)
        if isinstance(item, objects.SpecialValue):
            return Meaning(Form(leaf(item.value, origin)), PAIR if item.is_pair else ATOM)
        if isinstance(item, objects.List):
            members = frozenset([self._member(member, statement, feature) for member in item.members])
            return Meaning(Form(leaf(members, origin)), LIST)
        return Meaning(NOTHING)

    def _symbol(self, item: Symbol, statement: LoStatement, feature: str) -> Content:
        if statement.keyword != "template":  # whose atoms are checked with the rest of the grammar
            self._admit(feature, item.name, statement, item.offset)
        if item.negated:
            self._domains.has_negation = True
        elif item.provisional and not item.weak:
            return default(item.name)
        return Atoms(frozenset([item.name]), item.negated, item.weak)

    def _admit(self, feature: str, name: str, statement: LoStatement, offset: int) -> None:
        if complaint := self._domains.admit(feature, name):
            self._draft.problems.error(statement.problem(complaint, offset))

    def _member(self, item: LexicalObject, statement: LoStatement, feature: str) -> Atoms | Value:
        form, kind, _ = self._meaning(item, statement, feature)
        if kind != ATOM:
            raise statement.error(f"a list holds only atoms, but this is {kind}", item.offset)
        if form.choices or not isinstance(form.base.value, Atoms | Value):
            raise statement.error("in a list, '_' and '+' cannot be alternatives to other values", item.offset)
        return form.base.value

    def _pair(self, item: Pair, statement: LoStatement, feature: str) -> Meaning:
        if self._domains.is_in_range(feature):
            raise self._not_atomic(feature, statement, item.offset)
        value = self._meaning(item.value, statement, item.feature)
        if value.rules:
            raise _misplaced_rule(value, statement, item.value, "under a feature")
        return Meaning(self.normaliser.pair(item.feature, item.labels, value.form))

    def _not_atomic(self, feature: str, statement: LoStatement, offset: int) -> InputError:
        return statement.error(f"'{feature}' takes an atom, not a structure{self._domains.listing(feature)}", offset)

    def _reference(self, item: Reference, statement: LoStatement, feature: str) -> Meaning:
        name, definitions = item.name, self._definitions
        if name not in self._names:
            self._suggestions += 1
            hint = suggestion(name, sorted(self._names)) if self._suggestions <= _MAX_SUGGESTIONS else ""
            raise statement.error(f"there is no class, template or lexical rule '{name}'{hint}", item.offset)
        if name in self._broken:
            raise InputError
        definitions.used.add(name)
        if name not in self._classes and name in definitions.lexical_rules:
            if item.negated or item.weak:
                raise _misplaced_rule(Meaning(NOTHING, PAIR, (name,)), statement, item, "after '-' or '?'")
            return Meaning(NOTHING, PAIR, (name,))
        key = (name, item.negated, item.weak)
        if key not in self._meanings:
            self._work_out(key)
        meaning = self._meanings[key]
        if meaning is None:
            raise InputError
        for tree in meaning.form.trees() if feature else ():
            if tree.arcs and self._domains.is_in_range(feature):
                raise self._not_atomic(feature, statement, item.offset)
            for each in sorted([each for atoms in tree.atom_sets() for each in atoms.names]):
                self._admit(feature, each, statement, item.offset)
        return meaning

    def _junction(self, item: Junction, statement: LoStatement, feature: str) -> Meaning:
        parts = [self._meaning(part, statement, feature) for part in item.parts]
        kind = parts[0].kind
        if any(part.kind != kind for part in parts):
            raise statement.error(*mismatch(item, [part.kind for part in parts], self._names))
        forms = [part.form for part in parts]
        if item.operator == "," and not item.negated:
            rules = tuple(dict.fromkeys([rule for part in parts for rule in part.rules]))
            return Meaning(self.normaliser.conjunction(forms), kind, rules)
        for part, written in zip(parts, item.parts, strict=True):
            if part.rules:
                raise _misplaced_rule(part, statement, written, "in a disjunction")
        if item.operator == ";" and item.negated:
            return Meaning(self.normaliser.meet(forms), kind)
        return Meaning(self.normaliser.disjunction(forms if kind == PAIR else _united(forms)), kind)


@contextmanager
def reporting(draft: Draft, statement: LoStatement) -> Iterator[None]:
    """Collect what goes wrong with `statement`, so that the next one can be read."""
    try:
        yield
    except InputError as error:
        draft.problems.errors += error.problems
    except (LimitError, UnsatisfiableError) as error:
        draft.problems.error(statement.problem(str(error)))


def _misplaced_rule(meaning: Meaning, statement: LoStatement, item: LexicalObject, where: str) -> InputError:
    message = f"the lexical rule '{meaning.rules[0]}' applies to a whole entry, so it cannot stand {where}"
    return statement.error(message, item.offset)


def _united(forms: list[Form]) -> list[Form]:
    """Alternative atoms as one set, and alternative lists of one member as one list (S.3.3).

    `#` allows all that the others do. What no single value can say, such as `+;a`, stays a choice.
    """
    sets: list[Atoms] = []
    united, others = [], []
    for form in [each for part in forms for each in (part.choices[0].alternatives if part.choices else [part])]:
        value = form.base.value
        member = next(iter(value)) if isinstance(value, frozenset) and len(value) == 1 else value
        if member is TOP:
            return [form]
        if isinstance(member, Atoms):
            sets.append(member)
            united.append(form.base)
        else:
            others.append(form)
    if not sets:
        return others
    listed = frozenset().union(*[each.names for each in sets if not each.negated])
    weak = any(each.weak for each in sets)
    union = reduce(Atoms.union, [each for each in sets if each.negated], Atoms(listed, False, weak))
    return [
        Form(united[0].with_value(frozenset([union]) if isinstance(united[0].value, frozenset) else union)),
        *others,
    ]
