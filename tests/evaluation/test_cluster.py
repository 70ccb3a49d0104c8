"""Runs on a real `dask scheduler` and `dask worker`, which listen on the loopback address only."""

import json
import os
import signal
import socket
import subprocess
import sys
from contextlib import closing, contextmanager, suppress

import psutil
import pytest
from batch_support import GRAMMAR, corpus_text, fatal_item, records, start, timeless, wait_until
from support import run, run_process

from ugparse import UgparseError
from ugparse.evaluation.batch import cluster
from ugparse.evaluation.batch.jobs import Job
from ugparse.evaluation.batch.scheduling import in_order
from ugparse.parsing.settings import Settings
from ugparse.readers.corpora.items import Item

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@contextmanager
def dask(folder, *arguments):
    # Dask gives up on a task after one death instead of four, which only saves time.
    environment = os.environ | {"DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES": "0"}
    command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
    with subprocess.Popen(command, cwd=folder, env=environment, stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            with suppress(psutil.NoSuchProcess):
                children = psutil.Process(process.pid).children(recursive=True)
                process.kill()
                for child in children:
                    with suppress(psutil.NoSuchProcess):
                        child.kill()


@contextmanager
def scheduler(folder):
    card = folder / "scheduler.json"
    with dask(folder, "scheduler", "--port", "0", "--scheduler-file", card) as process:
        wait_until(lambda: card.exists() and card.read_text().rstrip().endswith("}"))
        yield process, json.loads(card.read_text())["address"]


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")
    options = ["--nthreads", "2", "--local-directory", folder]
    with scheduler(folder) as (_, address), dask(folder, "worker", address, *options):
        yield address


def test_a_cluster_gives_the_same_results_without_the_files(address, write, tmp_path, monkeypatch):
    write("g.fcfg", GRAMMAR)
    write("c.txt", corpus_text(150))
    monkeypatch.chdir(tmp_path)  # the names mean nothing in the worker's folder
    command = ["batch", "-g", "g.fcfg", "c.txt", "--format", "json", "--max-trees", "1", "-o"]
    here = run(*command, "here.jsonl")
    there = run_process(*command, "there.jsonl", "--scheduler", address)
    assert there.returncode == 0
    assert (timeless(there.stdout), records("there.jsonl")) == (timeless(here.stdout), records("here.jsonl"))


def test_a_sentence_that_kills_its_worker_is_the_only_one_lost(address, load):
    job = Job(load(GRAMMAR, kind="fcfg"), Settings(), 0)
    items = [fatal_item(line) if line == 25 else Item(line, "the dog barks") for line in range(30)]
    with closing(cluster.Cluster(job, address, print)) as workers:
        results = [(done.record["line"], done.record["status"]) for done in in_order(job, workers, iter(items))]
    assert results == [(line, "error" if line == 25 else "parsed") for line in range(30)]


def running_tasks(client):
    return sum(client.run(lambda dask_worker: dask_worker.state.executing_count).values())


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize("signal_name", ["SIGINT", "SIGKILL"])
def test_a_stopped_run_leaves_no_worker_busy(address, write, signal_name):
    from distributed import Client

    endless = ["-g", write("g.cfg", "S -> S S | 'a'"), "--max-words", "9999", "--timeout", "600", "--max-edges", 10**9]
    corpus = write("c.txt", ("a " * 1500 + "\n") * 3)
    with Client(address, set_as_default=False) as client:
        with start("batch", *endless, corpus, "--scheduler", address) as process:
            wait_until(lambda: running_tasks(client) == 2)  # one parses, and one waits for its turn
            process.send_signal(getattr(signal, signal_name))
        wait_until(lambda: running_tasks(client) == 0)
    after = run_process("batch", "-g", endless[1], "-", "--scheduler", address, input="a a")
    assert (after.returncode, after.stderr) == (0, "")


def test_a_run_says_that_the_workers_are_busy(address, load, monkeypatch):
    from distributed import Client, Event

    monkeypatch.setattr(cluster, "_SILENT_SECONDS", 0)
    job, notes = Job(load(GRAMMAR, kind="fcfg"), Settings(), 0), []
    with Client(address, set_as_default=False) as client:
        go = Event("go", client)
        others = client.map(lambda number: Event("go").wait(), range(2))
        wait_until(lambda: running_tasks(client) == 2)
        with closing(cluster.Cluster(job, address, notes.append)) as workers:
            workers.count()
            go.set()
            assert workers.submit([Item(1, "the dog barks")]).result()[0].record["status"] == "parsed"
        client.gather(others)
    assert notes == ["waiting for a worker to be free and load the grammar"]


def test_a_scheduler_with_no_worker_is_reported_and_so_is_its_loss(load, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 3)
    job, notes = Job(load(GRAMMAR, kind="fcfg"), Settings(), 0), []
    with scheduler(tmp_path) as (server, address), closing(cluster.Cluster(job, address, notes.append)) as workers:
        workers.count()
        task = workers.submit([Item(1, "the dog barks")])
        server.kill()
        with pytest.raises(UgparseError, match=r"the connection to the scheduler at .* was lost"):
            task.result()
    assert notes == ["waiting for a worker to join"]


def test_no_scheduler_and_no_dask_are_named(write, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.2)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        command = ["batch", "-g", write("g.fcfg", GRAMMAR), "-", "--scheduler", f"127.0.0.1:{silent.getsockname()[1]}"]
        assert "cannot reach a Dask scheduler" in run(*command, stdin="the dog barks").stderr
        monkeypatch.setitem(sys.modules, "distributed", None)
        assert "ugparse[dask]" in run(*command, stdin="the dog barks").stderr
