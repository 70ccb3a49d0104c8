"""Other people's grammars give their published counts, under every backend and without the filters."""

import functools

import pytest
from support import REFERENCE, each_backend, each_backend_when_slow, needs_reference, run

import ugparse
from ugparse.readers.corpora.corpus import Corpus

pytestmark = needs_reference

PC_PATR = [
    f"pcpatr/{name}.grm" for name in ("eng-ela", "eng-gfs", "gazdar", "shieber1", "shieber2", "shieber3", "tomita")
]
NLTK = [f"nltk/{name}.fcfg" for name in ("feat0", "feat1", "german", "sql0", "simple-sem")]
PAWS = ["paws/english.grm", "paws/persian.grm"]
# The published file has other counts for these sentences; NLTK and PC-PATR agree on the ones here.
ALVEY_CORRECTIONS = {213: 375, 225: 360, 229: 62}


@functools.cache
def suite(name):
    path = REFERENCE / name
    if name in PAWS:
        sentences = [item.input for item in Corpus(str(path.with_suffix(".ana"))).items(print)]
        counts = [int(line) for line in path.with_suffix(".counts").read_text().split()]
    else:
        items = list(Corpus(str(path.with_name(f"{path.stem}_sentences.txt"))).items(print))
        sentences, counts = [item.input for item in items], [item.expected for item in items]
    if path.stem == "alvey":
        counts = [ALVEY_CORRECTIONS.get(number, count) for number, count in enumerate(counts, 1)]
    return ugparse.load(path), sentences, counts


def check(name, **settings):
    grammar, sentences, counts = suite(name)
    parser = ugparse.Parser(grammar, **settings)
    assert len(counts) > 1
    assert [parser.parse(sentence).reading_count for sentence in sentences] == counts


@each_backend_when_slow
@pytest.mark.parametrize("filters", [True, pytest.param(False, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", PC_PATR + NLTK + PAWS)
def test_small_suites_and_paws(name, filters, backend):
    check(name, unifier=backend, filters=filters)


@each_backend_when_slow
def test_alvey(backend):
    check("nltk/alvey.fcfg", unifier=backend)


@pytest.mark.slow
@each_backend
def test_disjunctive_alvey(backend):
    _, sentences, counts = suite("nltk/alvey.fcfg")
    parser = ugparse.Parser(ugparse.load(REFERENCE / "disjunctive/alvey.grm"), backend)
    assert [parser.parse(sentence).reading_count for sentence in sentences] == counts
    assert parser.dags.work.reformatted_large == 0


@pytest.mark.slow
@pytest.mark.parametrize("backend", ["dnf", "fnf"])
def test_alvey_without_filters(backend):
    check("nltk/alvey.fcfg", unifier=backend, filters=False)


@pytest.mark.parametrize("filters", [True, pytest.param(False, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", ["nltk/atis.cfg", "nltk/commandtalk.cfg"])
def test_context_free_grammars(name, filters):
    check(name, filters=filters)


@pytest.mark.parametrize("name", PAWS)
def test_paws_with_both_operands_reformatted(name):
    check(name, unifier="fnf", reformat="both")


@pytest.mark.parametrize("name", PAWS)
def test_every_node_of_a_paws_tree_has_its_features(name):
    grammar, sentences, _ = suite(name)
    parser = ugparse.Parser(grammar)
    trees = [tree for sentence in sentences for tree in [next(parser.parse(sentence).trees(), None)] if tree]
    assert len(trees) > 5
    assert all(node.features["cat"] == node.label for tree in trees for node in tree.subtrees())


def test_batch_reads_an_ample_file():
    result = run("batch", "-g", REFERENCE / "paws/english.grm", REFERENCE / "paws/english.ana")
    assert result.exit_code == 0
    assert "14 parsed" in result.stdout


@pytest.mark.parametrize(
    ("name", "sentence"),
    [("sql0", "What cities are located in China"), ("simple-sem", "Angus gives a bone to every dog")],
)
def test_semantics_are_nltks(name, sentence):
    nltk = pytest.importorskip("nltk")
    path = REFERENCE / f"nltk/{name}.fcfg"
    theirs = nltk.FeatureChartParser(nltk.grammar.FeatureGrammar.fromstring(path.read_text()))
    expected = next(theirs.parse(sentence.split())).label()["SEM"]
    found = next(ugparse.Parser(ugparse.load(path)).parse(sentence).trees()).features["SEM"]
    if name == "sql0":
        assert found == str(expected)
    else:
        assert nltk.sem.Expression.fromstring(found) == expected
