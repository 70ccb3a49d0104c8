"""`ugparse compare`."""

from __future__ import annotations

import json
import sys

import click

from ugparse.cli.corpus_options import corpus_options, load_for
from ugparse.cli.messages import progress_bar
from ugparse.cli.options import Source, grammar_options, warn
from ugparse.evaluation.comparison import FORMAT_VERSION, compare, variants
from ugparse.evaluation.records import OUT_OF_MEMORY, Record
from ugparse.parsing.settings import Settings
from ugparse.readers.corpora.corpus import Corpus
from ugparse.render.columns import shown
from ugparse.render.reports.comparison import comparison_csv, comparison_text
from ugparse.unifiers import registry


def _written(data: Record, form: str, by_sentence: bool) -> str:
    if form == "json":
        return json.dumps(data, ensure_ascii=False) + "\n"
    if form == "html":
        from ugparse.render.reports.comparison_page import comparison_page

        return comparison_page(data)
    return comparison_csv(data) if form == "csv" else comparison_text(data, by_sentence)


@click.command("compare", epilog="ugparse compare -g german german")
@click.option("-u", "--unifier", "unifiers", multiple=True, metavar="NAME", help="One to run; may be repeated (all).")
@click.option(
    "--reformat", type=click.Choice(registry.REFORMAT_MODES), default="small", help="Also run fnf in this mode."
)
@click.option("--no-filters", is_flag=True, help="Also run each unifier without the filters.")
@click.option("--no-readings", is_flag=True, help="Count trees only.")
@click.option("--repeat", type=click.IntRange(1), default=3, metavar="N", help="Take medians of N repeats (3).")
@click.option("--by-sentence", is_flag=True, help="In text too, give every measure for every sentence.")
@click.option(
    "--format", "form", type=click.Choice(["text", "json", "csv", "html"]), default="text", help="Of the report (text)."
)
@grammar_options
@corpus_options
def command(
    source: Source,
    corpus: Corpus,
    unifiers: tuple[str, ...],
    reformat: str,
    no_filters: bool,
    no_readings: bool,
    repeat: int,
    by_sentence: bool,
    form: str,
) -> None:
    """Measure the unifiers on one corpus, and check that they agree.

    CORPUS is as for batch. The exit status is 1 if they differ on any sentence.
    """
    for name in unifiers:
        registry.find(name)
    base = Settings(readings=not no_readings, limits=source.limits)
    runs = variants(base, unifiers or registry.names(), reformat, no_filters)
    grammar, items = load_for(corpus, source), list(corpus.items(warn))
    with progress_bar(lambda: len(items) * len(runs) * repeat) as progress:
        data = compare(grammar, items, runs, repeat, progress)
    heading = {"version": FORMAT_VERSION, "grammar": source.grammar, "corpus": corpus.name}
    sys.stdout.write(_written(heading | data, form, by_sentence))
    for each in data["differences"] if form != "text" else []:
        click.echo(f"ugparse: the runs differ on line {each['line']}: {shown(each['sentence'])}", err=True)
    if any(each.get("message") == OUT_OF_MEMORY for run in data["runs"] for each in run["sentences"]):
        raise MemoryError
    raise SystemExit(int(not data["agree"]))
