"""`file disambiguate`, as FLEx uses it. `flex/expected.and` is what PC-PATR 1.4.6 wrote for the files beside it."""

import re
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest
from pcpatr_oracle import flex_commands, sentences_in
from support import run

FLEX = Path(__file__).parent / "flex"


@pytest.fixture
def disambiguate(tmp_path, monkeypatch, write):
    """disambiguate(grammar, words, *commands) runs FLEx's take file, with `commands` before its last one."""
    monkeypatch.chdir(tmp_path)

    def make(grammar, words, *commands, status=0):
        write("g.grm", grammar)
        write("in.ana", words)
        *before, last = flex_commands("g.grm", "in.ana", "out.and")
        result = run("pcpatr", "-t", write("run.tak", "\n".join([*before, *commands, last, "exit"])))
        assert (result.exit_code, result.stdout) == (status, "")
        assert len(result.stderr) < 1000  # FLEx never empties the pipe
        return Path("out.and").read_text("utf-8") if Path("out.and").exists() else None

    return make


def word(spelling, *analyses, end=""):
    """Each analysis is "category gloss descriptors"."""
    rows = [[*each.split(" ", 2), ""] for each in analyses]
    columns = {"a": [f"< {row[0]} {row[1]} >" for row in rows], "cat": [row[0] for row in rows]}
    columns["fd"] = [row[2] for row in rows]
    fields = {key: each[0] if len(each) == 1 else f"%{len(each)}%{'%'.join(each)}%" for key, each in columns.items()}
    fields |= {"w": spelling} | ({"n": end} if end else {})
    return "".join(f"\\{marker} {text}\n" for marker, text in fields.items()) + "\n"


def analyses(text):
    return [ElementTree.fromstring(each) for each in re.findall(r"(?s)<Analysis.*?</Analysis>", text)]


def counts(text):
    return [int(each.get("count")) for each in analyses(text)]


def test_the_output_is_pc_patrs(tmp_path, monkeypatch):
    shutil.copytree(FLEX, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    assert run("pcpatr", "-t", "PcPatrFLEx.tak").exit_code == 0
    found = list(sentences_in(Path("Invoker.and")))
    assert [count for _, _, count, _ in found] == [2, 0, 0]
    assert found == list(sentences_in(Path("expected.and")))
    assert Path("Invoker.and").read_bytes().startswith(b"\\id Grammar file used: g.grm\r\n")
    log = Path("Invoker.log").read_text("utf-8")
    assert log.startswith('   Grammar file used: g.grm\n1 kapi oru \n<Analysis count="2">')
    assert "2 kapi ru \n**** Not able to parse this sentence ****\n" in log
    assert log.endswith("           1 sentence  with 2 parses\n1 of 3 (33.3 %) parsed at least once\n")


def test_users_text_stays_text(disambiguate):
    odd = 'e\u0301<b>&"\\endparse\u200e'
    record = f"\\a < A&B x&y >\n\\cat A&B\n\\p {odd}\n\\w {odd}\n\\f \\\\p <\\n\n\t\\\\w\n\\c 1\n\\n <\x01>.\n\n"
    text = disambiguate('Rule {a & "b" \t<c>} S -> A&B', record)
    assert record in text
    assert text.split("\\parse\n")[1].count("\\") == 1
    (analysis,) = analyses(text)
    paths = ["OrigWord", "Prop", "Leaf/Str", "Lexfs/F[@name='properties']/Str"]
    assert [analysis.findtext(f".//{path}") for path in paths] == [odd] * 4
    assert analysis.find(".//Node").get("rule") == 'a & "b"  <c>'
    assert (analysis.findtext(".//NonAlpha"), analysis.find(".//Capital").get("value")) == ("<\ufffd>.", "1")


def test_each_parse_is_one_reading(disambiguate):
    grammar = "Let two be <n> = {1 2} Rule S -> A B { <S k> = x / <S k> = y <A n> = 1 }"
    (analysis,) = analyses(disambiguate(grammar, word("a", "A a two") + word("b", "B b")))
    paths = ("Node/Fs/F[@name='k']/Str", ".//Lexfs/F[@name='n']/Str")
    found = sorted(tuple(parse.findtext(path) for path in paths) for parse in analysis.iterfind("Parse"))
    assert found == [("x", "1"), ("x", "2"), ("y", "1")]
    assert {each.get("cat") for each in analysis.iterfind(".//*[@all]")} == {"B"}


def test_analyses_survive_in_parses_that_are_not_written(disambiguate):
    words = word("a", "A one", "C unused", "A two") * 40
    text = disambiguate("Rule S -> A (S_1)", words, "set ambiguities 3")
    (analysis,) = analyses(text)
    assert (analysis.get("count"), len(analysis.findall("Parse"))) == (str(2**31 - 1), 3)
    assert text.count("\\a %2%< A two >%< A one >%\n") == 40


def test_priority_union_keeps_the_words_own_features(disambiguate):
    grammar = "Let sg be <h n> = sg Rule S -> P <S h> = <P h> <S h n> <= pl Rule P -> A <P h> = <A h>"
    (analysis,) = analyses(disambiguate(grammar, word("a", "A a sg")))
    assert analysis.findtext("Parse/Node/Fs//F[@name='n']/Str") == "pl"
    assert analysis.findtext(".//Leaf/Fs//F[@name='n']/Str") == "sg"


def test_sentences_end_where_pc_patr_ends_them(disambiguate):
    words = word("a", "A a", end="।") + word("a", "A a", end=".")
    assert counts(disambiguate("Rule S -> A A_2", words)) == [1]
    assert counts(disambiguate("Rule S -> A A_2", words, "set final । .")) == [0, 0]


def test_words_without_analyses_or_categories_are_failures(disambiguate):
    damaged = "\\a %2%< A a >%< A b >%\n\\cat %3%A%A%A%\n\\w a\n\\n .\n\n"
    words = "\\a %0%zz%\n\\w zz\n\\n .\n\n\\a < A a >\n\\w a\n\\n .\n\n" + damaged + "\\a PL\n\\cat \n\\w s\n\\n .\n"
    text = disambiguate("Rule S -> FAIL", words)
    assert counts(text) == [1, 1, 1, 0]
    assert damaged in text
    assert "in.ana:10: warning: expected 2 analyses in \\cat" in Path("out.and.log").read_text("utf-8")


def test_properties_can_name_templates_and_lexical_rules_do_not_apply(disambiguate):
    grammar = "Let p be <k> = x Define R as <out k> = y Rule S -> A <A> == [k:[]]"
    words = "\\a < A a >\n\\cat A\n\\p p\n\\fd R\n\\w a\n"
    assert counts(disambiguate(grammar, words)) == [0]
    assert counts(disambiguate(grammar, words, "set prop on")) == [1]


def test_a_sentence_that_runs_out_of_time(disambiguate):
    grammar = "Rule S -> A Rule S -> S_1 S_2 <S l> = <S_1> <S r> = <S_2> <S_1 l> = <S_2 r> <S_1 r> <= <S_2>"
    text = disambiguate(grammar, word("a", "A a") * 199 + word("a", "A a", end=".") + word("a", "A a"), "set limit 1")
    assert re.search(r"\\failure \*{4} Out of Time \(after \d+ edges\) \*{4}\n\\parse", text)
    assert counts(text) == [0, 1]


@pytest.mark.parametrize(
    ("grammar", "words", "cause"),
    [
        ("Rule S A\n" * 50, word("a", "A a"), "g.grm:1:8: expected"),
        ("Rule S -> A", "a b", "not an AMPLE analysis file"),
    ],
)
def test_a_failed_run_writes_only_the_log(grammar, words, cause, disambiguate, tmp_path):
    assert disambiguate(grammar, words, status=2) is None
    assert cause in Path("out.and.log").read_text("utf-8")
    assert sorted(each.name for each in tmp_path.iterdir()) == ["g.grm", "in.ana", "out.and.log", "run.tak"]
    Path("out.and").write_text("an earlier run")
    assert disambiguate(grammar, words, status=2) == "an earlier run"
