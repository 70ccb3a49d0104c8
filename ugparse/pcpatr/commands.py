"""PC-PATR's command language, read from take files and from standard input."""

from __future__ import annotations

import os
import re
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from ugparse.errors import Place, UgparseError, reason
from ugparse.pcpatr.session import Session
from ugparse.pcpatr.settings import keyword

_COMMANDS = ("cd", "clear", "close", "exit", "file", "help", "l", "load", "log", "parse", "quit", "set", "take")
_UNSUPPORTED = ("directory", "edit", "ls", "save", "show", "status", "system")
# What `load` reads if it is given no name. The extension is also that of a name without one.
_USUAL_FILES = {"grammar": "grammar.grm", "lexicon": "lexicon.lex", "analysis": "ample.ana"}
_MOST_NESTED_TAKES = 10
_HELP = """load grammar FILE, load lexicon FILE..., load analysis FILE..., clear
parse [SENTENCE], file parse IN [OUT], file disambiguate IN [OUT]
set NAME VALUE, log [FILE], close, take [FILE], cd FOLDER, exit"""


class Interpreter:
    """Obeys commands. After an error it goes on, as PC-PATR does, and `has_failed` is true."""

    def __init__(self, quiet: bool) -> None:
        self.session = Session(quiet)
        self.has_failed = self.has_exited = False
        self._takes: list[tuple[str, Iterator[tuple[int, str]]]] = []  # the open take files, innermost last
        self._place: Place | None = None

    def run(self, first: list[list[str]]) -> None:
        """Obey the `first` commands, given as words, and then the take files and standard input up to `exit`."""
        try:
            for words in first:
                self._obey(words)
            while not self.has_exited and (line := self._line("PC-PATR>")) is not None:
                # The comment character cannot hide itself in the command that sets it.
                is_setting = re.fullmatch(r"\s*set?\s+co\w*\s+\S\s*", line, re.IGNORECASE)
                self._obey(_words(line if is_setting else self.session.preferences.uncommented(line)))
        finally:
            self.session.streams.open_log(None)

    def _line(self, prompt: str) -> str | None:
        while self._takes:
            name, lines = self._takes[-1]
            for number, line in lines:
                self._place = Place(name, number)
                return line
            self._takes.pop()
        self._place = None
        if sys.stdin is None:
            return None
        try:
            return input(prompt if sys.stdin.isatty() else "")
        except EOFError:
            return None

    def _obey(self, words: list[str]) -> None:
        try:
            if words:
                self._command("help" if words == ["?"] else keyword(words, _COMMANDS + _UNSUPPORTED), words)
        except UgparseError as error:
            self.has_failed = True
            self.session.streams.error(f"{self._place}: {error}" if self._place else str(error))

    def _command(self, name: str, words: list[str]) -> None:
        session = self.session
        match name:
            case "exit" | "quit":
                self.has_exited = True
            case "set":
                session.preferences.set(words)
            case "l" | "load":
                self._load(words)
            case "parse":
                for sentence in [" ".join(words)] if words else self._typed_sentences():
                    with self._timed():
                        session.parse(sentence, sys.stdout)
            case "file":
                action = keyword(words, ("parse", "disambiguate"), "file")
                if not words:
                    raise UgparseError(f"'file {action}' needs the name of a file")
                with self._timed():
                    run = session.parse_file if action == "parse" else session.disambiguate_file
                    run(self._found(words[0]), words[1] if words[1:] else None)
            case "log":
                session.streams.open_log(_file_names(words, "pcpatr.log")[0])
            case "close":
                session.streams.open_log(None)
            case "clear":
                session.clear()
            case "take":
                if len(self._takes) == _MOST_NESTED_TAKES:
                    self._takes.clear()
                    raise UgparseError(f"take files are nested more than {_MOST_NESTED_TAKES} deep")
                path = self._found(_file_names(words, "pcpatr.tak")[0])
                self._takes.append((path, enumerate(session.streams.lines(path), 1)))
            case "cd":
                try:
                    os.chdir(words[0] if words else ".")
                except OSError as error:
                    raise UgparseError(f"{words[0]}: {reason(error)}") from None
            case "help":
                print(_HELP)
            case _:
                raise UgparseError(f"'{name}' is not supported")

    def _load(self, words: list[str]) -> None:
        what = keyword(words, (*_USUAL_FILES, "a", "ample", "kimmo", "pckimmo"), "load")
        what = "analysis" if what == "a" else what
        if what not in _USUAL_FILES:
            advice = "analyse the words first, and use 'file disambiguate' or 'load analysis'"
            raise UgparseError(f"'load {what}' is not supported, as no morphological parser is built in; {advice}")
        names = [self._found(name) for name in _file_names(words, _USUAL_FILES[what])]
        with self._timed():
            if what == "grammar":
                self.session.load_grammar(names[0])
            else:
                self.session.load_lexicons(names)

    def _typed_sentences(self) -> Iterator[str]:
        while sentence := self.session.preferences.uncommented(self._line("Sentence: ") or ""):
            yield sentence

    def _found(self, name: str) -> str:
        """A take file names its inputs from its own folder; outputs are named from the working folder."""
        return os.path.join(os.path.dirname(self._takes[-1][0]), name) if self._takes else name

    @contextmanager
    def _timed(self) -> Iterator[None]:
        started = time.process_time()
        yield
        if self.session.preferences.on["timing"]:
            self.session.streams.tell(f"Elapsed time = {time.process_time() - started:.3f} seconds")


def _words(line: str) -> list[str]:
    """The words of a command. Outside a sentence, double quotes keep a file name with spaces together."""
    words = line.split()
    if words[:1] and not words[0].lower().startswith(("p", "s")):
        return [quoted or bare for quoted, bare in re.findall(r'"([^"]+)"|(\S+)', line)]
    return words


def _file_names(words: list[str], usual: str) -> list[str]:
    extension = os.path.splitext(usual)[1]
    return [name if "." in os.path.basename(name) else name + extension for name in words] or [usual]
