import dataclasses
import itertools
import random

import brute_force
import pytest
from support import REFERENCE, needs_reference, run, seeds

import ugparse
from ugparse.readers.corpora.corpus import Corpus


def counts(path, sentences):
    parser = ugparse.Parser(ugparse.load(path))
    return [(result.tree_count, result.reading_count) for result in map(parser.parse, sentences)]


def converted(source, tmp_path):
    assert run("convert", "--to", "patr", "-g", source, "-o", tmp_path / "out.grm").exit_code == 0
    return tmp_path / "out.grm"


SENTENCES = [words for length in (1, 2, 3) for words in itertools.product("abc", repeat=length)]


@pytest.mark.parametrize("seed", seeds(5, 15))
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
@pytest.mark.slow
def test_alvey_keeps_its_counts(tmp_path):
    items = list(Corpus(str(REFERENCE / "nltk/alvey_sentences.txt")).items(print))[:129]
    found = counts(converted(REFERENCE / "nltk/alvey.fcfg", tmp_path), [item.sentence for item in items])
    assert [readings for _, readings in found] == [item.expected for item in items]


def factored(source, tmp_path):
    assert run("convert", "--factor", "-g", source, "-o", tmp_path / "factored.grm").exit_code == 0
    return tmp_path / "factored.grm"


def readings(path, sentences):
    return [count for _, count in counts(path, sentences)]


@pytest.mark.parametrize("seed", seeds(4, 12))
def test_factoring_keeps_the_readings(seed, write, tmp_path):
    grammar, rng = brute_force.random_grammar(seed), random.Random(seed)
    for rule in list(grammar.rules):
        roots = [(rule.mother,), *((symbol,) for symbol, _ in rule.daughters)]
        grammar.rules.append(dataclasses.replace(rule, constraints=brute_force.random_constraints(rng, roots, 2, 1)))
    grammar.entries += [("a", "A", [(("f",), "x")]), ("b", "B", []), grammar.entries[2]]
    write("g.lex", grammar.lexicon_text())
    source = write("g.grm", grammar.rule_text())
    path = factored(source, tmp_path)
    assert readings(path, SENTENCES[:16]) == readings(source, SENTENCES[:16])
    assert len(ugparse.load(path).all_rules()) < len(grammar.rules)


def test_factoring_merges_backbones_and_words(write, tmp_path):
    rules = "S -> A[n=sg, p=3] B[n=sg]\nS -> A[n=?n, p=1] B[n=?n, k=x]\n"
    words = "A[n=sg, p=3] -> 'a'\nA[n=pl, p=1] -> 'a'\nB[n=sg] -> 'b'\nB[n=pl] -> 'b'\nB[n=pl, k=?free] -> 'b'"
    source = write("g.fcfg", rules + words)
    path = factored(source, tmp_path)
    grammar = ugparse.load(path)
    assert [len(rule.constraints.disjunctions[0]) for rule in grammar.all_rules() if rule.category == "S"] == [2]
    assert len(grammar.entries_starting_with("a")) == 1
    assert readings(path, ["a b"]) == readings(source, ["a b"]) == [3]


def test_rules_with_different_steps_are_not_merged(write, tmp_path):
    rules = "Rule S -> A <A> == [f:x]\nRule S -> A_2 <A_2> == [f:x] <S g> = y\nRule S -> A <A> == [f:y]\n"
    source = write("g.grm", rules + "Word a: <cat> = A <f> = x")
    path = factored(source, tmp_path)
    assert (len(ugparse.load(path).all_rules()), counts(path, "a")) == (2, [(1, 2)])


def test_the_notation_must_be_named_without_factor():
    assert run("convert", "-g", "english").exit_code == 2


@needs_reference
@pytest.mark.slow
def test_factoring_alvey_gives_the_disjunctive_workload(tmp_path):
    path, published = factored(REFERENCE / "nltk/alvey.fcfg", tmp_path), REFERENCE / "disjunctive/alvey.grm"
    sentences = [item.input for item in Corpus(str(REFERENCE / "nltk/alvey_sentences.txt")).items(print)]
    assert counts(path, sentences) == counts(published, sentences)
