"""Counting, listing, limits and words."""

import gc
import itertools
import random
import sys

import pytest
from support import each_backend, each_backend_when_slow

from ugparse import Limits, Parser, UgparseError
from ugparse.grammar import adjacency
from ugparse.parsing import parser as parser_module

CATALAN = "S -> S S | 'a'"


def test_trees_are_counted_on_the_forest_and_listed_lazily(load):
    result = Parser(load(CATALAN, kind="cfg")).parse("a " * 40)
    assert result.tree_count == result.reading_count == 680425371729975800390
    trees = list(itertools.islice(result.trees(), 5))
    assert len(set(map(repr, trees))) == 5
    assert all(tree.leaves() == ["a"] * 40 and (tree.start, tree.end) == (0, 40) for tree in trees)


def test_every_tree_is_listed_once(load):
    result = Parser(load(CATALAN, kind="cfg")).parse("a " * 7)
    assert len({repr(tree) for tree in result.trees()}) == result.tree_count == 132


@each_backend
def test_24_optional_daughters_are_not_multiplied_out(backend, load):
    symbols = [f"A{number}" for number in range(24)]
    equations = " ".join(f"<{symbol} f> = <N f> <S {symbol}> = <{symbol} lex>" for symbol in symbols)
    words = "".join(f"\\w {symbol.lower()}\n\\c {symbol}\n" for symbol in [*symbols, "N"])
    parser = Parser(load(f"Rule S -> {' '.join(f'({each})' for each in symbols)} N {equations}", words), backend)
    assert parser.parse(" ".join(symbols).lower() + " n").tree_count == 1
    result = parser.parse("a3 a17 n")
    assert next(result.trees()).features == {"cat": "S", "A3": "a3", "A17": "a17"}
    assert result.work["unified"] < 20


@each_backend
def test_features_come_down_from_above(backend, load):
    rules = "Rule S -> NP V <NP agr> = <V agr> Rule NP -> D N <NP agr> = <D agr> <NP agr> = <N agr>"
    words = "\\w the\n\\c D\n\\w sheep\n\\c N\n\\f <agr n> = {sg pl} <k> = {x y}\n\\w runs\n\\c V\n\\f <agr n> = sg"
    tree = next(Parser(load(rules, words), backend).parse("the sheep runs").trees())
    the, sheep = tree.children[0].children
    assert the.features == {"cat": "D", "lex": "the", "agr": {"n": "sg"}}
    assert sheep.features["agr", "n"] == "sg"
    assert sorted(sheep.features["k"].alternatives()) == ["x", "y"]
    assert (tree.rule.place.line, sheep.entry.place.line, sheep.start, sheep.end) == (1, 3, 1, 2)
    with pytest.raises(KeyError):
        sheep.features["agr", "missing"]


def test_a_cycle_off_the_path_to_the_root_does_no_harm(load):
    assert Parser(load("S -> A\nA -> 'a'\nB -> B | A", kind="cfg")).parse("a").tree_count == 1


@each_backend_when_slow
@pytest.mark.parametrize(
    ("rules", "flag"),
    [
        ("Rule A -> A_1 <A f g> = <A_1 f>", "--max-structure-depth"),
        ("Rule A -> A_1 <A f g> = <A_1 f> <A f h> = <A_1 f>", "--max-structure-depth"),
        ("Rule E -> Rule E -> E_1 E_2 <E l> = <E_1> <E r> = <E_2>", "--max-structure-depth"),
        ("Rule A -> A_1 E Rule E -> Rule E -> E_1 <E f g> = <E_1 f>", "--max-structure-depth"),
    ],
)
def test_a_structure_that_grows_for_ever_hits_a_limit(rules, flag, backend, load):
    limits = Limits(max_structure_depth=150, max_structure_size=5000, max_edges=5000)
    result = Parser(load(f"Rule S -> A {rules}", "\\w a\n\\c A"), backend, limits=limits).parse("a")
    assert (result.status, result.tree_count) == ("limit", None)
    assert flag in result.message


def test_growth_is_stopped_by_the_default_limits_too(load):
    result = Parser(load("Rule S -> A Rule A -> A_1 <A f g> = <A_1 f>", "\\w a\n\\c A")).parse("a")
    assert result.status == "limit"
    assert "2,000 levels in a structure" in result.message


@pytest.mark.parametrize(
    ("limits", "flag"),
    [
        (Limits(max_words=50), "--max-words"),
        (Limits(max_edges=500), "--max-edges"),
        (Limits(timeout=1e-9), "--timeout"),
    ],
)
def test_after_a_limit_the_parser_goes_on(limits, flag, load):
    parser = Parser(load(CATALAN, kind="cfg"), limits=limits)
    result = parser.parse("a " * 60)
    assert (result.status, result.tree_count, list(result.trees())) == ("limit", None, [])
    assert flag in result.message
    assert any(parser.parse("a a a").tree_count == 2 for _ in range(2))


def test_readings_past_the_budget_are_not_counted(load):
    words = "\\w a\n\\c A\n\\f " + " ".join(f"<f{number}> = {{x y}}" for number in range(6))
    result = Parser(load("Rule S -> A", words), "fnf", limits=Limits(max_reading_steps=50)).parse("a")
    assert (result.status, result.tree_count, result.reading_count) == ("parsed", 1, None)
    assert "--max-reading-steps" in result.warnings[0]


def test_the_longest_sentence_needs_no_recursion_of_the_callers(load):
    limit = sys.getrecursionlimit()
    grammar = load("S[d=[n=?d]] -> 'a' S[d=?d]\nS[d=end] -> 'b'", kind="fcfg")
    tree = next(Parser(grammar).parse("a " * 999 + "b").trees())
    assert repr(tree).count("(") == 1000
    assert tree.features["d", "n", "n"].description.definite.root.depth == 997
    assert (sys.getrecursionlimit(), gc.isenabled()) == (limit, True)


def test_tables_are_bounded_and_old_results_stay_valid(load, monkeypatch):
    monkeypatch.setattr(parser_module, "_MAX_REMEMBERED", 3)
    parser = Parser(load(CATALAN, kind="cfg"))
    first, second = parser.parse("a a a"), parser.parse("a a a")
    assert first.chart.combiner is not second.chart.combiner
    assert list(map(repr, first.trees())) == list(map(repr, second.trees()))


def test_combinations_are_remembered_between_sentences(load):
    parser = Parser(load(CATALAN, kind="cfg"))
    assert parser.parse("a a a").work["unified"] > 0
    assert parser.parse("a a a a").work["unified"] == 0


def test_bad_settings(load):
    grammar = load(CATALAN, kind="cfg")
    with pytest.raises(UgparseError, match="no unifier 'best'; choose from"):
        Parser(grammar, "best")
    with pytest.raises(UgparseError, match="'small' or 'both'"):
        Parser(grammar, reformat="large")


@pytest.mark.parametrize("seed", range(60))
def test_the_neighbour_filter_changes_no_count(seed, load, monkeypatch):
    monkeypatch.setattr(adjacency, "MIN_CATEGORIES", 0)
    rng = random.Random(seed)
    symbols = [*"SPQRAABBE", "'c'"]
    rules = [f"{mother} -> {' '.join(rng.choices(symbols, k=rng.randint(1, 3)))}" for mother in "SSSPPQQR"]
    grammar = load("\n".join([*rules, "A -> 'a' | 'a b'", "B -> 'b' | 'c'", "E -> | 'a'"]), kind="cfg")
    assert grammar.category_count > 0
    filtered, plain = Parser(grammar), Parser(grammar, filters=False)
    for words in [words for length in range(5) for words in itertools.product("abc", repeat=length)]:
        assert filtered.parse(words).tree_count == plain.parse(words).tree_count
    assert filtered.dags.work.edges < plain.dags.work.edges


WORDS = "S -> W | W S\nW -> 'the' | 'dog' | 'Kim' | \"don't\" | \"'s\" | ',' | 'New York' | 'new' | 'Dr.' | 'US' | 'us'"


@pytest.mark.parametrize(
    ("sentence", "words", "unknown"),
    [
        ("The DOG kim", "the dog Kim", ""),
        ("US us Us", "US us us", ""),
        ("don’t, Kim’s dog?!", "don't , Kim 's dog", ""),
        ("the dog,Kim", "the dog , Kim", ""),
        ("Dr. Kim in New York.", "Dr. Kim in New York", "in"),
        ("New dog", "new dog", ""),
        ("the York", "the York", "York"),
        ("dog ; cats .", "dog ; cats", "; cats"),
    ],
)
def test_words_are_repaired_only_where_lookup_fails(sentence, words, unknown, load):
    result = Parser(load(WORDS, kind="cfg")).parse(sentence)
    assert (result.words, result.unknown) == (words.split(), unknown.split())
    assert (result.status, result.tree_count) == (("unknown-word", 0) if unknown else ("parsed", 1))


def test_the_quick_check_learns_what_every_disjunct_of_a_rule_rules_out(load):
    rule = "Rule S -> A B {<A f> = x <B f> = x / <A f> = y <B f> = x <B g> = y} {<A h> = x / <B h> = y}"
    words = "".join(f"\\w b{n}\n\\c B\n\\f <f> = {'y' if n else 'x'} <n> = {n}\n" for n in range(3))
    parser = Parser(load(rule, f"\\w a\n\\c A\n{words}"))
    first, second, good = [parser.parse(f"a b{n}") for n in (1, 2, 0)]
    assert [each.reading_count for each in (first, second, good)] == [0, 0, 4]
    assert first.work["unified"] > second.work["unified"] == 0
