"""`ugparse explain`."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING

import click

from ugparse.cli.corpus_options import item_options
from ugparse.cli.messages import note_warnings
from ugparse.cli.options import Source, parser_options, warn_if_wordless
from ugparse.parsing.parser import Sentence
from ugparse.parsing.result import PARSED
from ugparse.parsing.settings import Settings
from ugparse.render.explanation_records import explanation_record
from ugparse.render.explanations import explanation_text
from ugparse.render.terminal import terminal_width
from ugparse.workbench.explain.diagnosis import SECONDS, explain

if TYPE_CHECKING:
    from ugparse.readers.corpora.items import Item

_EXAMPLES = """\
ugparse explain "she has went to the shop"
ugparse explain -g my.grm --from suite.ana --item 3"""


@click.command("explain", epilog=_EXAMPLES)
@click.argument("arguments", metavar="[SENTENCE]...", nargs=-1)
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text", help="The output (text).")
@click.option(
    "--budget",
    type=click.FloatRange(0, min_open=True),
    default=SECONDS,
    metavar="SECONDS",
    help=f"Processor time for each sentence ({SECONDS:g}).",
)
@parser_options
@item_options
def command(
    source: Source, settings: Settings, arguments: tuple[str, ...], items: list[Item], form: str, budget: float
) -> None:
    """Say why a sentence has no parse, or several.

    Put each sentence in quotes. Single words, with no quotes, make one sentence.
    """
    if not arguments and not items:
        raise click.UsageError("give a SENTENCE, or --from CORPUS --item N")
    parser = settings.parser(source.load())
    if not any(item.tokens for item in items):
        warn_if_wordless(parser.grammar)
    are_words = bool(arguments) and all(len(argument.split()) <= 1 for argument in arguments)
    sentences: list[Sentence] = [" ".join(arguments)] if are_words else [*arguments]
    failed = False
    for position, sentence in enumerate(sentences + [item.input for item in items]):
        result = parser.parse(sentence)
        failed = failed or result.status != PARSED
        note_warnings(result)
        explanation = explain(parser, result, budget)
        if form == "json":
            click.echo(json.dumps(explanation_record(explanation), ensure_ascii=False))
        else:
            click.echo("\n" * bool(position) + explanation_text(explanation, terminal_width()))
    raise SystemExit(int(failed))
