"""Writing a results file so that a run can stop at any moment and go on later.

Lines are only ever appended, each with no buffer in between. So whatever stops a run, the file holds the
first sentences of the corpus and at most one unfinished line, which resuming cuts off.
"""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Iterable, Iterator
from hashlib import blake2b
from typing import Literal

from ugparse.errors import InputError, Place, Problem, reason
from ugparse.evaluation.batch.jobs import json_line, origin
from ugparse.evaluation.records import Record
from ugparse.evaluation.results_file.reading import FORMAT, Results
from ugparse.readers.corpora.items import Item

Mode = Literal["create", "replace", "resume"]
_HEADER_START = json_line({"format": FORMAT})[:-2]
_AFRESH = "to start afresh, give --force instead of --resume"


def content_hash(parts: Iterable[bytes]) -> str:
    total = blake2b(digest_size=16)
    for part in parts:
        total.update(len(part).to_bytes(8))
        total.update(part)
    return total.hexdigest()


class Journal:
    """A results file that this run alone is writing."""

    def __init__(self, path: str, mode: Mode) -> None:
        self.path = path
        self._mode = mode
        if os.path.isdir(path):
            raise self._error("this is a folder; name a file in it")
        try:
            self._file = open(path, "xb" if mode == "create" else "ab", buffering=0)  # noqa: SIM115 - see `close`
        except FileExistsError:
            raise self._error("this file exists; give --resume to go on with it, or --force to replace it") from None
        except OSError as error:
            raise self._error(f"cannot write it: {reason(error)}") from None
        self._is_file = os.path.isfile(path)
        if self._is_file and not _lock(self._file.fileno()):
            self.close()
            raise self._error("another run is writing this file")

    def close(self) -> None:
        self._file.close()

    def _error(self, message: str) -> InputError:
        return InputError(Problem(Place(self.path), message))

    def start(self, header: Record, items: Iterator[Item]) -> Iterator[Record]:
        """Get ready to append. Yields the records that are kept, and takes the item for each from `items`."""
        size = 0
        if self._mode == "resume" and self._is_file:
            with open(self.path, "rb") as file:
                start = file.read(len(_HEADER_START))
                if not _HEADER_START.startswith(start) or file.readline().endswith(b"\n"):
                    file.seek(0)
                    earlier = Results(self.path, file)
                    self._compare(earlier.header, header)
                    for record in earlier.records(whole_lines_only=True):
                        self._match(record, next(items, None))
                        yield record
                    size = earlier.size
        if self._is_file:
            self._file.truncate(size)
        if not size:
            self.append(json_line(header))

    def _compare(self, earlier: Record, header: Record) -> None:
        now = json.loads(json_line(header))
        changed = [
            f"--{name}" for name, value in now["options"].items() if earlier["options"].get(name, value) != value
        ]
        for key, what in (("ugparse", "the version of ugparse"), ("grammar_hash", "the grammar or its lexicon")):
            if earlier.get(key) != now[key]:
                changed.append(what)
        if earlier.get("corpus_hash") and now["corpus_hash"] and earlier["corpus_hash"] != now["corpus_hash"]:
            changed.append("the corpus")
        # Records name rules and entries by position, so the same files must still give the same lists.
        lists = [[row[:2] for row in each["rules"] + each["entries"]] for each in (earlier, now)]
        if not changed and lists[0] != lists[1]:
            changed.append("the way that ugparse reads this grammar")
        if changed:
            raise self._error(f"cannot resume, because {' and '.join(changed)} changed; {_AFRESH}")

    def _match(self, record: Record, item: Item | None) -> None:
        """A pipe has no hash in the header, so each sentence is compared as well."""
        if item is None or any(record.get(key) != value for key, value in origin(item).items()):
            raise self._error(f"cannot resume, because the corpus changed at line {record['line']}; {_AFRESH}")

    def append(self, line: bytes) -> None:
        try:
            while line:
                line = line[self._file.write(line) :]
        except BrokenPipeError:
            raise
        except OSError as error:
            raise self._error(f"cannot write it: {reason(error)}; when there is room, go on with --resume") from None


def _lock(descriptor: int) -> bool:
    """False if another process holds the file. The lock ends with its process; not every system has one."""
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            return not isinstance(error, BlockingIOError)
    return True
