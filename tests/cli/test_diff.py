import json
from itertools import count

import pytest
from batch_support import GRAMMAR, corpus_text
from support import each_backend, run

WITHOUT_ATTACHMENT = GRAMMAR.replace("NP[n=?n] -> NP[n=?n] PP", "")
WITHOUT_AGREEMENT = GRAMMAR.replace("S -> NP[n=?n]", "S -> NP")
AMBIGUOUS = "the dog sees the dogs in the park"


@pytest.fixture
def results(write, tmp_path):
    numbers = count()

    def make(grammar, corpus, *options):
        path = tmp_path / f"{next(numbers)}.jsonl"
        run("batch", "-g", write("g.fcfg", grammar), write("c.txt", corpus), "-o", path, *options)
        return path

    return make


def diff(*arguments):
    result = run("diff", *arguments, "--format", "json")
    return result.exit_code, json.loads(result.stdout)


@each_backend
def test_backend_order_and_comments_change_nothing(results, backend):
    lines = corpus_text(40, 4).splitlines()
    first, *rules = GRAMMAR.splitlines()
    reordered = "\n".join(["# a comment", first, *reversed(rules)])
    old, new = results(GRAMMAR, "\n".join(lines)), results(reordered, "\n".join(reversed(lines)), "-u", backend)
    status, found = diff(old, new, "--strict")
    assert (status, found["unchanged"], found["added"], found["removed"]) == (0, 40, [], [])


@pytest.mark.parametrize(
    ("old", "new", "sentence", "kind", "changes", "status"),
    [
        (WITHOUT_AGREEMENT, GRAMMAR, "the dog bark", "lost", ["status"], 1),
        (WITHOUT_AGREEMENT, GRAMMAR, "*the dog bark", "mended", ["status"], 0),
        (GRAMMAR, WITHOUT_AGREEMENT, "the dog bark", "gained", ["status"], 0),
        (GRAMMAR, WITHOUT_AGREEMENT, "*the dog bark", "gained", ["status"], 1),
        (GRAMMAR, WITHOUT_ATTACHMENT, AMBIGUOUS, "changed", ["counts", "trees"], 0),
        (GRAMMAR, WITHOUT_ATTACHMENT, f"2: {AMBIGUOUS}", "changed", ["counts", "trees"], 1),
        (GRAMMAR, WITHOUT_ATTACHMENT, f"1: {AMBIGUOUS}", "changed", ["counts", "trees"], 0),
        (GRAMMAR, GRAMMAR.replace("Det", "Art"), "1: the dog barks", "changed", ["trees"], 0),
        (GRAMMAR, GRAMMAR.replace("S ->", "S[n=?n] ->"), "the dog barks", "changed", ["features"], 0),
        (GRAMMAR, GRAMMAR + "P -> 'on'", "the dog on", "changed", ["status"], 0),
    ],
    ids=lambda value: "grammar" if "->" in str(value) else None,
)
def test_each_kind_of_change(results, old, new, sentence, kind, changes, status):
    paths = results(old, sentence), results(new, sentence)
    found_status, found = diff(*paths)
    assert (found_status, [row["changes"] for row in found[kind]]) == (status, [changes])
    assert diff(*paths, "--strict")[0] == 1


def test_a_new_limit_is_a_regression_and_uncounted_readings_are_no_change(results):
    old = results(GRAMMAR, f"2: {AMBIGUOUS}")
    assert diff(old, results(GRAMMAR, f"2: {AMBIGUOUS}", "--max-words", "3"))[0] == 1
    assert diff(old, results(GRAMMAR, f"2: {AMBIGUOUS}", "--no-readings"), "--strict")[0] == 0


def test_a_starred_sentence_is_mended_by_a_rejection_but_not_by_a_limit(results):
    old = results(WITHOUT_AGREEMENT, "*the dog bark")
    text = run("diff", old, results(GRAMMAR, "*the dog bark")).stdout
    assert text.startswith("Mended: 1\n")
    assert text.endswith("0 lost, 0 gained, 1 mended, 0 changed; 0 regressions\n")
    _, found = diff(old, results(WITHOUT_AGREEMENT, "*the dog bark", "--max-words", "2"))
    assert [len(found[kind]) for kind in ("lost", "mended", "changed")] == [0, 0, 1]


@pytest.mark.parametrize("key", ["feature_hash", "readings", "trees"])
def test_what_only_one_run_worked_out_is_no_change(results, key):
    whole, partial = [results(GRAMMAR, f"2: {AMBIGUOUS}") for _ in range(2)]
    header, record = partial.read_text().splitlines()
    partial.write_text(f"{header}\n{json.dumps(json.loads(record) | {key: None})}\n")
    for paths in ((whole, partial), (partial, whole)):
        status, found = diff(*paths, "--strict")
        assert (status, found["unchanged"], found["features_not_compared"]) == (0, 1, key == "feature_hash")


def test_one_sentence_with_different_analyses_is_matched_by_them(results):
    noun, verb = [f"\\a < {category} x >\n\\cat {category}\n\\w bark\n\\n .\n" for category in "NV"]
    assert diff(results("S -> V\n", noun + verb), results("S -> V\n", verb + noun), "--strict")[0] == 0
    assert len(diff(results("S -> V\n", verb), results("S -> V\n", noun))[1]["lost"]) == 1


def test_the_text_form(results):
    old = results(WITHOUT_AGREEMENT, "the dog bark\nthe dog barks\nthe dogs bark")
    new = results(GRAMMAR.replace("Det", "Art"), "the dog barks\nthe dog bark\nthe cat")
    assert run("diff", old, new).stdout == (
        "Lost: 1\n  line  old        new       sentence\n   ! 2  1 reading  no parse  the dog bark\n\n"
        "Changed: 1\n  line  old        new                     sentence\n"
        "     1  1 reading  1 reading, other trees  the dog barks\n\n"
        "Only in the old run: 1\n  line  result     sentence\n     3  1 reading  the dogs bark\n\n"
        "Only in the new run: 1\n  line  result        sentence\n     3  unknown: cat  the cat\n\n"
        "2 sentences compared: 0 unchanged, 1 lost, 0 gained, 1 changed; 1 regression, marked !\n"
    )


def test_an_unfinished_or_unrelated_run_does_not_pass(results):
    old, new = [results(GRAMMAR, "the dog barks\nthe dogs bark") for _ in range(2)]
    new.write_bytes(new.read_bytes()[:-9])
    assert run("diff", old, new).exit_code == 1
    assert "no sentence in common" in run("diff", old, results(GRAMMAR, "the dog")).stderr
