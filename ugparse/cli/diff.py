"""`ugparse diff`."""

from __future__ import annotations

import json

import click

from ugparse.cli.options import warn
from ugparse.errors import UgparseError
from ugparse.evaluation.results_file.diff import difference
from ugparse.evaluation.results_file.reading import open_results
from ugparse.render.reports.diff_text import diff_text


@click.command("diff", epilog="ugparse diff old.jsonl new.jsonl")
@click.argument("old")
@click.argument("new")
@click.option("--strict", is_flag=True, help="Exit with 1 on any change, not only on a regression.")
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text", help="Of the output (text).")
def command(old: str, new: str, strict: bool, form: str) -> None:
    """Show what changed between two results files.

    The exit status is 1 if there is a regression, or if the run NEW is unfinished.
    """
    with open_results(old) as before, open_results(new) as after:
        diff = difference(before.records(), after.records())
    warn(*before.shortfall(), *after.shortfall())
    if not diff["compared"]:
        raise UgparseError(f"{old} and {new} have no sentence in common")
    click.echo(json.dumps(diff, ensure_ascii=False) + "\n" if form == "json" else diff_text(diff), nl=False)
    failed = diff["regressions"] or after.shortfall() or (strict and diff["unchanged"] < diff["compared"])
    raise SystemExit(1 if failed else 0)
