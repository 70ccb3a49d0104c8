"""`ugparse generate`."""

from __future__ import annotations

from itertools import islice

import click

from ugparse.cli.arguments import Count
from ugparse.cli.options import Source, grammar_options, missing_words
from ugparse.limits import room_to_work
from ugparse.render.columns import harmless
from ugparse.render.figures import counted
from ugparse.workbench.generate.generator import Generator


@click.command("generate", epilog="ugparse generate -g my.fcfg -n 20\nugparse generate --seed 1 --start NP")
@click.option("-n", "--count", type=Count(1), default=100, metavar="N", help="How many at most (100).")
@click.option("--max-length", type=click.IntRange(1), default=10, metavar="N", help="The most words in one (10).")
@click.option("--start", metavar="CATEGORY", help="Generate phrases of this category.")
@click.option("--seed", type=int, metavar="N", help="Draw them at random, with this seed.")
@grammar_options
def command(source: Source, count: int, max_length: int, start: str | None, seed: int | None) -> None:
    """List the sentences that a grammar accepts, shortest first or at random."""
    grammar = source.load()
    printed = 0
    with room_to_work(source.limits):
        generator = Generator(grammar, max_length, start, source.limits)
        sentences = generator.shortest_first() if seed is None else generator.sampled(seed)
        for sentence in islice(sentences, count):
            click.echo(harmless(sentence))
            printed += 1
        has_more = seed is None and next(sentences, None) is not None
    found, words = counted(printed, "phrase" if start else "sentence"), counted(max_length, "word")
    if has_more:
        notes = [f"stopped at {found}; --count raises the bound"]
    elif not grammar.has_entries:
        notes = [missing_words(grammar)]
    elif seed is not None:
        notes = [f"found only {found} of up to {words}; without --seed, all are listed"] * (printed < count)
    elif generator.may_be_longer:
        notes = [f"{found} of up to {words}; there may be longer ones, and --max-length raises the bound"]
    else:
        notes = [] if printed else ["the grammar accepts nothing"]
    if not generator.has_all_words:
        notes.append("the lexicon has too many inflected forms to use them all, so some of each kind were taken")
    if not has_more and "shape" in grammar.statement_kinds:
        notes.append("words that the lexicon knows only by their shape were not used")
    if generator.is_cut:
        notes.append("unary rules that apply without end were broken off; ugparse check names them")
    for note in notes:
        click.echo(f"note: {note}", err=True)
