"""`unify` and `generalize` in the API."""

from random import Random

import pytest
from support import BACKENDS, each_backend, each_backend_when_slow

import ugparse
from ugparse import FeatureStructure, LimitError
from ugparse.features.description import expand
from ugparse.features.subsumption import covers
from ugparse.features.unification import DagUnifier
from ugparse.operations import generalize, unify
from ugparse.unifiers.conformance import random_description

LEAVES = ["x", "x", "y", "[]", "[]", "(x;y)", "-x", "?y", "_", "#1", "#1", "#2"]


def random_value(random, depth):
    kind = random.random() if depth else 1
    if kind < 0.45:
        items = [f"{feature}: {random_value(random, depth - 1)}" for feature in random.sample("abc", 2)]
        items += [random_disjunction(random, depth)] * (random.random() < 0.3)
        return random.choice(["", "", "", "#2 "]) + f"[{', '.join(items)}]"
    return random_disjunction(random, depth) if kind < 0.8 else random.choice(LEAVES)


def random_disjunction(random, depth):
    names = random.choice([["", ""], ["", "", ""], ["@p: ", "@q: "], ["@q: ", "@r: ", ""]])
    values = ["()" if random.random() < 0.1 else random_value(random, depth - 1) for _ in names]
    return "{" + ", ".join(map(str.__add__, names, values)) + "}"


def operands():
    for random in map(Random, range(40)):
        yield random_value(random, 3), random_value(random, 2)
        yield FeatureStructure(random_description(random)), FeatureStructure(random_description(random, 1))


@each_backend_when_slow
def test_every_backend_agrees_with_dnf_and_what_it_prints_can_be_read_back(backend):
    unified = 0
    for number, (a, b) in enumerate(operands()):
        result = unify(a, b, backend)
        assert result == unify(a, b, "dnf"), (a, b)
        if result is not None:
            unified += 1
            assert unify(str(result), "[]", BACKENDS[number // 2 % 4]) == result, (a, b)
    assert unified > 50


@each_backend
def test_a_generalization_subsumes_both_and_adds_no_alternative(backend):
    for a, b in list(operands())[:24]:
        result = generalize(a, b, backend)
        dags = [each for operand in (a, b) if unify(operand, "[]") is not None for each in dnf(unify(operand, "[]"))]
        assert set(dnf(result)) <= set(dags)
        assert covers(DagUnifier(), dnf(result), dags)
        assert unify(str(result), "[]") == unify(result.dnf(), "[]") == result


def dnf(structure):
    return expand(DagUnifier(), structure.description)


def test_generalization_drops_what_is_subsumed_and_ignores_a_contradiction():
    assert str(generalize("[a: x, b: y]", "{[a: x], [a: x, c: y]}")) == "[a: x]"
    assert str(generalize("[a: #1 x, b: #1 y]", "[c: x]")) == "[c: x]"
    assert generalize("{}", "[a: {}]") is None


def test_names_and_tags_belong_to_one_operand():
    assert len(unify("[a: {@p: x, @q: y}]", "[b: {@p: x, @q: y}]").alternatives()) == 4
    assert str(unify("[a: #1 x]", "[b: #1 y]")) == "[a: x, b: y]"


@pytest.mark.parametrize("backend", ["fnf", "kasper", "named"])
def test_forty_independent_disjunctions_are_never_multiplied_out(backend):
    wide = "[" + ", ".join(f"f{number}: {{x, y}}" for number in range(40)) + "]"
    assert unify(str(unify(wide, wide, backend)), "[f7: y]", backend)["f7"] == "y"
    assert generalize(wide[:-1] + ", g: x]", wide[:-1] + ", g: y]", backend)["g"].alternatives() == ["x", "y"]
    with pytest.raises(LimitError, match="max-alternatives"):
        unify(wide, wide, backend, limits=ugparse.Limits(max_alternatives=1000)).dnf()


def test_the_features_of_a_tree_are_an_operand(load):
    grammar = load("Rule S -> N: <S agr> = <N agr>", "\\w sheep\n\\c N\n\\f <agr num> = {sg pl}\n")
    features = next(ugparse.Parser(grammar).parse("sheep").trees()).features
    assert unify(features, "[agr: [num: -sg]]")["agr", "num"] == "pl"
    assert unify(features["agr", "num"], "du") is None
