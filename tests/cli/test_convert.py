import itertools

import brute_force
import pytest
from support import REFERENCE, needs_reference, run

import ugparse
from ugparse.readers.corpora.corpus import Corpus


def counts(path, sentences):
    parser = ugparse.Parser(ugparse.load(path))
    return [(result.tree_count, result.reading_count) for result in map(parser.parse, sentences)]


def converted(source, tmp_path):
    assert run("convert", "--to", "patr", "-g", source, "-o", tmp_path / "out.grm").exit_code == 0
    return tmp_path / "out.grm"


SENTENCES = [words for length in (1, 2, 3) for words in itertools.product("abc", repeat=length)]


@pytest.mark.parametrize("seed", range(15))
def test_random_patr_grammars_keep_their_counts(seed, write, tmp_path):
    grammar = brute_force.random_grammar(seed)
    write("g.lex", grammar.lexicon_text())
    source = write("g.grm", grammar.rule_text())
    assert counts(converted(source, tmp_path), SENTENCES) == counts(source, SENTENCES)


AWKWARD = """% start S[+top]
S[+top] -> x_1[cat=?c, lex='a b'] 'c' X[cat=?c] | End/x_1
x_1[cat=?c, bar=1] -> x_1[cat=?c, bar=0]
x-1 -> 'b'
x_1[cat=end, bar=0] -> 'a'
X[cat=end] -> 'b'
X[cat='<rule>'] -> 'a'
End/x_1 -> 'c'
S -> End
"""


def test_names_and_unary_rules_are_made_fit_for_pc_patr(write, tmp_path):
    source = write("g.fcfg", AWKWARD)
    path = converted(source, tmp_path)
    assert counts(path, SENTENCES) == counts(source, SENTENCES)
    assert (2, 2) in counts(path, SENTENCES)
    for rule in ugparse.load(path).all_rules():
        assert [daughter.category for daughter in rule.daughters] != [rule.category]
        assert all("_" not in symbol or symbol.rpartition("_")[2].isdigit() for symbol in rule.text.split())


def test_steps_survive_and_standard_output_is_one_grammar(write):
    text = (
        "Rule S -> A <S h> = <A h> <S h n> <= pl <S h> == [n:pl] & ~([k:^1] -> [t:[]])\nWord a: <cat> = A <h k> = x\n"
    )
    source = write("g.grm", text + "Word b: <cat> = A <h k> = x <h t> = []")
    printed = write("printed.grm", run("convert", "--to", "patr", "-g", source).stdout)
    assert counts(printed, "ab") == counts(source, "ab") == [(1, 1), (0, 0)]


def test_what_patr_cannot_say(write, tmp_path):
    result = run("convert", "--to", "patr", "-g", write("g.fcfg", "\nS[v=(?a + b)] -> A[v=?a]\nA -> 'a'"))
    assert (result.exit_code, result.stdout) == (2, "")
    assert "g.fcfg:2: PATR has no way" in result.stderr
    write("h.lo", "word a = cat:A, case:(nom;acc).")
    assert "h.lo:1: warning: the set" in run("convert", "--to", "patr", "-g", write("h.grm", "Rule S -> A")).stderr


def test_files_are_replaced_only_with_force(write, tmp_path):
    arguments = ["convert", "--to", "patr", "-g", write("g.cfg", "S -> 'a'"), "-o", tmp_path / "out.grm"]
    write("out.lex", "mine")
    assert (run(*arguments).exit_code, (tmp_path / "out.lex").read_text()) == (2, "mine")
    assert run(*arguments, "--force").exit_code == 0


@needs_reference
def test_alvey_keeps_its_counts(tmp_path):
    items = list(Corpus(str(REFERENCE / "nltk/alvey_sentences.txt")).items(print))[:129]
    found = counts(converted(REFERENCE / "nltk/alvey.fcfg", tmp_path), [item.sentence for item in items])
    assert [readings for _, readings in found] == [item.expected for item in items]
