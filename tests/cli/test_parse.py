import json
import os
import re
import subprocess
import sys

import pytest
from pictures import GRAMMAR, RIGHT_BRANCHING, TWO_TREES, write_grammar
from support import command_line, run

from ugparse.render.formats import FORMATS


@pytest.fixture
def parse(write):
    grammar = write_grammar(write)
    return lambda *arguments, **options: run("parse", "-g", grammar, *arguments, **options)


def test_sentences_are_shown_in_turn(parse):
    outcome = parse("dog ran", "sheep ran", "--max-trees", 0)
    assert (outcome.exit_code, outcome.stderr) == (0, "")
    assert outcome.stdout == "dog ran\n1 tree, 1 reading\n\nsheep ran\n1 tree, 2 readings\n"


def test_a_failure_ends_with_its_cause(parse):
    outcome = parse("the dog bark")
    sentence, summary, cause, *_ = outcome.stdout.splitlines()
    assert (outcome.exit_code, sentence, summary) == (1, "the dog bark", "no parse")
    assert all(word in cause for word in ("num", "sg", "pl"))


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize(
    ("arguments", "reason"),
    [(["the the"], "no.parse"), (["cat ran"], "unknown.word"), (["--max-words", 2, "the dog ran"], "--max-words")],
)
def test_any_failure_gives_status_1_and_the_rest_is_still_parsed(parse, form, arguments, reason):
    outcome = parse("--format", form, *arguments, "sheep ran")
    assert outcome.exit_code == 1
    assert "sheep" in outcome.stdout
    assert re.search(reason, outcome.stdout if form in ("text", "json") else outcome.stderr)


def test_json_has_a_record_on_each_line(parse):
    records = map(json.loads, parse("--format", "json", "--max-trees", 1, TWO_TREES, "cat ran").stdout.splitlines())
    assert [(each["status"], each["trees"], len(each["parses"])) for each in records] == [
        ("parsed", 2, 1),
        ("unknown-word", 0, 0),
    ]


def test_brackets_have_a_tree_on_each_line_and_a_blank_line_between_sentences(parse):
    blocks = parse("--format", "bracket", TWO_TREES, "dog ran").stdout.split("\n\n")
    assert len(blocks[0].splitlines()) == 2
    assert blocks[1] == "(S (NP (N dog)) (VP (V ran)))\n"


def test_brackets_say_when_trees_are_left_out(parse):
    assert "2 trees" in parse("--format", "bracket", "--max-trees", 1, TWO_TREES).stderr
    assert parse("--format", "bracket", "--max-trees", 10**30, TWO_TREES).stderr == ""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_standard_input_has_a_sentence_on_each_line(parse, encoding):
    outcome = parse("--format", "json", stdin="dog ran\r\n\r\n  \r\n犬 ran".encode(encoding))
    assert [json.loads(line)["sentence"] for line in outcome.stdout.splitlines()] == ["dog ran", "犬 ran"]


@pytest.mark.parametrize("form", FORMATS)
def test_empty_input_is_no_failure(parse, form):
    outcome = parse("--format", form, stdin="")
    assert (outcome.exit_code, outcome.stderr) == (0, "")


def test_binary_input_is_refused(parse):
    outcome = parse(stdin=b"\0\0\1\2\3\0")
    assert outcome.exit_code == 2
    assert "standard input: this is a binary file" in outcome.stderr


def test_each_line_is_answered_before_the_next_is_read(write):
    command = command_line("parse", "-g", write_grammar(write), "--format", "json")
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        for sentence in ("dog ran", "sheep ran"):
            print(sentence, file=process.stdin, flush=True)
            assert json.loads(process.stdout.readline())["sentence"] == sentence


def test_warnings_go_to_standard_error(write):
    outcome = run("parse", "-g", write("g.cfg", "S -> T | 'a'\nT -> S"), "a")
    assert outcome.exit_code == 0
    assert "a\n2 trees, 2 readings\n" in outcome.stdout
    assert outcome.stderr.startswith("warning: there are infinitely many trees")


def test_a_grammar_with_no_lexicon_says_how_to_give_one(write):
    outcome = run("parse", "-g", write("alone.grm", GRAMMAR), "dog ran")
    assert outcome.exit_code == 2
    assert "alone.grm has no words: give a lexicon with -l" in outcome.stderr


def test_forgotten_quotes_get_a_hint(parse):
    assert 'use quotes: "the dog ran"' in parse("the", "dog", "ran").stderr
    assert parse("the", "dog ran").stderr == ""


@pytest.mark.parametrize(("columns", "drawn"), [("30", False), ("200", True), ("wide", True), ("-5", True)])
def test_the_width_follows_columns(parse, monkeypatch, columns, drawn):
    monkeypatch.setenv("COLUMNS", columns)
    assert ("┴" in parse(TWO_TREES).stdout) == drawn


@pytest.mark.parametrize("form", ["text", "json", "bracket", "latex", "html"])
def test_the_deepest_tree_is_shown(write, form):
    outcome = run("parse", "-g", write("g.cfg", RIGHT_BRANCHING), "--format", form, "a " * 999 + "b")
    assert outcome.exit_code == 0
    assert outcome.stdout.count("A") >= 999


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_with_no_line_drawing_gets_ascii(write):
    ours, theirs = os.openpty()
    command = command_line("parse", "-g", write_grammar(write), "--features", "none", "dog ran")
    subprocess.run(command, stdout=theirs, env=os.environ | {"PYTHONIOENCODING": "ascii"}, check=True)
    printed = os.read(ours, 4096)
    os.close(ours), os.close(theirs)
    assert b"+-+--+" in printed


def test_text_imports_nothing_heavy(write):
    grammar = write_grammar(write)
    run("parse", "-g", grammar, "dog ran")  # fills the cache
    command = [sys.executable, "-X", "importtime", *command_line("parse", "-g", grammar, "sheep ran")[1:]]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = {line.split("|")[-1].strip() for line in log.splitlines()}
    assert "ugparse.render.text" in imported
    assert imported.isdisjoint({"jinja2", "svgling", "wcwidth", "lark", "networkx", "tqdm", "ugparse.workbench"})


def test_one_tree_by_its_number(parse):
    sentence = "the dog saw the sheep with the dog"
    both = parse("--format", "bracket", sentence).stdout.splitlines()
    assert parse("--format", "bracket", "--tree", 2, sentence).stdout.splitlines() == both[1:]
    assert "tree 2 of 2" in parse("--tree", 2, sentence).stdout
    second = json.loads(parse("--format", "json", "--tree", 2, sentence).stdout)["parses"]
    assert second == json.loads(parse("--format", "json", sentence).stdout)["parses"][1:]
    outcome = parse("--tree", 3, sentence)
    assert (outcome.exit_code, "there is no tree 3" in outcome.stderr) == (2, True)


def test_probabilities_are_shown(write):
    grammar = write("g.pcfg", "S -> A [0.1] | B [0.9]\nA -> 'a' [1.0]\nB -> 'a' [1.0]")
    titles = [line for line in run("parse", "-g", grammar, "a").stdout.splitlines() if line.startswith("tree")]
    assert titles == ["tree 1 of 2, probability 0.9", "tree 2 of 2, probability 0.1"]
    assert 'data-probability="0.9"' in run("parse", "-g", grammar, "--format", "html", "a").stdout
