"""The algebra of values: Quesada's rules U.1 to U.15, and the laws that every backend relies on."""

import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ugparse.features import codec, values
from ugparse.features.values import (
    COMPLETE,
    INCOMPLETE,
    TOP,
    AtomSet,
    atom,
    atom_list,
    atom_set,
    generalize_values,
    unify_values,
    value_subsumes,
)

# Two atoms that have a bit each, and two that came too late for one.
NAMES = ["early-a", "early-b", "late-a", "late-b"]
SPECIALS = [TOP, INCOMPLETE, COMPLETE]


@pytest.fixture(autouse=True, scope="module")
def full_bit_vector():
    """The tables of values start empty and are put back, so no other test decides which atoms have bits."""
    tables = [values._bits, values._sets, values._lists]
    saved = [table.copy() for table in tables]
    for table in tables:
        table.clear()
    atom_set([*NAMES[:2], "a", "b", *[f"filler{number}" for number in range(values._MAX_BITS)]])
    yield
    for table, content in zip(tables, saved, strict=True):
        table.clear()
        table.update(content)


def value(text):
    """The value that prints as `text`."""
    if text[0] == "[":
        return atom_list(map(value, text[1:-1].split(",")))
    special = [each for each in SPECIALS if each.sign == text]
    names = text.lstrip("_?-").strip("()").split(";")
    signs = text[: len(text) - len(text.lstrip("_?-"))]
    return special[0] if special else atom_set(names, "-" in signs, "?" in signs, "_" in signs)


def unify(*operands):
    result = TOP
    for each in operands:
        result = None if result is None or each is None else unify_values(result, each)
    return result


flags = st.booleans()
sets = st.builds(atom_set, st.sets(st.sampled_from(NAMES), min_size=1), flags, flags, flags)
atomic = sets | st.sampled_from(SPECIALS) | st.sampled_from(NAMES).map(atom)
lists = st.lists(atomic, min_size=1, max_size=3).map(atom_list)
any_values = atomic | lists


@pytest.mark.parametrize(
    ("rule", "left", "right", "result"),
    [
        ("U.1", "?a", "?b", "?(a;b)"),
        ("U.2", "?a", "b", "b"),
        ("U.2", "?a", "(b;c)", "(b;c)"),
        ("U.3", "(a;b)", "(b;c)", "b"),
        ("U.3", "(a;b)", "(c;d)", None),
        ("U.4", "a", "a", "a"),
        ("U.4", "a", "b", None),
        ("U.4", "-a", "-a", "-a"),
        ("U.4, amended", "-a", "-b", "-(a;b)"),
        ("U.5", "-a", "b", "b"),
        ("U.5", "-a", "a", None),
        ("U.6", "?-a", "a", "a"),
        ("U.6", "?a", "-a", "-a"),
        ("U.7", "?a", "?a", "?a"),
        ("U.7", "?a", "?-b", "?-b"),
        ("U.8 and U.9", "-a", "(a;b;c)", "(b;c)"),
        ("U.10", "?(a;b)", "?(b;c)", "?(a;b;c)"),
        ("U.11 and U.12", "[(a;b),(a;c)]", "[a]", "[a]"),
        ("U.13", "[(a;b)]", "[(b;c)]", "[b]"),
        ("U.13", "[a]", "[b]", None),
        ("U.13", "[a]", "a", None),
        ("U.14", "[a,b]", "[-c]", "[a,b]"),
        ("U.15", "[a,b]", "[b,c]", "[b]"),
        ("null", "#", "[a]", "[a]"),
        ("null", "#", "_", "_"),
        ("complete", "+", "a", None),
        ("complete", "+", "-a", None),
        ("complete", "+", "[a]", None),
        ("complete", "+", "_", None),
        ("complete", "+", "+", "+"),
        ("complete", "+", "#", "+"),
        ("complete", "+", "?a", "+"),
        ("incomplete", "_", "a", "a"),
        ("incomplete", "_", "[a]", "[a]"),
        ("incomplete", "_", "?a", "_?a"),
    ],
)
def test_rules_of_unification(rule, left, right, result):
    expected = result and value(result)
    assert unify(value(left), value(right)) is expected
    assert unify(value(right), value(left)) is expected


@pytest.mark.parametrize("order", list(itertools.permutations(["_", "?a", "+"])))
def test_a_demand_is_remembered(order):
    assert unify(*map(value, order)) is None


def test_atoms_beyond_the_bit_vector_are_held_by_name():
    mixed = atom_set(NAMES)
    assert (mixed.bits.bit_count(), mixed.rest) == (2, {"late-a", "late-b"})
    assert len(values._bits) == values._MAX_BITS
    assert unify(mixed, value("-(early-a;early-b;late-a)")) is atom("late-b")


def test_a_list_has_no_order_and_no_member_that_another_subsumes():
    assert value("[b,a,b]") is value("[a,b]")
    assert value("[a,(a;b)]") is value("[(a;b)]")


@given(sets, sets)
def test_sets_intersect_or_if_both_are_weak_unite(first, second):
    def allowed(each):
        names = [*NAMES, "any other"]
        return {
            name for name in names if each and (each.allows(name) if isinstance(each, AtomSet) else each.name == name)
        }

    left, right = allowed(first), allowed(second)
    expected = {(0, 0): left & right, (0, 1): left, (1, 0): right, (1, 1): left | right}[first.yields, second.yields]
    assert allowed(unify(first, second)) == expected


@given(any_values, any_values)
def test_unification_is_commutative(first, second):
    assert unify_values(first, second) is unify_values(second, first)


@given(st.tuples(any_values, any_values, any_values) | st.tuples(lists, lists, lists))
def test_unification_is_associative(operands):
    first, second, third = operands
    assert unify(unify(first, second), third) is unify(first, unify(second, third))


@given(any_values)
def test_unification_is_idempotent(each):
    assert unify_values(each, each) is each
    if isinstance(each, values.AtomList):  # without the shortcut for identical operands
        assert unify_values(each, values.AtomList(each.members)) is each


def test_the_laws_hold_for_every_atomic_value_over_two_atoms():
    subsets = [["a"], ["late-a"], ["a", "late-a"]]
    signs = list(itertools.product([False, True], repeat=3))
    every = {*SPECIALS, *[atom_set(names, *each) for names in subsets for each in signs]}
    every |= {atom_list([each]) for each in SPECIALS}
    for first, second, third in itertools.product(every, repeat=3):
        assert unify(unify(first, second), third) is unify(first, unify(third, second))


@given(any_values, any_values)
def test_a_generalization_subsumes_both(first, second):
    general = generalize_values(first, second)
    assert value_subsumes(general, first)
    assert value_subsumes(general, second)


@given(any_values)
def test_a_value_survives_the_cache(each):
    assert codec.decode_value(codec.encode_term(each)) is each
