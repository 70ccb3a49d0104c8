"""The work on one sentence of a corpus. It is the same in this process, in a worker and on a cluster."""

from __future__ import annotations

import gc
import json
import time
from collections.abc import Iterable
from typing import Any, NamedTuple

from ugparse import deep_json
from ugparse.evaluation.batch.diagnosis import BudgetedDiagnosis, MakeFinder
from ugparse.evaluation.fingerprints import digest, feature_fingerprint, tree_fingerprint
from ugparse.evaluation.records import OUT_OF_MEMORY, Record, record
from ugparse.grammar.compiled import Grammar
from ugparse.grammar.rules import Entry
from ugparse.limits import room_to_work
from ugparse.parsing.forest import Forest
from ugparse.parsing.parser import Parser
from ugparse.parsing.result import ERROR, NO_PARSE, Result
from ugparse.parsing.settings import Settings
from ugparse.readers.corpora.items import Item

# A parser remembers its work, and a grammar the entries that it has unpacked, up to bounds that a light grammar
# takes very long to reach. Starting afresh now and then keeps memory level from early on, at little cost.
_SENTENCES_PER_PARSER = 10_000


class Done(NamedTuple):
    """What the report needs of a sentence, and its line in the results file if there is to be one."""

    record: Record
    line: bytes


class Job:
    """Parses items. With `max_trees` None there is no results file, so no tree or fingerprint is made.

    With `make_finder`, the record of an unstarred sentence that has no parse gets a `cause`.
    """

    def __init__(
        self, grammar: Grammar, settings: Settings, max_trees: int | None, make_finder: MakeFinder | None = None
    ) -> None:
        self.grammar = grammar
        self.settings = settings
        self.max_trees = max_trees
        self.make_finder = make_finder
        self._diagnosis = make_finder and BudgetedDiagnosis(make_finder)
        self._parser: Parser | None = None
        self._sentences = 0
        self._cycle = self  # only the collector frees a job, so a process that is ending need not spend time on it

    def __reduce__(self) -> tuple[Any, ...]:
        return Job, (self.grammar, self.settings, self.max_trees, self.make_finder)

    def run(self, item: Item) -> Done:
        if self._sentences == _SENTENCES_PER_PARSER:
            self._forget()
            self._sentences = 0
            gc.collect()  # the tables have cycles
        self._sentences += 1
        if self._parser is None:
            self._parser = self.settings.parser(Grammar(self.grammar.data, self.grammar.files))
        try:
            with room_to_work(self.settings.limits):
                return self._parse(self._parser, item)
        except Exception as error:  # lack of memory, or a fault in a backend: the other sentences still count
            self._forget()
            message = OUT_OF_MEMORY if isinstance(error, MemoryError) else f"internal error: {error!r}"
        return self.failed(item, message)

    def _forget(self) -> None:
        self._parser = None
        if self._diagnosis:
            self._diagnosis.forget()

    def _parse(self, parser: Parser, item: Item) -> Done:
        if not self._diagnosis:
            return self._done(item, parser.parse(item.input))
        started = time.process_time()
        result = parser.parse(item.input)
        self._diagnosis.earn(time.process_time() - started)
        if result.status != NO_PARSE or item.expected == 0:
            return self._done(item, result)
        return self._done(item, result, self._diagnosis.cause(parser, result))

    def run_all(self, items: Iterable[Item]) -> list[Done]:
        return [self.run(item) for item in items]

    def failed(self, item: Item, message: str) -> Done:
        result = Result(item.sentence)
        result.status, result.message = ERROR, message
        result.tree_count = result.reading_count = None
        return self._done(item, result)

    def _done(self, item: Item, result: Result, cause: Record | None = None) -> Done:
        data = record(result, self.max_trees or 0) | origin(item) | _used(result.forest)
        if cause:
            data["cause"] = cause
        parses = data.pop("parses")
        if self.max_trees is None:
            return Done(data, b"")
        hashes = {"tree_hash": tree_fingerprint(result), "feature_hash": feature_fingerprint(result)}
        return Done(data, json_line(data | hashes | {"parses": parses}))


def json_line(data: Record) -> bytes:
    return f"{deep_json.dumps(data)}\n".encode(errors="backslashreplace")


def origin(item: Item) -> Record:
    """The part of a record that comes from the corpus."""
    data: Record = {"sentence": item.sentence, "line": item.line, "section": item.section, "expected": item.expected}
    if item.paired:
        data["paired"] = True
    if item.tokens:
        data["analysis_hash"] = digest(json.dumps(item.tokens, sort_keys=True))
    return data


def _used(forest: Forest | None) -> Record:
    """The numbers of the rules and entries in any tree."""
    rules: set[int] = set()
    entries: set[int] = set()
    if forest is not None:
        edges = set(forest.edges).difference(forest.roots)  # a root's rule is the parser's own
        pending = list(edges) if forest.cycle else []
        while pending:  # `forest.edges` lacks what only a cycle leads to
            parts = {part for each in pending.pop().derivations for part in (each.left, each.right) if part}
            pending += parts - edges
            edges |= parts
        for source in {derivation.source for edge in edges for derivation in edge.derivations}:
            if not isinstance(source, Entry):
                rules.add(source.rule.number)
            elif source.number >= 0:
                entries.add(source.number)
    return {"used_rules": sorted(rules), "used_entries": sorted(entries)}
