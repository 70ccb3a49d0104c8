"""The unification level of lexical objects, through the parser and under every backend."""

import pytest
from support import each_backend

import ugparse
from ugparse.render.lexicon import canonical_form

pytestmark = each_backend

DOMAINS = "domain f endless. domain closed = a, b, c. domain two = a, b."
# The daughters' `x` are unified with each other and with the mother's.
UNIFY = "Rule S -> A B (C): <S x> = <A x> <S x> = <B x> <S x> = <C x>"


@pytest.fixture
def parse(load, backend):
    def run(grammar, lexicon, sentence):
        return ugparse.Parser(load(grammar, lexicon, lexicon_kind="lo"), backend).parse(sentence)

    return run


@pytest.fixture
def unify(parse):
    """unify(object, ...) is what they give at the root, in canonical form, or None."""

    def run(*objects):
        words = [f"word {name} = cat:{name}, x:({each})." for name, each in zip("ABC", objects, strict=False)]
        result = parse(UNIFY, DOMAINS + "".join(words), " ".join("ABC"[: len(objects)]))
        assert result.tree_count == result.reading_count
        if not result.tree_count:
            return None
        return canonical_form(next(result.trees()).features["x"].description)

    return run


@pytest.mark.parametrize(
    ("left", "right", "result"),
    [
        # The examples of the paper's section 3.1.
        ("gen:?masc", "num:sing", "gen:?masc, num:sing"),
        ("gen:?masc", "gen:fem", "gen:fem"),
        ("gen:#", "gen:fem", "gen:fem"),
        ("agr:(#)", "agr:(num:sing)", "agr:(num:sing)"),
        ("subj:(_)", "subj:(head:Mary)", "subj:(head:Mary)"),
        ("subj:(_)", "obj:(head:Mary)", None),
        ("head:+", "head:Mary", None),
        ("subj:(+)", "subj:(head:Mary)", None),
        # U.16 to U.18.
        ("a:x, c:(a:x)", "b:y, c:(b:y)", "a:x, b:y, c:(a:x, b:y)"),
        ("a:x", "(#)", "a:x"),
        # The manual's table.
        ("f:(a;b)", "f:(b;c)", "f:b"),
        ("f:-a", "f:b", "f:b"),
        ("f:-a", "f:a", None),
        ("f:-a", "f:-b", "f:-(a;b)"),
        ("closed:-a", "closed:-b", "closed:c"),
        ("two:-a", "two:-b", None),
        ("f:?a", "f:b", "f:b"),
        ("f:?a", "f:?b", "f:?(a;b)"),
        ("f:+", "f:_", None),
        ("f:+", "f:+", "f:+"),
        ("f:+", "f:#", "f:+"),
        ("f:+", "f:?a", "f:+"),
        ("f:_", "f:a", "f:a"),
        ("f:[a,b]", "f:[b,c]", "f:[b]"),
        ("f:[a,b]", "f:[c]", None),
        ("f:[a,b]", "f:a", None),
    ],
)
def test_two_objects(unify, left, right, result):
    assert unify(left, right) == unify(right, left) == result


@pytest.mark.parametrize("order", ["_ ?a +", "?a + _", "+ _ ?a", "?a _ +"])
def test_a_demand_is_remembered(unify, order):
    assert unify(*[f"f:{each}" for each in order.split()]) is None


def test_an_optional_value_stays_weak_all_the_way_up(unify):
    assert unify("f:?a", "f:?b", "f:c") == "f:c"


@pytest.mark.parametrize(
    ("left", "right", "readings"),
    [
        ("f:_; f:a", "g:a", 1),
        ("f:_; g:_", "f:a", 1),
        ("f:_; g:_", "h:a", 0),
        ("f:_", "f:a; g:a; f:b", 2),
        ("(f:_; f:+), (g:_; g:?a)", "(f:a; g:a), h:a", 3),
        ("f:+; f:?b; f:[a,b]", "f:a; f:[b]", 3),
        ("f:(a;b;c)", "f:(a;b)", 1),
        ("f:a; f:b; f:c", "f:(a;b)", 2),
        ("f:a; f:a", "g:a", 1),
        ("(f:a; f:b), f:c", "g:a", 1),
    ],
)
def test_a_failure_rejects_only_its_own_reading(parse, left, right, readings):
    result = parse(UNIFY, f"word A = cat:A, x:({left}). word B = cat:B, x:({right}).", "A B")
    assert (result.tree_count, result.reading_count) == (min(readings, 1), readings)


def test_the_root_shows_only_the_readings_that_are_complete(unify):
    assert unify("f:_; f:a", "g:a") == "f:a, g:a"


def test_an_incomplete_value_that_never_reaches_the_root_is_no_fault(parse):
    assert parse("Rule S -> A", "word A = cat:A, f:_.", "A").reading_count == 1


def test_forty_independent_disjunctions_are_not_multiplied_out(load, backend):
    body = ", ".join(f"(x:f{number}:a; x:f{number}:b)" for number in range(40))
    grammar = load(UNIFY, f"word A = cat:A, {body}. word B = cat:B, x:f7:a.", lexicon_kind="lo")
    result = ugparse.Parser(grammar, backend, readings=False, limits=ugparse.Limits(max_alternatives=500)).parse("A B")
    assert (result.status, result.tree_count) == (("limit", None) if backend == "dnf" else ("parsed", 1))
