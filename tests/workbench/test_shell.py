import os
import select
import subprocess

import pytest
from support import command_line, run

import ugparse
from ugparse import loading
from ugparse.limits import DEFAULT_LIMITS
from ugparse.readers.options import ReadOptions
from ugparse.workbench.shell.reloading import WatchedGrammar

GRAMMAR = "S -> N[n=?n] V[n=?n]\nN[n=sg] -> 'uther'\nV[n=sg] -> 'sleeps'\nV[n=pl] -> 'sleep'\n"


def test_sentences_and_commands_from_a_pipe(write):
    lines = ":explain\nuther sleep\n:explain\n\n:unifier dnf\n:unifier none\n:hlep\n:help\nuther sleeps\n:quit\nsleep\n"
    result = run("shell", "-g", write("g.fcfg", GRAMMAR), stdin=lines)
    assert result.exit_code == 0
    assert result.stdout.count("n clashes in S -> N V") == 2
    assert "the unifier is dnf" in result.stdout
    assert result.stdout.count("no parse\n") == 2
    assert "1 tree, 1 reading" in result.stdout
    assert [line.split()[:4] for line in result.stderr.splitlines()] == [
        ["there", "is", "no", each] for each in ("sentence", "unifier", "command")
    ]


def test_a_bad_edit_or_a_missing_file_keeps_the_last_good_grammar(write):
    path = write("g.fcfg", GRAMMAR)
    watched = WatchedGrammar(
        lambda: loading.grammar_files(path, None, DEFAULT_LIMITS),
        lambda files: loading.compile_files(files, ReadOptions(), DEFAULT_LIMITS),
    )
    good = watched.grammar
    assert not watched.refresh()
    for spoil in (lambda: write("g.fcfg", "S -> ["), lambda: os.remove(path)):
        spoil()
        with pytest.raises(ugparse.InputError):
            watched.refresh()
        assert (watched.refresh(), watched.is_stale, watched.grammar) == (False, True, good)
    write("g.fcfg", GRAMMAR + "N -> 'kim'")
    assert (watched.refresh(), watched.is_stale) == (True, False)
    assert "kim" in watched.grammar.first_words()


class Terminal:
    """The shell on a terminal of its own."""

    def __init__(self, grammar, history):
        self.master, slave = os.openpty()
        environment = os.environ | {"UGPARSE_HISTORY": str(history), "TERM": "dumb", "INPUTRC": os.devnull}
        self.process = subprocess.Popen(
            command_line("shell", "-g", grammar), stdin=slave, stdout=slave, stderr=slave, env=environment
        )
        os.close(slave)

    def __enter__(self):
        self.type("")
        return self

    def __exit__(self, *error):
        self.process.kill()
        self.process.wait()
        os.close(self.master)

    def type(self, keys):
        """What is printed up to the next prompt."""
        os.write(self.master, keys.encode())
        seen = b""
        while not seen.endswith(b"\n> "):
            assert select.select([self.master], [], [], 60)[0], seen
            seen += os.read(self.master, 4096)
        return seen.decode()

    def leave(self):
        os.write(self.master, b"\x04")
        return self.process.wait(60)


def test_completion_reloading_and_history_on_a_terminal(write, tmp_path):
    pytest.importorskip("readline")
    grammar, history = write("g.fcfg", GRAMMAR), tmp_path / "state" / "history"
    with Terminal(grammar, history) as terminal:
        assert "1 tree" in terminal.type("ut\tsleeps\n")
        write("g.fcfg", GRAMMAR + "N -> [")
        printed = terminal.type("uther sleeps\n")
        assert "g.fcfg:5" in printed
        assert "last good grammar" in printed
        assert "1 tree" in printed
        write("g.fcfg", GRAMMAR + "N -> 'kim'")
        assert "reloaded" in terminal.type("\n")
        assert "1 tree" in terminal.type("k\tsleep\n")
        assert terminal.leave() == 0
    with Terminal(grammar, history) as terminal:
        assert "kim sleep\r\n1 tree" in terminal.type("\x10\n")  # Ctrl-P recalls the last line


def test_lookup_generate_and_item(write):
    corpus = write("my corpus.txt", "uther sleeps\n*uther sleep\n")
    lines = [":item 1", ":lookup sleeps", ":generate", ":generate --start V -n 1", f':item "{corpus}" 2', ":explain"]
    lines += [":item 1", ":item 9", ":generate --nonsense", ":lookup", ":unifier"]
    result = run("shell", "-g", write("g.fcfg", GRAMMAR), "--max-trees", 0, stdin="\n".join(lines))
    printed = result.stdout.splitlines()
    assert printed[0].startswith("sleeps: V")
    assert (printed.count("uther sleeps"), printed.count("uther sleep")) == (2, 2)
    assert len({"sleep", "sleeps"} & set(printed)) == 1
    assert printed[-1].startswith("the unifier is")  # no mistake has ended the shell
    for message in ("give a corpus and a number", "there is no item 9", "--nonsense", "give a WORD"):
        assert message in result.stderr
