"""Edges that differ only in what no rule tests are packed, and nothing else changes."""

import math
import random
from collections import Counter

import brute_force
import brute_force_meanings
import pytest
from parser_support import alternatives, always_seal
from support import BACKENDS, each_backend, seeds

import ugparse
from ugparse import Parser
from ugparse.evaluation.fingerprints import feature_fingerprint, tree_fingerprint
from ugparse.features.values import TouchedError

SEEDS = seeds(3, 30)
PAIRS = "Rule S -> E: <S sem> = <E sem>\nRule E -> E_1 E_2: <E sem l> = <E_1 sem> <E sem r> = <E_2 sem>\n"
WORDS = "word a = cat:E, sem:(p:x).\nword b = cat:E, sem:(p:y).\nword gap = cat:E, sem:(p:_)."


def catalan(number):
    return math.comb(2 * number, number) // (number + 1)


def parsers(grammar):
    """Each backend with bundles, and on its own; all of them seal every sentence."""
    return [always_seal(Parser(grammar, backend, filters=each)) for backend in BACKENDS for each in (True, False)]


def described(result, whole):
    return Counter(
        (repr(tree), tuple(map(alternatives, tree.subtrees() if whole else [tree]))) for tree in result.trees()
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_meanings_that_are_tested_late(seed, load):
    grammar = brute_force_meanings.random_grammar(seed)
    compiled = load(grammar.rule_text(), grammar.lexicon_text(), lexicon_kind="lo")
    sealing, plain = parsers(compiled), Parser(compiled, filters=False)
    rng = random.Random(seed)
    for length in (4, 2, 3):
        words = rng.choices("aabc", k=length)
        full = plain.parse(words)
        try:
            trees, readings = brute_force_meanings.expected(grammar, words, brute_force.facts)
        except brute_force_meanings.DependsOnOrder:
            trees, readings = described(full, True), full.reading_count
        features = feature_fingerprint(full)
        for parser in sealing:
            result = parser.parse(words)
            assert (result.tree_count, result.reading_count) == (trees.total(), readings), words
            assert Counter(map(repr, result.trees())) == Counter(text for text, _ in trees.elements())
            assert feature_fingerprint(result) == features
        assert described(result, True) == trees, words


@pytest.mark.parametrize("seed", seeds(40, 200))
def test_a_rule_goes_on_after_a_touch_and_loses_nothing(seed, load):
    grammar = brute_force_meanings.barring_grammar(seed)
    compiled = load(grammar.rule_text(), grammar.lexicon_text(), lexicon_kind="lo")
    plain = Parser(compiled, filters=False)
    for words in ["aa", "aba", "baab"]:
        try:
            trees, readings = brute_force_meanings.expected(grammar, words, brute_force.facts)
            expected = trees.total(), readings
        except brute_force_meanings.DependsOnOrder:
            expected = plain.parse(list(words)).tree_count, plain.parse(list(words)).reading_count
        for filters in (True, False):  # a new parser each time, since what it has learnt is not touched again
            result = always_seal(Parser(compiled, BACKENDS[seed % len(BACKENDS)], filters=filters)).parse(list(words))
            assert (result.tree_count, result.reading_count) == expected, words


@pytest.mark.parametrize("filters", [True, False])
def test_what_is_not_sealed_again_would_come_out_the_same(filters, load):
    spared = 0
    for seed in range(25):
        grammar = brute_force_meanings.random_grammar(seed)
        compiled = load(grammar.rule_text(), grammar.lexicon_text(), lexicon_kind="lo")
        parser = always_seal(Parser(compiled, filters=filters))
        tables = parser._tables
        packing, lattice = tables.packing, parser.words(list("abca"), []).entries
        while error := touch_in(tables, lattice):
            packing.learn(error)
            remembered, packing._sealed = packing._sealed, {}
            assert {label: packing.sealed(label) for label in remembered} == remembered, seed
            spared += len(remembered)
    assert spared > 100


def touch_in(tables, lattice):
    try:
        tables._attempt(lattice, exact=True, sealing=True)
    except TouchedError as error:
        return error
    return None


def test_the_late_tests_decide_something(load):
    """Each kind of test changes what some grammar gives; and seals are both left shut and opened."""
    deciding, opened, shut = set(), 0, 0
    for seed in range(30):
        grammar = brute_force_meanings.random_grammar(seed)
        untested = [rule._replace(constraints=rule.constraints[:2], steps=[]) for rule in grammar.rules[:2]]
        lenient = grammar._replace(rules=untested + grammar.rules[2:])
        parser = always_seal(Parser(load(grammar.rule_text(), grammar.lexicon_text(), lexicon_kind="lo")))
        result = parser.parse("a b c")
        other = Parser(load(lenient.rule_text(), grammar.lexicon_text(), lexicon_kind="lo")).parse("a b c")
        if feature_fingerprint(result) != feature_fingerprint(other):
            deciding.add(seed % len(brute_force_meanings.KINDS))
        opened += parser._tables.packing.kept().has(("sem", "l"))
        shut += any("<sem" in repr(edge.label.structure) for edge in result.chart.edges)
    assert len(deciding) == len(brute_force_meanings.KINDS)
    assert min(opened, shut) > 10


@pytest.mark.parametrize("seed", SEEDS)
def test_disjunctive_grammars_when_sealed(seed, load):
    grammar = brute_force.random_grammar(seed)
    compiled = load(grammar.rule_text(), grammar.lexicon_text())
    sealing, plain = parsers(compiled), Parser(compiled, filters=False)
    for words in ["a", "c", "a b", "c c", "b c", "c a c"]:
        expected = plain.parse(words)
        for parser in sealing:
            result = parser.parse(words)
            assert (result.tree_count, result.reading_count) == (expected.tree_count, expected.reading_count), words
            assert tree_fingerprint(result) == tree_fingerprint(expected)


@each_backend
def test_a_long_sentence_packs_with_nothing_declared(backend, load):
    result = Parser(load(PAIRS, WORDS, lexicon_kind="lo"), backend).parse("a b " * 15)
    assert result.tree_count == result.reading_count == catalan(29)
    assert len(result.chart.edges) < 30**2 * 10
    assert "<" not in repr(next(result.trees()).features)


def test_without_filters_nothing_is_sealed(load):
    grammar = load(PAIRS, WORDS, lexicon_kind="lo")
    packed, full = (Parser(grammar, filters=each).parse("a b a b a b a b") for each in (True, False))
    assert (packed.chart.is_sealed, full.chart.is_sealed) == (True, False)
    assert len(packed.forest.roots) < 10 < len(full.forest.roots) == catalan(7)
    assert described(packed, False) == described(full, False)
    assert feature_fingerprint(packed) == feature_fingerprint(full) is not None


def test_two_seals_that_look_alike_are_not_taken_for_equal(load):
    rules = "Rule T -> E_1 M E_2: <E_1 sem> = <E_2 sem>\n" + PAIRS
    parser = Parser(load(rules, WORDS + "word is = cat:M.", lexicon_kind="lo"))
    plain = Parser(parser.grammar, filters=False)
    for sentence in ["a b a b a b is a b a b a b", "a a a a a a is b b b b b b"]:
        assert parser.parse(sentence).tree_count == plain.parse(sentence).tree_count


def test_a_gap_deep_in_a_sealed_meaning(load):
    parser = Parser(load(PAIRS, WORDS, lexicon_kind="lo"))
    assert parser.parse("a b " * 8 + "gap " + "a b " * 3).status == "no-parse"


@each_backend
def test_disjunctions_in_a_sealed_meaning_count_as_readings(backend, load):
    words = "word a = cat:E, sem:((p:x, n:sg); (p:y, n:pl))."
    result = Parser(load(PAIRS, words, lexicon_kind="lo"), backend).parse("a " * 20)
    assert (result.tree_count, result.reading_count) == (catalan(19), catalan(19) * 2**20)


@pytest.mark.parametrize("backend", ["kasper", "fnf", "named"])
def test_many_independent_disjunctions_in_a_sealed_meaning(backend, load):
    features = " ".join(f"<sem f{number}> = {{x y}}" for number in range(20))
    result = Parser(load(PAIRS, f"\\w a\n\\c E\n\\f {features}"), backend).parse("a " * 12)
    assert (result.tree_count, result.reading_count) == (catalan(11), catalan(11) * 2 ** (20 * 12))


LOGIC = """
S[SEM=?e] -> E[SEM=?e]
E[SEM=<pair(?a,?b)>] -> E[SEM=?a] E[SEM=?b]
E[SEM=<ann>] -> 'a'
E[SEM=<bob>] -> 'b'
"""


@pytest.mark.parametrize("meaning", ["<pair(?a,?b)>", "(?a, ?b)", "<pair(?a,?b,x)>"])
def test_computed_values_wait_for_the_tree(meaning, load):
    grammar = load(LOGIC.replace("<pair(?a,?b)>", meaning), kind="fcfg")
    assert Parser(grammar).parse("a b " * 12).tree_count == catalan(23)
    packed, full = (Parser(grammar, filters=each).parse("a b b a b a a") for each in (True, False))
    assert packed.chart.is_sealed
    assert {repr(t): repr(t.features) for t in packed.trees()} == {repr(t): repr(t.features) for t in full.trees()}


def test_a_computed_value_that_is_tested(load):
    rules = "T -> E[SEM=?e] 'is' E[SEM=?e]\n" + LOGIC
    assert Parser(load(rules, kind="fcfg")).parse("a b a b a b is a b a b a b").tree_count == catalan(5)
    free = rules.replace("<ann>", "<x>")  # as in NLTK, each use of the word has a variable of its own
    assert Parser(load(free, kind="fcfg")).parse("a b a b a b is a b a b a b").tree_count == 0


@pytest.mark.parametrize("other", ["E[N=pl, SEM=<pair(?a,?b)>]", "E[N=pl, SEM=<pair(?b,?a)>]"])
def test_repeated_productions_under_seals(other, load):
    """The second rule repeats the first always, or only where the two daughters mean the same."""
    rules = f"""
        E[N=?n, SEM=<pair(?a,?b)>] -> E[N=?n, SEM=?a] E[SEM=?b]
        {other} -> E[N=pl, SEM=?a] E[SEM=?b]
        E[N=pl, SEM=<a>] -> 'a'
        E[N=pl, SEM=<b>] -> 'b'
    """
    grammar = load(rules, kind="fcfg")
    for sentence in ["a a", "a b", "a a b a a"]:
        expected = Parser(grammar, filters=False).parse(sentence).tree_count
        assert always_seal(Parser(grammar)).parse(sentence).tree_count == expected


def test_the_bundled_english_counts_twenty_attachments():
    result = Parser(ugparse.load("english")).parse("I saw the man" + " with the telescope in the park" * 10)
    assert result.tree_count == result.reading_count == catalan(21)


@pytest.mark.parametrize(
    ("language", "start", "phrase", "end"),
    [
        ("english", "she was seen", " by him", ""),
        ("english", "Kim", ", who barks", ", left"),
        ("english", "Kim", ", a doctor, ", " left"),
        ("english", "", "hungry, ", "we left"),
        ("english", "", "Kim being asleep, ", "we left"),
        ("german", "ich habe die Frau gesehen", ", deren Hund ich kenne", ""),
    ],
)
def test_the_bundled_grammars_fill_no_place_in_a_meaning_twice(language, start, phrase, end):
    """Two equal phrases would merge there, and to find out whether they are equal nothing could be sealed."""
    parser = Parser(ugparse.load(language))
    assert [parser.parse(start + phrase * times + end).tree_count > 0 for times in (1, 2)] == [True, False]


@pytest.mark.parametrize(
    ("language", "start", "phrase"),
    [
        ("english", "I saw the man", " that saw the dog in the park"),
        ("english", "I saw the man", " seen by the man"),
        ("german", "ich sehe den Mann", ", der den Hund sieht"),
    ],
)
def test_the_bundled_grammars_keep_little_of_repeated_clauses(language, start, phrase):
    parser = Parser(ugparse.load(language))
    assert parser.parse(start + phrase * 7).chart.is_sealed
    kept = parser._tables.packing.kept()
    assert not any(kept.has(path) for path in [("head", "sem", "mod"), ("head", "sem", "arg1"), ("sem", "subj", "rel")])


@each_backend
def test_a_seal_met_in_an_alternative_that_fails_stays_shut(backend, load):
    rules = PAIRS.replace(
        "<E_2 sem>", "<E_2 sem> { <E_1 sem> = <E_2 sem> { <E_1 cat> = x / <E_1 cat> = y } / <E k> = z }"
    )
    result = Parser(load(rules, WORDS, lexicon_kind="lo"), backend).parse("a " * 25)
    assert result.tree_count == result.reading_count == catalan(24)


# Each joins two whole meanings, in analyses that are all barred by something that comes later.
BARRED = {
    "a constraint": "E_1 E_2: <E_1 sem> = <E_2 sem> <E_1> == ~[kind: plain]",
    "a missing feature": "E_1 E_2: <E_1 sem> = <E_2 sem> <E_1> == [other: yes]",
    "a constraint after the last daughter": "E_1 E_2 E_3: <E_1 sem> = <E_2 sem> <E_1> == [other: yes]",
    "a later daughter": "E_1 E_2 E_3: <E_1 sem> = <E_2 sem> <E_1 kind> = <E_3 side>",
    "a constraint after a priority union": "E_1 E_2: <E sem> = <E_1 sem> <E sem> <= <E_2 sem> <E_2> == [other: yes]",
    "a constraint after a disjunction": "E_1 E_2: { <E_1 sem> = <E_2 sem> / <E_1 sem l> = <E_2 sem> } <E> == [k: k]",
}


@each_backend
@pytest.mark.parametrize("rule", BARRED.values(), ids=BARRED)
def test_meanings_joined_in_a_barred_analysis_stay_shut(rule, backend, load):
    rules = f"{PAIRS} <E kind> = plain <E side> = left\nRule E -> {rule}"
    parser = Parser(load(rules, "word a = cat:E, sem:(p:x), kind:plain, side:left.", lexicon_kind="lo"), backend)
    result = parser.parse("a " * 18)
    assert result.tree_count == result.reading_count == catalan(17)
    assert not parser._tables.packing.kept().has(("sem", "l"))


def test_a_priority_union_from_a_node_that_a_touch_leaves_unbound(load):
    rules = "Rule S -> E: <E sem q> = <S from> <S to v> <= <S from> <S> == ~[to: []]"
    assert always_seal(Parser(load(rules, WORDS, lexicon_kind="lo"))).parse("a").tree_count == 1


def test_a_gap_that_a_touch_fills(load):
    rules = "% start S[l=[p=x]]\nS[l=?s, r=?s] -> E[sem=?s]"
    assert always_seal(Parser(load(rules, WORDS, kind="fcfg", lexicon_kind="lo"))).parse("gap").tree_count == 1


def test_nothing_is_computed_for_an_analysis_in_doubt(load):
    rules = """
        S[SEM=<say(?n)>] -> E[M=?e, N=?n] F[M=?e]
        E[M=[P=x], N='not ( logic'] -> 'a'
        F[M=[P=y]] -> 'b'
    """
    parser = always_seal(Parser(load(rules, kind="fcfg")))
    parser._tables.packing.kept()._add(("N",))
    assert parser.parse("a b").status == "no-parse"
