"""`ugparse lookup`."""

from __future__ import annotations

import click

from ugparse.cli.options import Source, grammar_options, warn_if_wordless
from ugparse.limits import room_to_work
from ugparse.render import lexicon
from ugparse.render.columns import shown
from ugparse.render.terminal import fit_encoding, terminal_width
from ugparse.workbench.lookup import Lexicons, spelling_of, suggestions

_SUGGESTIONS = 5


@click.command("lookup")
@click.argument("words", metavar="[WORD]...", nargs=-1)
@click.option("--classes", is_flag=True, help="Show the class hierarchy: all of it, or what each WORD inherits from.")
@click.option(
    "--format",
    "output_format",
    type=click.Choice(["text", "dot"]),
    default="text",
    help="With dot, the class hierarchy is written for Graphviz (text).",
)
@grammar_options
def command(source: Source, words: tuple[str, ...], classes: bool, output_format: str) -> None:
    """Show a word's entries, and where each value came from."""
    if not words and not classes and output_format == "text":
        raise click.UsageError("give a WORD, or --classes")
    files = source.files()
    grammar = source.load(files)
    warn_if_wordless(grammar)
    spellings = {word: spelling_of(grammar, word) for word in words}
    known = list(dict.fromkeys([spelling for spelling in spellings.values() if spelling is not None]))
    lexicons = Lexicons(files, source.options, source.limits)
    width = terminal_width()
    if not classes and output_format == "text":
        with room_to_work(source.limits):
            blocks = [lexicon.entry_lines(built, width) for built in lexicons.entries(grammar, known)]
        click.echo("\n".join(["\n".join([*block, ""]) for block in blocks]), nl=False)
    elif known or not words:
        parents = lexicons.hierarchy(known)
        if not parents:
            click.echo("ugparse: there are no classes to show; only a .lo lexicon has them", err=True)
        for line in (
            lexicon.hierarchy_dot(parents) if output_format == "dot" else lexicon.hierarchy_lines(parents, width)
        ):
            click.echo(fit_encoding(line))
    unknown = [word for word, spelling in spellings.items() if spelling is None]
    for word in unknown:
        near = " or ".join([f"'{shown(each)}'" for each in suggestions(grammar, word)[:_SUGGESTIONS]])
        click.echo(f"ugparse: there is no entry for '{shown(word)}'{near and f'; did you mean {near}?'}", err=True)
    raise SystemExit(int(bool(unknown)))
