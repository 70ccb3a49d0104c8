"""Constraints on the finished tree, and cycles. Where it can count them, the counts are PC-PATR's."""

from math import comb

import pytest
from support import each_backend

from ugparse import Limits, Parser

WORDS = "\\w a\n\\c A\n\\f <h kind> = link\n\n\\w b\n\\c B\n\\f <f> = {x y}\n"
NO_ORDER = "Rule P -> A <P h> = <A h> <P h> == ~[mood:order]"
THROUGH_Q = "Rule Q -> P <Q h> = <P h>"


def counts(result):
    return result.tree_count, result.reading_count


@each_backend
@pytest.mark.parametrize(
    ("grammar", "expected"),
    [
        (f"Rule S -> P B <P h mood> = order {NO_ORDER}", (0, 0)),
        (f"Rule S -> P B <P h mood> = wish {NO_ORDER}", (1, 2)),
        (f"Rule S -> Q B <Q h mood> = order {THROUGH_Q} {NO_ORDER}", (0, 0)),
        (f"Rule S -> Q B <Q h mood> = order Rule Q -> P <Q h kind> = <P h kind> {NO_ORDER}", (1, 2)),
        ("Rule S -> P B <P h f> = <B f> Rule P -> A <P h> = <A h> <P h> == ~[f:x]", (1, 1)),
        ("Rule S -> P B <P g> = x Rule P -> A <P f> = <P g> <P> == ~[f:x]", (0, 0)),
        ("Rule S -> P B <P h f> = x Rule P -> A <P h> == [g:[]]", (0, 0)),
        # A constraint on a daughter, or on an indexed mother, is checked only once.
        ("Rule S -> P B <P h f> = x Rule P -> A <P h> = <A h> <A h> == ~[f:x]", (1, 2)),
        ("Rule S -> P B <P f> = x Rule P_1 -> A <P_1> == ~[f:x]", (1, 2)),
        # It is also tried on the symbol with its category's name in the rule above.
        ("Rule S -> P Rule P -> P_1 B <P f> = x <P_1 f> = y Rule P -> A <P> == ~[f:x]", (0, 0)),
        # A priority union that contradicts a daughter hides all that comes from above from the nodes below it.
        (f"Rule S -> Q B <S h> = <Q h> <S h mood> <= order {THROUGH_Q} {NO_ORDER}", (0, 0)),
        (f"Rule S -> Q B <S h> = <Q h> <S h mood> <= order <S h kind> <= new {THROUGH_Q} {NO_ORDER}", (1, 2)),
        (f"Rule S -> P B <S h> = <P h> <S h mood> <= order <S h kind> <= new {NO_ORDER}", (0, 0)),
    ],
)
def test_a_constraint_on_the_mother_holds_on_the_finished_tree(grammar, expected, backend, load):
    result = Parser(load(grammar, WORDS), backend).parse("a b")
    assert (counts(result), len(list(result.trees()))) == (expected, expected[0])
    assert (result.failed_constraint is None) == (expected == (1, 2))


def test_the_failure_is_named_and_its_reading_is_not_shown(load):
    grammar = load("Rule S -> P B <P h f> = <B f> <S f> = <B f>\nRule P -> A <P h> = <A h> <P h> == ~[f:x]", WORDS)
    result = Parser(grammar).parse("a b")
    assert (result.failed_constraint.rule.place.line, result.failed_constraint.constraint.path[1:]) == (2, ("h",))
    tree = next(result.trees())
    assert (tree.features["f"], tree.children[0].features["h", "f"]) == ("y", "y")


@each_backend
@pytest.mark.parametrize(
    "rules",
    [
        "Rule S -> P B <P h f> = <B f> <S f> = <B f> <S n> <= new Rule P -> A <P h> = <A h> <P h> == ~[f:x]",
        "Rule S -> P B <P h f> = <B f> <S f> <= <B f> Rule P -> A <P h> <= <A h> <P h> == ~[f:x]",
        "Rule S -> P <S f> = <P f> Rule P -> P_1 B <P f> = <B f> Rule P -> A <P> == ~[f:x]",
    ],
)
def test_a_barred_alternative_is_in_no_nodes_features(rules, backend, load):
    (tree,) = Parser(load(rules, WORDS), backend).parse("a b").trees()
    assert [each.features["f"] for each in tree.subtrees() if each.label in "SB"] == ["y", "y"]


@each_backend
@pytest.mark.parametrize(("barred", "trees"), [("nom", comb(42, 21) // 22), ("acc", comb(40, 20) // 21), ("obl", 21)])
def test_trees_stay_packed(barred, trees, backend, load):
    """Each tree has another meaning, and a noun's case reaches its phrase only from above."""
    grammar = f"""Rule S -> N VP <VP h mood> = statement
        Rule VP -> V NP <VP h> = <V h> <VP sem object> = <NP sem> <NP h case> = acc <VP h> == ~[mood:order]
        Rule VP -> VP_1 PP <VP h> = <VP_1 h> <VP sem of> = <VP_1 sem> <VP sem by> = <PP sem>
        Rule NP -> NP_1 PP <NP h> = <NP_1 h> <NP sem of> = <NP_1 sem> <NP sem by> = <PP sem> <NP h> == ~[case:{barred}]
        Rule NP -> N <NP h> = <N h> <NP sem pred> = <N lex> <NP sem> == ~[odd:[]]
        Rule PP -> P NP <PP sem of> = <NP sem> <NP h case> = obl"""
    words = "".join(f"\\w {category.lower()}\n\\c {category}\n" for category in "NVP")
    result = Parser(load(grammar, words), backend).parse("n v n" + " p n" * 20)
    assert counts(result) == (trees, trees)
    assert len(result.forest.edges) < 5000


@pytest.mark.parametrize(("value", "expected"), [("x", (0, 0)), ("y", (1, 2**25))])
def test_disjunctions_that_no_constraint_reads_stay_factored(value, expected, load):
    words = WORDS.replace("link", "link " + " ".join(f"<h d{number}> = {{x y}}" for number in range(24)))
    grammar = load(f"Rule S -> P B <P h k> = {value} Rule P -> A <P h> = <A h> <P h> == ~[k:x]", words)
    assert counts(Parser(grammar, "kasper").parse("a b")) == expected


@pytest.mark.parametrize(("value", "expected"), [("x", (0, 0)), ("y", (1, 2**25))])
def test_so_do_those_outside_the_structures_that_a_priority_union_merges(value, expected, load):
    words = WORDS.replace("link", "link " + " ".join(f"<m d{number}> = {{x y}}" for number in range(24)))
    lower = "Rule P -> A <P m> = <A m> <P h kind> = old <P h> <= <A h> <P h> == ~[k:x]"
    assert counts(Parser(load(f"Rule S -> P B <P h k> = {value} {lower}", words), "kasper").parse("a b")) == expected


@each_backend
@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ("Rule S -> A Rule A -> B Rule B -> A", (2, 2)),
        ("Rule S -> Q Rule P -> A Rule P -> Q <P f> = x Rule Q -> P <P f> = x", (1, 1)),
        ("Rule S -> A Rule A -> E A_1 Rule E ->", (3, 3)),
        ("Rule S -> A E Rule E -> F Rule F -> E Rule E ->", (2, 2)),
        ("Rule S -> A E Rule E -> E_1 E_2 Rule E ->", (2, 2)),
        ("Rule S -> A Rule A -> A_1 <A f> = <A_1 f> {<A f> = x / <A f> = y}", (3, 5)),
        ("Rule S -> A Rule A -> A_1 <A h> = <A_1 h> {<A h f> = x / <A h g> = y / <A h k> = <A h f>}", (8, 151)),
        ("Rule S -> A <A f> = x Rule A -> B <A> == ~[f:x] Rule B -> A", (1, 1)),
    ],
)
def test_the_trees_that_go_round_a_cycle_are_left_out(rules, expected, backend, load):
    result = Parser(load(rules, "\\w a\n\\c A"), backend).parse("a")
    assert (counts(result), len(list(result.trees()))) == (expected, expected[0])
    assert " -> " in result.warnings[0].split("a cycle through")[1]


def test_a_cycle_in_an_ambiguous_sentence(load):
    parser = Parser(load("S -> S S | T | 'a'\nT -> S", kind="cfg"))
    assert parser.parse("a " * 20).tree_count == comb(38, 19) // 20 * 2**39


def test_a_tangle_of_cycles_is_parsed_but_not_counted(load):
    rules = "\n".join(f"{mother} -> 'a' | {' | '.join('ABCDEF')}" for mother in "ABCDEF")
    result = Parser(load(rules, kind="cfg"), limits=Limits(max_reading_steps=2000)).parse("a")
    assert (result.status, counts(result), next(result.trees()).leaves()) == ("parsed", (None, None), ["a"])
    assert "the trees were not counted" in result.warnings[1] and "--max-reading-steps" in result.warnings[1]
