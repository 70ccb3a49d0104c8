"""`ugparse parse`."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

from ugparse.cli.arguments import Count
from ugparse.cli.corpus_options import item_options
from ugparse.cli.messages import note, note_warnings
from ugparse.cli.options import Source, missing_words, parser_options, warn
from ugparse.errors import UgparseError
from ugparse.limits import room_to_work
from ugparse.parsing.parser import Sentence
from ugparse.parsing.result import PARSED
from ugparse.parsing.settings import Settings
from ugparse.readers.text import decode_lines
from ugparse.render.formats import FORMATS, View
from ugparse.render.parses.selection import ALL, NONE, ROOT, summary
from ugparse.render.terminal import terminal_width

if TYPE_CHECKING:
    from ugparse.readers.corpora.items import Item

_EXAMPLES = """\
ugparse parse "the dog barks"
ugparse parse -g my.grm --format html "a b c" > parses.html
ugparse parse --from suite.txt --item 3"""


@click.command("parse", epilog=_EXAMPLES)
@click.argument("sentences", metavar="[SENTENCE]...", nargs=-1)
@click.option("--format", "format_name", type=click.Choice(list(FORMATS)), default="text", help="What to print (text).")
@click.option("--max-trees", type=Count(0), default=10, metavar="N", help="How many trees to show (10).")
@click.option("--tree", type=click.IntRange(1), metavar="N", help="Show only the Nth tree, as the page numbers them.")
@click.option(
    "--features",
    type=click.Choice([ROOT, ALL, NONE]),
    default=ROOT,
    help="Which nodes' feature structures to show in text and LaTeX (root).",
)
@parser_options
@item_options
def command(
    source: Source,
    settings: Settings,
    sentences: tuple[str, ...],
    items: list[Item],
    format_name: str,
    max_trees: int,
    tree: int | None,
    features: str,
) -> None:
    """Parse sentences, and show their trees and feature structures.

    Put each sentence in quotes. With none, they are read from standard input, one on each line.
    """
    grammar = source.load()
    if not any(item.tokens for item in items) and (message := missing_words(grammar)):
        raise UgparseError(message)
    parser = settings.parser(grammar)
    form, view = FORMATS[format_name], View(parser, max_trees, features, terminal_width())
    if tree is not None:
        view = view._replace(max_trees=1, first=tree - 1)
    sections: list[Any] = []
    failed = False
    given: list[Sentence] = [*sentences, *[item.input for item in items]]
    for position, sentence in enumerate(given or _standard_input(source)):
        result = parser.parse(sentence)
        failed = failed or result.status != PARSED
        note_warnings(result)
        if (result.status != PARSED or result.guessed) and format_name not in ("text", "json"):
            note(f"{result.sentence}: {summary(result)}")
        elif tree is not None and result.status == PARSED and tree > (result.tree_count or tree):
            raise UgparseError(f"there is no tree {tree}: '{result.sentence}' has {summary(result)}")
        elif format_name == "bracket" and tree is None and (result.tree_count or 0) > max_trees:
            note(f"{result.sentence}: {summary(result)}; raise --max-trees to see them all")
        with room_to_work(settings.limits):
            section = form.section(result, view)
        if form.document is None:
            click.echo(form.separator * bool(position) + section)
        else:
            sections.append(section)
    if form.document is not None:
        click.echo(form.document(sections).encode())
    if failed and len(sentences) > 1 and all(len(sentence.split()) == 1 for sentence in sentences):
        note(f'hint: each argument is a sentence; for one sentence, use quotes: "{" ".join(sentences)}"')
    raise SystemExit(int(failed))


def _standard_input(source: Source) -> Iterator[str]:
    if sys.stdin is None:
        raise UgparseError("give a sentence in quotes, or sentences on standard input")
    if sys.stdin.isatty():
        note(f"Type a sentence on each line, and {'Ctrl-Z' if os.name == 'nt' else 'Ctrl-D'} to finish.")
    lines = decode_lines("standard input", sys.stdin.buffer, source.options.encoding, warn)
    return (line for line in lines if line.strip())
