"""The written notation for disjunctive structures: what it means, and what is said about mistakes."""

from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import each_backend

from ugparse import InputError, LimitError, Limits, UgparseError
from ugparse.operations import unify


def alternatives(text, backend="dnf"):
    result = unify(text, "[]", backend)
    return None if result is None else sorted(str(unify(each, "[]")) for each in result.alternatives())


@each_backend
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[a: {x, y}]", ["[a: x]", "[a: y]"]),
        ("[a: x, {[b: x], [c: x, {[d: x], []}]},]", ["[a: x, b: x]", "[a: x, c: x]", "[a: x, c: x, d: x]"]),
        ("[a:, b: #, c: []]", ["[a: [], b: [], c: []]"]),
        ("[a: {x, ()}, b: y]", ["[a: x, b: y]", "[b: y]"]),
        # Sharing
        ("[a: #agr [n: x], b: #agr [p: y]]", ["[a: #1 [n: x, p: y], b: #1]"]),
        ("[a: #1 {x, y}, b: #1]", ["[a: x, b: x]", "[a: y, b: y]"]),
        ("[a: #1, {[b: #1 x], [c: #1 y]}]", ["[a: x, b: x]", "[a: y, c: y]"]),
        ("[a: {#1, x}, b: {#1, y}]", ["[a: #1, b: #1]", "[a: [], b: y]", "[a: x, b: []]", "[a: x, b: y]"]),
        ("[a: {#1, z}, b: #1] where #1 = {x, y}", ["[a: x, b: x]", "[a: y, b: y]", "[a: z, b: x]", "[a: z, b: y]"]),
        ("[a: {#1}, b: {#1}] where #1 = {[c: x], [d: x]}", ["[a: #1 [c: x], b: #1]", "[a: #1 [d: x], b: #1]"]),
        ("[a: #1, b: {#2, y}] where #2 = #1 x", ["[a: x, b: x]", "[a: [], b: y]"]),
        # Names
        ("[a: {@p: x, @q: y}, b: {@q: x, @p: y}]", ["[a: x, b: y]", "[a: y, b: x]"]),
        ("[a: {@p: x, y}, b: {@p: x, y, z}]", ["[a: x, b: x]", "[a: y, b: y]", "[a: y, b: z]"]),
        (
            "[a: {@p: x, @q: y}, b: {z, {@p: x, @q: y}}]",
            ["[a: x, b: x]", "[a: x, b: z]", "[a: y, b: y]", "[a: y, b: z]"],
        ),
        ("[a: {@p: x, @q: y}, b: {@r: x, @s: y}] not (@p, @r) not (@q)", ["[a: x, b: y]"]),
        ("[a: {@p: x, @q: y}, b: {@p: {}, @q: y}]", ["[a: y, b: y]"]),
        # Nothing satisfies these.
        ("{}", None),
        ("[a: #1 x, b: #1 y]", None),
        ("[a: #1 [b: #1]]", None),
        ("[a: #1] where #1 = [b: #1]", None),
        ("[a: {@p: x, @q: x}, b: {@q: x, @r: x}, c: {@r: x, @p: x}]", None),
    ],
)
def test_meaning(backend, text, expected):
    assert alternatives(text, backend) == (expected and sorted(expected))


@pytest.mark.parametrize(
    ("left", "right", "expected"),
    [
        ("(a;b)", "(b;c)", "b"),
        ("-a", "-b", "-(a;b)"),
        ("-a", "a", "None"),
        ("?a", "b", "b"),
        ("?a", "?-(a;b)", "?-b"),
        ("_", "?a", "_?a"),
        ("_?a", "+", "None"),
        ("+", "#", "+"),
        ("-", '"-"', '"-"'),
        ("[a, b]", "[b, c]", "[b]"),
        (r'"a \"b\" % [\\\n"', "[]", r'"a \"b\" % [\\\n"'),
        ("[where: not]", "[not: where] % a comment [", "[not: where, where: not]"),
        ("cafe\u0301", "caf\u00e9", "caf\u00e9"),
        ("हिन्दी", '"हिन्दी"', '"हिन्दी"'),
    ],
)
def test_values(left, right, expected):
    assert str(unify(left, right)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[a: x,\n b y]", "B:2:4: expected ':', but found 'y'\n     b y]\n       ^"),
        ("[a: x", "B:1:6: expected ',' or ']'"),
        ("{num: sg}", "B:1:5: expected ',' or '}', but found ':'"),
        ("[a: x, a: y]", "B:1:8: the feature 'a' is given twice"),
        ("{@p: x, @p: y}", "B:1:9: two alternatives of one disjunction are called @p"),
        ("{@p: x} not (@p, @q)", "B:1:18: @q does not occur"),
        ("[a: #1] where #2 = x", "B:1:15: #2 does not occur"),
        ("#1 where #1 = x where #1 = y", "the tag #1 already has a value"),
        ('[a: "x]', "B:1:5: this string is not closed"),
        (" % nothing", "there is no structure here"),
        ("[a: " * 201 + "]" * 201, "200 levels of nesting"),
        ('["]": ' * 5000 + "]" * 5000, "200 levels of nesting"),
    ],
    ids=lambda value: value[:20],
)
def test_a_mistake_is_located(text, message):
    with pytest.raises(InputError) as caught:
        unify("[]", text)
    assert message in str(caught.value)


def test_nesting_up_to_the_limit_is_read_and_written():
    text = "[a: " * 200 + "x" + "]" * 200
    assert "".join(str(unify(text, text)).split()) == text.replace(" ", "")
    assert str(unify('"' + "[" * 500 + '"', "[]")).count("[") == 500


def test_tags_cannot_get_round_the_limits():
    limits = Limits(max_structure_depth=50, max_nesting=20, max_alternatives=100)
    deep = " ".join(f"where #{n} = [a: #{n + 1}]" for n in range(60))
    nested = " ".join(f"where #{n} = {{x, #{n + 1}}}" for n in range(30))
    doubled = " ".join(f"where #{n} = {{[a: #{n + 1}], [b: #{n + 1}]}}" for n in range(18))
    for clauses, flag in [(deep, "max-structure-depth"), (nested, "max-nesting"), (doubled, "max-alternatives")]:
        with pytest.raises(LimitError, match=flag):
            unify(f"#0 {clauses}", "[]", limits=limits)


PIECES = [*'[]{}(),;:#_+-?"%=\n\\', "[a:", "b:", "x", "y", "#1", "#2", "@p", "@p:", "@q:", "where #1 =", "not (@p)"]


@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=12).map(" ".join))
def test_any_text_is_read_or_refused(text):
    with suppress(UgparseError):
        result = unify(text, "[]")
        assert result is None or unify(str(result), "[]") == result
