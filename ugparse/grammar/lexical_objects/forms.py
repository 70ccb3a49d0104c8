"""Lexical objects with disjunction: stage 2 of the canonical form (Quesada 3.3.2), kept factored.

The paper multiplies every disjunction out. A `Form` means the same normal form, but S.2.2 and S.2.3 are
applied only to disjunctions that touch each other, so n independent ones take space in n.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from itertools import repeat
from typing import Final, NamedTuple

from ugparse.features.dag import Path
from ugparse.features.locations import Partition
from ugparse.features.values import TOP
from ugparse.grammar.lexical_objects import trees
from ugparse.grammar.lexical_objects.trees import BLANK, NO_LABELS, Footprint, SharingLabel, ValueTree, fusion, shadowed
from ugparse.limits import Limits


class Form(NamedTuple):
    """`base`, overridden by one alternative of each of the `choices`, no two of which touch."""

    base: ValueTree
    choices: tuple[FormChoice, ...] = ()

    def trees(self) -> list[ValueTree]:
        """The base and those of all alternatives, at any depth."""
        found, pending = [], [self]
        while pending:
            form = pending.pop()
            found.append(form.base)
            pending += [each for choice in form.choices for each in choice.alternatives]
        return found


class FormChoice:
    """A disjunction. `count`, `size` and `depth` take in the disjunctions inside it."""

    def __init__(self, alternatives: tuple[Form, ...]) -> None:
        self.alternatives = alternatives
        inner = [choice for form in alternatives for choice in form.choices]
        self.count: int = len(alternatives) + sum([choice.count for choice in inner])
        self.size: int = sum([form.base.size for form in alternatives]) + sum([choice.size for choice in inner])
        self.depth: int = max([form.base.depth for form in alternatives] + [choice.depth + 1 for choice in inner])
        self._hash = hash(alternatives)
        self._footprint: Footprint | None = None
        self._labels: set[tuple[str, Path]] | None = None

    @property
    def footprint(self) -> Footprint:
        if self._footprint is None:
            self._footprint = Footprint(Form(BLANK, (self,)).trees())
        return self._footprint

    @property
    def labels(self) -> set[tuple[str, Path]]:
        if self._labels is None:
            self._labels = {label for tree in Form(BLANK, (self,)).trees() for label, _ in tree.links()}
        return self._labels

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FormChoice) and self.alternatives == other.alternatives

    def __hash__(self) -> int:
        return self._hash


NOTHING: Final = Form(BLANK)


class Normaliser:
    """Builds forms from forms. Raises `LimitError` as soon as one outgrows the `limits`."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits

    def pair(self, feature: str, labels: frozenset[SharingLabel], value: Form) -> Form:
        """`feature:value`, by S.2.1."""
        choices = [
            FormChoice(tuple([self.pair(feature, NO_LABELS, each) for each in choice.alternatives]))
            for choice in value.choices
        ]
        if choices and value.base.is_blank() and not labels:
            return self._form(BLANK, tuple(choices))
        return self._form(ValueTree({feature: value.base.with_labels(labels)}), tuple(choices))

    def disjunction(self, forms: Iterable[Form]) -> Form:
        """`a; b; ...`, with each alternative once.

        Callers pass a `map`, so that a limit stops them early: compiled, a generator expression would be a list.
        """
        distinct: dict[Form, Form] = {}
        count = 0
        for form in forms:
            is_bare = len(form.choices) == 1 and form.base == BLANK
            for each in form.choices[0].alternatives if is_bare else [form]:  # S.3.10
                equal = distinct.get(each)
                # Equal forms may have overridden different values, and fusion keeps a note of them all.
                distinct[each] = each if equal is None else Form(fusion(each.base, equal.base), each.choices)
                count += 1 + sum([choice.count for choice in each.choices])
            if count > self._limits.max_alternatives:
                raise self._limits.exceeded("max_alternatives")
        alternatives = tuple(distinct.values())
        return alternatives[0] if len(alternatives) == 1 else self._form(BLANK, (FormChoice(alternatives),))

    def conjunction(self, forms: list[Form]) -> Form:
        """`a, b, ...`. Halving it (S.3.9) saves copying the first part once for every later one."""
        if len(forms) == 1:
            return forms[0]
        middle = len(forms) // 2
        left, right = self.conjunction(forms[:middle]), forms[middle:]
        if left.choices and any(form.choices for form in right):
            # In the order written, a disjunction meets the left side before it meets its neighbours.
            for form in right:
                left = self.override(left, form)
            return left
        return self.override(left, self.conjunction(right))

    def override(self, left: Form, right: Form) -> Form:
        """`left, right`."""
        base = fusion(left.base, right.base)
        if not left.choices:
            return self._form(base, right.choices)
        form = self._with_shadowed(base, left.choices, right.base)
        touching = list(right.choices)
        if len(touching) > 1:  # one test of each against all the others, not one for every two
            earlier = Footprint(Form(BLANK, form.choices).trees())
            touching = [choice for choice in touching if choice.footprint.touches(earlier)]
            form = self._form(form.base, form.choices + _without(right.choices, touching))
        for choice in touching:
            form = self._followed_by(form, choice)
        return form

    def _with_shadowed(self, base: ValueTree, choices: tuple[FormChoice, ...], late: ValueTree) -> Form:
        """`base` and `choices`, less what `late` overrides in those (S.2.2)."""
        if late.is_blank():
            return self._form(base, choices)
        written = Footprint([late])
        touched = [choice for choice in choices if choice.footprint.touches(written)]
        form = self._form(base, _without(choices, touched))
        for choice in touched:
            rest = [self._with_shadowed(shadowed(each.base, late), each.choices, late) for each in choice.alternatives]
            form = self.override(form, self.disjunction(rest))
        return form

    def _followed_by(self, form: Form, late: FormChoice) -> Form:
        """`form, late`. Of two disjunctions that touch, the narrower goes inside the wider."""
        touched = [choice for choice in form.choices if choice.footprint.touches(late.footprint)]
        if not touched:
            return self._form(form.base, (*form.choices, late))
        if len(touched) == 1 and len(touched[0].footprint.ends) > len(late.footprint.ends):  # S.2.2
            joined = self.disjunction(map(self.override, touched[0].alternatives, repeat(Form(BLANK, (late,)))))
        else:  # S.2.3
            joined = self.disjunction(map(self.override, repeat(Form(BLANK, tuple(touched))), late.alternatives))
        return self.override(Form(form.base, _without(form.choices, touched)), joined)

    def meet(self, forms: list[Form]) -> Form:
        """The conjunction that S.1.12 makes, in which no part overrides another."""
        middle = len(forms) // 2
        return self._both(self.meet(forms[:middle]), self.meet(forms[middle:])) if middle else forms[0]

    def _both(self, left: Form, right: Form) -> Form:
        for form, other in ((left, right), (right, left)):
            written = Footprint(other.trees()) if form.choices else Footprint([])
            for choice in form.choices:
                if choice.footprint.touches(written):
                    rest = Form(form.base, _without(form.choices, [choice]))
                    cases = map(self.override, repeat(rest), choice.alternatives)
                    sides = (cases, repeat(right)) if form is left else (repeat(left), cases)
                    return self.disjunction(map(self._both, sides[0], sides[1]))
        return self._form(trees.meet(left.base, right.base), left.choices + right.choices)

    def cases(self, form: Form, feature: str) -> list[tuple[ValueTree, Form]]:
        """`form` divided by the value of `feature`. Disjunctions that do not set it stay as they are."""
        value = form.base.at((feature,))
        setters = [choice for choice in form.choices if not choice.footprint.ends.isdisjoint([(), (feature,)])]
        if not setters:
            return [(value, form)]
        inherited = Form(ValueTree({feature: value}))
        groups: dict[ValueTree, list[Form]] = {}
        for each in setters[0].alternatives:
            for found, case in self.cases(self.override(inherited, each), feature):
                groups.setdefault(found, []).append(case)
        rest = Form(form.base, _without(form.choices, setters))
        return [(found, self.override(rest, self.disjunction(group))) for found, group in groups.items()]

    def settled(self, form: Form, anchored: frozenset[tuple[str, Path]] = frozenset()) -> Form:
        """`form` with all overriding done, so that its parts can be unified in any order.

        What some alternative overrides moves out of the base into the other alternatives. Disjunctions that
        meet at a value, or at a label that is not `anchored` outside them, are nested.
        """
        if not form.choices:
            return form
        base = form.base

        def values_passed(choice: FormChoice) -> list[Path]:
            return [path for path in choice.footprint.through if form.base.at(path).value not in (None, TOP)]

        choices = []
        for choice in self._nested(list(form.choices), values_passed):
            base, taken = choice.footprint.cut(base)
            if not taken.is_blank():
                choice = FormChoice(tuple([self.override(Form(taken), each) for each in choice.alternatives]))
            choices.append(choice)
        known = anchored.union([label for label, _ in base.links()])
        settled = [
            self._choice(map(self.settled, choice.alternatives, repeat(known)))
            for choice in self._nested(choices, lambda choice: choice.labels - known)
        ]
        return self._form(base, tuple(settled))

    def _nested(self, choices: list[FormChoice], keys: Callable[[FormChoice], Iterable[Hashable]]) -> list[FormChoice]:
        """`choices`, with those that have one of their `keys` in common put inside the first of them."""
        if len(choices) == 1:
            return choices
        partition = Partition(len(choices))
        owners: dict[Hashable, int] = {}
        for number, choice in enumerate(choices):
            for key in keys(choice):
                partition.join(owners.setdefault(key, number), number)
        nested = []
        for first, *others in partition.groups():
            choice, inner = choices[first], Form(BLANK, tuple([choices[number] for number in others]))
            nested.append(self._choice(map(self.override, choice.alternatives, repeat(inner))) if others else choice)
        return nested

    def _choice(self, forms: Iterable[Form]) -> FormChoice:
        form = self.disjunction(forms)
        return form.choices[0] if len(form.choices) == 1 and form.base == BLANK else FormChoice((form,))

    def _form(self, base: ValueTree, choices: tuple[FormChoice, ...]) -> Form:
        count, size, depth = 0, base.size, base.depth
        for choice in choices:
            count, size, depth = count + choice.count, size + choice.size, max(depth, choice.depth)
        if count > self._limits.max_alternatives:
            raise self._limits.exceeded("max_alternatives")
        if size > self._limits.max_structure_size:
            raise self._limits.exceeded("max_structure_size")
        if depth > self._limits.max_structure_depth:
            raise self._limits.exceeded("max_structure_depth")
        return Form(base, choices)


def _without(choices: tuple[FormChoice, ...], removed: list[FormChoice]) -> tuple[FormChoice, ...]:
    identities = set(map(id, removed))
    return tuple([choice for choice in choices if id(choice) not in identities]) if removed else choices
