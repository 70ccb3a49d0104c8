"""Runs with `--jobs`, and runs that are disturbed, each compared with an undisturbed run in one process."""

import os
import signal
import sys
from contextlib import closing
from multiprocessing.connection import Connection

import psutil
import pytest
from batch_support import GRAMMAR, corpus_text, fatal_item, line_count, records, start, timeless, wait_until
from support import run

from ugparse.evaluation.batch.jobs import Job
from ugparse.evaluation.batch.processes import Processes
from ugparse.evaluation.batch.scheduling import in_order
from ugparse.parsing.settings import Settings
from ugparse.readers.corpora.items import Item

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
LINES = corpus_text(400).splitlines(keepends=True)


@pytest.fixture
def command(write, tmp_path):
    """The corpus comes by standard input, so a test decides how far a run has got when it is disturbed."""
    return ["batch", "-g", write("g.fcfg", GRAMMAR), "-", "--format", "json", "-o", tmp_path / "out.jsonl"]


@pytest.fixture
def undisturbed(command):
    report = timeless(run(*command, stdin="".join(LINES)).stdout)
    expected = records(command[-1])
    command[-1].unlink()
    return report, expected


def feed(process, lines):
    process.stdin.write("".join(lines))
    process.stdin.flush()


def start_part_way(command, *options):
    """A run that has written 20 sentences, and has just been given 280 more."""
    process = start(*command, *options, start_new_session=True)
    feed(process, LINES[:20])
    wait_until(lambda: line_count(command[-1]) == 21)
    feed(process, LINES[20:300])
    return process


def workers(process):
    return [child for child in psutil.Process(process.pid).children() if "spawn_main" in " ".join(child.cmdline())]


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_killed_workers_change_nothing(command, undisturbed):
    with start_part_way(command, "--jobs", "2") as process:
        killed = workers(process)
        for worker in killed:
            worker.kill()
        report, errors = process.communicate("".join(LINES[300:]))
    assert (len(killed), process.returncode, errors) == (2, 0, "")
    assert (timeless(report), records(command[-1])) == undisturbed


@pytest.mark.parametrize("jobs", ["1", "2"])
@pytest.mark.parametrize("signal_name", ["SIGINT", "SIGKILL"])
def test_a_stopped_run_leaves_no_worker_and_resumes(command, undisturbed, jobs, signal_name):
    with start_part_way(command, "--jobs", jobs) as process:
        children = psutil.Process(process.pid).children()
        if signal_name == "SIGINT":
            os.killpg(process.pid, signal.SIGINT)  # as a terminal does
        else:
            process.kill()
        process.wait()
        wait_until(lambda: all(map(is_gone, children)))
        errors = process.stderr.read()
    if signal_name == "SIGINT":
        assert (process.returncode, errors.count("\n"), "--resume" in errors) == (130, 1, True)
    else:
        assert errors == ""
    report = run(*command, "--resume", "--jobs", jobs, stdin="".join(LINES)).stdout
    assert (timeless(report), records(command[-1])) == undisturbed


def test_a_sentence_that_kills_its_worker_is_the_only_one_lost(load):
    job = Job(load(GRAMMAR, kind="fcfg"), Settings(), 0)
    items = [fatal_item(line) if line == 150 else Item(line, "the dog barks") for line in range(200)]
    with closing(Processes(job, 2)) as processes:
        results = [done.record for done in in_order(job, processes, iter(items))]
    assert [record["line"] for record in results] == list(range(200))
    assert [(each["line"], each["status"], each["message"]) for each in results if each["status"] != "parsed"] == [
        (150, "error", "the worker process died (exit status 3)")
    ]


def test_a_pipe_that_raises_when_polled_means_a_dead_worker(load, monkeypatch):
    def as_on_windows(connection):
        raise BrokenPipeError

    monkeypatch.setattr(Connection, "poll", as_on_windows)
    with closing(Processes(Job(load(GRAMMAR, kind="fcfg"), Settings(), 0), 1)) as processes:
        statuses = [processes.submit([Item(line, "the dog barks")]).result()[0].record["status"] for line in (1, 2)]
    assert statuses == ["parsed", "parsed"]


def test_what_comes_before_a_mistake_in_the_corpus_is_kept(command):
    result = run(*command, "--jobs", "2", stdin="text,expected\nthe dog barks,1\nthe dogs bark,lots\n")
    assert (result.exit_code, len(records(command[-1]))) == (2, 1)
    assert "(standard input):3:" in result.stderr
