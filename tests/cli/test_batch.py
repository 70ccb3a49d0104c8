import csv
import gzip
import io
import json
import subprocess
import sys
from types import SimpleNamespace

import pytest
from batch_support import GRAMMAR, corpus_text
from support import REFERENCE, needs_reference, run

from ugparse.parsing.settings import Settings


@pytest.fixture
def batch(write):
    return lambda corpus, *options: run("batch", "-g", write("g.fcfg", GRAMMAR), "-", *options, stdin=corpus)


@pytest.mark.parametrize(
    ("corpus", "options", "status"),
    [
        ("the dog bark", [], 0),
        ("1: the dog barks\n*the dog bark\n0: the cat barks", [], 0),
        ("2: the dog barks", [], 1),
        ("*the dog barks", [], 1),
        ("2: the dog barks", ["--no-readings"], 0),
        ("the dog barks", ["--max-words", "2"], 0),
        ("1: the dog barks", ["--max-words", "2"], 1),
        ("the dog barks", ["--resume"], 2),
        ("the dog barks", ["-o", "-"], 2),
        ("", [], 2),
    ],
)
def test_exit_status(batch, corpus, options, status):
    assert batch(corpus, *options).exit_code == status


@pytest.mark.parametrize(
    ("least", "status"), [("57", 0), ("57%", 0), ("0.57", 0), ("57.1", 1), ("1", 1), ("1%", 0), ("101", 2), ("nan", 2)]
)
def test_min_coverage(batch, least, status):
    corpus = "the dog barks\n" * 57 + "the dog\n" * 43 + "*dog the\n"
    assert batch(corpus, "--min-coverage", least).exit_code == status


def test_lack_of_memory_is_never_taken_for_no_parse(batch, monkeypatch):
    make = Settings.parser

    def exhausted_by_cats(settings, grammar):
        def parse(sentence):
            if "cat" in sentence:
                raise MemoryError
            return make(settings, grammar).parse(sentence)

        return SimpleNamespace(parse=parse)

    monkeypatch.setattr(Settings, "parser", exhausted_by_cats)
    result = batch("*the cat\nthe dog barks", "--format", "json")
    assert [row["status"] for row in json.loads(result.stdout)["sentences"]["rows"]] == ["error", "parsed"]
    assert result.exit_code == 2
    assert "ran out of memory: 1" in result.stderr


def test_the_text_report(batch):
    corpus = "[a]\n2: the dog barks\nthe cat\x1b[2J barks\n[b]\nthe dog barks in\n*the dog bark\nthe dog" + " dog" * 9
    text = batch(corpus, "--max-words", "9").stdout
    lines = [" ".join(line.split()) for line in text.splitlines()]
    assert "\x1b" not in text
    assert {
        "Sentences 5 1 parsed, 2 with no parse, 1 with an unknown word, 1 at a limit",
        "Coverage 25.0% 1 of 4 unstarred parsed",
        "2 2 1 reading the dog barks",
        "a 2 50.0% 0.0% - 0 1 0",
        "Unknown words: 1",
        "1 1 5 in",
        "Rules that no parse used: 5 of 8",
        "Slowest sentences",
    } <= set(lines)


def test_csv_cells_stay_text(batch):
    rows = list(csv.DictReader(io.StringIO(batch('[@x]\n=1+1 "a",b\n-2\nthe dog barks', "--format", "csv").stdout)))
    assert (rows[0]["table"], rows[0]["sentences"], rows[0]["unknown-word"]) == ("summary", "3", "2")
    assert [row["item"] for row in rows if row["table"] == "sentences"] == ['\'=1+1 "a",b', "'-2", "the dog barks"]
    assert not [cell for row in rows for cell in row.values() if cell.startswith(("=", "+", "-", "@"))]


def test_gzip_and_a_table_on_standard_input(batch):
    result = batch(gzip.compress(b"Suite\nid;Sentence\n1;the dog barks\n"), "--format", "json")
    assert json.loads(result.stdout)["summary"]["covered"] == 1


def test_a_plain_run_imports_nothing_heavy(write):
    arguments = ["batch", "-g", write("g.fcfg", GRAMMAR), write("c.txt", corpus_text(5))]
    run(*arguments)  # fills the cache
    script = "import sys\nfrom ugparse.cli.main import main\ntry: main()\nfinally: print(*sys.modules, file=sys.stderr)"
    done = subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True, text=True, check=True)
    assert not {"tqdm", "multiprocessing", "distributed", "lark", "jinja2", "csv", "gzip"} & set(done.stderr.split())


@needs_reference
@pytest.mark.parametrize("language", ["english", "persian"])
def test_paws_analyses_as_a_corpus(language):
    stem = REFERENCE / "paws" / language
    report = json.loads(run("batch", "-g", f"{stem}.grm", f"{stem}.ana", "--format", "json").stdout)
    counts = [int(line) for line in stem.with_suffix(".counts").read_text().split()]
    assert [row["readings"] for row in report["sentences"]["rows"]] == counts
