"""Every backend and filter against an independent enumerator: trees, readings, and every node's features."""

import itertools
import os
from collections import Counter
from contextlib import suppress

import brute_force
import pytest
from support import BACKENDS

from ugparse import Parser
from ugparse.features.dag import Node, Ref
from ugparse.features.description import expand
from ugparse.features.unification import DagUnifier
from ugparse.features.values import Atom

SEEDS = range(int(os.environ.get("UGPARSE_TEST_SEEDS", "40")))
SENTENCES = [words for length in (1, 2, 3) for words in itertools.product(brute_force.WORDS, repeat=length)][::2]
SENTENCES += [tuple("abab"), tuple("bcab")]
SETTINGS = [{"unifier": backend, "filters": filters} for backend in BACKENDS for filters in (True, False)]
SETTINGS.append({"unifier": "fnf", "reformat": "both"})


def as_cells(dag):
    """The dag as the enumerator's graph, without the features that the parser adds by itself."""
    shared = {}

    def convert(term):
        if isinstance(term, Ref):
            if term.index not in shared:
                shared[term.index] = convert(dag.shared[term.index])
            return shared[term.index]
        cell = brute_force.Cell(term.name if isinstance(term, Atom) else None)
        if isinstance(term, Node):
            cell.arcs = {name: convert(child) for name, child in term.arcs().items() if name not in ("cat", "lex")}
        return cell

    return convert(dag.root)


def alternatives(tree):
    return frozenset(brute_force.facts(as_cells(dag)) for dag in expand(DagUnifier(), tree.features.description))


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
        for settings, parser in zip(SETTINGS, parsers, strict=True):
            result = parser.parse(words)
            assert (result.tree_count, result.reading_count) == (trees.total(), readings), (words, settings)
            assert Counter((repr(tree), alternatives(tree)) for tree in result.trees()) == roots, (words, settings)
        assert Counter((repr(t), tuple(map(alternatives, t.subtrees()))) for t in result.trees()) == trees, words


def test_the_random_grammars_are_not_trivial():
    outcomes = []
    for seed in range(8):
        for _, trees, readings in answers(brute_force.random_grammar(seed)):
            outcomes.append("none" if not trees else "disjunctive" if readings > trees.total() else "plain")
    assert outcomes.count("disjunctive") > 10
    assert outcomes.count("none") > 10
