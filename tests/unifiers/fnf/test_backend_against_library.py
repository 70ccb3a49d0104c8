"""The parser's `fnf` backend against the paper's own algebra, on the random structures of the propositions."""

import random

import pytest
from random_fnf import random_layers, random_structure

from ugparse.features.description import Description, expand
from ugparse.features.lattice import difference
from ugparse.features.unification import DagUnifier
from ugparse.unifiers.fnf import algebra
from ugparse.unifiers.fnf.backend import Fnf, FnfUnifier
from ugparse.unifiers.fnf.dag_trees import tree_for


def held(backend, x):
    """The library's structure in the backend's form."""

    def described(tree, above):
        disjuncts = tuple(described(each, tree.dag) for each in tree.disjuncts)
        added = tree.dag if above is None else difference(backend.dags, tree.dag, above)
        return Description(added, (disjuncts,) if disjuncts else ())

    return backend.structure_for(described(tree_for(x), None))


def alternatives(backend, structure):
    return set() if structure is None else set(expand(backend.dags, backend.description_of(structure)))


def layers(structure):
    """The backend's label for a shared node is the path to it, and the library's goes on to the leaf."""
    own = structure.layers if isinstance(structure, Fnf) else []
    return [{(*label, "v") if label[0] in "st" else label for label in layer.labels} for layer in own]


def is_in_order(ours, theirs):
    """The backend's layers are some of the library's, in order: it moves a layer with no choice into the root."""
    remaining = iter(theirs)
    return all(any(layer == other for other in remaining) for layer in ours)


@pytest.mark.parametrize("reformat", ["small", "both"])
def test_unification_has_the_same_alternatives(reformat):
    outcomes = set()
    for seed in range(60):
        rng, backend = random.Random(seed), FnfUnifier(DagUnifier(), reformat)
        x, y = (random_structure(rng, random_layers(rng, and_part=seed % 2)) for _ in range(2))
        expected = algebra.unify(x, y)
        result = backend.conjoin(held(backend, x), held(backend, y))
        assert alternatives(backend, result) == (set() if expected is None else set(tree_for(expected).leaves()))
        outcomes.add(type(result).__name__)
    assert outcomes == {"NoneType", "Dag", "Fnf"}


def test_both_sides_are_moved_to_the_format_of_definition_5_2():
    compared = 0
    for seed in range(120):
        rng, backend = random.Random(seed), FnfUnifier(DagUnifier(), "both")
        x, y = (random_structure(rng, random_layers(rng, and_part=False)) for _ in range(2))
        operands = held(backend, x), held(backend, y)
        if [layers(each) for each in operands] != [list(algebra.format_of(each)[1:]) for each in (x, y)]:
            continue
        result, expected = backend.unify(*operands), algebra.unify(x, y)
        if isinstance(result, Fnf):
            assert is_in_order(layers(result), algebra.format_of(expected)[1:]), (x, y)
            compared += 1
    assert compared > 20


def test_compatible_formats_are_not_rebuilt():
    for seed in range(30):
        rng, backend = random.Random(seed), FnfUnifier(DagUnifier())
        shape = random_layers(rng, and_part=False)
        x, y = (held(backend, random_structure(rng, shape)) for _ in range(2))
        if layers(x) == layers(y):
            backend.conjoin(x, y)
        assert backend.work.reformatted_small == backend.work.reformatted_large == 0
