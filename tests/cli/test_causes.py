"""The top of the report: known words, minimal pairs, and failures by cause."""

import csv
import io
import json
import shlex
from types import SimpleNamespace

import pytest
from batch_support import GRAMMAR, records
from support import run

from ugparse.evaluation.batch import diagnosis
from ugparse.evaluation.batch.jobs import Job
from ugparse.parsing.settings import Settings
from ugparse.readers.corpora.items import Item

CORPUS = """\
# Three fail to agree, one lacks a construction, and the others are no failures of the rules.
the dogs barks in the park
the dog barks
the dog bark
the dogs sees the dog
the dog barks the
*the dog bark in the park
the cat barks
"""
PAIRS = [
    ("agreement", "the dog barks", "the dog bark"),
    ("agreement", "the dogs bark", "the dogs barked"),
    ("frames", "the dog barks", "the dog sees"),
    ("frames", "dogs bark", "dogs barks"),
    ("frames", "dogs bark", "the dog barks"),
    ("frames", "the dogs bark in the park", "the dogs"),
]


@pytest.fixture
def batch(write):
    return lambda corpus, *options: run("batch", "-g", write("g.fcfg", GRAMMAR), write("my c", corpus), *options)


def lines(result):
    return [" ".join(line.split()) for line in result.stdout.splitlines()]


@pytest.mark.parametrize("jobs", [1, 2])
def test_failures_are_grouped_largest_first_with_the_shortest_example(batch, jobs):
    causes = json.loads(batch(CORPUS, "--causes", "--format", "json", "-j", jobs).stdout)["causes"]
    assert (causes["diagnosed"], causes["undiagnosed"]) == (4, 0)
    agreement, construction = causes["rows"]
    assert [agreement[key] for key in ("sentences", "kind", "feature", "place")] == [3, "constraint", "n", "g.fcfg:1"]
    assert agreement["example"] == {"number": 3, "line": 4, "sentence": "the dog bark"}
    assert (construction["kind"], construction["example"]["number"]) == ("construction", 5)


@pytest.mark.parametrize("form", ["text", "json", "csv", "html"])
def test_causes_are_kept_for_report(batch, tmp_path, form):
    output = tmp_path / "r.jsonl"
    first = batch(CORPUS, "--causes", "-o", output, "--format", form).stdout
    assert "--item 3" in first
    assert run("report", output, "--format", form).stdout == first
    assert [record["line"] for record in records(output) if "cause" in record] == [2, 4, 5, 6]


def test_the_offered_commands_run_on_their_examples(batch):
    report = json.loads(batch(CORPUS + "*the dogs bark\n", "--causes", "--format", "json").stdout)
    for row in report["causes"]["rows"] + report["to_do"]:
        result = run(*shlex.split(row["command"])[1:], "--format", "json")
        assert json.loads(result.stdout)["sentence"] == row["example"]["sentence"]


def test_the_text_leads_with_rates_and_tasks_under_short_names(batch):
    found = lines(batch(CORPUS))
    assert found[0] == "my c, with g.fcfg"
    assert found[3:5] == ["Coverage 16.7% 1 of 6 unstarred parsed", "known words 20.0% of the 5 with no unknown word"]
    assert found[7:10] == [
        "What to do next",
        "4 unstarred, with no parse - group them with batch --causes",
        "e.g. the dog bark",
    ]
    assert "g.fcfg:4 NP -> Adj N" in found


def test_minimal_pairs(batch):
    corpus = "\n".join(json.dumps(dict(zip(("UID", "sentence_good", "sentence_bad"), p, strict=True))) for p in PAIRS)
    pairs = json.loads(batch(corpus, "--format", "json", "--max-words", 5).stdout)["pairs"]
    outcomes = ("told_apart", "with_unknown", "both_parsed", "neither_parsed", "reversed", "stopped")
    assert [pairs[key] for key in (*outcomes, "share", "known_share")] == [1] * 6 + [1 / 6, 1 / 5]
    assert [(row["paradigm"], row["share"]) for row in pairs["paradigms"]] == [("agreement", 0.5), ("frames", 0)]
    assert {"Told apart 33.3% 2 of 6 minimal pairs", "frames 4 25.0% 1 1 1 0"} <= set(lines(batch(corpus)))
    rows = csv.DictReader(io.StringIO(batch(corpus, "--format", "csv").stdout))
    assert [row["share"] for row in rows if row["table"] == "paradigms"] == ["0.5", "0.25"]


def test_diagnosis_keeps_to_a_multiple_of_the_parsing_time(monkeypatch):
    clock = SimpleNamespace(now=0.0)

    def use_it_all(result, seconds):
        clock.now += seconds + 0.001

    monkeypatch.setattr(diagnosis, "time", SimpleNamespace(process_time=lambda: clock.now))
    budgeted = diagnosis.BudgetedDiagnosis(lambda parser: SimpleNamespace(find=use_it_all))
    for _ in range(1_000):
        budgeted.earn(0.01)
        assert budgeted.cause(Settings(), None)["kind"] == "undiagnosed"
    assert 15 < clock.now < 21


def test_a_fault_in_diagnosis_leaves_the_result(load):
    job = Job(load(GRAMMAR, kind="fcfg"), Settings(), 0, lambda parser: 1 / 0)
    record = job.run(Item(1, "the dog bark")).record
    assert (record["status"], record["cause"]["kind"]) == ("no-parse", "undiagnosed")


def test_the_first_diagnosis_has_time_to_warm_up():
    allowed = []
    budgeted = diagnosis.BudgetedDiagnosis(lambda _: SimpleNamespace(find=lambda _, seconds: allowed.append(seconds)))
    for _ in range(2):
        budgeted.cause(Settings(), None)
    assert allowed[0] == 0.5
    assert allowed[1] <= 0.125


def test_a_word_that_only_starred_sentences_have_may_be_no_word(batch):
    advice = "1 starred, with an unknown word - add any real word among: barkses (1)"
    assert advice in lines(batch("the dog barks\n*the dog barkses\n"))
