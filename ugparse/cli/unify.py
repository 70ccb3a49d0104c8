"""`ugparse unify`."""

from __future__ import annotations

import os
import re

import click

from ugparse import operations
from ugparse.cli.options import limit_options, unifier_option, warn
from ugparse.limits import Limits
from ugparse.readers.text import SourceText, decode, read_bytes

# No structure looks like this, so it is a file's name, whether or not the file is there.
_FILE_NAME = re.compile(r'[^\[{("#%]*(?:[/\\]|\.[^\W\d]\w*$)')


def _operand(name: str, argument: str, encoding: str | None, limits: Limits) -> SourceText:
    if (os.path.exists(argument) and not os.path.isdir(argument)) or _FILE_NAME.match(argument):
        return decode(argument, read_bytes(argument, limits), encoding, warn)
    return decode(name, argument.encode("utf-8", "surrogateescape"), None, warn)


@click.command("unify", epilog="ugparse unify '[num: {sg, pl}]' '[num: sg, per: 3]'")
@click.argument("a")
@click.argument("b")
@unifier_option
@click.option("--generalize", is_flag=True, help="Generalize instead: find what subsumes both.")
@click.option("--dnf", is_flag=True, help="Show the result as a list of alternatives.")
@click.option("--encoding", metavar="NAME", help="For files that are not Unicode or Windows-1252.")
@limit_options
def command(a: str, b: str, unifier: str, generalize: bool, dnf: bool, encoding: str | None, limits: Limits) -> None:
    """Unify two disjunctive feature structures.

    A and B are files, or text such as '[agr: #1 [num: {sg, pl}], subj: [agr: #1]]'. The result is shown as
    the unifier holds it, and can be read back. The exit status is 1 if unification fails.
    """
    operation = operations.generalize if generalize else operations.unify
    result = operation(_operand("A", a, encoding, limits), _operand("B", b, encoding, limits), unifier, limits=limits)
    if result is None:
        click.echo("{} % failure: no alternative is consistent")
        raise SystemExit(1)
    click.echo(result.dnf() if dnf else str(result))
