"""Traps for those who know another notation."""

import pytest

import ugparse
from ugparse import InputError

GRAMMAR = "Rule S -> V\n  <V aux> = +\n"


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("word is = cat:V, aux:-.", 'so write the atom in quotes: aux:"-"'),
        ("word is = aux: -, cat:V.", 'so write the atom in quotes: aux:"-"'),
        ("word is = cat:V, aux:(+;-).", 'a bare - means "not"'),
        ("word is = cat:V, +aux.", 'write the feature and its value: aux:"+"'),
        ("word is = cat:V, -aux.", 'write the feature and its value: aux:"-"'),
        *[(f"{mark} the verbs\nword is = cat:V.", f"a comment starts with %, not {mark}") for mark in "#;|"],
        ("// the verbs\nword is = cat:V.", "a comment starts with %, not //"),
        ("/* the verbs */\nword is = cat:V.", "a comment starts with %, not /*"),
        ("word is = cat:V.  # the copula\nword be = cat:V.", "a comment starts with %, not #"),
        ("word is = cat:V,  # the copula\n  aux:yes.", "a comment starts with %, not #"),
        ("word is = cat:V,  ; the copula\n  aux:yes.", "a comment starts with %, not ;"),
        ("word is = cat:V.  -- the copula\n", "a comment starts with %, not --"),
        ("(* the verbs *)\nword is = cat:V.", "a comment starts with %, not (*"),
        ("<!-- the verbs -->\nword is = cat:V.", "a comment starts with %, not <!--"),
        ("word is = <agr num> = sg.", "a path and its value are written with colons: agr:num:sg"),
        ("word is = cat:V, case:{nom acc}.", "one of several values is written (nom;acc)"),
        ("word is = cat:V, case:nom/acc/dat.", "one of several values is written (nom;acc;dat)"),
        ("word is = cat:V, agr:[num:sg].", "a structure is written in parentheses: agr:(num:sg)"),
        ("word is = cat:V, num=sg.", "a colon joins a feature and its value: num:sg"),
        ("word is = cat:V, aux = +.", 'a colon joins a feature and its value: aux:"+"'),
    ],
)
def test_a_syntax_error_names_its_cause(load, text, hint):
    with pytest.raises(InputError) as raised:
        load(GRAMMAR, text, lexicon_kind="lo")
    assert [hint in problem.message for problem in raised.value.problems] == [True]


def test_a_bare_plus_is_pointed_out_where_the_grammar_has_the_atom(load):
    grammar = load(GRAMMAR, 'word is = cat:V, aux:+, obj:+.\nword be = cat:V, aux:"+".', lexicon_kind="lo")
    assert [(each.place.line, each.message[-13:]) for each in grammar.warnings] == [(1, 'write aux:"+"')]


def test_a_lexicon_that_was_left_out_is_named(write):
    own = write("own.lo", "word wug = @animal, @singular.")
    with pytest.raises(InputError, match=r"'animal'; it is defined in english\.lo, .*: add -l english"):
        ugparse.load("english", [own])
    write("g.lo", "class animal = cat:V.")
    with pytest.raises(InputError, match=r"add -l \S+g\.lo"):
        ugparse.load(write("g.grm", GRAMMAR), [own])
