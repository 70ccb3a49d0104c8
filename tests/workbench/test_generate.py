import itertools

import pytest
from brute_force import WORDS, random_grammar
from support import REFERENCE, needs_reference, run

import ugparse
from ugparse.workbench.generate.generator import Generator

AGREEMENT = """\
S -> NP[n=?n] V[n=?n]
NP[n=?n] -> 'the' N[n=?n]
NP[n=pl] -> N[n=pl]
N[n=sg] -> 'dog'
N[n=pl] -> 'dogs'
V[n=sg] -> 'barks'
V[n=pl] -> 'bark'
"""


def accepted(grammar, words, longest):
    parser = ugparse.Parser(grammar, readings=False)
    strings = [each for length in range(longest + 1) for each in itertools.product(words, repeat=length)]
    return {" ".join(each) for each in strings if parser.parse(each).status == "parsed"}


def assert_generates_what_parses(grammar, words, longest):
    expected = accepted(grammar, words, longest)
    found = list(Generator(grammar, longest).shortest_first())
    assert sorted(found) == sorted(expected)
    assert found == sorted(found, key=lambda sentence: len(sentence.split()))
    sample = list(itertools.islice(Generator(grammar, longest).sampled(1), min(len(expected), 5)))
    assert len(set(sample) & expected) == min(len(expected), 5)


@pytest.mark.parametrize("seed", range(25))
def test_random_grammars_against_parsing_every_string(load, seed):
    written = random_grammar(seed)
    assert_generates_what_parses(load(written.rule_text(), written.lexicon_text()), WORDS, 4)


@pytest.mark.parametrize(
    "rules",
    [
        "S -> S\nRule S -> A (S)",
        "S -> (S_1) (S_2) (A)",
        "S -> E P E_1\nRule E ->\nRule E -> B\nRule P -> S\nRule P -> A",
        "S -> P: <P n> = 2\nRule P -> P_1: <P n> = 2 <P_1 n> = 1\nRule P -> A B: <P n> = 1\nRule P -> B: <P n> = 0",
        "S -> P: <P f> = y\nRule P -> A: <P> = [f:x] <P f> <= y",
        "S -> A X: <X> == [f:y]",
        "S -> B A\nRule X -> X_1 X_2: <X cat> = <X_1 cat> <X cat> = <X_2 cat>",
    ],
)
def test_cycles_empty_rules_steps_and_variable_categories(load, rules):
    grammar = load(f"Rule {rules}", "\\w a\n\\c A\n\\f <f> = x\n\\w b\n\\c B\n\\f <f> = y")
    assert accepted(grammar, "ab", 4)
    assert_generates_what_parses(grammar, "ab", 4)


@pytest.mark.parametrize(
    "name",
    [
        "english",
        "german",
        *[
            pytest.param(REFERENCE / "nltk" / each, marks=needs_reference, id=each)
            for each in ("alvey.fcfg", "atis.cfg")
        ],
    ],
)
def test_everything_generated_parses(name):
    grammar = ugparse.load(name)
    generator, parser = Generator(grammar, 6), ugparse.Parser(grammar, readings=False)
    sentences = [*itertools.islice(generator.shortest_first(), 100), *itertools.islice(generator.sampled(1), 5)]
    assert len(set(sentences)) == 105
    assert [each for each in sentences if parser.parse(each).status != "parsed"] == []


def test_an_entry_of_two_words_counts_as_two(load):
    grammar = load("S -> N N\nN -> 'New York' | 'it'", kind="cfg")
    assert list(Generator(grammar, 3).shortest_first()) == ["it it", "it New York", "New York it"]


def test_a_finite_language_is_listed_without_a_note(write):
    result = run("generate", "-g", write("g.fcfg", AGREEMENT))
    assert (result.stdout, result.stderr, result.exit_code) == ("dogs bark\nthe dog barks\nthe dogs bark\n", "", 0)


@pytest.mark.parametrize(
    ("options", "lines", "note"),
    [
        (["-n", 2], 2, "stopped at 2 sentences; --count"),
        (["-n", 3], 3, ""),
        (["--max-length", 2], 1, "there may be longer ones"),
        (["--seed", 3], 3, "found only 3 sentences"),
        (["--start", "NP"], 3, ""),
        (["--start", "NPP"], 0, "did you mean 'NP'?"),
    ],
)
def test_options_and_notes(write, options, lines, note):
    result = run("generate", "-g", write("g.fcfg", AGREEMENT), *options)
    assert len(result.stdout.splitlines()) == lines
    assert note in result.stderr if note else not result.stderr


def test_a_seed_repeats_its_sample(write):
    grammar = write("g.cfg", "S -> S S | 'a' | 'b'")
    first, again, other = [run("generate", "-g", grammar, "-n", 20, "--seed", seed).stdout for seed in (1, 1, 2)]
    assert first == again != other


def test_endless_unary_rules_are_broken_off(write):
    result = run("generate", "-g", write("g.fcfg", "S[f=[g=?x]] -> S[f=?x]\nS[f=z] -> 'a'"))
    assert result.stdout == "a\n"
    assert "broken off" in result.stderr


def test_an_empty_language_is_reported(write):
    result = run("generate", "-g", write("g.fcfg", "S -> A[f=x]\nA[f=y] -> 'a'"))
    assert (result.stdout, result.stderr) == ("", "note: the grammar accepts nothing\n")


INFLECTING = """
paradigm noun = | sg: $stem = num:sg | pl: $stem + s = num:pl.
paradigm verb = | sg: $stem + s = num:sg | pl: $stem = num:pl.
lemma dog = cat:N, @noun.
lemma ox = cat:N, @noun | pl: oxen.
lemma sheep = cat:N, @noun | pl: sheep.
lemma run = cat:V, @verb.
"""


def test_inflected_forms_are_generated_and_agree():
    grammar = ugparse.loads("Rule S -> N V: <N num> = <V num>", lexicon_text=INFLECTING)
    expected = {"dog runs", "dogs run", "ox runs", "oxen run", "sheep runs", "sheep run"}
    assert set(ugparse.generate(grammar)) == set(ugparse.generate(grammar, seed=1)) == expected


def test_of_too_many_forms_some_of_each_kind_are_used(write, monkeypatch):
    monkeypatch.setattr("ugparse.workbench.generate.word_list.MOST_FORMS", 4)
    grammar = write("g.grm", "Rule S -> N V: <N num> = <V num>")
    result = run("generate", "-g", grammar, "-l", write("g.lo", INFLECTING))
    assert sorted(result.stdout.splitlines()) == ["dog runs", "dogs run"]
    assert "too many inflected forms" in result.stderr


def test_an_empty_word_is_not_generated(write):
    result = run("generate", "-g", write("g.cfg", "S -> 'go' B | 'stop' ''\nB -> 'on' | ''"))
    assert result.stdout == "go on\n"
    assert "g.cfg:1:1: warning: no sentence has the word ''" in result.stderr


def test_from_python_the_options_are_those_of_the_command():
    grammar = ugparse.loads(AGREEMENT)
    assert list(ugparse.generate(grammar, start="NP", max_length=1)) == ["dogs"]
    with pytest.raises(ugparse.UgparseError, match="did you mean 'NP'"):
        ugparse.generate(grammar, start="NPP")
