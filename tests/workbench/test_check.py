import re

import pytest
from support import REFERENCE, needs_reference, run

RULES = """\
Rule S -> NP VP:
    <NP agr number> = <VP agr number>
Rule VP -> V:
    <VP agr> = <V agr>
"""
WORDS = """\
word kim = cat:NP, agr:(number:singular).
word sleeps = cat:V, agr:(number:singular).
word sleep = cat:V, agr:(number:plural).
word they = cat:NP, agr:(number:plural).
"""


@pytest.fixture
def findings(write, tmp_path):
    def check(rules="", words=""):
        result = run("check", "-g", write("g.grm", RULES + rules), "-l", write("w.lo", WORDS + words))
        assert result.exit_code == bool(result.stdout), result.stderr
        return (
            result.stdout.replace(str(tmp_path), "")
            .replace("\\", "/")
            .replace("/g.", "g.")
            .replace("/w.", "w.")
            .splitlines()
        )

    return check


@pytest.mark.parametrize(
    ("rules", "words", "expected"),
    [
        ("Rule VP -> V NPP", "", "g.grm:5: no rule or entry has the category NPP [undefined category]"),
        ("Rule PP -> NP", "", "g.grm:5: PP cannot be part of S: no rule uses it [unreachable category]"),
        ("", "word on = cat:P.", "w.lo:5: P cannot be part of S: no rule uses it [unreachable category]"),
        ("Rule VP -> V CP\nRule CP -> V CP_1", "", "g.grm:6: CP never comes down to words"),
        ("Rule VP -> V V_1: <V f> = x <V f> = y", "", "g.grm:5: the equations of VP -> V V_1 contradict each other"),
        (
            "Rule VP -> V NP: <NP agr number> = dual <NP f> = x",
            "",
            "g.grm:5: VP -> V NP can never apply: no NP has <agr number> = dual [rule",
        ),
        ("Rule VP -> V V_1 (NP): <NP f> = x <NP f> = y", "", "g.grm:5: VP -> V V_1 (NP) can never apply with its NP"),
        ("Rule VP -> VP_1", "", "g.grm:5: the cycle through VP -> VP_1 can give a sentence infinitely many trees"),
        (
            "Rule VP -> E S\nRule E ->\nRule S -> VP",
            "",
            "g.grm:5: the cycle through VP -> E S and S -> VP (line 7) can give",
        ),
        (
            "Rule VP -> VP_1: <VP f g> = <VP_1 f>",
            "",
            "g.grm:5: the cycle through VP -> VP_1 builds ever larger structures",
        ),
        ("Rule VP -> V NP: <PP f> = x", "", "g.grm:5: 'PP' is not in this rule"),
        (
            "Rule VP -> V NP:\n<NP arg number> = plural",
            "",
            "g.grm:6: the feature 'arg' is written only here; did you mean 'agr'?",
        ),
        (
            "",
            "word we = cat:NP, agr:(number:plurl).",
            "w.lo:5: the value 'plurl' of number is written only here; did you mean 'plural'?",
        ),
        ("", "word kim = cat:NP, agr:(number:singular).", "w.lo:5: this entry for 'kim' repeats the one on line 1"),
        ("Rule VP -> V: <V agr> = <VP agr>", "", "g.grm:5: this rule VP -> V repeats the one on line 3"),
        ("Let past be <tense> = past", "", "g.grm:5: the template 'past' is never used [unused template]"),
        ("", "class name = cat:NP.", "w.lo:5: the class 'name' is never used"),
    ],
)
def test_one_mistake_is_one_finding(findings, rules, words, expected):
    [found] = findings(rules, words)
    assert found.startswith(expected)


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ("", ""),
        ("Rule VP -> VP_1: <VP bar> = 2 <VP_1 bar> = 1", ""),  # the features stop the cycle
        ("Rule VP -> V V_1 (NP): <NP agr number> = dual", ""),  # the rule can do without that daughter
        ("Rule VP -> V NP: <VP arg1> = <V arg1>\n<VP arg2> = <NP arg1>", ""),  # a series of names
        ("Rule VP -> V X: <X cat> = P", "word on = cat:P."),
        ("Let V be <verbal> = +", "word runs = cat:V, @V."),
    ],
)
def test_what_is_sound_is_not_reported(findings, rules, words):
    assert findings(rules, words) == []


def test_without_a_lexicon_words_are_not_missed(write):
    result = run("check", "-g", write("g.grm", "Let past be <tense> = past\n" + RULES))
    assert (result.exit_code, result.stdout) == (0, "")
    assert "there is no lexicon" in result.stderr


def test_an_undefined_start_symbol(write):
    result = run("check", "-g", write("g.cfg", "# a comment\n% start Sentense\nSentence -> 'a'"))
    assert result.stdout.endswith(
        ":2: no rule or entry has the category Sentense; did you mean Sentence? [undefined category]\n"
    )


def test_a_grammar_that_does_not_load_is_an_error(write):
    assert run("check", "-g", write("g.grm", "Rule S -> ->")).exit_code == 2


@pytest.mark.slow
@pytest.mark.parametrize("name", ["english", "german"])
def test_the_bundled_grammars_are_clean(name):
    result = run("check", "-g", name)
    assert (result.stdout, result.exit_code) == ("", 0)


@needs_reference
@pytest.mark.parametrize(("name", "typo"), [("english", "bject"), ("persian", "atributive")])
def test_paws_has_little_noise(name, typo):
    found = run("check", "-g", REFERENCE / f"paws/{name}.grm").stdout
    assert set(re.findall(r"\[([a-z ]+)\]$", found, re.MULTILINE)) == {"possible typo", "symbol not in the rule"}
    assert re.findall(r"'(\w+)' (?:of \w+ )?is written only here", found) == [typo]


def test_further_start_symbols_are_not_unreachable(write):
    grammar = write("g.cfg", "S -> 'a'\nUtterance -> S | Part\nPart -> 'b'\nTitle -> 'c'\n")
    assert [line.split()[1] for line in run("check", "-g", grammar).stdout.splitlines()] == ["Title"]
    assert run("check", "-g", grammar, "--start", "Title").exit_code == 0


def test_inflected_forms_count_as_entries(write):
    rules = "Rule S -> N: <N num> = pl\nRule S -> N N_1: <N num> = dual\n"
    words = (
        "paradigm noun = cat:N | sg: $stem = num:sg | pl: $stem + s = num:pl.\nlemma dog = @noun.\nlemma dog = @noun."
    )
    found = run("check", "-g", write("g.grm", rules), "-l", write("w.lo", words)).stdout.splitlines()
    assert [line.partition(": ")[2] for line in found] == [
        "S -> N N_1 can never apply: no N has <num> = dual [rule that never applies]",
        "this lemma 'dog' repeats the one on line 2, which doubles its parses [duplicate entry]",
    ]
