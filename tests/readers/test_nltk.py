"""NLTK's notations, with NLTK itself as the oracle."""

import sys

import pytest
from nltk_support import SEEDS, SENTENCES, random_feature_grammar

from ugparse import InputError, Parser, UgparseError

nltk = pytest.importorskip("nltk")


def nltk_trees(text, words):
    grammar = nltk.grammar.FeatureGrammar.fromstring(text)
    return list(nltk.FeatureChartParser(grammar).parse(words))


@pytest.mark.parametrize("seed", SEEDS)
def test_random_grammars_give_nltks_counts(seed, load):
    text = random_feature_grammar(seed)
    ours = Parser(load(text, kind="fcfg"))
    # NLTK sometimes counts a repeated production twice, by accident of renaming variables: see docs/nltk.md.
    theirs = nltk.FeatureChartParser(nltk.grammar.FeatureGrammar.fromstring(list(dict.fromkeys(text.split("\n")))))
    for words in SENTENCES[seed % 2 :: 2]:
        assert ours.parse(words).reading_count == len(list(theirs.parse(words))), (words, text)


@pytest.mark.parametrize(
    ("text", "sentence"),
    [
        ("S -> A/?x B\nS -> A B\nA/C -> 'a'\nA -> 'a'\nB -> 'b'", "a b"),
        ("S -> NP\nNP[N=?n] -> N[N=?n]\nNP[N=pl] -> N[N=pl]\nN[N=pl] -> 'a'", "a"),
        ("S -> A \\\n  'and' A | \\\n A\n# comment\nA -> 'a' | \"a\"", "a and a"),
        ("S -> A[f=2] | A[f='2'] | A[f=[]]\nA[f=2] -> 'a'\nA[f=02] -> 'a'", "a"),
        ("S -> A[f=True] | A[f='x y']\nA[+f] -> 'a'\nA[f=\"x y\"] -> 'a'", "a"),
        ("S -> A[f=(1, 2)] | A[f={b, a}]\nA[f=(1,2)] -> 'a'\nA[f={a,b}] -> 'a'\nA[f=(2,1)] -> 'a'", "a"),
        ("S -> A[f=[x, ?y], g=?y]\nA[f=[x, z], g=z] -> 'a'\nA[f=[x], g=z] -> 'a'\nA[f=[x, z], g=w] -> 'a'", "a"),
        ("%start S[+fin]\nS[+fin] -> 'a'\nS[-fin] -> 'a'\nS -> 'a'", "a"),
    ],
)
def test_notation(text, sentence, load):
    expected = len(nltk_trees(text, sentence.split()))
    assert expected > 0
    assert Parser(load(text, kind="fcfg")).parse(sentence).tree_count == expected


def test_a_variable_can_be_a_category(load):
    text = "S -> NP\n?x[num=pl] -> ?x 'and' ?x\nNP[num=sg] -> 'kim'\nV -> 'ran'"
    parser = Parser(load(text, kind="fcfg"))
    assert set(map(repr, parser.parse("kim and kim").trees())) == {
        "(S (NP (NP kim) and (NP kim)))",
        "(S (S (NP kim)) and (S (NP kim)))",
    }
    assert parser.parse("kim and ran").tree_count == 0


@pytest.mark.parametrize("value", ["(?a + w + ?b)", "(?a, ?b)", "{?a + ?b}", "{?b, k}"])
def test_computed_values(value, load):
    text = f"%start S\nS[v={value}] -> A[v=?a] B[v=?b]\nA[v=(x, y)] -> 'a'\nB[v='p q'] -> 'b'".replace(
        "(x, y)", "{x, y}" if "{" in value else "(x, y)"
    )
    expected = nltk_trees(text, ["a", "b"])[0].label()["v"]
    assert next(Parser(load(text, kind="fcfg")).parse("a b").trees()).features["v"] == str(expected)


LOGIC = r"""
% start S
S[SEM=<?np(?vp)>] -> NP[SEM=?np] VP[SEM=?vp]
VP[SEM=<app(?v, ?np)>] -> V[SEM=?v] NP[SEM=?np]
NP[SEM=<\P.all x.(cat(x) -> P(x))>] -> 'all'
NP[SEM=<\P.exists x.(dog(x) & P(x))>] -> 'some'
V[SEM=<\X x.X(\y.see(x,y))>] -> 'see'
"""


@pytest.mark.parametrize("sentence", ["all see some", "some see some"])
def test_logic_expressions_are_reduced(sentence, load):
    found = next(Parser(load(LOGIC, kind="fcfg")).parse(sentence).trees()).features["SEM"]
    assert nltk.sem.Expression.fromstring(found) == nltk_trees(LOGIC, sentence.split())[0].label()["SEM"]


def test_without_nltk_the_message_says_what_to_install(load, monkeypatch):
    tree = next(Parser(load("S -> 'a'", kind="cfg")).parse("a").trees())
    for name in ("nltk", "nltk.sem"):
        monkeypatch.setitem(sys.modules, name, None)
    with pytest.raises(InputError, match=r"rules.fcfg:1.*ugparse\[nltk\]"):
        load("S[SEM=<never_seen_before(x)>] -> 'a'", kind="fcfg")
    with pytest.raises(UgparseError, match=r"ugparse\[nltk\]"):
        tree.to_nltk()


def test_to_nltk(load):
    text = "S -> NP 'saw' NP | NP 'saw' NP\nNP -> 'I' | Det N [0.5]\nDet -> 'a'\nN -> 'dog'"
    (tree,) = Parser(load(text, kind="cfg")).parse("I saw a dog").trees()
    assert tree.to_nltk() == nltk.Tree.fromstring("(S (NP I) saw (NP (Det a) (N dog)))")


def test_every_mistake_is_reported(load):
    with pytest.raises(InputError) as raised:
        load("S -> A[f=x\nA[f=x, f=y] -> 'a'\n%begin S\nA[f->(1)] -> 'a'\nA[s=<\\x.>] -> 'a'\nA 'a'", kind="fcfg")
    assert [(each.place.line, each.message.split()[0]) for each in raised.value.problems] == [
        (1, "expected"),
        (2, "the"),
        (3, "expected"),
        (4, "the"),
        (5, "cannot"),
        (6, "expected"),
    ]
