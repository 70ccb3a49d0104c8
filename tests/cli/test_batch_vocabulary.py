"""Runs in which words come from guesses or from the corpus's tags."""

import json

import pytest
from batch_support import records
from support import run

RULES = "Rule S -> N V: <N num> = <V num>\n"
OPEN = """\
guess s = ((cat:N, num:pl); (cat:V, num:sg)).
tag NOUN = cat:N.  tag VERB = cat:V.  tag n = cat:N.  tag vblex = cat:V.
tag "Number=Sing" = num:sg.  tag "Number=Plur" = num:pl.
"""
WORDS = "word bark = cat:V, num:pl.\n"
CONLLU = """\
1\tyaks\tyak\tNOUN\t_\tNumber=Plur
2\tbark\tbark\tVERB\t_\tNumber=Plur

1\tyak\tyak\tNOUN\t_\tNumber=Sing
2\tbark\tbark\tVERB\t_\tNumber=Plur
"""


@pytest.fixture
def batch(write):
    def run_batch(name, corpus, *options, lexicon=WORDS + OPEN):
        return run("batch", "-g", write("g.grm", RULES), "-l", write("w.lo", lexicon), write(name, corpus), *options)

    return run_batch


def statuses(result):
    return [row["status"] for row in json.loads(result.stdout)["sentences"]["rows"]]


def test_guessed_words_are_recorded_and_reported(batch, tmp_path):
    output = tmp_path / "r.jsonl"
    report = json.loads(batch("c.conllu", CONLLU, "--guess", "-o", output, "--format", "json").stdout)
    assert [record["guessed"] for record in records(output)] == [["yaks"], []]
    assert [report["summary"][key] for key in ("guessed", "coverage", "known_coverage")] == [1, 0.5, 1]
    assert report["guessed_words"]["rows"] == [{"word": "yaks", "sentences": 1, "line": 1}]
    assert "1 with a guessed word" in run("report", output).stdout


def test_guessing_is_suggested_only_where_it_could_help(batch):
    assert "try --guess" in batch("c.conllu", CONLLU).stdout
    assert "try --guess" not in batch("c.conllu", CONLLU, "--guess").stdout
    assert "try --guess" not in batch("c.conllu", CONLLU, lexicon=WORDS).stdout


@pytest.mark.parametrize("jobs", [1, 2])
def test_conllu_tags_count_only_when_asked_for(batch, jobs):
    assert statuses(batch("c.conllu", CONLLU, "--format", "json")) == ["unknown-word"] * 2
    assert statuses(batch("c.conllu", CONLLU, "--use-tags", "-j", jobs, "--format", "json")) == ["parsed", "no-parse"]


def test_a_run_with_tags_resumes_unless_a_tag_changed(batch, tmp_path):
    options = ["--use-tags", "-o", tmp_path / "r.jsonl", "--resume"]
    assert batch("c.conllu", CONLLU, *options).exit_code == batch("c.conllu", CONLLU, *options).exit_code == 0
    assert "the corpus changed" in batch("c.conllu", CONLLU.replace("Sing", "Plur"), *options).stderr


def test_apertium_tags_always_count(batch):
    assert statuses(batch("c", "^yak/yak<n>/yak<vblex>$ ^bark/*bark$\n", "--format", "json")) == ["parsed"]


def test_a_lexicon_that_maps_no_tags_is_pointed_out(batch):
    assert "no `tag` statement" in batch("c.conllu", CONLLU, "--use-tags", lexicon=WORDS).stderr
