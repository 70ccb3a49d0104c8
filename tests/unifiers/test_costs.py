"""What each backend promises about its work, checked on counters. Times are in `benchmarks/`."""

import pytest
from support import each_backend

from ugparse import Parser
from ugparse.features.dag import path_equation, path_value
from ugparse.features.description import Description, one_of
from ugparse.features.unification import DagUnifier
from ugparse.features.values import atom
from ugparse.unifiers import registry

REAL = ["fnf", "kasper", "named"]
HEADS = "Rule S -> A B <S h> = <A h> <S h> = <B h>"


def word(name, features):
    return f"\\w {name}\n\\c {name.upper()}\n\\f {features}\n"


def choices(numbers):
    return " ".join(f"<h f{number}> = {{x y}}" for number in numbers)


@pytest.mark.parametrize("second", [range(40), range(39, -1, -1), range(20, 60), range(40, 80)], ids=str)
@pytest.mark.parametrize("backend", REAL)
def test_independent_disjunctions_are_never_multiplied(backend, second, load):
    grammar = load(HEADS, word("a", choices(range(40))) + word("b", choices(second)))
    result = Parser(grammar, backend, readings=False).parse("a b")
    assert result.tree_count == 1
    assert result.work["dag_unifications"] < 20_000
    assert result.work["alternatives_held"] < 1_000
    features = next(result.trees()).features
    assert len(features.description.disjunctions) == len({*range(40), *second})


def test_dnf_ends_at_its_limit(load):
    result = Parser(load(HEADS, word("a", choices(range(40))) + word("b", "")), "dnf").parse("a b")
    assert result.status == "limit"
    assert "--max-alternatives" in result.message


def different(left, right):
    return f"{{[h: [{left}: x {right}: y]] [h: [{left}: y {right}: x]]}}"


@each_backend
@pytest.mark.parametrize(("ring", "readings"), [("pqr", 0), ("pqrs", 2), ("pqrst", 0)])
def test_disjunctions_that_agree_in_pairs_may_have_no_joint_solution(ring, readings, backend, load):
    """Neighbours in a ring must differ, which an odd ring cannot do."""
    first, *others = [different(left, right) for left, right in zip(ring, ring[1:] + ring[0], strict=True)]
    result = Parser(load(HEADS, word("a", first) + word("b", " ".join(others))), backend).parse("a b")
    assert (result.tree_count, result.reading_count) == (min(readings, 1), readings)


@each_backend
@pytest.mark.parametrize(("value", "trees"), [("x", 1), ("y", 0)])
def test_a_dropped_daughter_still_links_what_stays(value, trees, backend, load):
    """p differs from a hidden feature, and that from q; so p equals q."""
    rules = f"Rule S -> P <P p> = x <P q> = {value} Rule P -> A <P p> = <A h p> <P q> = <A h q>"
    grammar = load(rules, word("a", different("p", "hidden") + different("hidden", "q")))
    assert Parser(grammar, backend).parse("a").tree_count == trees


@pytest.mark.parametrize("backend", REAL)
def test_a_long_chain_of_linked_disjunctions(backend, load):
    links = [different(f"f{number}", f"f{number + 1}") for number in range(30)]
    grammar = load(HEADS, word("a", " ".join(links[::2])) + word("b", " ".join(links[1::2])))
    result = Parser(grammar, backend, readings=False).parse("a b")
    assert result.tree_count == 1
    assert len(next(result.trees()).features.alternatives()) == 2


def value(feature, name):
    return path_value(tuple(feature.split()), atom(str(name)))


def layered(outer, inner, outer_values, inner_values):
    """A choice of `outer`, and under each a different choice of `inner`."""
    return one_of(
        [
            Description(value(outer, a), (tuple(Description(value(inner, b)) for b in inner_values(a)),))
            for a in outer_values
        ]
    )


def measure(name, large, small, reformat="small"):
    backend = registry.find(name)(DagUnifier(), reformat)
    operands = backend.structure_for(large), backend.structure_for(small)
    before = backend.work.snapshot()
    result = backend.conjoin(*operands)
    assert result is not None
    return {counter: count - before[counter] for counter, count in backend.work.snapshot().items()}


@pytest.mark.parametrize("width", [4, 8, 16])
def test_veronis_compatible_formats_cost_at_most_quadratic_work(width):
    x = layered("a", "b", range(width), lambda a: range(a, a + width))
    y = layered("a", "b", range(width), lambda a: range(a + 1, a + width))
    work = measure("fnf", x, y)
    assert work["reformatted_small"] == work["reformatted_large"] == 0
    assert work["dag_unifications"] <= x.disjunct_count() * y.disjunct_count()


@pytest.mark.parametrize("disjuncts", [100, 1_000, 10_000])
def test_veronis_only_the_small_structure_is_reformatted(disjuncts):
    large = layered("a", "b", range(10), lambda a: range(a, a + disjuncts // 10))
    small = layered("b", "a", (3, 4), lambda b: (b - 2, b - 1))
    work = measure("fnf", large, small)
    assert work["reformatted_large"] == 0 < work["reformatted_small"] < 20
    assert work["dag_unifications"] <= 3 * disjuncts
    assert measure("fnf", large, small, "both")["reformatted_large"] >= disjuncts


def test_veronis_the_parser_never_rebuilds_the_grammar(load):
    inner = [" / ".join(f"<A b> = v{b}" for b in range(a, a + 20)) for a in range(10)]
    rule = "Rule S -> A {" + " / ".join(f"<A a> = v{a} {{{each}}}" for a, each in enumerate(inner)) + "}"
    grammar = load(rule, word("a", "{[b: v3 a: {v1 v2}] [b: v4 a: {v2 v3}]}"))
    small, both = (Parser(grammar, "fnf", reformat=mode).parse("a") for mode in ("small", "both"))
    assert small.reading_count == both.reading_count == 4
    assert small.work["reformatted_large"] == 0 < small.work["reformatted_small"]
    assert both.work["reformatted_large"] >= 200


def local_choices(count):
    each = [tuple(Description(value(f"far f{number}", name)) for name in "xy") for number in range(count)]
    return Description(value("near", "x"), tuple(each))


def test_stromback_a_disjunction_that_is_not_reached_adds_no_work():
    other = Description(path_equation(("near",), ("also",)))
    one, many = (measure("named", local_choices(count), other) for count in (1, 100))
    assert one == many
    assert one["dag_unifications"] == 1


def test_stromback_local_disjunction_builds_no_choice_tree():
    assert measure("named", local_choices(20), Description(value("far f3", "x")))["choice_tree_nodes"] == 0
    assert measure("named", local_choices(20), local_choices(20))["choice_tree_nodes"] == 0
    linked = layered("a", "b", range(3), lambda a: (a, a + 1))
    assert measure("named", linked, Description(value("b", 1)))["choice_tree_nodes"] > 0


def test_without_disjunction_every_backend_does_the_same_work(load):
    grammar = load(HEADS, word("a", "<h f> = x") + word("b", "<h g> = y"))
    works = [Parser(grammar, name).parse("a b").work for name in registry.BUILT_IN]
    assert all(work == works[0] and work["alternatives_held"] == 0 for work in works)


@pytest.mark.parametrize(("between", "is_rebuilt"), [(0, False), (4, False), (5, True)])
def test_veronis_only_a_tie_between_distant_layers_rebuilds_the_grammar(between, is_rebuilt, load):
    features = ["first", *[f"f{number}" for number in range(between)], "last"]
    rule = "Rule S -> A " + " ".join(f"{{<A {each}> = x / <A {each}> = y}}" for each in features)
    result = Parser(load(rule, word("a", "<first> = <last>")), "fnf").parse("a")
    assert result.reading_count == 2 ** (between + 1)
    assert (result.work["reformatted_large"] > 0) == is_rebuilt


def test_veronis_the_constituent_is_fitted_even_if_it_is_the_larger(load):
    rule = "Rule S -> A {<A a> = v1 {<A b> = v1 / <A b> = v2} / <A a> = v2 {<A b> = v2 / <A b> = v3}}"
    entry = " ".join(f"[b: v{b} a: {{v{b - 1} v{b} v{b + 1}}}]" for b in range(1, 30))
    work = Parser(load(rule, word("a", f"{{{entry}}}")), "fnf").parse("a").work
    assert work["reformatted_large"] == 0 < work["reformatted_small"]
