"""One run of a comparison: a corpus under one backend, with fresh tables, in a process of its own."""

from __future__ import annotations

import re
import sys
import time
from collections.abc import Iterator
from contextlib import closing, suppress
from copy import copy
from pathlib import Path
from typing import Any

from ugparse.evaluation.batch.jobs import Done, Job
from ugparse.evaluation.batch.processes import Processes
from ugparse.evaluation.batch.scheduling import WorkerDiedError
from ugparse.evaluation.fingerprints import (
    MAX_ALTERNATIVES,
    digest,
    feature_fingerprint,
    roots_fingerprint,
    tree_fingerprint,
    with_full_roots,
)
from ugparse.evaluation.records import OUT_OF_MEMORY, Record
from ugparse.grammar.compiled import Grammar
from ugparse.parsing.edges import Edge
from ugparse.parsing.forest import Forest
from ugparse.parsing.parser import Parser
from ugparse.parsing.result import ERROR, Result
from ugparse.parsing.settings import Settings
from ugparse.readers.corpora.items import Item

_RESET_PEAK = "5"  # see proc_pid_clear_refs(5)


def measure(grammar: Grammar, settings: Settings, items: list[Item], fingerprinted: bool) -> Iterator[Record]:
    """The outcome and the cost of each sentence. If the process dies on one, a new one takes the next."""
    with closing(Processes(_Measuring(grammar, settings, fingerprinted), 1)) as process:
        for item in items:
            try:
                yield process.submit([item]).result()[0].record
            except WorkerDiedError as error:
                yield _failure(str(error)) | {"died": True}


def _failure(message: str) -> Record:
    return {"status": ERROR, "trees": None, "readings": None, "message": message}


class _Measuring(Job):
    def __init__(self, grammar: Grammar, settings: Settings, fingerprinted: bool) -> None:
        super().__init__(grammar, settings, None)
        self.fingerprinted = fingerprinted

    def __reduce__(self) -> tuple[Any, ...]:
        return _Measuring, (self.grammar, self.settings, self.fingerprinted)

    def run(self, item: Item) -> Done:
        try:
            self._parser = self._parser or self.settings.parser(self.grammar)
            return Done(self._measured(self._parser, item), b"")
        except MemoryError:
            self._parser = None
            return Done(_failure(OUT_OF_MEMORY), b"")
        except Exception as error:  # a fault in a backend: the other sentences still count
            self._parser = None
            return Done(_failure(f"{type(error).__name__}: {error}"), b"")

    def _measured(self, parser: Parser, item: Item) -> Record:
        with suppress(OSError):
            Path("/proc/self/clear_refs").write_text(_RESET_PEAK)
        started = time.process_time()
        result = parser.parse(item.input)
        data = {
            "seconds": time.process_time() - started,
            "peak_memory_mb": _peak_memory_mb(),
            "status": result.status,
            "trees": result.tree_count,
            "readings": result.reading_count,
            "message": result.message,
            **result.work,
        }
        if self.fingerprinted:
            data |= {"tree_hash": tree_fingerprint(result), "feature_hash": _features_of_trees(result)}
        return data


def _peak_memory_mb() -> float | None:
    """Linux's own figure comes first: the one from `getrusage` starts at the peak of the parent process."""
    with suppress(OSError):
        if peak := re.search(rb"VmHWM:\s*(\d+) kB", Path("/proc/self/status").read_bytes()):
            return int(peak[1]) / 1024
    if sys.platform == "win32":
        return None
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024)


def _features_of_trees(result: Result) -> str | None:
    """A hash of which trees have which structures at the root; None if there are too many to list."""
    forest, chart = with_full_roots(result), result.chart
    if forest is None or chart is None or forest.cycle:
        return None if forest is None else feature_fingerprint(result)

    def trees(roots: list[Edge]) -> str | None:
        restricted = copy(result)
        restricted.forest = Forest(roots)
        return tree_fingerprint(restricted)

    if len(forest.roots) > MAX_ALTERNATIVES:
        return None
    roots_by_features: dict[str, list[Edge]] = {}
    for root in forest.roots:
        features = roots_fingerprint([root], chart.combiner)
        if features is None:
            return None
        roots_by_features.setdefault(features, []).append(root)
    return digest(repr(sorted((each, trees(roots)) for each, roots in roots_by_features.items())))
