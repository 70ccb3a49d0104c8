"""Every backend and filter against an independent enumerator: trees, readings, and every node's features."""

import itertools
from collections import Counter
from contextlib import suppress

import brute_force
import pytest
from parser_support import alternatives
from support import BACKENDS, seeds

from ugparse import Parser
from ugparse.evaluation.fingerprints import feature_fingerprint

SEEDS = seeds(6, 40)
SENTENCES = [words for length in (1, 2, 3) for words in itertools.product(brute_force.WORDS, repeat=length)][::2]
SENTENCES += [tuple("abab"), tuple("bcab")]
SETTINGS = [{"unifier": backend, "filters": filters} for backend in BACKENDS for filters in (True, False)]
SETTINGS.append({"unifier": "fnf", "reformat": "both"})


def answers(grammar):
    for words in SENTENCES:
        with suppress(brute_force.TooAmbiguous):
            yield words, *brute_force.expected(grammar, words)


@pytest.mark.parametrize("seed", SEEDS)
def test_random_grammar(seed, load):
    grammar = brute_force.random_grammar(seed)
    compiled = load(grammar.rule_text(), grammar.lexicon_text())
    parsers = [Parser(compiled, **settings) for settings in SETTINGS]
    for words, trees, readings in answers(grammar):
        roots = Counter((text, nodes[0]) for text, nodes in trees.elements())
        in_the_charts = set()
        for settings, parser in zip(SETTINGS, parsers, strict=True):
            result = parser.parse(words)
            assert (result.tree_count, result.reading_count) == (trees.total(), readings), (words, settings)
            assert Counter((repr(tree), alternatives(tree)) for tree in result.trees()) == roots, (words, settings)
            in_the_charts.add(feature_fingerprint(result))
        assert len(in_the_charts) == 1, words
        assert Counter((repr(t), tuple(map(alternatives, t.subtrees()))) for t in result.trees()) == trees, words


def test_the_random_grammars_are_not_trivial():
    outcomes = []
    for seed in range(8):
        for _, trees, readings in answers(brute_force.random_grammar(seed)):
            outcomes.append("none" if not trees else "disjunctive" if readings > trees.total() else "plain")
    assert outcomes.count("disjunctive") > 10
    assert outcomes.count("none") > 10
