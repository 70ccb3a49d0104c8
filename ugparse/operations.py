"""Unification and generalization of single structures, outside any grammar. See `docs/unify.md`.

>>> print(unify("[agr: #1, subj: [agr: #1]]", "[agr: [num: {sg, pl}], subj: [agr: [num: -sg]]]"))
[agr: #1 [num: pl], subj: [agr: #1]]
>>> generalize("[cat: N, num: sg]", "[cat: N, num: pl]")["num"].alternatives()
['sg', 'pl']
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from ugparse.features import cases
from ugparse.features.dag import Structure
from ugparse.features.description import Description, expand
from ugparse.features.unification import DagUnifier
from ugparse.features.work import Work
from ugparse.limits import DEFAULT_LIMITS, Limits, room_to_work
from ugparse.parsing.automaton import ONLY_MOTHER
from ugparse.parsing.structures import FeatureStructure, unwrapped
from ugparse.readers.text import SourceText, clean
from ugparse.unifiers import registry
from ugparse.unifiers.protocol import Unifier

Operand = str | SourceText | FeatureStructure


class HeldStructure(FeatureStructure):
    """A feature structure whose `str` is the written notation, arranged as a backend holds it."""

    def __init__(self, unifier: Unifier, structure: Structure, attribute_order: tuple[str, ...]) -> None:
        super().__init__(unwrapped(unifier.description_of(structure)), attribute_order)
        self._unifier = unifier
        self._structure = structure

    def __str__(self) -> str:
        from ugparse.unifiers.written_form import as_held

        with _within_limits(self._unifier.work):
            return str(as_held(self._unifier, self._structure))

    def dnf(self) -> str:
        """The written notation, with the alternatives in one list."""
        from ugparse.unifiers.written_form import as_dnf

        with _within_limits(self._unifier.work):
            return str(as_dnf(self._unifier.dags, self._unifier.description_of(self._structure)))


def unify(
    a: Operand, b: Operand, unifier: str = registry.DEFAULT, *, limits: Limits = DEFAULT_LIMITS
) -> HeldStructure | None:
    """The unification of two structures, each a text or a `FeatureStructure`; None if it fails."""
    backend = registry.find(unifier)(DagUnifier(Work(limits)))
    with _within_limits(backend.work):
        first, second = [_held(backend, each) for each in _descriptions(backend.dags, a, b)]
        result = None if first is None or second is None else backend.conjoin(first, second)
        return None if result is None else HeldStructure(backend, result, _attribute_order(a, b))


def generalize(
    a: Operand, b: Operand, unifier: str = registry.DEFAULT, *, limits: Limits = DEFAULT_LIMITS
) -> HeldStructure | None:
    """The most specific structure that subsumes both: their disjunction. None if both are contradictory."""
    backend = registry.find(unifier)(DagUnifier(Work(limits)))
    dags = backend.dags
    with _within_limits(backend.work):
        possible = [each for each in _descriptions(dags, a, b) if each and cases.is_satisfiable(dags, each)]
        if not possible:
            return None
        result = backend.structure_for(_either(dags, [cases.project(dags, each, ONLY_MOTHER) for each in possible]))
        return None if result is None else HeldStructure(backend, result, _attribute_order(a, b))


def _either(dags: DagUnifier, operands: list[Description]) -> Description:
    """The most general alternatives of `operands`. A disjunction that all of them have is not multiplied out."""
    from ugparse.features.subsumption import most_general

    common = [each for each in operands[0].disjunctions if all(each in other.disjunctions for other in operands)]
    alternatives = []
    for operand in operands:
        own = tuple(each for each in operand.disjunctions if each not in common)
        alternatives += expand(dags, Description(operand.definite, own))
    return cases.factored(dags, dict.fromkeys(most_general(dags, alternatives), 1), tuple(common))


def _descriptions(dags: DagUnifier, a: Operand, b: Operand) -> list[Description | None]:
    """Each operand under one root feature, so that an atom is a structure too."""
    from ugparse.readers.structure import read_structure
    from ugparse.readers.structure_meaning import BODY, meaning

    def description(name: str, operand: Operand) -> Description | None:
        if isinstance(operand, FeatureStructure):
            return operand.description.under((BODY,))
        source = operand if isinstance(operand, SourceText) else SourceText(name, clean(operand))
        return meaning(dags, read_structure(source, dags.work.limits))

    return [description("A", a), description("B", b)]


def _held(backend: Unifier, description: Description | None) -> Structure | None:
    structure = None if description is None else backend.structure_for(description)
    return None if structure is None else backend.keep(structure, ONLY_MOTHER)


def _attribute_order(*operands: Operand) -> tuple[str, ...]:
    return next((each.attribute_order for each in operands if isinstance(each, FeatureStructure)), ())


@contextmanager
def _within_limits(work: Work) -> Iterator[None]:
    work.start_clock()
    try:
        with room_to_work(work.limits):
            yield
    except RecursionError:  # tags can chain shallow values into one of any depth
        raise work.limits.exceeded("max_structure_depth") from None
