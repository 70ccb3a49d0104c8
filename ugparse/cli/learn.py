"""`ugparse learn`."""

from __future__ import annotations

from pathlib import Path

import click
from tqdm import tqdm

from ugparse.cli.batch import corpus_options
from ugparse.cli.options import Source, parser_options, warn
from ugparse.errors import UgparseError
from ugparse.parsing.settings import Settings
from ugparse.readers.corpus import Corpus
from ugparse.readers.order import order_text


@click.command("learn")
@click.option("-o", "--output", metavar="FILE", help="Write the order to this file, not to standard output.")
@click.option("--force", is_flag=True, help="Replace the file if it exists.")
@parser_options
@corpus_options
def command(source: Source, settings: Settings, corpus: Corpus, output: str | None, force: bool) -> None:
    """Learn from CORPUS which features fail most, for --order to try them first.

    The order changes the speed and never a result.
    """
    if output is not None and Path(output).exists() and not force:
        raise UgparseError(f"{output} exists; give --force to replace it")
    parser = settings._replace(readings=False).parser(source.load())
    for item in tqdm(corpus.items(warn), unit=" sentences", delay=0.5, leave=False, disable=None):
        parser.parse(item.input)
    text = order_text(parser.dags.plans.clashes) + "\n"
    if output is None:
        click.echo(text, nl=False)
    else:
        Path(output).write_text(text, encoding="utf-8")
