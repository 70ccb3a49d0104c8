"""`ugparse shell`."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from typing import TYPE_CHECKING, Any

import click

from ugparse import loading
from ugparse.cli.arguments import Count
from ugparse.cli.corpus_options import item_options
from ugparse.cli.messages import note_warnings
from ugparse.cli.options import Source, grammar_options, parser_options, warn, warn_if_wordless
from ugparse.errors import LimitError, UgparseError, suggestion
from ugparse.limits import room_to_work
from ugparse.parsing.parser import Sentence
from ugparse.parsing.result import Result
from ugparse.parsing.settings import Settings
from ugparse.readers.text import decode_lines
from ugparse.render.columns import harmless
from ugparse.render.explanations import explanation_text
from ugparse.render.hints import brief_explanation, hints
from ugparse.render.terminal import fit_encoding, terminal_width
from ugparse.render.text import result_text
from ugparse.unifiers import registry
from ugparse.workbench.explain.diagnosis import explain
from ugparse.workbench.shell.line_editing import line_editing, starting_with
from ugparse.workbench.shell.reloading import WatchedGrammar

if TYPE_CHECKING:
    from ugparse.readers.corpora.items import Item

_COMMANDS = [":explain", ":generate", ":help", ":item", ":lookup", ":quit", ":unifier"]
_GENERATED = 10  # how many sentences :generate prints, unless it is told
_HELP = """\
Type a sentence to parse it. Tab completes a word, and the arrow keys recall earlier lines.
The grammar is read again whenever its files have changed.

:explain [SENTENCE]  say why the sentence, or the last one, has no parse or several
:item [CORPUS] N     parse the Nth sentence of a corpus, or of the last one named
:lookup WORD...      show a word's entries; it takes the options of ugparse lookup
:generate            list some sentences; it takes those of ugparse generate, such as --seed 1
:unifier [NAME]      show or change the disjunctive unifier
:help                show this
:quit                leave, as Ctrl-D does; Ctrl-C cancels a line or a parse"""


@click.command("shell", epilog="ugparse shell -g my.grm")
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


@click.command("item")
@grammar_options
@item_options
def _read_item(source: Source, items: list[Item]) -> list[Item]:
    """Reads the arguments of `:item` as `parse` reads its own."""
    return items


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
        self._options = click.get_current_context().params
        self._last_sentence: Sentence = ""
        self._last_corpus: list[str] = []  # its name, and the options for reading it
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
            except click.ClickException as error:
                click.echo(error.format_message(), err=True)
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
        try:
            self._words = self._words or self._watched.grammar.first_words()
        except LimitError:  # too many forms to list, so only the lemmas
            self._words = sorted({row.text.partition(" ")[0] for row in self._watched.grammar.inventory().entries()})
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
        elif name == ":item":
            self._item(_split(argument))
        elif name in (":lookup", ":generate"):
            self._invoke(import_module(f"ugparse.cli.{name[1:]}").command, _split(argument))
        elif name[:1] == ":" and name[1:].isalpha():
            raise UgparseError(f"there is no command {name}{suggestion(name, _COMMANDS) or '; try :help'}")
        elif line:
            self._show(line)

    def _item(self, arguments: list[str]) -> None:
        if len(arguments) > 1 and arguments[1].isdecimal() and not arguments[0].isdecimal():
            corpus, number = [arguments[0], *arguments[2:]], arguments[1]
        elif len(arguments) == 1 and arguments[0].isdecimal() and self._last_corpus:
            corpus, number = self._last_corpus, arguments[0]
        else:
            raise UgparseError("give a corpus and a number, as in :item suite.txt 3")
        for item in self._invoke(_read_item, ["--item", number, "--from", *corpus]) or []:
            self._last_corpus = corpus
            self._show(item.input)

    def _invoke(self, other: click.Command, arguments: list[str]) -> Any:
        """Run another command, with the shell's options as its defaults."""
        defaults = {name: value for name, value in self._options.items() if value is not None} | {"count": _GENERATED}
        with suppress(SystemExit, click.exceptions.Exit):
            context = other.make_context(f":{other.name}", arguments, default_map=defaults)
            with context:
                return other.invoke(context)

    def _show(self, sentence: Sentence) -> None:
        result = self._parse(sentence)
        with room_to_work(self._settings.limits):
            click.echo(fit_encoding(result_text(result, self._max_trees, terminal_width())))
        click.echo("".join(f"{harmless(hint)}\n" for hint in hints(brief_explanation(self._parser, result))))

    def _parse(self, sentence: Sentence) -> Result:
        self._last_sentence = sentence
        result = self._parser.parse(sentence)
        note_warnings(result)
        return result


def _split(arguments: str) -> list[str]:
    """At spaces outside double quotes. An apostrophe is part of a word, and a backslash part of a file's name."""
    return [quoted or bare for quoted, bare in re.findall(r'"([^"]+)"|(\S+)', arguments)]
