"""Reading a results file: a header line, then a record for each sentence. See `docs/coverage.md`.

Every version that was ever written must still open. A reader ignores keys that it does not know, so a new
key needs no new version.
"""

from __future__ import annotations

import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import chain
from typing import IO, Any

from ugparse import deep_json
from ugparse.errors import InputError, Place, Problem
from ugparse.evaluation.coverage.groups import CAUSE_KEYS
from ugparse.evaluation.coverage.report import Report
from ugparse.evaluation.coverage.summary import STATUSES
from ugparse.evaluation.records import Record
from ugparse.grammar.inventory import Row
from ugparse.limits import DEFAULT_LIMITS, room_to_work
from ugparse.readers.corpora.corpus import unzipped
from ugparse.readers.corpora.items import AT_LEAST_ONE
from ugparse.readers.text import file_error

FORMAT = "ugparse-results"
VERSION = 1
_MAX_LINE_BYTES = 1 << 30
_SNIFFED_BYTES = 8

Check = Callable[[Any], bool]


def _is_text(value: Any) -> bool:
    return type(value) is str


def _is_count(value: Any) -> bool:
    return type(value) is int and value >= 0


def _optional(check: Check) -> Check:
    return lambda value: value is None or check(value)


def _list_of(kind: type) -> Check:
    return lambda value: type(value) is list and {kind}.issuperset(map(type, value))


def _is_inventory(value: Any) -> bool:
    return _list_of(list)(value) and all(list(map(type, row)) == [int, int, str] for row in value)


_HEADER: dict[str, Check] = {
    "grammar": _list_of(str),
    "corpus": _is_text,
    "unifier": _is_text,
    "corpus_size": _optional(_is_count),
    "options": lambda value: type(value) is dict,
    "rules": _is_inventory,
    "entries": _is_inventory,
}
_RECORD: dict[str, Check] = {
    "status": STATUSES.__contains__,
    "seconds": lambda value: type(value) in (int, float) and 0 <= value < 1e12,
    "line": _is_count,
    "expected": _optional(lambda value: value == AT_LEAST_ONE or _is_count(value)),
    **dict.fromkeys(("sentence", "section", "message"), _is_text),
    **dict.fromkeys(("trees", "readings"), _optional(_is_count)),
    **dict.fromkeys(("tree_hash", "feature_hash"), _optional(_is_text)),
    **dict.fromkeys(("words", "unknown", "warnings"), _list_of(str)),
    **dict.fromkeys(("used_rules", "used_entries"), _list_of(int)),
}
# Keys of the header or of a record that a file may lack.
_OPTIONAL: dict[str, Check] = {
    **dict.fromkeys(("arguments", "guessed"), _list_of(str)),
    "cause": lambda value: type(value) is dict and all(_is_text(value.get(key)) for key in CAUSE_KEYS),
}
# What a run did whose header lacks the option, because the release that wrote it had none.
_UNSTATED_OPTIONS = {
    "start": None,
    "guess": False,
    "use-tags": False,
    "causes": False,
    "max-memory-mb": DEFAULT_LIMITS.max_memory_mb,
}


class StoredInventory:
    """The rules and entries that a header lists, each as the number of its file, its line and its text."""

    def __init__(self, header: Record) -> None:
        self._header = header
        self.rule_count = len(header["rules"])
        self.entry_count = len(header["entries"])

    def rules(self) -> Iterator[Row]:
        return self._rows("rules")

    def entries(self) -> Iterator[Row]:
        return self._rows("entries")

    def _rows(self, kind: str) -> Iterator[Row]:
        files = dict(enumerate(self._header["grammar"]))
        for number, (file, line, text) in enumerate(self._header[kind]):
            yield Row(number, files.get(file, ""), line, text)


class Results:
    """An open results file. After `records`, `size` is the length in bytes of the lines that are whole."""

    def __init__(self, name: str, stream: IO[bytes]) -> None:
        self.name = name
        self.count = 0
        self.is_cut_off = False
        self._stream = stream
        self._number = 1
        line = self._read(_SNIFFED_BYTES)  # a foreign file may have no line end at all
        if b"{" in line and not line.endswith(b"\n"):
            line += self._read(_MAX_LINE_BYTES)
        self.size = len(line)
        self.header = self._header(line)

    def _error(self, message: str) -> InputError:
        return InputError(Problem(Place(self.name, self._number), message))

    def _read(self, most: int) -> bytes:
        try:
            return self._stream.readline(most)
        except (EOFError, zlib.error) as error:
            raise self._error(f"this gzip file is damaged: {error}") from None
        except OSError as error:
            raise file_error(self.name, error) from None

    def _header(self, line: bytes) -> Record:
        header = _object(line)
        if header is None and FORMAT.encode() in line:
            raise self._error("the header is cut off or damaged")
        if header is None or header.get("format") != FORMAT or not _is_count(header.get("version")):
            raise self._error("this is not a results file; `ugparse batch -o` writes one")
        if header["version"] > VERSION:
            raise self._error(
                f"this results file has version {header['version']}, and this ugparse reads up to {VERSION}; upgrade it"
            )
        header = self._checked(header, _HEADER)
        return header | {"options": _UNSTATED_OPTIONS | header["options"]}

    def _checked(self, data: Record, checks: dict[str, Check]) -> Record:
        for key, check in chain(checks.items(), _OPTIONAL.items()):
            if not check(data[key]) if key in data else key in checks:
                raise self._error(f"this line is damaged: '{key}' is missing or has a wrong value")
        return data

    def records(self, whole_lines_only: bool = False) -> Iterator[Record]:
        """Each record. A last line that an interrupted run left unfinished is passed over."""
        while line := self._read(_MAX_LINE_BYTES):
            self._number += 1
            record = _object(line)
            if not line.endswith(b"\n") and (record is None or whole_lines_only):
                self.is_cut_off = True
                return
            self.size += len(line)
            if record is not None:
                self.count += 1
                yield self._checked(record, _RECORD)
            elif line.strip():
                raise self._error("this line is damaged: it is not a JSON object")

    def shortfall(self) -> list[Problem]:
        """After `records`, a warning if the run did not finish."""
        size = self.header["corpus_size"]
        if not self.is_cut_off and self.count >= (size or 0):
            return []
        extent = f"{self.count:,}" if size is None else f"{self.count:,} of {size:,}"
        message = f"this run is unfinished, with {extent} sentences; `ugparse batch --resume` goes on with it"
        return [Problem(Place(self.name), message)]

    def report(self, top: int | None) -> Record:
        about = {key: self.header[key] for key in ("grammar", "corpus", "unifier")}
        about["arguments"] = self.header.get("arguments", self._plain_arguments())
        about["has_guesses"] = bool(self.header.get("has_guesses"))
        report = Report(about, StoredInventory(self.header), top, bool(self.header["options"]["causes"]))
        for record in self.records():
            report.add(record)
        return report.data()

    def _plain_arguments(self) -> list[str]:
        """The arguments that load the grammar, for a header that has none."""
        files, options = self.header["grammar"], self.header["options"]
        flags = [("-l" if number else "-g", file) for number, file in enumerate(files)]
        flags += [(f"--{name}", options[name]) for name in ("encoding", "comment") if _is_text(options.get(name))]
        if self.header["corpus_size"] is not None:
            flags.append(("--from", self.header["corpus"]))
        return list(chain(*flags))


def _object(line: bytes) -> Record | None:
    try:
        with room_to_work():  # trees can be deep
            data = deep_json.loads(line)
    except (ValueError, RecursionError):
        return None
    return data if isinstance(data, dict) else None


@contextmanager
def open_results(path: str) -> Iterator[Results]:
    """The results file at `path`, which may have been compressed with gzip."""
    try:
        file = open(path, "rb")  # noqa: SIM115 - errors in the caller's block are not this file's
    except OSError as error:
        raise file_error(path, error) from None
    with file:
        yield Results(path, unzipped(file))
