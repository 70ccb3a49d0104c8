"""`ugparse batch`."""

from __future__ import annotations

import click

from ugparse.cli.arguments import Count
from ugparse.cli.corpus_options import corpus_options, load_for
from ugparse.cli.messages import progress_bar
from ugparse.cli.options import Source, parser_options, warn
from ugparse.cli.report import ReportForm, report_options
from ugparse.errors import UgparseError
from ugparse.evaluation.batch.runs import Output, Run
from ugparse.limits import DEFAULT_LIMITS, Limits
from ugparse.parsing.settings import Settings
from ugparse.readers.corpora.corpus import Corpus


def _check_usage(output: str | None, force: bool, resume: bool, jobs: int, scheduler: str | None) -> None:
    if force and resume:
        raise UgparseError("give either --force or --resume")
    if output is None and (force or resume):
        raise UgparseError(f"--{'force' if force else 'resume'} needs a results file: give -o")
    if output is not None and (output == "-" or output.lower().endswith(".gz")):
        raise UgparseError("-o takes the name of a plain file, such as results.jsonl")
    if scheduler is not None and jobs > 1:
        raise UgparseError("give either --jobs or --scheduler")


def _arguments(source: Source, settings: Settings, corpus: Corpus) -> list[str]:
    """What `parse` and `explain` need to see a sentence as this run does. Defaults are left out."""
    reading = source.options
    flags: list[tuple[str, str | bool | None]] = [
        ("-g", source.grammar != "english" and source.grammar),
        *[("-l", lexicon) for lexicon in source.lexicons],
        ("--encoding", reading.encoding),
        ("--comment", reading.comment),
        *[("--marker", f"{role}={marker}") for role, marker in dict(reading.markers).items()],
        ("--rootgloss", reading.rootgloss != "off" and reading.rootgloss),
        ("--start", settings.start),
        ("--guess", settings.guess),
    ]
    for name, bound, default in zip(Limits._fields, settings.limits, DEFAULT_LIMITS, strict=True):
        flags.append((f"--{name.replace('_', '-')}", bound > default and str(bound)))
    if corpus.can_be_reread():
        flags += [
            ("--use-tags", corpus.use_tags),
            ("--corpus-format", corpus.format),
            ("--column", corpus.column),
            ("--judgement-column", corpus.judgement_column),
            ("--from", corpus.source),
        ]
    return [part for flag, value in flags if value for part in ([flag] if value is True else [flag, value])]


@click.command("batch", epilog="ugparse batch -g my.grm suite.txt --causes -o results.jsonl")
@click.option("--causes", is_flag=True, help="Diagnose each failure, and group the failures by cause.")
@click.option("-o", "--output", metavar="RESULTS", help="Write a line of JSON for each sentence to this file.")
@click.option("--force", is_flag=True, help="Replace the results file if it exists.")
@click.option("--resume", is_flag=True, help="Go on with the results file where it stops.")
@click.option("--max-trees", type=Count(0), default=0, metavar="N", help="Trees kept in each record (0).")
@click.option("-j", "--jobs", type=click.IntRange(1), default=1, metavar="N", help="Parse in N processes (1).")
@click.option("--scheduler", metavar="ADDRESS", help="Parse on the Dask cluster with this scheduler.")
@report_options
@parser_options
@corpus_options
def command(
    source: Source,
    settings: Settings,
    corpus: Corpus,
    form: ReportForm,
    causes: bool,
    output: str | None,
    force: bool,
    resume: bool,
    max_trees: int,
    jobs: int,
    scheduler: str | None,
) -> None:
    """Parse a corpus, and report coverage and what to fix.

    CORPUS is a file (text, a table, JSON Lines, CoNLL-U, or AMPLE or Apertium analyses; perhaps in gzip), the folder
    of an [incr tsdb()] profile, a bundled name, or - for standard input.
    """
    _check_usage(output, force, resume, jobs, scheduler)
    files = source.files()
    grammar = load_for(corpus, source, files)
    results = None
    if output is not None:
        sources = [content for _, content in files]
        results = Output(output, "resume" if resume else "replace" if force else "create", max_trees, sources)
    make_finder = None
    if causes:
        from ugparse.workbench.explain.causes import CauseFinder

        make_finder = CauseFinder
    run = Run(grammar, settings, corpus, warn, results, form.top, _arguments(source, settings, corpus), make_finder)
    try:
        with progress_bar(lambda: run.survey()[0]) as progress:
            run.parse(jobs, scheduler, progress)
    except KeyboardInterrupt:
        if output is not None and run.report.count:
            click.echo(f"ugparse: interrupted; {output} is kept, and --resume goes on with it", err=True)
        raise
    short = run.report.out_of_memory
    advice = "give a lower --max-memory-mb or fewer --jobs"
    form.finish(run.report.data(), f"sentences that ran out of memory: {short:,}; {advice}" if short else "")
