"""The corpus that `batch`, `compare` and `learn` take."""

from __future__ import annotations

import functools
from typing import Any

import click

from ugparse.cli.options import Command, Source, warn_if_wordless
from ugparse.grammar.compiled import Grammar
from ugparse.readers.corpora.corpus import FORMATS, Corpus


def corpus_options(command: Command) -> Command:
    """Adds CORPUS and how to read it; the command gets `corpus`. It goes below `grammar_options`."""

    @click.argument("corpus")
    @click.option("--corpus-format", type=click.Choice(FORMATS), help="Where name and content do not tell.")
    @click.option("--column", metavar="NAME", help="The heading or number of a table's column of sentences.")
    @functools.wraps(command)
    def gathered(source: Source, corpus: str, corpus_format: str | None, column: str | None, **arguments: Any) -> Any:
        return command(source=source, corpus=Corpus(corpus, source.options, corpus_format, column), **arguments)

    return gathered


def load_for(corpus: Corpus, source: Source, files: list[tuple[str, bytes]] | None = None) -> Grammar:
    """The grammar. It needs a lexicon, unless the corpus is an AMPLE file, whose words come analysed."""
    grammar = source.load(files)
    if corpus.format != "ana" and not corpus.source.lower().endswith((".ana", ".ana.gz")):
        warn_if_wordless(grammar)
    return grammar
