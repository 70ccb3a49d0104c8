"""Logic expressions, tuples and their variables, with NLTK as the oracle."""

import pickle
import re

import pytest
from nltk_support import SEEDS, SENTENCES, published_text, random_semantic_grammar, shown, up_to_renaming
from parser_support import always_seal
from support import REFERENCE, needs_reference, run

import ugparse
from ugparse.features.dag import Node
from ugparse.features.values import TOP, Computed
from ugparse.grammar import logic

nltk = pytest.importorskip("nltk")


def root(text, sentence, **options):
    (tree,) = ugparse.Parser(ugparse.loads(text, **options)).parse(sentence).trees()
    return tree.features


def as_nltk(value):
    """One of our values as the object that NLTK would have."""
    if not isinstance(value, Computed):
        return re.sub(r"\A'(\d+)'\Z", r"\1", value.name)  # a string of digits keeps its quotes with us
    if value.kind == "variable":
        return value.text
    if value.kind == "logic":
        expression = logic._expression(value, {})
        for member in value.members[1:]:
            name = nltk.sem.Variable(member.text)
            expression = expression.replace(
                nltk.sem.Variable("\0" + member.text), expression.make_VariableExpression(name)
            )
        return expression
    kind = {"tuple": "Tuple", "set": "Set", "concatenation": "Concat", "union": "Union"}[value.kind]
    kind = getattr(nltk.featstruct, f"FeatureValue{kind}")
    return kind.__mro__[-2].__new__(kind, map(as_nltk, value.members))


def our_meaning(tree):
    """The root's features that have a value, as text that does not depend on the names of variables."""
    dag = tree.features.description.definite

    def values(term, path):
        term = dag.resolve(term)
        if isinstance(term, Node):
            return [each for name, child in term.arcs().items() for each in values(child, (*path, name))]
        return [] if term is TOP else [(path, shown(as_nltk(term)))]

    return listed(values(dag.root, ()))


def their_meaning(tree):
    def values(value, path):
        if isinstance(value, dict):
            return [each for name, child in value.items() for each in values(child, (*path, str(name)))]
        text = "-+"[value] if isinstance(value, bool) else shown(value)
        return [] if isinstance(value, nltk.sem.Variable) else [(path, text)]

    return listed(values(tree.label(), ()))


def listed(values):
    kept = [f"{'.'.join(path)}={text}" for path, text in sorted(values) if (path[-1], text) != ("*slash*", "-")]
    return up_to_renaming(" ".join(kept))


@pytest.mark.parametrize("seed", SEEDS[::3])
def test_random_grammars_give_nltks_meanings(seed):
    text = random_semantic_grammar(seed)
    plain, sealing = [ugparse.Parser(ugparse.loads(text)) for _ in range(2)]
    always_seal(sealing)
    theirs = nltk.FeatureChartParser(nltk.grammar.FeatureGrammar.fromstring(text))
    for words in SENTENCES[seed % 7 :: 7]:
        expected = sorted(their_meaning(tree) for tree in theirs.parse(words))
        for ours in (plain, sealing):
            assert sorted(our_meaning(tree) for tree in ours.parse(words).trees()) == expected, (words, text)


@pytest.mark.parametrize(
    ("text", "sentence", "expected"),
    [
        # A free variable is new at each use, even if the two uses are first only passed on.
        ("S[SEM=<meet(?a,?b)>] -> N[I=?a] 'meets' N[I=?b]\nN[I=<x>] -> 'one'", "one meets one", "meet(x,x2)"),
        (
            "S[SEM=<meet(?a,?b,?c)>] -> P[A=?a, B=?b, C=?c]\nP[A=?a, B=?b, C=?c] -> N[I=?a, J=?c] N[I=?b]\n"
            "N[I=<x>, J=<of(x)>] -> 'one'",
            "one one",
            "meet(x,x2,of(x))",
        ),
        (r"S[SEM=<\x.?a(x)>] -> V[SEM=?a]" + "\n" + r"V[SEM=<\y.see(y,x1)>] -> 'sees'", "sees", r"\x2.see(x2,x1)"),
        # An unbound variable is not the one of that name above, but can be bound through a feature.
        (
            "S[SEM=<pair(?a,?b)>] -> T[V=?a] B[V=?b]\nT[V=<wrap(?b)>] -> 'a'\nB[V=<two>] -> 'b'",
            "a b",
            "pair(wrap(?b),two)",
        ),
        ("S[SEM=?s] -> T[V=?s, ARG=<ann>]\nT[V=<rest(?b)>, ARG=?b] -> 'rests'", "rests", "rest(ann)"),
        ("S[SEM=?s] -> T[V=?s, REST=(c, d)]\nT[V=(a + ?r), REST=?r] -> 'a'", "a", "(a, c, d)"),
        (
            "S[SEM=<?a & ok>] -> T[V=?a]\nT[V=<?v(?n)>] -> N[V=?n] V[V=?v]\nN[V=<ann>] -> 'Ann'\n"
            "V[V=<(hum & sway)>] -> 'rests'",
            "Ann rests",
            "((hum & sway)(ann) & ok)",
        ),
        ("S[SEM=(/)] -> 'hi'", "hi", "()"),
        ("S[SEM=<love(?a)>] -> N[V=?a]\nN[V=ann] -> 'Ann'", "Ann", "love(ann)"),
        ("S[SEM=<DRS([x],[owl(x)])>] -> 'owl'", "owl", "([x],[owl(x)])"),
        ("S[SEM=<?a + ?b>] -> N[V=?a] N[V=?b]\nN[V=<([u],[owl(u)])>] -> 'owl'", "owl owl", "([x,y],[owl(x), owl(y)])"),
    ],
)
def test_meanings(text, sentence, expected):
    assert root(text, sentence)["SEM"] == expected
    sealing = ugparse.Parser(ugparse.loads(text))
    always_seal(sealing)
    assert [tree.features["SEM"] for tree in sealing.parse(sentence).trees()] == [expected]


@pytest.mark.parametrize(
    ("text", "trees"),
    [
        ("S -> N[V=[A=b]]\nN[V=<x>] -> 'a'", 0),
        ("S -> N[V=b]\nN[V=<x>] -> 'a'", 0),
        ("S -> N\nN[V=<x>] -> 'a' | 'a'", 1),
        (r"S -> N[V=<\x.run(x)>]" + "\n" + r"N[V=<\y.run(y)>] -> 'a'", 1),
    ],
)
def test_what_a_meaning_unifies_with(text, trees):
    theirs = nltk.FeatureChartParser(nltk.grammar.FeatureGrammar.fromstring(text))
    assert ugparse.Parser(ugparse.loads(text)).parse("a").tree_count == len(list(theirs.parse(["a"]))) == trees


@pytest.mark.parametrize(
    ("rules", "trees"),
    [
        ("S -> N[V=?v] N[V=?v]", 0),
        ("S -> N[W=?w] N[W=?w]", 0),
        ("S -> N[U=?u] N[U=?u]", 0),
        ("S -> N[C=?c] N[C=?c]", 1),
        ("S -> N[V=?v] N[OTHER=?v]", 1),
        ("S -> N[V=?v, AGAIN=?v] N", 1),
        ("S -> N[V=<x>] N", 0),
        ("S -> P[A=?v, B=?v]\nP[A=?a, B=?b] -> N[V=?a] N[V=?b]", 0),
        ("S -> P[A=?v, B=?v]\nP[A=?a, B=?a] -> N[V=?a] N", 1),
        ("S -> N[V=?a] P[A=?a, B=?b] N[V=?b]\nP[A=?c, B=?c] ->", 0),
        ("S -> N[C=?c] N[C=?c]\nS -> N[C=?c] N[C=?d]\nN[C=<y>] -> 'b'", 1),
    ],
)
def test_the_free_variables_of_two_words_clash(rules, trees):
    text = f"% start S\n{rules}\nN[V=<x>, AGAIN=<x>, W=[IN=<of(x)>], U=<of(?u)>, C=<ann>] -> 'a'"
    theirs = nltk.FeatureChartParser(nltk.grammar.FeatureGrammar.fromstring(text))
    assert len(list(theirs.parse(["a", "a"]))) == trees
    for parser in (ugparse.Parser(ugparse.loads(text)), always_seal(ugparse.Parser(ugparse.loads(text)))):
        assert parser.parse("a a").tree_count == trees


def test_the_logic_parser_can_be_chosen(write):
    text = "S[SEM=<?a + ?a>] -> N[V=?a]\nN[V=<owl>] -> 'a'"
    with pytest.raises(ugparse.InputError, match="cannot read the logic expression"):
        ugparse.loads(text)
    for choice in ("drt", nltk.sem.drt.DrtParser()):
        assert root(text, "a", logic_parser=choice)["SEM"] == "(owl + owl)"
        grammar = pickle.loads(pickle.dumps(ugparse.load(write("g.fcfg", text), logic_parser=choice)))
        assert ugparse.Parser(grammar).parse("a").tree_count == 1
    assert "(owl + owl)" in run("parse", "-g", write("g.fcfg", text), "--logic-parser", "drt", "a").stdout
    with pytest.raises(ugparse.UgparseError, match="logic_parser must be"):
        ugparse.loads(text, logic_parser="dtr")


def test_a_meaning_with_variables_is_shown_as_text(write):
    grammar = write("g.fcfg", "S[SEM=<run(?a)>, TOPIC=[WHO=?a]] -> N[SEM=?a]\nN[SEM=<x>] -> 'a'")
    for command in (["parse", "--features", "all"], ["parse", "--format", "json"], ["parse", "--format", "html"]):
        printed = run(*command, "-g", grammar, "a").stdout
        assert "run(x)" in printed
        assert "*value*" not in printed
    assert "*value*" not in run("lookup", "-g", grammar, "a").stdout


@pytest.mark.slow
@needs_reference
@pytest.mark.parametrize("path", sorted(REFERENCE.glob("nltk/more/*/*.fcfg")), ids=lambda path: path.name)
def test_published_grammars_give_nltks_root_features(path):
    try:
        theirs = nltk.FeatureChartParser(nltk.grammar.FeatureGrammar.fromstring(published_text(path)))
    except ValueError:
        pytest.skip("NLTK's default reader does not load it")
    grammar = ugparse.load(path)
    ours = ugparse.Parser(grammar)
    for _, sentence in zip(range(8), ugparse.generate(grammar, max_length=7, seed=1), strict=False):
        expected = sorted(their_meaning(tree) for tree in theirs.parse(sentence.split()))
        assert sorted(our_meaning(tree) for tree in ours.parse(sentence).trees()) == expected != []


@pytest.mark.slow
@needs_reference
def test_the_books_drt_grammar_gives_nltks_meanings():
    path = REFERENCE / "nltk" / "more" / "book" / "drt.fcfg"
    grammar, drt = ugparse.load(path), nltk.sem.drt.DrtParser()
    ours = ugparse.Parser(grammar)
    theirs = nltk.FeatureChartParser(nltk.grammar.FeatureGrammar.fromstring(path.read_text("utf-8"), logic_parser=drt))
    for _, sentence in zip(range(25), ugparse.generate(grammar, max_length=8, seed=1), strict=False):
        expected = [tree.label()["SEM"].simplify() for tree in theirs.parse(sentence.split())]
        found = [drt.parse(tree.features["SEM"]) for tree in ours.parse(sentence).trees()]
        assert len(found) == len(expected) > 0
        assert [each for each in found if each not in expected] == [], (sentence, expected)
