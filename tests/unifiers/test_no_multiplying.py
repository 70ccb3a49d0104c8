"""Disjunctions that a backend holds apart are not multiplied out behind its back."""

import itertools
import random

import pytest
from parser_support import always_seal
from support import BACKENDS, each_backend

from ugparse import Limits, Parser
from ugparse.features.dag import Dag, node, path_value
from ugparse.features.description import Description, expand
from ugparse.features.unification import DagUnifier
from ugparse.features.values import INCOMPLETE, TOP, atom
from ugparse.grammar.steps import Condition, Filled, LogicalConstraint, PriorityUnion, apply_steps, run_steps
from ugparse.unifiers import registry
from ugparse.unifiers.conformance import random_description

factored = pytest.mark.parametrize("backend", ["fnf", "kasper", "named"])

# What a link allows its two features to be.
LINKS = {
    "implies": [("y", ""), ("x", "y")],
    "either": [("y", ""), ("", "y")],  # its disjuncts do not exclude each other
    "differs": [pair for pair in itertools.product("xyz", repeat=2) if pair[0] != pair[1]],
}
RULES = {
    "kept": "<A f> = <B f> <S f> = <A f>",
    "dropped": "<A f> = <B f>",
    "step": "<A f> = <B f> <S f> = <A f> <S mood> <= decl <A> == ~[g: x]",
}
ADJECTIVES = "Rule S -> N: <S h> = <N h>\nRule N -> A N_1: <N h> = <N_1 h> <N h> = <A h>"


def word(name, features):
    return f"\\w {name}\n\\c {name.upper()}\n\\f {features}\n"


def link(kind, number):
    pairs = [[f"p{number + side}: {value}" for side, value in enumerate(pair) if value] for pair in LINKS[kind]]
    return "{" + " ".join(f"[f: [{' '.join(pair)}]]" for pair in pairs) + "}"


def dealt(way, count):
    numbers = list(range(count))
    if way == "shuffled":
        random.Random(count).shuffle(numbers)
    return (numbers[::2], numbers[1::2]) if way == "alternate" else (numbers[: count // 2], numbers[count // 2 :])


def chain(load, kind, way, rule, count):
    hands = [
        word(name, " ".join(link(kind, n) for n in hand)) for name, hand in zip("ab", dealt(way, count), strict=True)
    ]
    return load(f"Rule S -> A B: {RULES[rule]}", "".join(hands))


@factored
@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("way", ["halves", "alternate", "shuffled"])
def test_a_chain_however_it_is_dealt(way, rule, backend, load):
    result = Parser(chain(load, "implies", way, rule, 36), backend).parse("a b")
    assert (result.tree_count, result.reading_count) == (1, 39_088_169)  # the 38th Fibonacci number
    assert result.work["alternatives_held"] < 20 * 36
    assert result.work["dag_unifications"] < 30_000
    assert result.work["choice_tree_nodes"] < 20_000
    assert next(result.trees()).features.get("mood") == ("decl" if rule == "step" else None)


@factored
@pytest.mark.parametrize("way", ["halves", "alternate", "shuffled"])
def test_a_chain_of_three_valued_links(way, backend, load):
    assert Parser(chain(load, "differs", way, "kept", 16), backend).parse("a b").reading_count == 3 * 2**16


def test_equal_alternatives_of_a_long_entry_are_one_reading(load):
    """Each hand has 2^10 choices, of which many give the same set of features; here they are simply listed."""
    sets = [
        {frozenset(map(sum, zip(hand, sides, strict=True))) for sides in itertools.product((0, 1), repeat=10)}
        for hand in dealt("halves", 20)
    ]
    for rule in ("kept", "dropped"):
        assert Parser(chain(load, "either", "halves", rule, 20)).parse("a b").reading_count == len(sets[0]) * len(
            sets[1]
        )
    twice = load(
        "Rule S -> A_1 A_2: <S l> = <A_1 f> <S r> = <A_2 f>", word("a", " ".join(link("either", n) for n in range(10)))
    )
    assert Parser(twice).parse("a a").reading_count == len(sets[0]) ** 2
    assert always_seal(Parser(twice)).parse("a a").reading_count == len(sets[0]) ** 2


@factored
@pytest.mark.parametrize(("value", "readings"), [("{x y}", 2**40), ("x", 1)])
def test_readings_are_counted_in_factored_form(value, readings, backend, load):
    words = [
        word(name, " ".join(f"<f p{n}> = {each}" for n in range(40))) for name, each in [("a", "{x y}"), ("b", value)]
    ]
    result = Parser(load(f"Rule S -> A B: {RULES['kept']}", "".join(words)), backend).parse("a b")
    assert result.reading_count == readings


def test_readings_under_a_nested_disjunction_and_over_many_trees(load):
    many = " ".join(f"p{number}: {{x y}}" for number in range(30))
    grammar = load("Rule A -> A_1 A_2: <A f> = <A_1 f>", word("a", f"{{[f: [k: one {many}]] [f: [k: other]]}}"))
    result = Parser(grammar).parse("a a a a a")
    assert (result.tree_count, result.reading_count) == (14, 14 * (2**30 + 1) ** 5)


@pytest.mark.parametrize(
    ("backend", "filters"), [("kasper", False), ("fnf", False), *[(each, True) for each in BACKENDS]]
)
def test_agreeing_words_do_not_pile_up_their_disjunctions(backend, filters, load):
    inner = "{[c: acc n: sg] [c: dat] [c: gen] [n: pl]}"
    words = word("n", "<h g> = m") + word("a", f"{{[h: [d: weak {inner}]] [h: [d: strong {inner}]]}}")
    parser = Parser(load(ADJECTIVES, words), backend, filters=filters)
    results = [parser.parse("a " * count + "n") for count in (4, 12)]
    held = [each.chart.combiner.description_of(each.forest.roots[0].label).disjunct_count() for each in results]
    assert 0 < held[1] <= held[0] < 40


def test_equal_disjunctions_too_large_to_list_are_merged_too(load):
    many = " ".join(f"p{number}: {{x y}}" for number in range(12))
    words = word("n", "<h g> = m") + word("a", f"{{[h: [d: weak {many}]] [h: [d: strong {many}]]}}")
    parser = Parser(load(ADJECTIVES, words), "kasper")
    result = parser.parse("a " * 6 + "n")
    assert result.reading_count == 2 * 2**12
    assert result.forest.roots[0].label.structure.disjunct_count() == 2 + 2 * 24


def random_step(rng, paths):
    one, other = rng.choice(paths), rng.choice(paths)
    pattern = node({other[-1]: rng.choice([TOP, atom("x")])})
    return rng.choice(
        [
            PriorityUnion(one, other, None),
            PriorityUnion(one, (), atom("x")),
            LogicalConstraint(one[:-1] or one, Condition("~", [Condition("", [], pattern)])),
            Filled(()),
        ]
    )


@each_backend
@pytest.mark.parametrize("seed", range(6))
def test_a_step_is_given_all_that_it_reads(seed, backend):
    """Against the step on each alternative in turn."""
    rng, dags = random.Random(seed), DagUnifier()
    unifier = registry.find(backend)(dags)
    for _ in range(25):
        description = random_description(rng)
        gap = (Description(Dag(node({"gap": INCOMPLETE}))), Description(path_value(("gap",), atom("x"))))
        apart = (Description(path_value(("far", "a"), atom("x"))), Description(path_value(("far", "b"), atom("y"))))
        description = Description(description.definite, (*description.disjunctions, gap, apart))
        structure = unifier.structure_for(description)
        if structure is None:
            continue
        step = random_step(rng, [path for dag in description.dags() for path, _ in dag.leaves() if path])
        part, rest = unifier.split_off(structure, step.reads(unifier.definite(structure)))
        part = run_steps(dags, part, [step])
        result = part and unifier.structure_for(part)
        result = unifier.conjoin(rest, result) if rest and result else result
        expected = {apply_steps(dags, dag, [step]) for dag in expand(dags, description)} - {None}
        assert set(expand(dags, unifier.description_of(result)) if result else ()) == expected, (
            description,
            step.paths(),
        )


@factored
def test_the_limit_on_alternatives_is_not_met_by_a_dropped_daughter(backend, load):
    grammar = load("Rule S -> A B", word("a", " ".join(link("implies", n) for n in range(24))) + word("b", ""))
    result = Parser(grammar, backend, limits=Limits(max_alternatives=500)).parse("a b")
    assert (result.reading_count, result.work["dag_unifications"] < 5_000) == (121_393, True)
