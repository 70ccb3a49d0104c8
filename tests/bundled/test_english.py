"""The bundled English grammar: its corpus under every backend, and the meanings that it builds."""

import json
import re

import pytest
from support import PROJECT, each_backend_when_slow, run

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


@each_backend_when_slow
def test_every_item_of_the_corpus_gets_its_readings(grammar, backend):
    parser = ugparse.Parser(grammar, unifier=backend)
    assert [item.sentence for item in ITEMS if not meets(parser.parse(item.sentence), item.expected)] == []


def test_the_corpus_is_large_and_about_a_third_ungrammatical():
    assert len({item.sentence for item in ITEMS}) == len(ITEMS) >= 400
    assert 0.3 <= sum(item.expected == 0 for item in ITEMS) / len(ITEMS) <= 0.4


def test_the_lexicon_has_everyday_size():
    lexicon = (PROJECT / "lexicons" / "english.lo").read_text("utf-8")
    assert len(set(re.findall(r"^(?:word|lemma) (.+?) =", lexicon, re.MULTILINE))) >= 7000


@pytest.mark.slow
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
        ("Kim was relied on", "arg2 pred", "Kim"),
        ("Kim is believed by Mary to be happy", "arg1 pred", "Mary"),
        ("it is hard for Kim to sleep", "arg2 arg2 arg1 pred", "Kim"),
        ("who did you buy a picture of?", "arg2 mod arg2 pred", "who"),
        ("Kim bought and devoured the cake", "left arg2 pred", "cake"),
        ("I have 250 dogs", "arg2 card", "250"),
        ("we met on May 5, 2001", "mod arg2 year", "2001"),
    ],
)
def test_the_meaning_has_each_part_in_its_place(parser, sentence, path, value):
    assert meaning(parser, sentence)[tuple(path.split())] == value


UTTERANCES = [
    "a big dog",
    "Nice place!",
    "worst film I ever saw",
    "not very good",
    "looks good",
    "how to swim",
    "Boston to Denver tomorrow",
    "find cheapest flight",
    "waiter was rude",
    "I need a room with view",
    "But it rains.",
    "okay let's go",
    "Great food, friendly staff.",
    "It rains; we will stay. Do you mind?",
    "- thanks,",
]


@pytest.fixture(scope="module")
def utterances(grammar):
    return ugparse.Parser(grammar, start="Utterance")


@pytest.mark.parametrize("text", UTTERANCES)
def test_an_utterance_need_not_be_a_sentence(parser, utterances, text):
    assert (parser.parse(text).status, utterances.parse(text).status) == ("no-parse", "parsed")


@pytest.mark.parametrize("text", ["the dog bark", "dog the barks", "of the and", "it rains it snows", "him sees her"])
def test_an_utterance_is_not_just_any_row_of_words(utterances, text):
    assert utterances.parse(text).status == "no-parse"


def test_a_sentence_means_the_same_as_an_utterance(parser, utterances):
    assert meaning(utterances, "the dog barks.") == meaning(parser, "the dog barks")


@pytest.mark.parametrize(
    "sentence",
    [
        "I have 1,250 dogs",
        "it costs $3.50",
        "it costs 3.5 dollars.",
        "we met at 10:30",
        "we met on 12/31/1999",
        "we met in the 1980s",
        "the 42nd dog barked",
        "write to kim@example.com",
        "I like http://example.org/dogs",
        "Dr. Zorblat lives in the U.S.",
        "NASA left",
    ],
)
def test_words_are_known_by_their_shape(parser, sentence):
    result = parser.parse(sentence)
    assert (result.status, list(result.guessed)) == ("parsed", [])


def test_a_capital_at_the_start_does_not_make_a_name(parser):
    assert list(parser.parse("Teh barks").unknown) == ["Teh"]


@pytest.mark.parametrize(
    ("sentence", "status"),
    [
        ("the wugs blick", "parsed"),
        ("this wug was blicked frabjously", "parsed"),
        ("a frabjous wug is blicking", "parsed"),
        ("this wugs barks", "no-parse"),
        ("these wug bark", "no-parse"),
        ("she can blicked", "no-parse"),
    ],
)
def test_guessed_words_still_agree(grammar, sentence, status):
    result = ugparse.Parser(grammar, guess=True).parse(sentence)
    assert result.status == status
    assert result.guessed


UNIMORPH = """\
fep\tfeps\tN;PL
snick\tsnicks\tV;PRS;3;SG
snick\tsnicken\tV;V.PTCP;PST
"""

# One `word` for each form, and a class that has the name of a bundled one.
OWN_WORDS = """
class month = @thing.
word wug = @animal, @singular, pred:wug.
word wugs = @animal, @plural, pred:wug.
word oob = @month, @mass, @vowel, pred:oob.
word Zed = @given_name, pred:Zed.
class to_blick = (@intransitive; @transitive), pred:blick.
word blick = @to_blick, @plain.
word blicks = @to_blick, @s_form.
word blicked = @to_blick, @ed_form, @Passive.
word gev = @to_give, @past.
word tuv = @short, @tough, pred:tuv.
word tuvver = @comparative, pred:tuv.
word tuvvest = @superlative, pred:tuv.
word tuvly = @manner, pred:tuvly.
word neath = @locative, pred:neath.
"""


@pytest.fixture(scope="module")
def extended(tmp_path_factory):
    folder = tmp_path_factory.mktemp("english")
    (folder / "mine.lo").write_text(OWN_WORDS, "utf-8")
    (folder / "forms.tsv").write_text(UNIMORPH, "utf-8")
    return ugparse.Parser(ugparse.load("english", ["english", folder / "mine.lo", folder / "forms.tsv"]))


@pytest.mark.parametrize(
    ("sentence", "readings"),
    [
        ("the wugs were blicked", 1),
        ("the wugs blick tuvly", 1),
        ("Zed gev Mary some oob", 1),
        ("the wug is tuv to blick", 1),
        ("the tuvvest is tuvver than Zed", 1),
        ("Zed blicks the wug neath the table", 2),
        ("the wug blick", 0),
        ("an oob blicks", 0),
        ("the wugs station is here", 0),
    ],
)
def test_a_lexicon_of_single_forms_inherits_from_the_bundled_classes(extended, sentence, readings):
    assert meets(extended.parse(sentence), readings)


@pytest.mark.parametrize(("sentence", "readings"), [("the feps were snicken", 1), ("the feps snicks", 0)])
def test_unimorph_tags_give_entries(extended, sentence, readings):
    assert meets(extended.parse(sentence), readings)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (
            "tagged.conllu",
            "1\twugs\twug\tNOUN\t_\tNumber=Plur\t_\t_\t_\t_\n"
            "2\tblick\tblick\tVERB\t_\tTense=Pres|VerbForm=Fin\t_\t_\t_\t_\n\n"
            "1\twugs\twug\tNOUN\t_\tNumber=Plur\t_\t_\t_\t_\n"
            "2\tblicks\tblick\tVERB\t_\tNumber=Sing|Person=3|Tense=Pres|VerbForm=Fin\t_\t_\t_\t_\n",
        ),
        (
            "tagged.apertium",
            "^wugs/wug<n><pl>$ ^blick/blick<vblex><inf>/blick<vblex><pres>$^./.<sent>$\n"
            "^wugs/wug<n><pl>$ ^blicks/blick<vblex><pri><p3><sg>$^./.<sent>$\n",
        ),
    ],
)
def test_a_taggers_tags_give_entries_that_agree(tmp_path, name, text):
    (tmp_path / name).write_text(text, "utf-8")
    run("batch", "--use-tags", tmp_path / name, "-o", tmp_path / "results.jsonl")
    records = [json.loads(line) for line in (tmp_path / "results.jsonl").read_text("utf-8").splitlines()]
    assert [record["status"] for record in records if "sentence" in record] == ["parsed", "no-parse"]
