"""Worker processes on this machine, for `--jobs`.

The standard pools will not do: when one worker is killed they give up on all, or wait for ever on the pipe
that they share. Here each process has a pipe of its own, and a thread that waits on it.
"""

from __future__ import annotations

import gc
import multiprocessing
import os
import signal
import sys
import threading
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess

from ugparse.errors import UgparseError
from ugparse.evaluation.batch.jobs import Done, Job
from ugparse.evaluation.batch.scheduling import WorkerDiedError
from ugparse.readers.corpora.items import Item

_STARTS_TRIED = 3


def _serve(connection: Connection, gc_threshold: int) -> None:
    """The whole life of a worker: take the job, say so, and answer chunks until the parent is gone."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    gc.set_threshold(gc_threshold)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        job: Job = connection.recv()
        connection.send(None)
        while True:
            connection.send(job.run_all(connection.recv()))


def _exit_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)


def _has_died(connection: Connection) -> bool:
    """Between chunks, a living worker sends nothing. A dead one's pipe is readable, or on Windows raises."""
    try:
        return connection.poll()
    except (EOFError, OSError):
        return True


def _ending(process: BaseProcess) -> str:
    process.kill()
    process.join()
    code = process.exitcode or 0
    return f"signal {-code}" if code < 0 else f"exit status {code}"


class Processes:
    """`size` workers. Each is started when it is first needed, and again after it has died."""

    def __init__(self, job: Job, size: int) -> None:
        self._job = job
        self._size = size
        self._context = multiprocessing.get_context("spawn")
        self._threads = ThreadPoolExecutor(size, initializer=_hold_back_interrupts)
        self._workers: dict[int, tuple[BaseProcess, Connection]] = {}  # by thread
        self._lock = threading.Lock()
        self._is_closed = False
        if sys.platform != "win32":
            resource_tracker.ensure_running()  # started later, it would undo `_hold_back_interrupts`

    def count(self) -> int:
        return self._size

    def submit(self, chunk: list[Item]) -> Future[list[Done]]:
        return self._threads.submit(self._run, chunk)

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            for process, _ in self._workers.values():
                process.kill()
        self._threads.shutdown(cancel_futures=True)
        for process, connection in self._workers.values():
            process.join()
            connection.close()

    def _run(self, chunk: list[Item]) -> list[Done]:
        worker = self._workers.get(threading.get_ident())
        process, connection = self._start() if worker is None or _has_died(worker[1]) else worker
        try:
            connection.send(chunk)
            results: list[Done] = connection.recv()
        except (EOFError, OSError):
            raise WorkerDiedError(f"the worker process died ({_ending(process)})") from None
        return results

    def _start(self) -> tuple[BaseProcess, Connection]:
        for _ in range(_STARTS_TRIED):
            connection, theirs = self._context.Pipe()
            process = self._context.Process(target=_serve, args=(theirs, gc.get_threshold()[0]), daemon=True)
            with self._lock, theirs:
                if self._is_closed:
                    raise WorkerDiedError("the run has ended")
                process.start()
                self._workers[threading.get_ident()] = process, connection
            try:
                connection.send(self._job)
                connection.recv()
            except (EOFError, OSError):
                ending = _ending(process)
            else:
                return process, connection
        raise UgparseError(f"worker processes die as they start ({ending}); try without --jobs")


def _hold_back_interrupts() -> None:
    """A process inherits this from the thread that starts it, so Ctrl-C cannot catch it half started."""
    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
