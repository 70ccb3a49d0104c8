"""Probabilities: reading them, and the order of trees."""

import itertools
import math

import pytest
from nltk_support import SEEDS, SENTENCES, random_pcfg

import ugparse

RANK = "S -> X Y [1.0]\nX -> 'a' [0.1] | 'a' 'a' [0.9]\nY -> 'a' 'a' [0.1] | 'a' [0.9]"


def ranked(text, sentence, most=None, **options):
    result = ugparse.Parser(ugparse.loads(text), **options).parse(sentence)
    return [(repr(tree), tree.probability) for tree in itertools.islice(result.trees(), most)]


def trees_above(text, words, least):
    """By brute force, top-down: each tree whose probability is at least `least`, as its productions in order."""
    rules = []
    for line in text.splitlines():
        mother, _, *right, weight = line.split()
        rules.append((mother, right, float(weight[1:-1])))
    found, pending = [], [(["S"], list(words), 1.0)]
    while pending:
        symbols, rest, probability = pending.pop()
        if probability < least or sum(each[0] == "'" for each in symbols) > len(rest):
            continue
        if not symbols:
            found += [probability] * (not rest)
        elif symbols[0][0] != "'":
            pending += [(right + symbols[1:], rest, probability * p) for left, right, p in rules if left == symbols[0]]
        elif symbols[0] == f"'{rest[0]}'":
            pending.append((symbols[1:], rest[1:], probability))
    return sorted(found, reverse=True)


@pytest.mark.parametrize("seed", SEEDS[:18])
def test_random_grammars_against_brute_force(seed):
    text, least = random_pcfg(seed, cycles=seed % 2, empty=seed % 3 == 0), 1.01e-4
    parser = ugparse.Parser(ugparse.loads(text))
    plain = ugparse.Parser(ugparse.loads("\n".join(line.partition("[")[0] for line in text.splitlines())))
    for words in SENTENCES[seed % 9 :: 9]:
        result, forest = parser.parse(words), plain.forest(plain.words(words, []).entries)
        assert result.tree_count == (None if forest.cycle else forest.tree_count())
        trees = list(itertools.takewhile(lambda tree: tree.probability >= least, result.trees()))
        assert [tree.probability for tree in trees] == pytest.approx(trees_above(text, words, least), rel=1e-9)
        assert len(set(map(repr, trees))) == len(trees)
        for tree in trees[:5]:
            assert (tree.leaves(), tree.start, tree.end) == (list(words), 0, len(words))
            sources = [node.rule or node.entry for node in tree.subtrees()]
            assert tree.probability == pytest.approx(math.prod(each.probability for each in sources))
        if result.tree_count is not None:
            assert sorted(map(repr, result.trees())) == sorted(map(repr, plain.parse(words).trees()))


def test_the_most_probable_tree_comes_first():
    assert ranked(RANK, "a a a") == [
        ("(S (X a a) (Y a))", pytest.approx(0.81)),
        ("(S (X a) (Y a a))", pytest.approx(0.01)),
    ]
    assert ranked(RANK, "a a", start="X") == [("(X a a)", 0.9)]


def test_without_probabilities_a_tree_has_none():
    assert ranked("S -> 'a'", "a") == [("(S a)", None)]


def test_a_cycle_has_endless_trees_in_order():
    text = "S -> S [0.5] | 'a' [0.5]"
    assert ranked(text, "a", 3) == [("(S a)", 0.5), ("(S (S a))", 0.25), ("(S (S (S a)))", 0.125)]
    result = ugparse.Parser(ugparse.loads(text)).parse("a")
    assert (result.status, result.tree_count) == ("parsed", None)
    assert "cycle through S -> S" in result.warnings[0]
    assert result.forest.cycle


def test_certain_cycles_and_impossible_trees():
    assert [p for _, p in ranked("S -> A [1.0] | 'a' [1.0]\nA -> S [1.0]", "a", 3)] == [1, 1, 1]
    assert ranked("S -> A [0] | B [1]\nA -> 'a' [1]\nB -> 'a' [1]", "a") == [("(S (B a))", 1), ("(S (A a))", 0)]


def test_the_order_holds_where_probabilities_are_too_small_for_a_float():
    text = "S -> A S [0.999] | 'b' [0.001]\nA -> B [1e-05] | C [1e-04]\nB -> 'a' [1.0]\nC -> 'a' [1.0]"
    ((tree, probability),) = ranked(text, "a " * 100 + "b", 1)
    assert (tree.count("(C a)"), probability) == (100, 0)


TREEBANK = [
    r"""(S (`` ``) (NP=2 (PRP$ his) (NN dog)) (, ,) (VP (VB gave) (ADVP|PRT (RB up)) """
    r"""(QP (# #) (CD 1\/2))) ('' '') (. .))""",
    r"""(S (NP (-NONE- *T*-1) (POS 's) ($ $)) (: ;) (X (SYM |) (SYM ->) (SYM [x]) (SYM '"')) ('' ') (. ?))""",
]


@pytest.mark.parametrize("is_binary", [False, True])
@pytest.mark.parametrize("has_heading", [False, True])
@pytest.mark.parametrize("name", ["g.pcfg", "g.txt"])
def test_what_nltk_prints_for_a_treebank_is_read(is_binary, has_heading, name, write):
    nltk = pytest.importorskip("nltk")
    trees = [nltk.Tree.fromstring(each) for each in TREEBANK]
    for tree in trees if is_binary else []:
        tree.chomsky_normal_form(vertMarkov=1)
    productions = [each for tree in trees for each in tree.productions()]
    dog = [each for each in productions if each.rhs() == ("dog",)]
    theirs = nltk.induce_pcfg(
        nltk.Nonterminal("S"), [*productions, *dog * 20_000, nltk.Production(dog[0].lhs(), ["x"])]
    )
    text = str(theirs) if has_heading else "\n".join(map(str, theirs.productions()))
    assert "e-05" in text
    grammar = ugparse.load(write(name, text))
    assert grammar.warnings == []
    for tree in trees:
        ours = next(ugparse.Parser(grammar).parse(tree.leaves()).trees())
        assert ours.to_nltk() == tree
        assert ours.probability == pytest.approx(next(nltk.ViterbiParser(theirs).parse(tree.leaves())).prob(), rel=1e-4)


def test_comments_and_bars_keep_their_meaning():
    text = "#S -> A [0.5]\n# S -> A [0.5]\nS -> A|B [1.0] # B is 'it'\nA -> 'a\\\\' [1.0]\nB->'b'[1.0]"
    assert ranked(text, "b") == [("(S (B b))", 1)]
    assert ranked(text, "a\\\\") == [("(S (A a\\\\))", 0)]


@pytest.mark.parametrize(
    ("text", "warning", "probability"),
    [
        ("S -> 'a' | 'b' [0.75]", "1:1: a production of S has no probability", 0.25),
        ("S -> 'a' [0.5]", "1:1: the probabilities of S add up to 0.5", 0.5),
        ("S -> A [1.0]\nA -> 'a' [3]", "2:1: [3] is not a probability", None),
        ("S -> 'a' [0.1.2]", "1:1: [0.1.2] is not a probability", None),
    ],
)
def test_doubtful_probabilities(text, warning, probability):
    assert [warning in str(each) for each in ugparse.loads(text).warnings] == [True]
    assert ranked(text, "a")[0][1] == probability


@pytest.mark.parametrize("line", ["NP, -> 'a'", "'a' -> A [1.0]", "A -> B, C [1.0]", "A -> 'a' [-1]", "A 'a'"])
def test_a_slip_is_still_a_mistake(line):
    with pytest.raises(ugparse.InputError, match="<string>:2:"):
        ugparse.loads(f"S -> A\n{line}", notation="pcfg")
