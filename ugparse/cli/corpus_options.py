"""The corpus that `batch`, `compare` and `learn` take, and the items of one that `parse` and `explain` take."""

from __future__ import annotations

import functools
from typing import TYPE_CHECKING, Any

import click

from ugparse.cli.help_pages import CORPUS, shared_option
from ugparse.cli.options import Command, Source, warn, warn_if_wordless
from ugparse.errors import UgparseError
from ugparse.grammar.compiled import Grammar
from ugparse.readers.corpora.formats import FORMATS, by_name

if TYPE_CHECKING:
    from ugparse.readers.corpora.corpus import Corpus


def _reading_options(command: Command) -> Command:
    """Adds the flags that say how to read a corpus. The command's `corpus` turns from a name into a `Corpus`."""

    @shared_option(
        CORPUS, "--corpus-format", type=click.Choice(sorted(FORMATS)), help="Where name and content do not tell."
    )
    @shared_option(CORPUS, "--column", metavar="NAME", help="The heading or number of a table's column of sentences.")
    @shared_option(CORPUS, "--judgement-column", metavar="NAME", help="The same for its column of judgements.")
    @shared_option(
        CORPUS, "--use-tags", is_flag=True, help="Give a word entries by its tags where the lexicon's do not agree."
    )
    @functools.wraps(command)
    def gathered(source: Source, corpus: str | None, **arguments: Any) -> Any:
        flags = [arguments.pop(name) for name in ("corpus_format", "column", "judgement_column", "use_tags")]
        if corpus is None:
            if any(flags):
                raise UgparseError("the options for reading a corpus need one: give --from CORPUS --item N")
            return command(source=source, corpus=None, **arguments)
        from ugparse.readers.corpora.corpus import Corpus

        return command(source=source, corpus=Corpus(corpus, source.options, *flags), **arguments)

    return gathered


def corpus_options(command: Command) -> Command:
    """Adds CORPUS and how to read it; the command gets `corpus`. It goes below `grammar_options`."""
    return click.argument("corpus")(_reading_options(command))


def item_options(command: Command) -> Command:
    """Adds `--from`, `--item` and how to read the corpus; the command gets `items`, which is empty without them."""

    @click.option("--from", "corpus", metavar="CORPUS", help="Take sentences from this corpus, with their analyses.")
    @click.option(
        "--item", "numbers", type=click.IntRange(1), multiple=True, metavar="N", help="Which, from 1; may be repeated."
    )
    @_reading_options
    @functools.wraps(command)
    def gathered(corpus: Corpus | None, numbers: tuple[int, ...], **arguments: Any) -> Any:
        if (corpus is None) != (not numbers):
            raise UgparseError("--from and --item go together, as in --from suite.txt --item 3")
        return command(items=[] if corpus is None else corpus.numbered(numbers, warn), **arguments)

    return gathered


def load_for(corpus: Corpus, source: Source, files: list[tuple[str, bytes]] | None = None) -> Grammar:
    """The grammar. It needs a lexicon, unless the corpus is an AMPLE file, whose words come analysed."""
    grammar = source.load(files)
    form = corpus.format or by_name(corpus.source)
    if form != "ana":
        warn_if_wordless(grammar)
    if (corpus.use_tags or form == "apertium") and not grammar.has_tags:
        click.echo("warning: the corpus's tags give no entries, because the lexicon has no `tag` statement", err=True)
    return grammar
