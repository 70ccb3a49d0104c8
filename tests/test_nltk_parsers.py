"""`ugparse.nltk` against the classes that it stands in for."""

import importlib
import inspect
import itertools
import pickle
import random
import re

import pytest
from nltk_support import (
    SEEDS,
    SENTENCES,
    outline,
    published_text,
    random_feature_grammar,
    random_pcfg,
    random_semantic_grammar,
)
from support import REFERENCE, needs_reference

import ugparse

nltk = pytest.importorskip("nltk")
swapped = pytest.importorskip("ugparse.nltk")
features = nltk.grammar.FeatureGrammar.fromstring


def both(name, grammar, words, **options):
    return [list(getattr(module, name)(grammar, **options).parse(words)) for module in (swapped, nltk)]


@pytest.fixture(params=["in order", "lazily"])
def ordered(request, monkeypatch):
    """Makes a list comparable, and has sentences with few trees treated like those with many, or not."""
    if request.param == "lazily":
        monkeypatch.setattr("ugparse.nltk.chart_parsers._MOST_TREES_IN_ORDER", 0)
    return list if request.param == "in order" else sorted


@pytest.mark.parametrize("seed", SEEDS[::4])
def test_random_feature_grammars(seed, ordered):
    grammar = features(random_feature_grammar(seed))
    for words in SENTENCES[seed % 5 :: 5]:
        ours, theirs = both("FeatureChartParser", grammar, words)
        assert ordered(map(repr, ours)) == ordered(map(repr, theirs)), words


@pytest.mark.parametrize("seed", SEEDS[::8])
def test_random_meanings(seed, ordered):
    grammar = features(random_semantic_grammar(seed))
    for words in SENTENCES[seed % 7 :: 7]:
        ours, theirs = both("FeatureChartParser", grammar, words)
        assert ordered(map(outline, ours)) == ordered(map(outline, theirs)), words


@pytest.mark.parametrize("seed", SEEDS[::4])
def test_random_context_free_grammars(seed, ordered):
    grammar = nltk.CFG.fromstring(re.sub(r"\[.*", "", random_pcfg(seed, cycles=False)) + "\nQ -> E 'b' E\nE -> 'c' |")
    for words in [(), *SENTENCES[seed % 7 :: 7]]:
        ours, theirs = both("ChartParser", grammar, words)
        assert ordered(map(repr, ours)) == ordered(map(repr, theirs)), words


def test_cycles_give_nltks_trees():
    grammar = nltk.CFG.fromstring("S -> A | S E | A A\nA -> S | 'a'\nE ->")
    ours, theirs = both("ChartParser", grammar, "aaa")
    assert ours == theirs != []


@pytest.mark.parametrize("seed", SEEDS)
def test_random_best_trees(seed):
    grammar = nltk.PCFG.fromstring(random_pcfg(seed, cycles=seed % 2, empty=seed % 5 == 0))
    rng = random.Random(seed)
    for length in range(7):
        ours, theirs = both("ViterbiParser", grammar, rng.choices("abc", k=length))
        assert [tree.prob() for tree in ours] == pytest.approx([tree.prob() for tree in theirs], rel=1e-9)
        assert [tree.leaves() for tree in ours] == [tree.leaves() for tree in theirs]


@pytest.mark.parametrize("seed", SEEDS[::4])
def test_random_rankings(seed):
    grammar = nltk.PCFG.fromstring(random_pcfg(seed, cycles=False))
    for words in SENTENCES[seed % 5 :: 5]:
        ours, theirs = both("InsideChartParser", grammar, words)
        assert [tree.prob() for tree in ours] == pytest.approx([tree.prob() for tree in theirs], rel=1e-9)
        assert {tree.pformat() for tree in ours} == {tree.pformat() for tree in theirs}


def test_of_equally_probable_trees_nltks_is_given():
    grammar = nltk.PCFG.fromstring("S -> S S [0.3] | 'a' [0.6] | 'b' [0.1]")
    for words in ("aaa", "abab", "baaab"):
        ours, theirs = both("ViterbiParser", grammar, words)
        assert ours == theirs


@pytest.mark.parametrize("name", ["ChartParser", "FeatureChartParser", "ViterbiParser", "InsideChartParser"])
def test_signatures_and_errors(name, capsys):
    ours, theirs = getattr(swapped, name), getattr(nltk, name)
    assert issubclass(ours, theirs)
    assert inspect.signature(ours) == inspect.signature(theirs)
    text = "S -> 'Kim' 'in New York'"
    grammar = features(text) if name == "FeatureChartParser" else nltk.PCFG.fromstring(text + " [1.0]")
    words = ["Kim", "in New York"]
    parser = pickle.loads(pickle.dumps(ours(grammar)))
    assert parser.parse_all(words) == [parser.parse_one(words)] == list(theirs(grammar).parse(words))
    assert [list(each) for each in parser.parse_sents([words[::-1], []])] == [[], []]
    for wrong in (["kim", "in New York"], ["Kim", "in", "New", "York"], [*words, "."]):
        messages = []
        for kind in (ours, theirs):
            with pytest.raises(ValueError, match="does not cover") as raised:
                list(kind(grammar).parse(wrong))
            messages.append(str(raised.value))
        assert messages[0] == messages[1]
    traces = [(list(kind(grammar, trace=2).parse(words)), capsys.readouterr().out) for kind in (ours, theirs)]
    assert traces[0] == traces[1]
    assert traces[0][1]


@pytest.mark.parametrize(
    ("text", "sentence", "count"),
    [
        ("% start S\nS[V=(?a + ?b)] -> A[V=?a] A[V=?b]\nA[V='LIMIT'] -> 'a'\nA[V='5'] -> 'b'", "a b", 1),
        ("S -> A[F=1]\nA[+F] -> 'a'", "a", 1),
        ("S -> A[I=?i] A[I=?i]\nA[I=<x>] -> 'a'", "a a", 0),
        ("S -> A[h=?h]\nS -> A[h=?h]\nA[h=[g=?v]] -> 'a'", "a", 2),
        ("S -> ?x\nA -> 'a'", "a", 0),
        ("S -> A\n?c -> B[CAT=?c]\nB[CAT=A] -> 'a'", "a", 1),
        ("S -> A[F=[G=[G=x]]]\nA[F=(1)[G->(1)]] -> 'a'", "a", 0),
        ("S -> A[F=[x, ?y]] | A[F=[x]] | A[F=None]\nA[F=[x, z]] -> 'a'", "a", 1),
        ("S -> A[V=<one>]\nA[V=<one>] -> A[V=<two>]\nA[V=<two>] -> 'a'", "a", 1),
        ("S -> A[V=<six>]\nA[V=<six>] -> A[V=<two>]\nA[V=<two>] -> A[V=<one>]\nA[V=<one>] -> 'a'", "a", 1),
        ("% start S[+fin]\nS[-fin] -> 'a'\nS -> 'a'\nS/S -> 'a'", "a", 1),
        ("S[L=(A[F=x], b)] -> 'a'", "a", 1),
    ],
)
def test_corners_of_the_notation(text, sentence, count, ordered):
    ours, theirs = both("FeatureChartParser", features(text), sentence.split())
    assert ordered(ours) == ordered(theirs)
    assert len(ours) == count


def test_words_and_categories_can_be_any_values():
    top = nltk.Nonterminal(("S", 1))
    grammar = nltk.CFG(top, [nltk.Production(top, [7, top]), nltk.Production(top, [""])])
    ours, theirs = both("ChartParser", grammar, [7, 7, ""])
    assert ours == theirs != []


def test_the_first_of_a_billion_meanings_comes_at_once():
    grammar = features("% start S\nS[V=<pair(?a,?b)>] -> S[V=?a] S[V=?b]\nS[V=<one>] -> 'a'")
    trees = list(itertools.islice(swapped.FeatureChartParser(grammar).parse("a" * 20), 3))
    assert len({str(tree.label()["V"]) for tree in trees}) == 3
    assert all(str(tree.label()["V"]).count("one") == 20 for tree in trees)


@pytest.mark.skipif(not hasattr(nltk.parse.chart, "DEFAULT_MAX_TIME"), reason="this NLTK has no max_time")
@pytest.mark.parametrize("name", ["ChartParser", "ViterbiParser"])
def test_max_time(name):
    parser = getattr(swapped, name)(nltk.PCFG.fromstring("S -> S S [0.5] | 'a' [0.5]"), max_time=1e-6)
    with pytest.raises(TimeoutError):
        list(parser.parse("a" * 80))


@pytest.mark.skipif(not hasattr(nltk.parse.chart, "DEFAULT_MAX_TIME"), reason="this NLTK has no max_time")
def test_max_time_ends_a_search_among_meanings_that_all_fail():
    grammar = features("% start S[V=<none>]\nS[V=<pair(?a,?b)>] -> S[V=?a] S[V=?b]\nS[V=<one>] -> 'a'")
    with pytest.raises(TimeoutError):
        swapped.FeatureChartParser(grammar, max_time=0.2).parse_one("a" * 20)


@pytest.fixture
def url(write, tmp_path, monkeypatch):
    """Puts a grammar where `nltk.data.load` finds it."""
    monkeypatch.setattr(nltk.data, "path", [str(tmp_path), *nltk.data.path])
    nltk.data.clear_cache()
    return lambda name, text: write(name, text) and name


def test_load_parser_chooses_as_nltk_does(url):
    for name, text in [("g.cfg", "S -> 'a'"), ("g.fcfg", "S[F=x] -> 'a'"), ("g.pcfg", "S -> 'a' [1.0]")]:
        ours, theirs = [module.load_parser(url(name, text)) for module in (swapped, nltk)]
        assert type(ours) is getattr(swapped, type(theirs).__name__)
        assert list(ours.parse(["a"])) == list(theirs.parse(["a"]))


def test_a_meaning_can_be_evaluated_in_a_model(url):
    text = r"""% start S
    S[SEM=<?np(?vp)>] -> NP[SEM=?np] VP[SEM=?vp]
    NP[SEM=<\P.all x.(owl(x) -> P(x))>] -> 'owls'
    VP[SEM=<\x.hoot(x)>] -> 'hoot'
    VP[SEM=<\x.bark(x)>] -> 'bark'"""
    parser = swapped.load_parser(url("g.fcfg", text))
    values = nltk.Valuation.fromstring("owl => {o}\nhoot => {o}\nbark => {d}")
    model = nltk.Model(values.domain, values)
    meanings = [nltk.sem.root_semrep(parser.parse_one(["owls", verb])) for verb in ("hoot", "bark")]
    assert [model.evaluate(str(each), nltk.Assignment(values.domain)) for each in meanings] == [True, False]


def test_cooper_storage(url):
    text = r"""% start S
    S[SEM=[CORE=<?v(?a,?b)>, STORE=(?s + ?t)]] -> NP[I=?a, STORE=?s] V[V=?v] NP[I=?b, STORE=?t]
    NP[I=<@x>, STORE=(<bo(\P.all x.P(x),@x)>)] -> 'all'
    NP[I=<@x>, STORE=(<bo(\P.exists y.P(y),@x)>)] -> 'some'
    V[V=<see>] -> 'see'"""
    parser = swapped.load_parser(url("g.fcfg", text), chart_class=nltk.parse.featurechart.InstantiateVarsChart)
    store = importlib.import_module("nltk.sem.cooper_storage").CooperStore(
        parser.parse_one(["all", "see", "some"]).label()["SEM"]
    )
    store.s_retrieve()
    expected = ["exists y.all x.see(x,y)", "all x.exists y.see(x,y)"]
    assert store.readings == [nltk.sem.Expression.fromstring(each) for each in expected]


MORE = REFERENCE / "nltk" / "more"


@pytest.mark.slow
@needs_reference
@pytest.mark.parametrize("path", sorted(MORE.glob("*/*cfg")), ids=lambda path: path.name)
def test_published_grammars(path):
    text = published_text(path)
    name, read = {
        ".cfg": ("ChartParser", nltk.CFG.fromstring),
        ".pcfg": ("ViterbiParser", nltk.PCFG.fromstring),
        ".fcfg": ("FeatureChartParser", features),
    }[path.suffix]
    try:
        grammar = read(text, logic_parser=nltk.sem.drt.DrtParser()) if path.name == "drt.fcfg" else read(text)
    except ValueError:
        pytest.skip("NLTK does not load it")
    native = ugparse.load(path)
    sentences = [each.split() for each in itertools.islice(ugparse.generate(native, max_length=6, seed=2), 4)]
    for words in sentences + [each[::-1] for each in sentences[:1]]:
        ours, theirs = both(name, grammar, words)
        if path.name == "drt.fcfg":  # DRSs compare up to renaming by themselves
            assert ours == theirs, words
        else:
            assert list(map(outline, ours)) == list(map(outline, theirs)), words
        if name != "ViterbiParser":
            assert ugparse.Parser(native).parse(words).tree_count == len(theirs), words
