"""`ugparse pcpatr`, and the script `ugparse-pcpatr`."""

from __future__ import annotations

import sys

import click

from ugparse.cli import main as ugparse
from ugparse.pcpatr.commands import Interpreter


@click.command("pcpatr", epilog="ugparse pcpatr -t PcPatrFLEx.tak\nugparse pcpatr -g my.grm -l my.lex")
@click.option("-g", "-G", "grammar", metavar="FILE", help="Load this grammar.")
@click.option("-l", "-L", "lexicon", metavar="FILE", help="Load this lexicon.")
@click.option("-a", "-A", "analysis", metavar="FILE", help="Load this AMPLE file as the lexicon.")
@click.option("-t", "-T", "take", metavar="FILE", help="Take commands from this file, before standard input.")
@click.option("-q", "-Q", "quiet", is_flag=True, help="Print nothing but errors and the results of `parse`.")
def command(grammar: str | None, lexicon: str | None, analysis: str | None, take: str | None, quiet: bool) -> None:
    """Obey PC-PATR's commands, as FLEx gives them."""
    if lexicon and analysis:
        raise click.UsageError("give the lexicon with -l or with -a, not both")
    named = {"load grammar": grammar, "load lexicon": lexicon, "load analysis": analysis, "take": take}
    interpreter = Interpreter(quiet)
    interpreter.run([[*words.split(), file] for words, file in named.items() if file])
    raise SystemExit(ugparse.TROUBLE if interpreter.has_failed else 0)


def main() -> None:
    sys.argv.insert(1, "pcpatr")
    ugparse.main()
