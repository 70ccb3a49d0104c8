import random

import pytest
from pictures import AWKWARD, GRAMMAR, LEXICON, RIGHT_BRANCHING, TWO_TREES
from support import each_backend
from wcwidth import wcswidth

import ugparse
from ugparse.features.dag import EMPTY, Dag, nest, node, path_equation, path_value
from ugparse.features.description import Description, expand
from ugparse.features.unification import DagUnifier
from ugparse.features.values import COMPLETE, INCOMPLETE, TOP, atom, atom_list, atom_set
from ugparse.limits import room_to_work
from ugparse.parsing.structures import FeatureStructure
from ugparse.render.common_factors import with_common_factors
from ugparse.render.text import features_text, result_text, tree_text


@pytest.fixture
def parser(load):
    return ugparse.Parser(load(GRAMMAR, LEXICON))


def first_tree(parser, sentence):
    return next(parser.parse(sentence).trees())


def block(text):
    return text.strip("\n")


def says(*equations, choices=()):
    """`says("agr num sg")` is <agr num> = sg."""
    dags = [path_value(tuple(each.split()[:-1]), atom(each.split()[-1])) for each in equations]
    return Description(DagUnifier().unify_all(dags), tuple(map(tuple, choices)))


def drawn(description, width=80):
    return features_text(FeatureStructure(description), width)


@each_backend
def test_a_result_shows_the_tree_beside_its_structure(load, backend):
    result = ugparse.Parser(load(GRAMMAR, LEXICON), backend).parse("the sheep ran")
    assert result_text(result, 10) == block("""
the sheep ran
1 tree, 2 readings

        S          ┌ cat:  S                     ┐
    ┌───┴────┐     │ agr:  #1 ┌ num: {sg | pl} ┐ │
    NP       VP    │          └ per: 3         ┘ │
 ┌──┴──┐     │     │ pred: ran                   │
Det    N     V     │ subj: ┌ cat:  NP    ┐       │
 │     │     │     │       │ agr:  #1    │       │
the  sheep  ran    └       └ pred: sheep ┘       ┘
""")


@pytest.mark.parametrize("width", [24, 40, 60, 80])
@pytest.mark.parametrize("features", ["root", "all", "none"])
def test_no_line_is_wider_than_asked(parser, width, features):
    text = result_text(parser.parse(TWO_TREES + " with the sheep" * 5), 2, width, features)
    assert max(map(len, text.splitlines())) <= width
    assert ("cat:" in text) == (features != "none")


def test_every_node_has_what_came_down_from_above(parser):
    text = result_text(parser.parse("the sheep bark"), 1, features="all")
    assert "Det: the\n┌ cat: Det         ┐\n│ agr: ┌ num: pl ┐ │" in text


def test_the_counts_stand_however_few_trees_are_shown(parser):
    result = parser.parse(TWO_TREES)
    assert result_text(result, 0) == f"{TWO_TREES}\n2 trees, 4 readings"
    text = result_text(result, 1)
    assert "tree 1 of 2" in text
    assert text.endswith("and 1 more tree; raise --max-trees to see more")


def test_a_limit_met_in_the_structures_loses_neither_counts_nor_tree(parser, monkeypatch):
    def too_large(tree):
        raise ugparse.Limits().exceeded("max_alternatives")

    monkeypatch.setattr(ugparse.Tree, "features", property(too_large))
    text = result_text(parser.parse("the dog ran"), 10)
    assert "1 tree, 1 reading" in text
    assert "the  dog  ran" in text
    assert "not all the feature structures are shown" in text


def test_a_tree_too_wide_becomes_an_outline(parser):
    assert tree_text(first_tree(parser, "the dog saw sheep"), 19) == block("""
S
├ NP
│ ├ Det ─ the
│ └ N ─ dog
└ VP
  ├ V ─ saw
  └ NP ─ N ─ sheep
""")


def test_empty_rules_and_bare_words_are_drawn_and_a_cfg_has_no_structures(load):
    result = ugparse.Parser(load("S -> Gap 'to' Verb\nGap ->\nVerb -> 'go'", kind="cfg")).parse("to go")
    assert result_text(result, 1).split("\n\n")[1:] == ["     S\n ┌───┼────┐\nGap  │   Verb\n │   │    │\n ∅   to   go"]


def test_a_tree_a_thousand_levels_deep_keeps_all_its_words(load):
    lines = tree_text(first_tree(ugparse.Parser(load(RIGHT_BRANCHING, kind="cfg")), "a " * 999 + "b")).splitlines()
    assert max(map(len, lines)) <= 80
    assert sum(line.endswith("A ─ a") for line in lines) == 999
    assert sum("see (" in line for line in lines) == sum(line.startswith("(") for line in lines) > 0


def test_a_structure_two_thousand_levels_deep_keeps_all_its_features():
    lines = drawn(Description(Dag(nest(("f",) * 2000, atom("end"))))).splitlines()
    assert max(map(len, lines)) <= 80
    assert sum("f:" in line and not line.startswith("(") for line in lines) == 2000
    assert lines[-1].endswith("f: end")


@pytest.mark.parametrize("word", AWKWARD)
def test_any_word_lines_up(parser, word):
    tree = first_tree(parser, f"{word} ran")
    assert len(set(map(wcswidth, features_text(tree.features).splitlines()))) == 1
    *_, stems, words = tree_text(tree).splitlines()
    assert wcswidth(words.removesuffix("an")) == stems.rindex("│")


def test_right_to_left_words_are_isolated_and_control_characters_spelled_out():
    assert drawn(says("lex سلام")) == "[ lex: \u2068سلام\u2069 ]"
    assert drawn(says("a\x07 \x1b[2J\u202e")) == r"[ a\x07: \x1b[2J\u202e ]"


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (atom("+"), "+"),
        (atom(""), '""'),
        (atom_set(["nom", "acc"]), "acc|nom"),
        (atom_set(["gen"], negated=True), "¬gen"),
        (atom_set(["sg"], weak=True), "?sg"),
        (atom_set(["sg", "pl"], weak=True), "?(pl|sg)"),
        (atom_list([atom("a"), atom("+")]), "⟨+, a⟩"),
        (INCOMPLETE, "_"),
        (COMPLETE, "(complete)"),
    ],
)
def test_values(value, text):
    assert drawn(Description(path_value(("f",), value))) == f"[ f: {text} ]"


def test_features_with_no_value_are_left_out_unless_shared():
    assert drawn(Description()) == drawn(Description(Dag(node({"a": node({"b": TOP})})))) == ""
    assert drawn(Description(path_equation(("a",), ("b",)))) == "┌ a: #1 ┐\n└ b: #1 ┘"


def test_features_come_in_the_grammars_order():
    features = FeatureStructure(says("a 1", "b 2", "z 3"), ("z", "b"))
    assert features_text(features) == "┌ z: 3 ┐\n│ b: 2 │\n└ a: 1 ┘"


def test_what_all_disjuncts_say_is_said_once():
    choice = [says("agr num sg", "agr per 3"), says("agr num pl", "agr per 3")]
    assert drawn(says(choices=[choice])) == "┌ agr: ┌ num: {sg | pl} ┐ ┐\n└      └ per: 3         ┘ ┘"


def test_disjuncts_that_reach_a_shared_value_by_different_paths_meet_there():
    description = Description(path_equation(("a",), ("b",)), ((says("a num sg"), says("b num pl")),))
    assert drawn(description) == "┌ a: #1 [ num: {sg | pl} ] ┐\n└ b: #1                    ┘"


def test_a_disjunct_that_adds_nothing_is_still_an_alternative():
    assert drawn(says("a x", choices=[[says("b y"), says("a x")]])) == "┌ a: x        ┐\n└ b: {y | []} ┘"


NESTED = says(
    "cat Det", choices=[[says("case dat", "num sg"), says("num pl", choices=[[says("case nom"), says("case acc")]])]]
)


def test_nested_disjunction():
    assert drawn(NESTED) == block("""
┌ cat: Det                            ┐
│ ╭    [case: dat, num: sg]         ╮ │
└ ╰ or [case: {nom | acc}, num: pl] ╯ ┘
""")


def test_nested_disjunction_in_an_outline():
    assert drawn(NESTED, 24) == block("""
cat: Det
one of
├ either
│ ├ case: dat
│ └ num: sg
└ or
  ├ case: {nom | acc}
  └ num: pl
""")


def test_a_disjunct_has_tags_of_its_own():
    sharing = Description(path_equation(("c",), ("d",)))
    text = drawn(Description(path_equation(("a",), ("b",)), ((sharing, says("c x", "d y")),)))
    assert "a: #1" in text
    assert "[c: #2, d: #2]" in text


def test_nltk_categories_look_as_they_do_in_nltk(load):
    grammar = load("S[+INV] -> VP/NP\nVP/NP -> V[SUBJ=NP[NUM=sg]]\nV -> 'go'", kind="fcfg")
    nodes = first_tree(ugparse.Parser(grammar), "go").subtrees()
    assert [features_text(each.features) for each in nodes] == ["S [ INV: + ]", "VP/NP", "V [ SUBJ: NP [ NUM: sg ] ]"]


def test_nltk_logic_is_shown_as_written(load):
    tree = first_tree(ugparse.Parser(load("S[SEM=<bark(fido)>] -> 'woof'", kind="fcfg")), "woof")
    assert features_text(tree.features) == "S [ SEM: bark(fido) ]"


def random_description(rng, depth):
    def path():
        return tuple(rng.choices("abc", k=rng.randint(1, 2)))

    values = [atom("x"), atom("y"), atom_set("xy"), atom_set("z", weak=True), atom_set("x", negated=True)]
    dags = [
        path_value(path(), rng.choice(values)) if rng.random() < 0.7 else path_equation(path(), path()) or EMPTY
        for _ in range(rng.randint(0, 2))
    ]
    choices = [
        tuple(random_description(rng, depth - 1) for _ in range(rng.randint(2, 3)))
        for _ in range(rng.randint(0, depth))
    ]
    return Description(DagUnifier().unify_all(dags) or EMPTY, tuple(choices))


def test_tidying_keeps_the_meaning_and_anything_can_be_drawn():
    rng, dags, changed = random.Random(1), DagUnifier(), 0
    for _ in range(600):
        description = random_description(rng, 2)
        with room_to_work():
            assert set(expand(dags, with_common_factors(description))) == set(expand(dags, description))
        changed += with_common_factors(description) != description
        assert all(len(line) <= 80 for line in drawn(description).splitlines())
    assert changed > 200
