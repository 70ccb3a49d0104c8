"""A run over a corpus, from its items to the results file and the report."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing
from itertools import chain
from math import inf
from typing import TYPE_CHECKING, NamedTuple

from ugparse.errors import InputError, Place, Problem
from ugparse.evaluation.batch.diagnosis import MakeFinder
from ugparse.evaluation.batch.jobs import Done, Job, json_line, origin
from ugparse.evaluation.coverage.report import Report
from ugparse.evaluation.records import Record
from ugparse.grammar.compiled import Grammar
from ugparse.parsing.settings import Settings
from ugparse.readers.corpora.corpus import Corpus
from ugparse.readers.corpora.items import Item, Warn
from ugparse.version import VERSION

if TYPE_CHECKING:
    from ugparse.evaluation.batch.scheduling import Workers
    from ugparse.evaluation.results_file.journal import Mode


class Output(NamedTuple):
    """The results file. `sources` are the contents of the grammar's files, by which `resume` knows it again."""

    path: str
    mode: Mode
    max_trees: int
    sources: list[bytes]


class Run:
    """One corpus under one grammar. `report` covers the sentences that are done so far.

    `arguments` name the grammar and the corpus in the commands that the report offers. `make_finder` is for `--causes`.
    """

    def __init__(
        self,
        grammar: Grammar,
        settings: Settings,
        corpus: Corpus,
        warn: Warn,
        output: Output | None = None,
        top: int | None = None,
        arguments: Sequence[str] = (),
        make_finder: MakeFinder | None = None,
    ) -> None:
        if settings.start is not None:
            settings.parser(grammar)  # a wrong start symbol must not cost an earlier results file
        self._job = Job(grammar, settings, output.max_trees if output else None, make_finder)
        self._corpus = corpus
        self._warn = warn
        self._output = output
        self._about: Record = {"grammar": grammar.files, "corpus": corpus.name, "unifier": settings.unifier}
        self._about |= {"arguments": list(arguments), "has_guesses": grammar.has_guesses}
        self._survey: tuple[int | None, str | None] | None = None
        self.report = Report(self._about, grammar.inventory(), top, make_finder is not None)

    def survey(self) -> tuple[int | None, str | None]:
        """The number of sentences and their hash, if the corpus is a file. This reads it once more."""
        from ugparse.evaluation.results_file.journal import content_hash

        size = 0

        def lines() -> Iterator[bytes]:
            nonlocal size
            for item in self._corpus.items(lambda problem: None):
                size += 1
                yield json_line(origin(item))

        if self._survey is None:
            digest = content_hash(lines()) if self._corpus.can_be_reread() else None
            self._survey = size or None, digest
        return self._survey

    def parse(self, jobs: int, scheduler: str | None, progress: Callable[[int], object]) -> None:
        """Parse the corpus in this process, in `jobs` others or on a cluster. `progress` is told of each advance."""
        items = self._corpus.items(self._warn)
        items = chain([next(items)], items)  # a corpus that cannot be read must not cost an earlier results file
        with ExitStack() as stack:
            workers = self._workers(jobs, scheduler)
            if workers is not None:
                stack.callback(workers.close)
            append = self._open_output(stack, items)
            progress(self.report.count)
            for done in self._results(stack, workers, items):
                append(done.line)
                self.report.add(done.record)
                progress(1)

    def _workers(self, jobs: int, scheduler: str | None) -> Workers | None:
        if scheduler is not None:
            from ugparse.evaluation.batch.cluster import Cluster

            return Cluster(self._job, scheduler, lambda message: self._warn(Problem(Place(scheduler), message)))
        if jobs > 1:
            from ugparse.evaluation.batch.processes import Processes

            return Processes(self._job, jobs)
        return None

    def _results(self, stack: ExitStack, workers: Workers | None, items: Iterator[Item]) -> Iterator[Done]:
        if workers is None:
            return map(self._job.run, items)
        from ugparse.evaluation.batch.scheduling import in_order

        return stack.enter_context(closing(in_order(self._job, workers, items)))

    def _open_output(self, stack: ExitStack, items: Iterator[Item]) -> Callable[[bytes], None]:
        """What appends to the results file. What an earlier run did goes into the report, and out of `items`."""
        output = self._output
        if output is None:
            return lambda line: None
        from ugparse.evaluation.results_file.journal import Journal

        for path in (self._corpus.path, *self._job.grammar.files):
            if os.path.isfile(path) and os.path.isfile(output.path) and os.path.samefile(path, output.path):
                raise InputError(
                    Problem(Place(output.path), "this is an input of the run; write the results elsewhere")
                )
        header = self._header(output)
        journal = stack.enter_context(closing(Journal(output.path, output.mode)))
        for record in journal.start(header, items):
            self.report.add(record)
        return journal.append

    def _header(self, output: Output) -> Record:
        from ugparse.evaluation.results_file import journal
        from ugparse.evaluation.results_file.reading import FORMAT
        from ugparse.evaluation.results_file.reading import VERSION as FILE_VERSION

        grammar, settings = self._job.grammar, self._job.settings
        inventory, reading = grammar.inventory(), self._corpus.options
        limits = settings.limits._asdict()
        size, corpus_hash = self.survey()
        options = {
            "encoding": reading.encoding,
            "comment": reading.comment,
            "marker": dict(reading.markers),
            "rootgloss": reading.rootgloss,
            "no-readings": not settings.readings,
            "start": settings.start,
            "guess": settings.guess,
            "use-tags": self._corpus.use_tags,
            "causes": self._job.make_finder is not None,
            "max-trees": output.max_trees,
            **{name.replace("_", "-"): bound if bound < inf else None for name, bound in limits.items()},
        }
        return {
            "format": FORMAT,
            "version": FILE_VERSION,
            "ugparse": VERSION,
            **self._about,
            "grammar_hash": journal.content_hash(output.sources),
            "corpus_hash": corpus_hash,
            "corpus_size": size,
            "options": options,
            "rules": [[grammar.files.index(row.file), row.line, row.text] for row in inventory.rules()],
            "entries": [[grammar.files.index(row.file), row.line, row.text] for row in inventory.entries()],
        }
