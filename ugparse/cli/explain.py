"""`ugparse explain`."""

from __future__ import annotations

import json

import click

from ugparse.cli.messages import note_warnings
from ugparse.cli.options import Source, parser_options, warn_if_wordless
from ugparse.parsing.result import PARSED
from ugparse.parsing.settings import Settings
from ugparse.render.explanation_records import explanation_record
from ugparse.render.explanations import explanation_text
from ugparse.render.terminal import terminal_width
from ugparse.workbench.explain.diagnosis import SECONDS, explain


@click.command("explain")
@click.argument("words", metavar="SENTENCE", nargs=-1, required=True)
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text", help="The output (text).")
@click.option(
    "--budget",
    type=click.FloatRange(0, min_open=True),
    default=SECONDS,
    metavar="SECONDS",
    help=f"Processor time for the search ({SECONDS:g}).",
)
@parser_options
def command(source: Source, settings: Settings, words: tuple[str, ...], form: str, budget: float) -> None:
    """Say why a sentence has no parse, or several."""
    parser = settings.parser(source.load())
    warn_if_wordless(parser.grammar)
    result = parser.parse(" ".join(words))
    note_warnings(result)
    explanation = explain(parser, result, budget)
    if form == "json":
        click.echo(json.dumps(explanation_record(explanation), ensure_ascii=False))
    else:
        click.echo(explanation_text(explanation, terminal_width()))
    raise SystemExit(int(result.status != PARSED))
