"""`ugparse parse`."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator

import click

from ugparse.cli.options import Source, parser_options, warn
from ugparse.errors import UgparseError
from ugparse.limits import room_to_work
from ugparse.parsing.result import PARSED
from ugparse.parsing.settings import Settings
from ugparse.readers.text import decode_lines
from ugparse.render import text
from ugparse.render.columns import harmless
from ugparse.render.results import ALL, NONE, ROOT

FORMATS = ("text", "json")


@click.command("parse")
@click.argument("sentences", metavar="[SENTENCE]...", nargs=-1)
@click.option("--format", "form", type=click.Choice(FORMATS), default="text", help="What to print (text).")
@click.option("--max-trees", type=click.IntRange(0), default=10, metavar="N", help="How many trees to show (10).")
@click.option(
    "--features",
    type=click.Choice([ROOT, ALL, NONE]),
    default=ROOT,
    help="Which nodes' feature structures to show, in text and LaTeX (root).",
)
@parser_options
def command(
    source: Source, settings: Settings, sentences: tuple[str, ...], form: str, max_trees: int, features: str
) -> None:
    """Parse sentences, and show their trees and feature structures.

    Put each sentence in quotes. With none, they are read from standard input, one on each line.
    """
    grammar = source.load()
    if not grammar.has_entries:
        stem = os.path.splitext(os.path.basename(grammar.files[0]))[0]
        raise UgparseError(f"{grammar.files[0]} has no words: give a lexicon with -l, or put {stem}.lex beside it")
    parser = settings.parser(grammar)
    failed = False
    with room_to_work(settings.limits):
        for position, sentence in enumerate(sentences or _standard_input(source)):
            result = parser.parse(sentence)
            failed = failed or result.status != PARSED
            for warning in result.warnings:
                click.echo(f"warning: {harmless(warning)}", err=True)
            if form == "json":
                import json

                from ugparse.evaluation.records import record

                click.echo(json.dumps(record(result, max_trees), ensure_ascii=False))
            else:
                click.echo("\n" * bool(position) + text.result_text(result, max_trees, 80, features))
    raise SystemExit(int(failed))


def _standard_input(source: Source) -> Iterator[str]:
    lines = decode_lines("standard input", sys.stdin.buffer, source.options.encoding, warn)
    return (line for line in lines if line.strip())
