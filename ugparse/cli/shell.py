"""`ugparse shell`."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import suppress

import click

from ugparse import loading
from ugparse.cli.arguments import Count
from ugparse.cli.messages import note_warnings
from ugparse.cli.options import Source, parser_options, warn, warn_if_wordless
from ugparse.errors import UgparseError, suggestion
from ugparse.limits import room_to_work
from ugparse.parsing.result import Result
from ugparse.parsing.settings import Settings
from ugparse.readers.text import decode_lines
from ugparse.render.columns import harmless
from ugparse.render.explanations import explanation_text
from ugparse.render.terminal import fit_encoding, terminal_width
from ugparse.render.text import result_text
from ugparse.unifiers import registry
from ugparse.workbench.explain.diagnosis import explain, one_line
from ugparse.workbench.shell.line_editing import line_editing, starting_with
from ugparse.workbench.shell.reloading import WatchedGrammar

_COMMANDS = [":explain", ":help", ":quit", ":unifier"]
_HELP = """\
Type a sentence to parse it. Tab completes a word, and the arrow keys recall earlier lines.
The grammar is read again whenever its files have changed.

:explain [SENTENCE]  say why the sentence, or the last one, has no parse or several
:unifier [NAME]      show or change the disjunctive unifier
:help                show this
:quit                leave, as Ctrl-D does; Ctrl-C cancels a line or a parse"""


@click.command("shell")
@click.option("--max-trees", type=Count(0), default=10, metavar="N", help="How many trees to show (10).")
@parser_options
def command(source: Source, settings: Settings, max_trees: int) -> None:
    """Parse sentences as you type them, while you edit the grammar."""
    shell = _Shell(source, settings, max_trees)
    if sys.stdin is not None and sys.stdin.isatty():
        click.echo("Type a sentence, or :help.")
        with line_editing(shell.completions):
            shell.run(_typed_lines())
    elif sys.stdin is not None:
        shell.run(decode_lines("standard input", sys.stdin.buffer, source.options.encoding, warn))


def _typed_lines() -> Iterator[str]:
    with suppress(EOFError):
        while True:
            try:
                yield input("> ")
            except KeyboardInterrupt:
                click.echo()
            except UnicodeDecodeError:
                click.echo(f"that line is not in the terminal's encoding, {sys.stdin.encoding}", err=True)
    click.echo()


class _Shell:
    def __init__(self, source: Source, settings: Settings, max_trees: int) -> None:
        self._watched = WatchedGrammar(
            source.files, lambda files: loading.compile_files(files, source.options, source.limits)
        )
        self._settings = settings
        self._max_trees = max_trees
        self._last_sentence = ""
        self._words: list[str] = []  # listed when Tab is first pressed
        self._adopt_grammar()
        warn_if_wordless(self._watched.grammar)

    def run(self, lines: Iterator[str]) -> None:
        for line in map(str.strip, lines):
            if line in (":quit", ":q"):
                return
            try:
                self._refresh()
                self._obey(line)
            except UgparseError as error:
                click.echo(error, err=True)
            except KeyboardInterrupt:
                if not sys.stdin.isatty():
                    raise
                click.echo("\ncancelled", err=True)
                self._parser = self._settings.parser(self._watched.grammar)  # the old one stopped half-way

    def completions(self, before: str, prefix: str) -> list[str]:
        if not before.strip() and prefix.startswith(":"):
            return starting_with(prefix, _COMMANDS)
        if before.split() == [":unifier"]:
            return starting_with(prefix, sorted(registry.BUILT_IN))
        self._words = self._words or self._watched.grammar.first_words()
        return starting_with(prefix, self._words)

    def _adopt_grammar(self) -> None:
        self._parser = self._settings.parser(self._watched.grammar)
        self._words = []
        warn(*self._watched.grammar.warnings)

    def _refresh(self) -> None:
        try:
            if self._watched.refresh():
                click.echo("reloaded the grammar", err=True)
                self._adopt_grammar()
        except UgparseError as error:
            click.echo(error, err=True)
        if self._watched.is_stale:
            click.echo("the files have a mistake, so the last good grammar is still in use", err=True)

    def _obey(self, line: str) -> None:
        name, _, argument = " ".join(line.split()).partition(" ")
        if name == ":help":
            click.echo(_HELP)
        elif name == ":unifier":
            if argument:
                registry.find(argument)
                self._settings = self._settings._replace(unifier=argument)
                self._parser = self._settings.parser(self._watched.grammar)
            click.echo(f"the unifier is {self._settings.unifier}")
        elif name == ":explain":
            if not (argument or self._last_sentence):
                raise UgparseError("there is no sentence yet: type one, or put it after :explain")
            result = self._parse(argument or self._last_sentence)
            click.echo(explanation_text(explain(self._parser, result), terminal_width()) + "\n")
        elif name[:1] == ":" and name[1:].isalpha():
            raise UgparseError(f"there is no command {name}{suggestion(name, _COMMANDS) or '; try :help'}")
        elif line:
            result = self._parse(line)
            with room_to_work(self._settings.limits):
                click.echo(fit_encoding(result_text(result, self._max_trees, terminal_width())))
            hint = harmless(one_line(self._parser, result))
            click.echo(hint + "\n" * bool(hint))

    def _parse(self, sentence: str) -> Result:
        self._last_sentence = sentence
        result = self._parser.parse(sentence)
        note_warnings(result)
        return result
