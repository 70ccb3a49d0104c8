"""One use of each library that ugparse depends on, through the command line.

`.ci/run` runs this with the lowest versions that pyproject.toml allows, and on newer Pythons.
"""

import json
import os
from xml.etree import ElementTree

import pytest
from support import run, run_process

from ugparse.cli import messages


def test_lark_reads_each_notation_and_platformdirs_finds_the_cache(write, tmp_path):
    environment = {name: value for name, value in os.environ.items() if name != "UGPARSE_CACHE"}
    environment |= {"HOME": str(tmp_path), "XDG_CACHE_HOME": str(tmp_path / "cache")}
    write("g.lo", "word a = cat:A, n:(sg;pl).")
    for grammar in (write("g.grm", "Rule S -> A <A n> = sg"), write("g.fcfg", "S -> A[n=sg]\nA[n=?n] -> 'a'")):
        done = run_process("parse", "-g", grammar, "a", env=environment)
        assert (done.returncode, done.stderr) == (0, "")
    assert run("unify", "[a: {b, c}]", "[a: c]").stdout.split() == ["[a:", "c]"]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "sentence"), [("english", "the dog barks"), ("german", "die Katze sieht die Maus")])
def test_the_bundled_grammars_parse_under_every_backend(name, sentence):
    result = run("compare", "-g", name, "-", "--repeat", 1, "--format", "json", stdin=sentence)
    assert json.loads(result.stdout)["agree"]
    assert run("parse", "-g", name, sentence).exit_code == 0


def test_jinja_svgling_and_wcwidth_draw(write):
    grammar = write("g.cfg", "S -> N V\nN -> '犬'\nV -> 'barks'")
    assert "犬" in run("parse", "-g", grammar, "--format", "html", "犬 barks").stdout
    assert "犬" in ElementTree.fromstring(run("parse", "-g", grammar, "--format", "svg", "犬 barks").stdout).itertext()
    *_, labels, _, words = run("parse", "-g", grammar, "--features", "none", "犬 barks").stdout.splitlines()
    assert labels.index("V") == words.index("barks") + 3  # the middle of the word, after a letter of two columns
    assert "<html" in run("batch", "-g", grammar, "-", "--format", "html", stdin="犬 barks").stdout


def test_networkx_finds_a_cycle(write):
    result = run("check", "-g", write("g.cfg", "S -> A | 'a'\nA -> S"))
    assert (result.exit_code, "cycle" in result.stdout) == (1, True)


def test_tqdm_counts_on_a_terminal(monkeypatch):
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    with messages.progress_bar(lambda: 3) as advance:
        advance(2)
        assert advance.__self__.n == 2


def test_nltk_computes_a_meaning(write):
    pytest.importorskip("nltk")
    rules = "S[SEM=<?v(?n)>] -> N[SEM=?n] V[SEM=?v]\nN[SEM=<ann>] -> 'Ann'\nV[SEM=<\\x.rest(x)>] -> 'rests'"
    assert "rest(ann)" in run("parse", "-g", write("g.fcfg", rules), "Ann rests").stdout


def test_openpyxl_reads_a_corpus(write, tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in (["sentence"], ["a"], ["a a"]):
        book.active.append(row)
    book.save(tmp_path / "c.xlsx")
    result = run("batch", "-g", write("g.cfg", "S -> 'a'"), tmp_path / "c.xlsx", "--format", "json")
    assert json.loads(result.stdout)["summary"]["coverage"] == 0.5
