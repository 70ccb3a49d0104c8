"""`ugparse check`."""

from __future__ import annotations

import click

from ugparse.cli.options import Source, grammar_options
from ugparse.render.columns import harmless
from ugparse.render.figures import counted


@click.command("check", epilog="ugparse check -g my.grm -l my.lo")
@click.option("--start", "starts", multiple=True, metavar="CATEGORY", help="A further start symbol; may be repeated.")
@grammar_options
def command(source: Source, starts: tuple[str, ...]) -> None:
    """Look for mistakes in a grammar and its lexicons."""
    # It imports networkx, which `ugparse --help` should not wait for.
    from ugparse.workbench.check.findings import check

    grammar, problems = check(source.files(), source.options, source.limits, starts)
    for problem in problems:
        click.echo(harmless(f"{problem} [{problem.kind}]"))
    if not grammar.has_entries:
        click.echo("note: there is no lexicon, so the checks that need one were left out", err=True)
    click.echo(f"{counted(len(problems), 'problem') if problems else 'no problems'} found", err=True)
    raise SystemExit(int(bool(problems)))
