"""PC-PATR's commands and options. The counts are PC-PATR's."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import run

GRAMMAR = "Rule S -> A B <S h> = <A h> <A h> = <B h> <S e> = []"
LEXICON = "\\w a\n\\c A\n\\g ay\n\\f <h n> = sg\n\n\\w b\n\\c B\n\n\\w bs\n\\c B\n\\f <h n> = pl\n"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch, write):
    monkeypatch.chdir(tmp_path)
    write("g.grm", GRAMMAR)
    write("g.lex", LEXICON)


def obey(*commands, options=("-g", "g", "-l", "g")):
    return run("pcpatr", *options, stdin="\n".join(commands))


def found(text):
    return [int(count or 0) for count in re.findall(r"(\d+) parses? found|Not able to parse", text)]


def test_a_take_file_with_abbreviations_names_inputs_from_its_own_folder(write):
    Path("in").mkdir()
    for name in ("g.grm", "g.lex"):
        Path(name).rename(f"in/{name}")
    write("in/s.sen", "a b ; a comment\n\n; another\na bs\nA b .\n")
    write("in/more.tak", "L L g\nl gram g.grm ; the lexicon came first\n")
    write("in/t.tak", "set trim off\nset FEAT all\nta more\nfile par s.sen s.out\nquit\nnot read")
    result = run("pcpatr", "-q", "-t", "in/t")
    assert (result.exit_code, result.stdout, result.stderr) == (0, "", "")
    text = Path("s.out").read_text("utf-8")
    assert text.startswith("a b\n\n1:\n") and found(text) == [1, 0]
    assert "S_1:\n[ cat:   S\n  e:     []\n  h:     $1[ n:     sg ] ]\n" in text
    assert 'A b .\n  "A" is not in the lexicon\n  "." is not in the lexicon\n' in text
    assert text.endswith(
        "2 sentences with 0 parses\n           1 sentence  with 1 parse\n1 of 3 (33.3 %) parsed at least once\n"
    )


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        (["features off"], "1:\n     S_1\n   ___|____\n  A_2    B_3\n   a      b\n  ay\n\n1 parse"),
        (["tree flat", "gloss off"], "(S_1 (A_2  a)(B_3  b))\n\nS:\n[ cat:   S\n  h:     [ n:     sg ] ]\n"),
        (["tree indented"], "S_1\n    A_2  a  'ay'\n    B_3  b\n"),
        (["tree off", "features flat"], "S: [ cat:   S h:     [ n:     sg ] ]\n\n1 parse"),
        (["tree xml", "features off"], '<Leaf cat="A" id="s0_1._2" gloss="ay">\n        <Str>a</Str>'),
    ],
)
def test_the_forms_of_a_parse(settings, expected):
    assert expected in obey(*[f"set {each}" for each in settings], "parse a b").stdout


def test_parse_asks_for_sentences_until_an_empty_line_and_logs_them():
    result = obey("log run", "set failures on", "parse", "a b", "a bs", "", "close", "parse a b")
    assert found(result.stdout) == [1, 0, 1]
    assert found(Path("run.log").read_text("utf-8")) == [1, 0]
    assert "clash" in result.stdout


def test_each_file_is_read_with_the_settings_of_its_time(write):
    write("bar.grm", "Rule S -> A | B\n <A gloss> = x;y <A rootgloss> = r")
    write("my words.db", "\\e a\n\\c A ; a comment\n\\g x|y\n\\f <gloss> = x\n\\r r")
    commands = ["set comment |", "load grammar bar", "set comment ;", "set marker word \\e", "set root on"]
    result = obey(*commands, 'load lexicon "my words.db"', "set comment |", "parse a", options=())
    assert (found(result.stdout), "contradict the word itself or its gloss" in result.stderr) == ([0], True)


def test_analyses_as_the_lexicon(write):
    write("w.ana", "\\a < A ay >\n\\cat A\n\\w a\n\n\\a < B bee >\n\\cat B\n\\w b\n\n" * 2)
    assert found(obey("parse a b", options=("-g", "g", "-a", "w")).stdout) == [1]
    assert found(obey("l a w", "parse a b").stdout) == [1]


def test_only_the_last_of_a_repeated_field_counts(write):
    write("g.lex", "\\w a\n\\c Z\n\\c A\n\\f <h n> = sg\n\\f <k> = x <j y\n\n\\w bs\n\\c B\n\\f <h n> = pl\n")
    result = obey("parse a bs")
    assert (found(result.stdout), "'<j y' is damaged" in result.stderr) == ([1], True)


@pytest.mark.parametrize(
    ("features", "count", "warning"),
    [
        ("<h n> = {sg pl}", 0, "takes '{sg' for a plain atom"),
        ("<h n> = !pl", 0, "takes '!pl' for a plain atom"),
        ("<h> = [n:pl]", 0, "takes '[n:pl]' for a plain atom"),
        ("[h:[n:sg]]", 1, "'[h:[n:sg]]' is damaged"),
        ("<> = x <h n>=pl", 1, "'<> = x' is damaged"),
        ("<h n> = < k >\n<k> = sg <j> =", 0, "'<j> =' is damaged"),
    ],
)
def test_a_lexicon_has_only_names_paths_and_atoms(features, count, warning, write):
    write("g.lex", f"{LEXICON}\\w c\n\\c A\n\\f {features}\n")
    result = obey("parse c bs")
    assert (result.exit_code, found(result.stdout)) == (0, [count])
    assert re.search(rf"g.lex:1[45]:\d+: warning: .*{re.escape(warning)}", result.stderr)


def test_only_the_longest_entry_is_tried(write):
    write("g.grm", "Rule S -> A (B)")
    write("g.lex", LEXICON + "".join(f"\\w {words}\n\\c A\n" for words in ("a b", "b c")))
    text = obey("set tree flat", "parse a b", "parse a b b", "parse a bs", "parse a b c").stdout
    assert found(text) == [1, 1, 1] and "(A_2  a b)(B_3  b)" in text
    assert text.endswith('  "c" is not in the lexicon\n')


DAMAGED = [
    ("Let B be <k> = {x / y} Rule S -> A B", 3, "takes this '/' for one more value"),
    ("Let t be <k> = x Let A be {t [k:y]} Rule S -> A B", 1, "takes 't' for an atom"),
    ("Let t be <n> = {pl du} Rule S -> A B <A h> = [t]", 1, "skips 't', as it has alternatives"),
    ("Let A be [k: $1 j: $1] Rule S -> A B <A k> = x", 0, "takes '$1' for an atom"),
    ("Rule S -> A B <A h n? = pl <A h n> = pl", 1, "this path has no '>'"),
    ("Rule S -> A B <A k = x <A j> = y <A h n> = pl", 0, "this path has no '>'"),
    ("Rule S -> A B <A k> = = <A h n> = sg", 1, "the value is missing"),
    ("Rule S -> A B <A h n> = = <A k> = x", 0, "the value is missing"),
    ("Rule S -> A B <A h> == Undefined <A h n> = sg", 1, "neither a formula nor"),
    ("Rule S -> A B <A h> == <B k> <A h> == {[n:pl] [n:du]}", 1, "neither a formula nor"),
    ("Rule S -> A B <A h> == [n: {pl du}]", 1, "this feature is skipped"),
    ("Rule S -> A B <A h> <= [n:pl] <A h n> <= !pl <A h> == [n:sg]", 1, "priority union takes"),
    ("Rule S -> A B <A h n> = {pl du}", 1, "skips a choice of values"),
    ("Rule S -> A B <A h n> pl <A h n> = pl", 1, "no '=' follows"),
    ("Let A be <k> = x ] <j> = y:z Rule S -> A B <A j> = w", 0, "belongs to no equation"),
]


@pytest.mark.parametrize(("grammar", "count", "warning"), DAMAGED)
def test_damaged_equations_are_read_as_pc_patr_reads_them(grammar, count, warning, write):
    write("g.grm", grammar)
    result = obey("parse a b")
    assert (result.exit_code, found(result.stdout)) == (0, [count])
    assert re.match(rf"g.grm:1:\d+: warning: .*{re.escape(warning)}", result.stderr)
    assert obey("set warnings off", "l g g", options=()).stderr == ""


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("l k r english.rul", "'load kimmo' is not supported"),
        ("load ample control a b", "'load ample' is not supported"),
        ("set unification off", "'set unification off' is not supported"),
        ("system ls", "'system' is not supported"),
        ("set t on", "'t' after 'set' could be timing or top-down-filter or tree or trim-empty-features"),
        ("set tre round", "there is no keyword 'round' after 'set tree'; the choices are: flat,"),
        ("set ambiguities few", "'set ambiguities' needs a whole number from 1 up, not 'few'"),
        ("pasre a b", "there is no command 'pasre'; did you mean 'parse'?"),
        ("file parse", "'file parse' needs the name of a file"),
        ("file parse absent out", "absent: cannot read it"),
        ("file parse g.lex no/out", "no/out: cannot write it"),
        ("file parse g.lex g.grm", "g.grm: this is an input"),
        ("take t", "take files are nested more than 10 deep"),
    ],
)
def test_an_error_names_its_line_and_the_run_goes_on(command, message, write):
    result = obey("parse a b", options=("-g", "g", "-l", "g", "-t", write("t.tak", f"set timing off\n{command}")))
    assert "t.tak:2: " in result.stderr and message in result.stderr
    assert (result.exit_code, found(result.stdout), Path("out").exists()) == (2, [1], False)


def test_nothing_is_parsed_with_files_that_are_gone():
    assert "no grammar is loaded" in obey("clear", "parse a b").stderr
    assert "no grammar is loaded" in obey("load grammar absent", "parse a b").stderr
    assert "no lexicon is loaded" in obey("load lexicon absent", "parse a b").stderr


def test_the_script(write):
    script = "from ugparse.cli.pcpatr import main; main()"
    arguments = [sys.executable, "-c", script, "-g", "g", "-l", "g", "-t", write("t.tak", "parse a b\nexit")]
    assert found(subprocess.run(arguments, capture_output=True, text=True, check=True).stdout) == [1]
