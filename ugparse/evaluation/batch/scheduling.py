"""Spreading a stream of items over workers that may die, and getting the results back in order.

Items go out in chunks, sized to take about a tenth of a second. When a worker dies, its chunk is tried again
one sentence at a time with nothing else running, so only a sentence that kills a worker by itself is lost.
"""

from __future__ import annotations

import queue
import threading
from collections import deque
from collections.abc import Generator, Iterator
from contextlib import suppress
from typing import Protocol

from ugparse.evaluation.batch.jobs import Done, Job
from ugparse.readers.corpora.items import Item

_CHUNK_SECONDS = 0.1
_MAX_CHUNK_ITEMS = 100
# Enough to keep the others busy while one worker has a slow sentence; it bounds memory too.
_CHUNKS_AHEAD_PER_WORKER = 16
_POLL_SECONDS = 0.02


class WorkerDiedError(Exception):
    """The message says how."""


class Task(Protocol):
    def done(self) -> bool: ...

    def result(self) -> list[Done]:
        """Waits. Raises `WorkerDiedError` if the worker did not live to answer."""


class Workers(Protocol):
    def count(self) -> int: ...

    def submit(self, chunk: list[Item]) -> Task: ...

    def close(self) -> None: ...


class _Feed:
    """Reads items in a thread, so that waiting for a slow pipe never holds back finished results."""

    def __init__(self, items: Iterator[Item]) -> None:
        self.has_ended = False
        self.error: Exception | None = None
        self._is_wanted = True
        self._queue: queue.Queue[Item | None] = queue.Queue(4 * _MAX_CHUNK_ITEMS)
        threading.Thread(target=self._read, args=(items,), daemon=True).start()

    def _read(self, items: Iterator[Item]) -> None:
        try:
            for item in items:
                self._queue.put(item)
                if not self._is_wanted:
                    return
        except Exception as error:
            self.error = error
        self._queue.put(None)

    def take(self, most: int) -> list[Item]:
        """Up to `most` items; fewer or none if they are slow to come."""
        chunk: list[Item] = []
        with suppress(queue.Empty):
            while len(chunk) < most and not self.has_ended:
                item = self._queue.get(timeout=_POLL_SECONDS)
                if item is None:
                    self.has_ended = True
                else:
                    chunk.append(item)
        return chunk

    def close(self) -> None:
        self._is_wanted = False
        self.take(2)  # room for the reader to finish


def in_order(job: Job, workers: Workers, items: Iterator[Item]) -> Generator[Done, None, None]:
    feed = _Feed(items)
    pending: deque[tuple[list[Item], Task]] = deque()
    size = 1
    try:
        while pending or not feed.has_ended:
            is_full = feed.has_ended or len(pending) >= _CHUNKS_AHEAD_PER_WORKER * workers.count()
            if pending and (is_full or pending[0][1].done()):
                chunk, task = pending.popleft()
                try:
                    results = task.result()
                except WorkerDiedError:
                    for _, other in pending:
                        with suppress(WorkerDiedError):
                            other.result()
                    yield from (_alone(job, workers, item) for item in chunk)
                    continue
                size = _next_size(size, results)
                yield from results
            elif chunk := feed.take(size):
                pending.append((chunk, workers.submit(chunk)))
    finally:
        feed.close()
    if feed.error is not None:
        raise feed.error


def _next_size(size: int, results: list[Done]) -> int:
    mean = sum([done.record["seconds"] for done in results]) / len(results)
    return max(1, min(2 * size, 2 * len(results), _MAX_CHUNK_ITEMS, int(_CHUNK_SECONDS / max(mean, 1e-6))))


def _alone(job: Job, workers: Workers, item: Item) -> Done:
    try:
        return workers.submit([item]).result()[0]
    except WorkerDiedError as error:
        return job.failed(item, str(error))
