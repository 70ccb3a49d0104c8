"""The options that commands share, gathered into one argument each."""

from __future__ import annotations

import functools
import os
import sys
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Any, NamedTuple

import click

from ugparse import loading
from ugparse.cli.help_pages import GRAMMAR, LIMITS, PARSING, shared_option
from ugparse.errors import Problem, UgparseError, sum_up
from ugparse.grammar.compiled import Grammar
from ugparse.limits import DEFAULT_LIMITS, UNITS, Limits
from ugparse.parsing.settings import Settings
from ugparse.readers.options import MARKER_ROLES, ROOT_GLOSS_MODES, ReadOptions
from ugparse.unifiers import registry

Command = Callable[..., Any]


def warn(*problems: Problem) -> None:
    for line in sum_up(problems):
        click.echo(line, err=True)


class Source(NamedTuple):
    """Which grammar the user named, and how to read it."""

    grammar: str
    lexicons: tuple[str, ...]
    options: ReadOptions
    limits: Limits

    def files(self) -> list[tuple[str, bytes]]:
        return loading.grammar_files(self.grammar, self.lexicons or None, self.limits)

    def load(self, files: list[tuple[str, bytes]] | None = None) -> Grammar:
        """The compiled grammar, from `files` if they have been read already. Its warnings go to standard error."""
        grammar = loading.compile_files(files or self.files(), self.options, self.limits, self._compiling_notice)
        warn(*grammar.warnings)
        return grammar

    def _compiling_notice(self) -> AbstractContextManager[object]:
        if not sys.stderr.isatty():
            return nullcontext()
        from tqdm import tqdm

        return tqdm(desc=f"Compiling {self.grammar} for the cache ...", bar_format="{desc}", leave=False)


def missing_words(grammar: Grammar) -> str:
    """What to do about a grammar that has no entries; empty if it has some."""
    if grammar.has_entries:
        return ""
    lexicon = f"give a lexicon with -l, or write {os.path.splitext(grammar.files[0])[0]}.lo or .lex"
    return f"{grammar.files[0]} has no words: {lexicon if grammar.notation == 'patr' else 'words stand in quotes'}"


def warn_if_wordless(grammar: Grammar) -> None:
    if message := missing_words(grammar):
        click.echo(f"warning: {message}", err=True)


def _with(options: Sequence[Callable[[Command], Command]], command: Command) -> Command:
    for option in reversed(options):
        command = option(command)
    return command


def limit_options(command: Command) -> Command:
    """Adds a flag for each limit; the command gets `limits`."""

    @functools.wraps(command)
    def gathered(**arguments: Any) -> Any:
        return command(limits=Limits(*[arguments.pop(name) for name in Limits._fields]), **arguments)

    options = [
        shared_option(
            LIMITS,
            f"--{name.replace('_', '-')}",
            type=click.FloatRange(0, min_open=True) if name == "timeout" else click.IntRange(1),
            default=bound,
            metavar="SECONDS" if name == "timeout" else "N",
            help=f"{UNITS[name].capitalize()} ({bound:,.0f}).",
        )
        for name, bound in DEFAULT_LIMITS._asdict().items()
    ]
    return _with(options, gathered)


def grammar_options(command: Command) -> Command:
    """Adds `-g`, `-l`, the reading options and the limits; the command gets `source`."""

    @functools.wraps(command)
    def gathered(
        grammar: str,
        lexicons: tuple[str, ...],
        encoding: str | None,
        comment: str | None,
        markers: tuple[str, ...],
        rootgloss: str,
        logic_parser: str | None,
        limits: Limits,
        **arguments: Any,
    ) -> Any:
        if not all("=" in marker for marker in markers):
            raise UgparseError("--marker takes ROLE=MARKER, such as word=lx")
        options = loading.read_options(encoding, comment, dict(each.split("=", 1) for each in markers), rootgloss)
        options = options._replace(logic_parser=logic_parser)
        return command(source=Source(grammar, lexicons, options, limits), **arguments)

    options = [
        shared_option(
            GRAMMAR, "-g", "--grammar", default="english", metavar="FILE", help="A grammar file, or english or german."
        ),
        shared_option(
            GRAMMAR, "-l", "--lexicon", "lexicons", multiple=True, metavar="FILE", help="A lexicon; may be repeated."
        ),
        shared_option(GRAMMAR, "--encoding", metavar="NAME", help="For files that are not Unicode or Windows-1252."),
        shared_option(GRAMMAR, "--comment", metavar="CHAR", help="The comment character of PATR files."),
        shared_option(
            GRAMMAR,
            "--marker",
            "markers",
            multiple=True,
            metavar="ROLE=MARKER",
            help=f"A lexicon's field marker for one of: {', '.join(MARKER_ROLES)}.",
        ),
        shared_option(
            GRAMMAR, "--rootgloss", type=click.Choice(ROOT_GLOSS_MODES), default="off", help="As in PC-PATR."
        ),
        shared_option(
            GRAMMAR,
            "--logic-parser",
            type=click.Choice(["logic", "drt"]),
            help="Which of NLTK's parsers reads <...> (drt if there is a DRS).",
        ),
    ]
    return _with(options, limit_options(gathered))


_UNIFIER: dict[str, Any] = {
    "default": registry.DEFAULT,
    "metavar": "NAME",
    "help": f"The disjunctive unifier: {', '.join(registry.BUILT_IN)} or a plug-in ({registry.DEFAULT}).",
}
unifier_option = click.option("-u", "--unifier", **_UNIFIER)


def parser_options(command: Command) -> Command:
    """Adds `grammar_options` and the parser's own; the command gets `source` and `settings`."""

    @functools.wraps(command)
    def gathered(
        source: Source,
        unifier: str,
        reformat: str,
        no_filters: bool,
        no_readings: bool,
        order: str | None,
        start: str | None,
        guess: bool,
        **arguments: Any,
    ) -> Any:
        registry.find(unifier)
        failures = None
        if order is not None:
            from ugparse.readers.order import read_order

            failures = read_order(order, source.limits)
        settings = Settings(unifier, reformat, not no_filters, not no_readings, source.limits, failures, start, guess)
        return command(source=source, settings=settings, **arguments)

    options = [
        shared_option(PARSING, "-u", "--unifier", **_UNIFIER),
        shared_option(
            PARSING,
            "--reformat",
            type=click.Choice(registry.REFORMAT_MODES),
            default="small",
            help="Which FNF operand is reformatted to fit the other (small).",
        ),
        shared_option(PARSING, "--start", metavar="CATEGORY", help="Another start symbol than the grammar's own."),
        shared_option(
            PARSING, "--guess", is_flag=True, help="Give a word that the lexicon lacks the lexicon's guesses."
        ),
        shared_option(
            PARSING, "--no-filters", is_flag=True, help="Unify every combination of edges. Only the speed changes."
        ),
        shared_option(PARSING, "--no-readings", is_flag=True, help="Count trees only."),
        shared_option(PARSING, "--order", metavar="FILE", help="Try features in the order that `ugparse learn` wrote."),
    ]
    return grammar_options(_with(options, gathered))
