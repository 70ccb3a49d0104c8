"""The bundled English grammar: its corpus under every backend, and the meanings that it builds."""

import re

import pytest
from support import PROJECT, each_backend, run

import ugparse
from ugparse.readers.corpora import plain as corpus_text

CORPUS = (PROJECT / "corpora" / "english.txt").read_text("utf-8")
ITEMS = list(corpus_text.items(CORPUS.splitlines()))


@pytest.fixture(scope="module")
def grammar():
    return ugparse.load("english")


@pytest.fixture(scope="module")
def parser(grammar):
    return ugparse.Parser(grammar)


def meaning(parser, sentence):
    (tree,) = parser.parse(sentence).trees()
    return tree.features["sem"]


def meets(result, expected):
    """An unknown word or a limit must not pass for a star."""
    return result.status in ("parsed", "no-parse") and result.reading_count == expected


@each_backend
def test_every_item_of_the_corpus_gets_its_readings(grammar, backend):
    parser = ugparse.Parser(grammar, unifier=backend)
    assert [item.sentence for item in ITEMS if not meets(parser.parse(item.sentence), item.expected)] == []


def test_the_corpus_is_large_and_about_a_third_ungrammatical():
    assert len({item.sentence for item in ITEMS}) == len(ITEMS) >= 400
    assert 0.3 <= sum(item.expected == 0 for item in ITEMS) / len(ITEMS) <= 0.4


def test_the_lexicon_has_everyday_size():
    lexicon = (PROJECT / "lexicons" / "english.lo").read_text("utf-8")
    assert len(set(re.findall(r"^(?:word|lemma) (.+?) =", lexicon, re.MULTILINE))) >= 7000


def test_check_finds_nothing():
    result = run("check", "-g", "english")
    assert (result.exit_code, result.output.strip()) == (0, "no problems found")


def test_the_first_sentence_has_a_shallow_tree_and_a_small_root(parser):
    (tree,) = parser.parse("the dog barks").trees()
    assert repr(tree) == "(S (NP (Det the) (N dog)) (VP (V barks)))"
    assert list(tree.features) == ["cat", "mood", "agr", "sem"]
    assert dict(tree.features["sem", "arg1"]) == {"pred": "dog", "det": "the", "num": "sg"}


def test_the_number_of_sheep_is_a_disjunction_in_one_tree(parser):
    (tree,) = parser.parse("the sheep ran").trees()
    assert sorted(each["agr", "num"] for each in tree.features.alternatives()) == ["pl", "sg"]


def test_the_telescope_modifies_the_seeing_or_the_man(parser):
    meanings = [tree.features["sem"] for tree in parser.parse("I saw the man with the telescope").trees()]
    assert sorted(("mod" in each, "mod" in each["arg2"]) for each in meanings) == [(False, True), (True, False)]


@pytest.mark.parametrize(
    "sentence",
    [
        "Kim gave Mary a book",
        "Kim gave a book to Mary",
        "a book was given to Mary by Kim",
        "did Kim give Mary a book?",
        "which book has Kim been giving to Mary?",
    ],
)
def test_arguments_stay_in_place_through_alternations(parser, sentence):
    sem = meaning(parser, sentence)
    assert [sem["pred"], *(sem[f"arg{n}", "pred"] for n in (1, 2, 3))] == ["give", "Kim", "book", "Mary"]


@pytest.mark.parametrize(
    ("sentence", "path", "value"),
    [
        ("Kim tries to sleep", "arg1 pred", "Kim"),
        ("Kim tries to sleep", "arg2 arg1 pred", "Kim"),
        ("Kim seems to sleep", "arg1 pred", "sleep"),
        ("Kim seems to sleep", "arg1 arg1 pred", "Kim"),
        ("Kim persuaded Mary to sleep", "arg3 arg1 pred", "Mary"),
        ("Kim promised Mary to sleep", "arg3 arg1 pred", "Kim"),
        ("Kim is expected to sleep", "arg2 arg1 pred", "Kim"),
        ("Mary was given a book", "arg3 pred", "Mary"),
        ("Kim is easy to please", "arg2 arg2 arg2 pred", "Kim"),
        ("who do you think Kim chased?", "arg2 arg2 pred", "who"),
        ("the cat that Kim chased sleeps", "arg1 mod clause arg2 pred", "cat"),
        ("Kim's dog barks", "arg1 poss pred", "Kim"),
        ("the big black dog barks", "arg1 mod mod pred", "big"),
        ("Kim sings and dances", "right arg1 pred", "Kim"),
        ("Kim won't sleep", "neg", "yes"),
        ("Kim won't sleep", "modal", "will"),
        ("Kim picked it up", "prt", "up"),
    ],
)
def test_the_meaning_has_each_part_in_its_place(parser, sentence, path, value):
    assert meaning(parser, sentence)[tuple(path.split())] == value
