import random
from collections import defaultdict

import pytest
from batch_support import GRAMMAR
from support import BACKENDS

from ugparse import Parser
from ugparse.evaluation.fingerprints import feature_fingerprint, tree_fingerprint

RULES = "Rule S -> A B\n <S x> = <A x>\n <S y> = <B y>\n"


def trees_of(load, grammar, sentence):
    return tree_fingerprint(Parser(load(grammar, kind="cfg")).parse(sentence))


def test_the_fingerprints_in_old_results_files_stay_valid(load):
    result = Parser(load(GRAMMAR, kind="fcfg")).parse("the dog sees the dogs in the park")
    assert (tree_fingerprint(result), feature_fingerprint(result)) == ("0766a91f35729a4b", "ec37a3dab71fa486")


@pytest.mark.parametrize(
    ("first", "second", "sentence"),
    [
        ("S -> A\nA -> B\nB -> C\nC -> 'a'", "S -> B\nB -> A\nA -> C\nC -> 'a'", "a"),
        ("S -> E F 'a'\nE ->\nF ->", "S -> F E 'a'\nE ->\nF ->", "a"),
        ("S -> E A\nE ->\nA -> 'a'", "S -> A E\nE ->\nA -> 'a'", "a"),
        ("S -> S 'a' | 'a' 'a'", "S -> 'a' S | 'a' 'a'", "a a a"),
    ],
)
def test_the_same_labels_in_another_shape_differ(load, first, second, sentence):
    assert trees_of(load, first, sentence) != trees_of(load, second, sentence)


def test_fingerprints_are_equal_exactly_when_the_listed_trees_are(load):
    rng = random.Random(6)
    trees_by_hash = defaultdict(set)
    for _ in range(60):
        rules = [f"Rule S -> {rng.choice('AB')} (S)", "Rule E ->"]
        for _ in range(3):
            daughters = [rng.choice("AB") + "_1", rng.choice(["", "(E_2)", "E_2"]), rng.choice("ABS") + "_3"]
            rules.append(f"Rule {rng.choice('SAB')} -> {' '.join(daughters)}")
        parser = Parser(load("\n".join(rules), "\\w a\n\\c A\n\\w b\n\\c B\n\\w b\n\\c A\n"))
        for sentence in ("a", "a b", "b a", "b b a"):
            result = parser.parse(sentence)
            if result.tree_count:
                trees_by_hash[tree_fingerprint(result)].add(tuple(sorted(map(repr, result.trees()))))
    assert len(trees_by_hash) > 50
    assert all(len(found) == 1 for found in trees_by_hash.values())
    assert len(set.union(*trees_by_hash.values())) == len(trees_by_hash)


def test_trees_are_not_listed(load):
    assert trees_of(load, "S -> S S | 'a'", "a " * 30)
    assert trees_of(load, "S -> S | 'a'", "a") not in (None, trees_of(load, "S -> 'a'", "a"))
    assert trees_of(load, "S -> 'a'", "a a") is None


def test_root_features_are_the_set_of_alternatives_however_it_is_written(load):
    def fingerprints(a):
        grammar = load(RULES, f"{a}\\w b\n\\c B\n\\f {{<y> = 1 / <y> = 2}}\n")
        return {feature_fingerprint(Parser(grammar, backend).parse("a b")) for backend in BACKENDS}

    disjunction = fingerprints("\\w a\n\\c A\n\\f <x> = {p q}\n")
    assert len(disjunction) == 1
    assert disjunction == fingerprints("\\w a\n\\c A\n\\f <x> = q\n\\w a\n\\c A\n\\f <x> = p\n")
    assert disjunction.isdisjoint({None} | fingerprints("\\w a\n\\c A\n\\f <x> = {p r}\n"))


def test_too_many_alternatives_have_no_fingerprint(load):
    choices = "".join(f" <S f{number}> = {{p q}}\n" for number in range(30))
    result = Parser(load(f"Rule S -> A\n{choices}", "\\w a\n\\c A\n"), readings=False).parse("a")
    assert tree_fingerprint(result)
    assert feature_fingerprint(result) is None
