"""A long right-branching sentence, through every command that walks its tree or its feature structure.

Python 3.12 allows only a few hundred levels of a recursion that passes through C, as a constructor, `map`, a generator
expression or the `json` module does, whatever the recursion limit is. `.ci/run` runs this file on newer Pythons too.
"""

import json

import pytest
from support import run

pytestmark = pytest.mark.slow
WORDS = 900
SENTENCE = "a " * WORDS + "b"
GRAMMARS = {
    "deep tree": "S -> 'a' S | 'b'",
    "deep tree and structure": "S[M=[NEXT=?m]] -> 'a' S[M=?m]\nS[M=end] -> 'b'",
}


@pytest.fixture
def grammar(write):
    return write("g.fcfg", GRAMMARS["deep tree"])


@pytest.mark.parametrize("form", ["text", "json", "bracket", "latex", "svg", "html"])
def test_parse(grammar, form):
    result = run("parse", "-g", grammar, "--format", form, SENTENCE)
    assert (result.exit_code, result.stdout.count("S") >= WORDS) == (0, True)


@pytest.mark.parametrize("form", ["text", "json"])
@pytest.mark.parametrize(("ending", "status"), [("b", 0), ("a", 1)])
def test_explain(grammar, form, ending, status):
    assert run("explain", "-g", grammar, "--format", form, "a " * WORDS + ending).exit_code == status


def test_a_results_file_is_written_read_and_compared(grammar, tmp_path):
    results = tmp_path / "results.jsonl"
    assert run("batch", "-g", grammar, "-", "-o", results, "--max-trees", 1, stdin=SENTENCE).exit_code == 0
    assert results.read_text().count('"label"') == WORDS + 1
    report = run("report", results, "--format", "json")
    assert (report.exit_code, report.stderr, json.loads(report.stdout)["summary"]["coverage"]) == (0, "", 1)
    assert run("diff", results, results).exit_code == 0


@pytest.mark.parametrize("form", ["text", "latex", "bracket"])
def test_a_deep_structure(write, form):
    result = run("parse", "-g", write("g.fcfg", GRAMMARS["deep tree and structure"]), "--format", form, SENTENCE)
    assert result.exit_code == 0
    assert form == "bracket" or "end" in result.stdout
