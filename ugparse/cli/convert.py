"""`ugparse convert`."""

from __future__ import annotations

from pathlib import Path

import click

from ugparse.cli.arguments import refuse_to_replace
from ugparse.cli.options import Source, grammar_options, warn
from ugparse.errors import Problem, UgparseError
from ugparse.limits import room_to_work
from ugparse.render.patr import PatrWriter


@click.command(
    "convert",
    epilog="ugparse convert --to patr -g my.fcfg -o my.grm\nugparse convert --factor -g my.fcfg -o disjunctive.grm",
)
@click.option("--to", type=click.Choice(["patr"]), help="The notation to write; needed without --factor.")
@click.option(
    "--factor", is_flag=True, help="One disjunctive rule for each backbone, one entry for each word and category."
)
@click.option("-o", "--output", metavar="FILE.grm", help="Write this grammar file, and FILE.lex beside it.")
@click.option("--force", is_flag=True, help="Replace the files if they exist.")
@grammar_options
def command(source: Source, to: str | None, factor: bool, output: str | None, force: bool) -> None:
    """Write a grammar and its lexicon in another notation.

    With -o the result is the two files that PC-PATR needs. Without, it is one text on standard output.
    """
    if to is None and not factor:
        raise click.UsageError("Missing option '--to'. Choose from: patr")
    problems: list[Problem] = []
    grammar = source.load()
    writer = PatrWriter(grammar, problems.append)
    with room_to_work(source.limits):
        if factor:
            writer.factor()
        if output is None:
            click.echo(writer.one_file(), nl=False)
        else:
            _write(Path(output), writer.two_files(), force, grammar.files)
    warn(*problems)


def _write(grammar: Path, texts: tuple[str, str], force: bool, inputs: list[str]) -> None:
    if not grammar.name or grammar.suffix.lower() == ".lex":
        raise UgparseError("-o names the grammar file, such as converted.grm")
    paths = (grammar, grammar.with_suffix(".lex"))
    for path in paths:
        refuse_to_replace(path, force, inputs)
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text, encoding="utf-8")
