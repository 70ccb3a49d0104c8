"""`ugparse learn`."""

from __future__ import annotations

from pathlib import Path

import click

from ugparse.cli.arguments import refuse_to_replace
from ugparse.cli.corpus_options import corpus_options, load_for
from ugparse.cli.messages import progress_bar
from ugparse.cli.options import Source, parser_options, warn
from ugparse.parsing.settings import Settings
from ugparse.readers.corpora.corpus import Corpus
from ugparse.readers.order import order_text


@click.command("learn", epilog="ugparse learn -g german german -o order.json")
@click.option("-o", "--output", metavar="FILE", help="Write the order to this file, not to standard output.")
@click.option("--force", is_flag=True, help="Replace the file if it exists.")
@parser_options
@corpus_options
def command(source: Source, settings: Settings, corpus: Corpus, output: str | None, force: bool) -> None:
    """Learn from CORPUS which features fail most, for --order to try them first.

    The order changes the speed and never a result.
    """
    grammar = load_for(corpus, source)
    if output is not None:
        refuse_to_replace(output, force, [corpus.path, *grammar.files])
    parser = settings._replace(readings=False).parser(grammar)
    with progress_bar() as progress:
        for item in corpus.items(warn):
            parser.parse(item.input)
            progress(1)
    text = order_text(parser.dags.plans.clashes) + "\n"
    if output is None:
        click.echo(text, nl=False)
    else:
        Path(output).write_text(text, encoding="utf-8")
