"""The results file: reading it for ever, and never losing or doubling a sentence in it."""

import gzip
import json
import os
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from batch_support import GRAMMAR, corpus_text, records, timeless
from support import command_line, run

from ugparse.evaluation.results_file.journal import Journal

VERSION_1 = Path(__file__).with_name("version-1.jsonl")
CORPUS = corpus_text(12, 3) + "[é]\n*the dogs barks\n"
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX")


@pytest.fixture
def output(tmp_path):
    return tmp_path / "results.jsonl"


@pytest.fixture
def batch(write, output):
    def run_batch(*options, grammar=GRAMMAR, corpus=CORPUS, piped=False):
        source = "-" if piped else write("c.txt", corpus)
        arguments = ["-g", write("g.fcfg", grammar), source, "-o", output, "--format", "json"]
        return run("batch", *arguments, *options, stdin=corpus)

    return run_batch


def test_version_1_still_opens():
    report = json.loads(run("report", VERSION_1, "--format", "json").stdout)
    assert report["summary"]["statuses"] == {"parsed": 2, "no-parse": 1, "unknown-word": 1, "limit": 1, "error": 0}
    assert report["unused_rules"]["rows"] == [{"file": "g.fcfg", "line": 4, "text": "NP -> Adj N"}]


def test_a_header_then_the_records_of_parse(batch, output, write):
    batch("--max-trees", "10")
    header = json.loads(output.read_text("utf-8").splitlines()[0])
    assert (header["format"], header["version"], "status" in header) == ("ugparse-results", 1, False)
    for record in records(output):
        parsed = run("parse", "-g", write("g.fcfg", GRAMMAR), "--format", "json", record["sentence"])
        assert record | json.loads(parsed.stdout) | {"seconds": 0} == record


@pytest.mark.parametrize("form", ["text", "json", "csv"])
def test_report_needs_only_the_results_file(batch, output, tmp_path, form):
    first = batch("--format", form)
    for name in ("g.fcfg", "c.txt"):
        (tmp_path / name).unlink()
    again = run("report", output, "--format", form)
    assert (again.exit_code, again.stdout, again.stderr) == (0, first.stdout, "")


def test_a_compressed_results_file_opens(write):
    packed = write("r.jsonl.gz", gzip.compress(VERSION_1.read_bytes()))
    assert run("report", packed).stdout == run("report", VERSION_1).stdout


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b'"version": 1', b'"version": 2', ":1: this results file has version 2"),
        (b"ugparse-results", b"something-else", ":1: this is not a results file"),
        (b'"rules": [[0', b'"rules": [[[]', ":1: this line is damaged: 'rules'"),
        (b'"no-parse"', b'"maybe"', ":4: this line is damaged: 'status'"),
        (b'"no-parse"', b'"no-parse", "cause": 1', ":4: this line is damaged: 'cause'"),
        (b'"no-parse"', b"\xff", ":4: this line is damaged: it is not a JSON object"),
    ],
)
def test_a_file_that_cannot_be_used_is_named(write, old, new, message):
    result = run("report", write("r.jsonl", VERSION_1.read_bytes().replace(old, new)))
    assert result.exit_code == 2
    assert message in result.stderr


def test_an_existing_file_is_replaced_only_with_force(batch, output):
    output.write_text("precious")
    for options, message in [((), "--force"), (("--resume",), "not a results file")]:
        result = batch(*options)
        assert (result.exit_code, output.read_text()) == (2, "precious")
        assert message in result.stderr
    assert batch("--force", grammar="S -> [").exit_code == batch("--force", corpus="").exit_code == 2
    assert output.read_text() == "precious"
    assert batch("--force").exit_code == 0
    assert len(records(output)) == 13


def test_an_input_is_never_replaced(batch, tmp_path):
    result = batch("--force", "-o", tmp_path / "c.txt")
    assert (result.exit_code, (tmp_path / "c.txt").read_text("utf-8")) == (2, CORPUS)


@pytest.mark.parametrize("piped", [False, True])
def test_resume_from_any_byte(batch, output, piped):
    report = timeless(batch("--resume", piped=piped).stdout)
    whole, expected = output.read_bytes(), records(output)
    ends = [position for position, byte in enumerate(whole) if byte == ord("\n")]
    for cut in (0, 5, 40, ends[0], ends[0] + 1, ends[3] - 9, ends[3], whole.index("é".encode()) + 1, len(whole)):
        output.write_bytes(whole[:cut])
        assert timeless(batch("--resume", piped=piped).stdout) == report
        assert records(output) == expected
        assert output.read_bytes().startswith(whole[:cut].rpartition(b"\n")[0])


def test_the_report_of_an_unfinished_run_says_so(batch, output):
    batch()
    output.write_bytes(output.read_bytes()[:-20])
    assert "unfinished, with 12 of 13 sentences" in run("report", output).stderr


@pytest.mark.parametrize(
    ("options", "changes", "message"),
    [
        ((), {"grammar": GRAMMAR + "P -> 'on'"}, "the grammar"),
        ((), {"corpus": CORPUS + "the dog"}, "the corpus changed"),
        ((), {"corpus": "*" + CORPUS, "piped": True}, "the corpus changed at line 1"),
        ((), {"corpus": CORPUS.partition("\n")[0], "piped": True}, "the corpus changed at line 2"),
        (("--no-readings",), {}, "--no-readings changed"),
        (("--start", "NP"), {}, "--start changed"),
        (("--guess",), {}, "--guess changed"),
        (("--use-tags",), {}, "--use-tags changed"),
        (("--causes",), {}, "--causes changed"),
        (("--max-memory-mb", "900"), {}, "--max-memory-mb changed"),
        (("--timeout", "5"), {}, "--timeout changed"),
    ],
)
def test_resume_refuses_after_a_change(batch, output, options, changes, message):
    batch()
    kept = output.read_bytes()[:-20]
    output.write_bytes(kept)
    result = batch("--resume", *options, **changes)
    assert (result.exit_code, output.read_bytes()) == (2, kept)
    assert message in result.stderr


def test_a_file_from_before_an_option_resumes_only_without_it(batch, output):
    report = timeless(batch().stdout)
    header, *lines = map(json.loads, output.read_text("utf-8").splitlines())
    first_header, first_record = map(json.loads, VERSION_1.read_text("utf-8").splitlines()[:2])
    header["options"] = {name: header["options"][name] for name in first_header["options"]}
    earlier = [
        {key: header[key] for key in first_header},
        *[{key: each[key] for key in first_record} for each in lines],
    ]
    output.write_text("".join(f"{json.dumps(each)}\n" for each in earlier[:5]))
    for option in (["--start", "NP"], ["--guess"], ["--use-tags"], ["--max-memory-mb", "900"]):
        assert f"{option[0]} changed" in batch("--resume", *option).stderr
    assert timeless(batch("--resume").stdout) == report
    assert timeless(run("report", output, "--format", "json").stdout) == report


@posix_only
def test_two_runs_cannot_write_one_file(batch, output):
    batch()
    with closing(Journal(str(output), "resume")):
        assert "another run is writing" in batch("--force").stderr
    assert len(records(output)) == 13


@posix_only
def test_resume_after_the_disk_was_full(batch, output, tmp_path):
    import resource

    batch()
    expected, room = records(output), os.path.getsize(output) * 2 // 3
    stopped = subprocess.run(
        command_line("batch", "-g", tmp_path / "g.fcfg", tmp_path / "c.txt", "-o", output, "--force"),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
        capture_output=True,
        text=True,
        check=False,
    )
    assert (stopped.returncode, os.path.getsize(output)) == (2, room)
    assert "go on with --resume" in stopped.stderr
    assert batch("--resume").exit_code == 0
    assert records(output) == expected
