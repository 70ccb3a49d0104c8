import json
import random

import pytest
from batch_support import GRAMMAR, timeless

from ugparse import Limits
from ugparse.evaluation.batch.jobs import Job
from ugparse.evaluation.coverage.distributions import Times
from ugparse.evaluation.coverage.error_mining import Frequencies, Suspects
from ugparse.evaluation.coverage.report import Report
from ugparse.evaluation.expectations import verdict
from ugparse.parsing.settings import Settings
from ugparse.readers.corpora.items import Item
from ugparse.readers.corpora.plain import items

CORPUS = """\
[good]
1: the dog barks
2: the dog sees the dogs in the park
3: the dogs bark
true: the cat barks
[bad]
*the dog bark
*the cat cat
*the dogs bark in the park
[open]
the dog barks in
the cow sees the cat
1: the dog barks in the park in the park
"""


def report_of(grammar, text, top=None):
    job = Job(grammar, Settings(limits=Limits(max_words=8)), None)
    report = Report({}, grammar.inventory(), top)
    for item in items(text.splitlines()):
        report.add(job.run(item).record)
    return report.data()


@pytest.fixture
def report(load):
    return report_of(load(GRAMMAR, kind="fcfg"), CORPUS)


def test_the_summary_counts_limits_and_starred_sentences_apart(report):
    assert report["summary"] == {
        "sentences": 10,
        "statuses": {"parsed": 4, "no-parse": 2, "unknown-word": 3, "limit": 1, "error": 0},
        "unstarred": 7,
        "covered": 3,
        "coverage": 3 / 7,
        "expected": {"met": 2, "missed": 2, "undecided": 0, "stopped": 1},
        "accuracy": 1 / 2,
        "starred": {"met": 2, "missed": 1, "stopped": 0},
        "overgeneration": 1 / 3,
        "known_unstarred": 5,
        "known_coverage": 3 / 5,
        "known_starred": 2,
        "known_overgeneration": 1 / 2,
        "guessed": 0,
    }
    assert [row["line"] for row in report["missed"]["rows"]] == [4, 5, 9]
    assert "--max-words" in report["stopped"]["rows"][0]["message"]


def test_breakdowns(report):
    assert [(each["section"], each["coverage"]) for each in report["sections"]] == [
        ("good", 0.75),
        ("bad", None),
        ("open", 0),
    ]
    assert {each["length"]: each["sentences"] for each in report["lengths"]} == {3: 5, 4: 1, 5: 1, 6: 1, 8: 1, 9: 1}
    assert [(each["to"], each["readings"]) for each in report["ambiguity"]["bins"]] == [(1, 3), (2, 1)]
    assert sum(each["sentences"] for each in report["time"]["bins"]) == 10
    times = sorted((row["seconds"] for row in report["sentences"]["rows"]), reverse=True)
    assert [row["seconds"] for row in report["slowest"]["rows"]] == times


def test_what_to_fix(report):
    assert [(row["word"], row["sentences"]) for row in report["unknown_words"]["rows"]] == [("cat", 3), ("cow", 1)]
    assert report["suspect_pairs"]["rows"][0]["pair"] == "barks in"
    assert [row["line"] for row in report["unused_rules"]["rows"]] == [4]
    assert [row["text"] for row in report["unused_entries"]["rows"]] == ["old (Adj)"]


def test_each_kind_of_trouble_comes_with_its_shortest_sentence(report):
    assert [(row["kind"], row["sentences"], row["command"]) for row in report["to_do"]] == [
        ("unknown-word", 3, "ugparse explain 'the cat barks'"),
        ("other-readings", 1, "ugparse parse 'the dogs bark'"),
        ("wrongly-accepted", 1, "ugparse parse 'the dogs bark in the park'"),
        ("no-parse", 1, "ugparse explain 'the dog barks in'"),
        ("stopped", 1, "ugparse parse 'the dog barks in the park in the park'"),
    ]


def test_top_shortens_the_lists_but_not_their_totals(load):
    report = report_of(load(GRAMMAR, kind="fcfg"), CORPUS, top=1)
    assert (report["missed"]["total"], len(report["missed"]["rows"]), len(report["slowest"]["rows"])) == (3, 1, 1)


def test_the_first_rule_can_be_unused_and_the_rules_of_a_cycle_are_used(load):
    report = report_of(load("S -> S S\nS -> A\nA -> B\nB -> A\nA -> 'a'", kind="cfg"), "a")
    assert [row["text"] for row in report["unused_rules"]["rows"]] == ["S -> S S"]
    assert report["ambiguity"]["not_counted"] == {"trees": 0, "readings": 0}
    assert "infinitely many" in report["warnings"]["rows"][0]["warning"]


@pytest.mark.parametrize(
    ("expected", "trees", "judged"),
    [
        (0, 2, "missed"),
        ("1+", 2, "met"),
        (1, 2, "missed"),
        (2, 2, "undecided"),
        (3, 2, "undecided"),
        (3, None, "missed"),
    ],
)
def test_without_readings_what_can_be_decided_is(expected, trees, judged):
    assert verdict({"expected": expected, "status": "parsed", "trees": trees, "readings": None}) == judged


def test_a_fault_costs_one_sentence(load):
    job = Job(load(GRAMMAR, kind="fcfg"), Settings(), 0)
    job.run(Item(1, "the dog barks"))
    job._parser.dags = None
    statuses = [done.record["status"] for done in job.run_all([Item(2, "the dog barks")] * 2)]
    assert statuses == ["error", "parsed"]


def test_starting_afresh_changes_no_result(load, monkeypatch):
    grammar = load(GRAMMAR, kind="fcfg")
    expected = timeless(json.dumps(report_of(grammar, CORPUS)))
    monkeypatch.setattr("ugparse.evaluation.batch.jobs._SENTENCES_PER_PARSER", 2)
    assert timeless(json.dumps(report_of(grammar, CORPUS))) == expected


def test_a_word_to_blame_comes_first_and_a_pair_only_if_its_words_are_innocent():
    suspects = Suspects()
    for line in range(20):
        for sentence in ("x bad y", "y p q x", "x q p y", "x y"):
            suspects.add(sentence.split(), line, "bad" in sentence or "p q" in sentence)
    suspects.add(["rare"], 20, True)
    assert [row["word"] for row in suspects.words(2)["rows"]] == ["bad", "rare"]
    pairs = [row["pair"] for row in suspects.pairs(10)["rows"]]
    assert "p q" in pairs
    assert not {"x bad", "q p"} & set(pairs)


def test_a_word_is_not_blamed_for_being_common_in_long_sentences():
    suspects, rng = Suspects(), random.Random(1)
    for line in range(2_000):
        length = rng.choice([3, 20])
        words = [f"w{rng.randrange(8)}" for _ in range(length - 2)] + ["and" if length == 20 else "w0"]
        words.append("bad" if line % 40 == 0 else "w0")
        suspects.add(words, line, "bad" in words or rng.random() < (0.8 if length == 20 else 0.1))
    assert [row["word"] for row in suspects.words(10)["rows"]] == ["bad"]


def test_counts_are_bounded_and_keep_what_is_common():
    counts = Frequencies(100)
    for line in range(5_000):
        counts.add(["common", f"rare{line}"], line)
        assert max(map(len, (counts.seen, counts.marked, counts.lines))) <= 100
    listing = counts.commonest("word", 1)
    assert (listing["exact"], listing["rows"]) == (False, [{"word": "common", "sentences": 5_000, "line": 0}])


def test_percentiles():
    times = Times()
    for number in range(1, 101):
        times.add(number / 100)
    assert [times.data()[key] for key in ("median", "p90", "p99", "most", "total")] == [0.5, 0.9, 0.99, 1, 50.5]
