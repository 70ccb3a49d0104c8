"""Workers on a Dask cluster, for `--scheduler`. The compiled grammar travels with the job, so no file is shared."""

from __future__ import annotations

import ctypes
import logging
import pickle
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager
from typing import Any

from ugparse.errors import UgparseError, missing_extra
from ugparse.evaluation.batch.jobs import Done, Job
from ugparse.evaluation.batch.scheduling import WorkerDiedError
from ugparse.readers.corpora.items import Item
from ugparse.version import VERSION

_CONNECT_SECONDS = 10
_SECONDS_BETWEEN_COUNTS = 2
_SECONDS_BETWEEN_LOOKS = 0.2
_SILENT_SECONDS = 5
# A parser is not to be shared between threads, and it sets the recursion limit of the whole process.
_ONE_AT_A_TIME = threading.Lock()


def _load(version: str, pickled: bytes) -> Job:
    if version != VERSION:
        raise UgparseError(f"a worker has ugparse {VERSION}, and this is {version}; install the same one on all")
    job: Job = pickle.loads(pickled)
    return job


def _parse(job: Job, chunk: bytes) -> bytes:
    """Chunks and results travel as bytes, which Dask does not search for tasks and keys."""
    from distributed import Reschedule

    with _ONE_AT_A_TIME:
        try:
            with _until_cancelled():
                return pickle.dumps(job.run_all(pickle.loads(chunk)))
        except _Cancelled:
            raise Reschedule from None  # Dask runs the task again only if somebody has come to want it again


class _Cancelled(BaseException):
    """Like `KeyboardInterrupt`, it passes the handlers that record a sentence's error and go on."""


@contextmanager
def _until_cancelled() -> Iterator[None]:
    """Raises `_Cancelled` in the block once the task is no longer wanted, as when the client has ended or died.

    Dask only marks such a task, and lets it run to its end. Signals reach only the main thread, which this is not.
    """
    from distributed import get_worker

    worker = get_worker()
    task, thread = worker.state.tasks[worker.get_current_task()], ctypes.c_ulong(threading.get_ident())
    has_ended, ending = threading.Event(), threading.Lock()

    def watch() -> None:
        while not has_ended.wait(_SECONDS_BETWEEN_LOOKS):
            with ending:  # so that the exception cannot arrive after the block, in Dask's own code
                if task.state == "cancelled" and not has_ended.is_set():
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(_Cancelled))
                    return

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        with ending:
            has_ended.set()


def _connect(address: str) -> Any:
    """A client. It connects in a thread, since Dask would wait for ever on a port that is open but silent."""
    try:
        import distributed
    except ImportError:
        raise missing_extra("--scheduler", "dask", "distributed") from None
    for name in ("distributed", "distributed.client"):  # every failure reaches us as an exception too
        logging.getLogger(name).setLevel(logging.CRITICAL)
    client: Future[Any] = Future()

    def connect() -> None:
        try:
            distributed.comm.get_address_host_port(address)  # a client with a malformed one is slow to give up
            client.set_result(distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False))
        except Exception as error:
            client.set_exception(error)

    threading.Thread(target=connect, daemon=True).start()
    try:
        return client.result(1.5 * _CONNECT_SECONDS)
    except Exception as error:
        cause = str(error) or "it does not answer"
        raise UgparseError(f"cannot reach a Dask scheduler at '{address}': {cause}") from None


class Cluster:
    """The workers of the scheduler at `address`. `note` is told when there is none, or none is free."""

    def __init__(self, job: Job, address: str, note: Callable[[str], None]) -> None:
        self.address = address
        self._note = note
        self._count, self._counted_at = -1, float("-inf")
        self._client = _connect(address)
        # The result of a task, unlike scattered data, can be made again when the worker that held it dies.
        self._job = self._submit(_load, VERSION, pickle.dumps(job))
        self._complain_at = time.monotonic() + _SILENT_SECONDS

    def count(self) -> int:
        if time.monotonic() > self._counted_at + _SECONDS_BETWEEN_COUNTS:
            try:
                count = sum(self._client.nthreads().values())
            except Exception as error:
                raise self.failure(error) from None
            if count == 0 != self._count:
                self._note("waiting for a worker to join")
            if count == 0:
                self._complain_at = time.monotonic() + _SILENT_SECONDS
            elif time.monotonic() > self._complain_at and not self._job.done():
                self._note("waiting for a worker to be free and load the grammar")
                self._complain_at = float("inf")
            self._count, self._counted_at = count, time.monotonic()
        return max(self._count, 1)

    def submit(self, chunk: list[Item]) -> _Task:
        return _Task(self, self._submit(_parse, self._job, pickle.dumps(chunk)))

    def _submit(self, function: Callable[..., Any], *arguments: Any) -> Any:
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")
                return self._client.submit(function, *arguments, pure=False)
        except Exception as error:
            raise self.failure(error) from None

    def failure(self, error: BaseException) -> UgparseError:
        """Dask passes on whatever went wrong on any machine, as an exception of any class."""
        if isinstance(error, UgparseError):
            return error
        if isinstance(error, OSError | CancelledError) or self._client.status != "running":
            return UgparseError(f"the connection to the scheduler at '{self.address}' was lost")
        advice = f"ugparse {VERSION} must be installed for the scheduler and every worker"
        return UgparseError(f"the cluster at '{self.address}' failed: {error!r}; {advice}")

    def death(self) -> Exception:
        """What it means that Dask gave up on a task because its workers died."""
        if self._job.status == "error":
            return UgparseError(f"the workers at '{self.address}' die as they load the grammar")
        return WorkerDiedError("every worker that tried this sentence died")

    def close(self) -> None:
        self._client.close()


class _Task:
    def __init__(self, cluster: Cluster, future: Any) -> None:
        self._cluster = cluster
        self._future = future

    def done(self) -> bool:
        return bool(self._future.done())

    def result(self) -> list[Done]:
        from distributed import KilledWorker

        while True:
            try:
                results: list[Done] = pickle.loads(self._future.result(_SECONDS_BETWEEN_COUNTS))
            except TimeoutError:
                self._cluster.count()
            except KilledWorker:
                raise self._cluster.death() from None
            except Exception as error:
                raise self._cluster.failure(error) from None
            else:
                return results
