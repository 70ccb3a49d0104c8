"""What follows the chart keeps up with packing, and a sentence that really is exponential is stopped."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from support import command_line, run, run_process

from ugparse import Limits, Parser, supervision

RELEASED = Path(__file__).parent / "released"
# Without the filters nothing is sealed, so each bracketing has an edge of its own.
EXPONENTIAL = """
Rule E -> E_1 E_2: <E a l> = <E_1 a> <E a r> = <E_2 a> <E b l> = <E_1 b> <E b r> = <E_2 b>
Rule E -> W: <E a> = x <E b> = x
Word w: <cat> = W
"""
WORDS = "w " * 40
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it needs Linux's figures for memory")


def test_a_results_file_of_the_release_diffs_as_unchanged(tmp_path, monkeypatch):
    monkeypatch.chdir(RELEASED)
    new = tmp_path / "new.jsonl"
    assert run("batch", "-g", "pairs.grm", "corpus.txt", "-o", new).exit_code == 0

    def hashes(path):
        records = [json.loads(line) for line in path.read_text().splitlines()]
        return [(r["trees"], r["readings"], r["tree_hash"], r["feature_hash"]) for r in records if "status" in r]

    assert hashes(new) == hashes(RELEASED / "version-1.jsonl")
    assert all(each[3] for each in hashes(new))
    assert run("diff", "version-1.jsonl", new).exit_code == 0


@pytest.mark.slow
def test_every_command_keeps_up(write, tmp_path):
    sentence, grammar = "a a b a a a a " * 3, RELEASED / "pairs.grm"
    corpus = write("long.txt", sentence)
    assert run("batch", "-g", grammar, corpus, "-o", tmp_path / "out.jsonl", "--max-trees", 2).exit_code == 0
    assert run("diff", tmp_path / "out.jsonl", tmp_path / "out.jsonl").exit_code == 0
    assert run("compare", "-g", grammar, corpus, "--repeat", 1, "-u", "kasper", "-u", "dnf").exit_code == 0
    for command in (["explain"], ["parse", "--format", "html", "--max-trees", 1]):
        assert "6,564,120,420 trees" in run(*command, "-g", grammar, sentence).stdout


@on_linux
def test_memory_is_bounded_and_given_back(write):
    """In a process of its own, whose size owes nothing to earlier tests."""
    program = f"""if True:
        from ugparse import Limits, Parser, load
        from ugparse.memory import megabytes_in_use
        parser = Parser(load({write("g.grm", EXPONENTIAL)!r}), filters=False, limits=Limits(max_memory_mb=60))
        before = megabytes_in_use()
        result = parser.parse({WORDS!r})
        print(result.status, "--max-memory-mb" in result.message, megabytes_in_use() < before + 30)
        print(parser.parse("w w w w").tree_count)
    """
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split() == ["limit", "True", "True", "5"]


@on_linux
@pytest.mark.slow
def test_a_failed_allocation_is_not_the_answer_no(write):
    import resource

    def confine():
        resource.setrlimit(resource.RLIMIT_AS, (200 << 20, 200 << 20))

    done = run_process("parse", "-g", write("g.grm", EXPONENTIAL), "--no-filters", WORDS, preexec_fn=confine)
    assert (done.returncode, "out of memory" in done.stderr, "Traceback" in done.stderr) == (2, True, False)


def test_a_sentence_is_stopped_while_the_last_of_the_address_space_shrinks(load, monkeypatch):
    left = [100, 50, 10, 10, 9, 8][::-1]
    monkeypatch.setattr(supervision, "megabytes_left", left.pop)
    parser = Parser(load(EXPONENTIAL), filters=False)
    with pytest.raises(MemoryError):
        parser.parse(WORDS)
    assert left == [8, 9, 10]
    monkeypatch.setattr(supervision, "megabytes_left", lambda: 10)
    assert parser.parse("w " * 8).tree_count == 429


@on_linux
def test_the_address_space_that_is_left():
    program = "from ugparse.memory import megabytes_left as f; a = f(); b = bytes(50 << 20); print(a, f())"
    command = ["sh", "-c", 'ulimit -v 204800; exec "$@"', "sh", sys.executable, "-c", program]
    before, after = map(float, subprocess.check_output(command).split())
    assert 100 < before < 200
    assert before - after == pytest.approx(50, abs=2)


def test_only_a_slow_sentence_reports_its_progress(load):
    class Recorder(list):
        def show(self, seconds, edges, megabytes):
            self.append((seconds, edges))

        def clear(self):
            self.append("cleared")

    parser, shown = Parser(load(EXPONENTIAL), filters=False, limits=Limits(timeout=1.3)), Recorder()
    token = supervision.progress.set(shown)
    try:
        parser.parse("w w")
        assert not shown
        parser.parse(WORDS)
    finally:
        supervision.progress.reset(token)
    assert shown.pop() == "cleared"
    assert all(seconds > 1 and edges > 0 for seconds, edges in shown)


@on_linux
def test_a_terminal_is_shown_the_progress(write):
    import fcntl
    import struct
    import termios

    terminal, stderr = os.openpty()
    fcntl.ioctl(stderr, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 80, 0, 0))
    arguments = command_line("parse", "-g", write("g.grm", EXPONENTIAL), "--no-filters", "--timeout", 2, WORDS)
    done = subprocess.run(arguments, stdout=subprocess.PIPE, stderr=stderr, check=False)
    shown = os.read(terminal, 1 << 16)
    os.close(stderr)
    os.close(terminal)
    assert b"parsing: " in shown
    assert b"parsing: " not in done.stdout
