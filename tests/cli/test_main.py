"""What every command has in common."""

import os
import signal
import subprocess
import sys

import pytest
from support import command_line, run, run_process

from ugparse.cli import main

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and pipes")


def test_the_version_says_which_build_is_running():
    expected = os.environ.get("UGPARSE_EXPECT_BUILD")
    assert run("--version").stdout.split()[-1] in ([f"({expected})"] if expected else ["(compiled)", "(interpreted)"])


@pytest.mark.parametrize(
    "arguments",
    [
        ["-g", "missing.grm"],
        ["-u", "best"],
        ["--marker", "lx"],
        ["--comment", "//"],
        ["--timeout", "0"],
        ["--encoding", "?"],
    ],
)
def test_a_mistake_is_status_2_and_a_message(arguments):
    result = run("parse", *arguments, "a")
    assert (result.exit_code, result.stdout) == (2, "")
    assert result.stderr


def test_a_cached_grammar_needs_no_heavy_library(write):
    arguments = ["parse", "-g", write("g.cfg", "S -> 'a'"), "a"]
    run_process(*arguments)
    traced = subprocess.run(
        [sys.executable, "-X", "importtime", *command_line(*arguments)[1:]], capture_output=True, text=True
    )
    imported = {line.split("|")[-1].strip() for line in traced.stderr.splitlines()}
    assert "click" in imported
    assert not imported & {
        "lark",
        "networkx",
        "tqdm",
        "jinja2",
        "svgling",
        "nltk",
        "multiprocessing",
        "importlib.metadata",
    }


def start(write):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    grammar = write("g.cfg", "S -> S S | 'a'")
    process = subprocess.Popen(command_line("parse", "-g", grammar, "--format", "json"), text=True, **pipes)
    process.stdin.write("a\n")
    process.stdin.flush()
    assert '"parsed"' in process.stdout.readline()
    return process


@posix_only
def test_ctrl_c_ends_a_long_parse_quietly(write):
    with start(write) as process:
        process.stdin.write("a " * 900 + "\n")
        process.stdin.flush()
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.3)
        process.send_signal(signal.SIGINT)
        assert (process.wait(60), process.stderr.read()) == (130, "")


@posix_only
def test_a_closed_pipe_ends_quietly(write):
    with start(write) as process:
        process.stdout.close()
        process.stdin.write("a a\n")
        process.stdin.close()
        assert (process.wait(60), process.stderr.read()) == (141, "")


@posix_only
def test_a_closed_standard_output_leaves_the_exit_status(write):
    arguments = command_line("parse", "-g", write("g.cfg", "S -> 'a'"), "a")
    done = subprocess.run(["sh", "-c", '"$@" >&-', "sh", *arguments], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("name", ["explain", "lookup", "generate", "shell", "batch", "learn"])
def test_a_forgotten_lexicon_is_pointed_out(name, write):
    arguments = {"explain": ["a"], "lookup": ["a"], "batch": ["-"], "learn": ["-"]}.get(name, [])
    result = run(name, "-g", write("g.grm", "Rule S -> A"), *arguments, stdin="a\n")
    assert "g.grm has no words: give a lexicon" in result.stderr


def test_unquoted_words_are_pointed_out(write):
    assert "words stand in quotes" in run("parse", "-g", write("g.cfg", "S -> dog"), "dog").stderr


def test_no_command_overwrites_its_input(write, tmp_path):
    grammar, corpus = write("g.grm", "Rule S -> A\nWord a: <cat> = A"), write("c.txt", "a")
    for arguments in [("convert", "--to", "patr", "-o", grammar), ("learn", corpus, "-o", corpus)]:
        assert "is an input" in run(*arguments, "-g", grammar, "--force").stderr
    assert "is a folder" in run("batch", "-g", grammar, corpus, "-o", tmp_path).stderr
    assert run("batch", "-g", grammar, corpus).exit_code == 0


def test_the_complete_value_is_not_mistaken_for_the_atom(write):
    write("g.lo", "word a = cat:A, fin:+.")
    assert "the complete value" in run("parse", "-g", write("g.grm", "Rule S -> A <A fin> = +"), "a").stdout


@pytest.mark.parametrize(("is_from_run", "seconds", "hints"), [(True, 60, 1), (True, 2, 0), (False, 60, 0)])
def test_a_long_interpreted_run_mentions_compiling(is_from_run, seconds, hints, monkeypatch, capsys):
    monkeypatch.setattr(main, "_build", lambda: "interpreted")
    monkeypatch.setattr(os, "environ", {"UGPARSE_CHECKOUT": "."} if is_from_run else {})
    main._mention_compiling(seconds)
    assert capsys.readouterr().err.count("./run --compile") == hints


@pytest.mark.parametrize("name", ["parse", "explain", "batch", "generate"])
def test_a_lack_of_memory_is_status_2_and_a_message(name, monkeypatch):
    def exhausted(*arguments):
        raise MemoryError

    monkeypatch.setattr("ugparse.loading.compile_files", exhausted)
    result = run(name, *{"parse": ["a"], "explain": ["a"], "batch": ["english"]}.get(name, []))
    assert (result.exit_code, result.stderr.startswith("ugparse: out of memory")) == (2, True)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce ulimit -v")
def test_a_sentence_that_exhausts_the_address_space_is_status_2(write):
    arguments = command_line("parse", "-g", write("g.cfg", "S -> S S | 'a'"), "a " * 900)
    done = subprocess.run(["sh", "-c", 'ulimit -v 100000; exec "$@"', "sh", *arguments], capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n"), "out of memory" in done.stderr) == (2, 1, True)


def test_a_fault_of_ours_is_not_the_status_of_no_parse():
    program = "import ugparse.cli.main as m; m.cli = lambda **_: 1 / 0; m.main()"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (done.returncode, "ZeroDivisionError" in done.stderr) == (2, True)
