"""`ugparse parse`."""

from __future__ import annotations

import json

import click

from ugparse.cli.options import Source, parser_options
from ugparse.evaluation.records import record
from ugparse.parsing.result import PARSED
from ugparse.parsing.settings import Settings


@click.command("parse")
@click.argument("sentences", metavar="[SENTENCE]...", nargs=-1)
@click.option("--max-trees", type=click.IntRange(0), default=10, metavar="N", help="How many trees to show (10).")
@parser_options
def command(source: Source, settings: Settings, sentences: tuple[str, ...], max_trees: int) -> None:
    """Parse sentences, and show their trees and feature structures."""
    parser = settings.parser(source.load())
    failed = False
    for sentence in sentences:
        result = parser.parse(sentence)
        failed = failed or result.status != PARSED
        click.echo(json.dumps(record(result, max_trees), ensure_ascii=False))
    raise SystemExit(int(failed))
