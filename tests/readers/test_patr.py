"""PC-PATR's grammar language. The counts are those of PC-PATR, except where a test says that we differ."""

import pytest
from support import each_backend

from ugparse import InputError, Parser


def lexicon(*entries):
    """Each entry is "word category features"."""
    parts = [[*entry.split(" ", 2), ""] for entry in entries]
    return "".join(f"\\w {word}\n\\c {category}\n\\f {features}\n\n" for word, category, features, *_ in parts)


COUNTS = {
    "absent daughter drops the equation": (
        "Rule S -> A (B) C <A f> = <B f> <B f> = <C f>",
        ["a A <f> = x", "b B", "c C <f> = y"],
        {"a c": (1, 1), "a b c": (0, 0)},
    ),
    "either optional daughter": ("Rule S -> (A_1) (A_2) N", ["a A", "n N"], {"a n": (2, 2), "a a n": (1, 1)}),
    "two ways to be absent": ("Rule S -> ((A) (B)) N", ["a A", "n N"], {"n": (2, 2), "a n": (1, 1)}),
    "alternatives are as long as possible": ("Rule S -> A B / C", ["a A", "b B", "c C"], {"c": (1, 1), "a c": (0, 0)}),
    "braces group": (
        "Rule S -> A {B / C} <A f> = <C f>",
        ["a A <f> = x", "b B", "c C <f> = y"],
        {"a b": (1, 1), "a c": (0, 0)},
    ),
    "rule twice": ("Rule S -> N Rule S -> N", ["n N"], {"n": (2, 2)}),
    "entry twice": ("Rule S -> N", ["n N", "n N"], {"n": (2, 2)}),
    "both disjuncts hold": ("Rule S -> N {<N a> = x / <N b> = y}", ["n N"], {"n": (1, 2)}),
    "disjunction on an absent daughter": ("Rule S -> N (A): {<A a> = x / <A a> = y}", ["n N"], {"n": (1, 2)}),
    "value disjunction in a rule": (
        "Rule S -> N <N a> = {x y}",
        ["n N <a> = y", "m N <a> = z"],
        {"n": (1, 1), "m": (0, 0)},
    ),
    "identical alternatives of an entry": (
        "Let p be <a> = {x y} Let q be <a> = {y z x} Rule S -> N",
        ["n N p q"],
        {"n": (1, 2)},
    ),
    "default gives way, then is fixed": (
        "Let N be <n> = !sg Rule S -> N <N n> = pl",
        ["dog N", "dogs N <n> = pl"],
        {"dog": (0, 0), "dogs": (1, 1)},
    ),
    "disjunctive default overridden": (
        "Let N be <c> = {!s !o} Rule S -> N",
        ["n N <c> = p", "m N"],
        {"n": (1, 1), "m": (1, 2)},
    ),
    "two defaults cancel": ("Let N be <n> = !sg Rule S -> N <N n> = du", ["n N <n> = !pl"], {"n": (1, 1)}),
    "default overridden in one alternative": (
        "Let N be <n> = !sg Rule S -> N <N n> = sg",
        ["n N {[n:pl] [k:x]}"],
        {"n": (1, 1)},
    ),
    "default in a rule stays weak": ("Rule S -> N <N n> = !sg", ["n N <n> = pl"], {"n": (1, 1)}),
    "template for a non-terminal": ("Let P be <f> = x Rule S -> P <P f> = y Rule P -> N", ["n N"], {"n": (1, 1)}),
    "disjunctive category": (
        "Let A be <cat> = A Let B be <cat> = B Let AB be {[A] [B]} Rule S -> A B",
        ["w AB"],
        {"w w": (1, 1)},
    ),
    "empty rule": ("Rule S -> E N E_2 Rule E ->", ["n N"], {"n": (1, 1)}),
    "X stands for anything": (
        "Rule S -> A Rule X -> X_1 C X_2 <X cat> = <X_1 cat> <X cat> = <X_2 cat>",
        ["a A", "b B", "and C"],
        {"a and a and a": (6, 6), "a and b": (0, 0)},
    ),
    "X mother by disjunction": (
        "Rule S -> A / B Rule X -> N {<X cat> = A / <X cat> = B / <X cat> = C}",
        ["n N"],
        {"n": (2, 2)},
    ),
    "unary rule with one category": (
        "Rule S -> S_1 <S bar> = 1 <S_1 bar> = 0",
        ["s S <bar> = 0"],
        {"s": (2, 2)},
    ),
    "cyclic unification fails": ("Rule S -> N <N a> = <N b>", ["n N <a c> = <b>"], {"n": (0, 0)}),
    "repeated symbol": ("Rule S -> N N <N f> = x", ["x N <f> = x", "y N <f> = y"], {"x y": (1, 1), "y x": (0, 0)}),
    "lexical rule adds an entry": (
        "Define Flip as <out a> = <in b> <out b> = <in a> <out v> => flipped Rule S -> N <N a> = y",
        ["n N <a> = x <b> = y Flip", "m N <a> = y <b> = y Flip"],
        {"n": (1, 1), "m": (2, 2)},
    ),
    "path exists": (
        "Rule S -> N <N h> == [t:[]]",
        ["n N <h t> = <k>", "m N <h u> = x", "o N"],
        {"n": (1, 1), "m": (0, 0), "o": (1, 1)},
    ),
    "constraint reads each alternative": (
        "Rule S -> N <N> == ~[a:x] & ([b:x] <-> [c:x])",
        ["n N <a> = {x y} <b> = {x y} <c> = {x y} <d> = {x y}"],
        {"n": (1, 4)},
    ),
    "constraint sees the union of two disjuncts": (
        "Rule S -> N_1 N_2 <S h> = <N_1 h> <S h> = <N_2 h> <S h> == [a:x] & [b:x]",
        ["n N {[h:[a:x]] [h:[b:x]]}"],
        {"n n": (1, 2)},
    ),
    "indexed variables": (
        "Rule S -> N <N> == [a:^1] -> ~([b:^1] / [c:^1])",
        ["n N <a> = x <b> = y <c> = x", "m N <a> = x <b> = y"],
        {"n": (0, 0), "m": (1, 1)},
    ),
    "a variable takes a default": ("Rule S -> N <S a> = !x <S> == [a:^1] -> [b:^1]", ["n N"], {"n": (0, 0)}),
    "constraint template": (
        "Constraint Ok is [fin:+] <-> [tense:[]] Rule S -> V <V> == Ok",
        ["v V <fin> = + <tense> = past", "w V <fin> = +"],
        {"v": (1, 1), "w": (0, 0)},
    ),
    "priority union comes before constraints": (
        "Rule S -> N <S h> == [n:pl] <S h n> <= pl <S h> = <N h>",
        ["n N <h n> = {sg du}"],
        {"n": (1, 2)},
    ),
    "only the first word is the category": ("Rule S -> N", ["n N\tproper"], {"n": (1, 1)}),
    "an empty gloss is the word": ("Rule S -> N <N> == [gloss:n]", ["n N \n\\g", "m N"], {"n": (1, 1), "m": (0, 0)}),
    "the last gloss counts": ("Rule S -> N <N gloss> = y", ["n N \n\\g x\n\\g y"], {"n": (1, 1)}),
    "features that contradict the word are lost": (
        "Let t be <lex> = q <k> = x Rule S -> N <N lex> = n <N k> = y",
        ["n N t"],
        {"n": (1, 1)},
    ),
    "only the alternatives that contradict the word are lost": (
        "Let t be {[lex:q k:x] [lex:r k:x] [lex:n k:y] [k:z]} Rule S -> N <N k> = y",
        ["n N t"],
        {"n": (1, 2)},
    ),
    "white space ends an atom in a lexicon": (
        "Rule S -> N N_2 <N k> = <N_2 k>",
        ["n N <k> = a:b", "m N <k> = a:(c)"],
        {"n n": (1, 1), "n m": (0, 0)},
    ),
    "a lexical rule named twice": ("Define R as <out a> = x <out b> = [] Rule S -> N", ["n N R R"], {"n": (2, 2)}),
    "labels without values": (
        "Let t be [a: b\\:c d:] Rule S -> N <N a> = x <N b\\> = c <N> == [d:[]]",
        ["n N t"],
        {"n": (1, 1)},
    ),
    "a disjunction among the labels": ("Let t be [a:x {[b:1] [b:2]}] Rule S -> N", ["n N t"], {"n": (1, 2)}),
    "a label twice in a constraint": (
        "Rule S -> N <N> == [h:[a:x] h:[b:y]]",
        ["n N <h a> = x <h b> = y", "m N <h b> = y"],
        {"n": (1, 1), "m": (0, 0)},
    ),
    "no comment starts in a rule's name": (
        "Parameter Translation at <sem>.\nRule {a; b} S -> N",
        ["n N"],
        {"n": (1, 1)},
    ),
    "only the last features count": ("Rule S -> N <N k> = y", ["n N <k> = x\n\\f <j> = y"], {"n": (1, 1)}),
    "a lexical rule that makes the same alternatives again": (
        "Let N be {[g:[f:y]] [g:x]} Define R as <out g> = <in g> <out h> = <in h> Rule S -> N",
        ["n N <h> = x R"],
        {"n": (1, 2)},
    ),
    "a lexical rule that makes some of them again": (
        "Let N be <g> = {x y} Define R as <out g> = x Rule S -> N",
        ["n N R"],
        {"n": (1, 2)},
    ),
    "a statement can end in 'be' or 'is', or be empty": (
        "Let t be\nLet u be Let M be <v> = is\nLet N be <v> = be\nRule S -> N <N v> = be\nRule S -> M be\nRule be -> N",
        ["n N t u", "m M"],
        {"n": (1, 1), "m n": (1, 1)},
    ),
    "statements on a parameter's line": (
        "Parameter Attribute order is rule end Let N be <a> = x Parameter Start symbol is T Rule S -> M "
        "Parameter Lexical feature is w Rule T -> N <N> == [a:x w:n]",
        ["n N", "m M"],
        {"n": (1, 1), "m": (0, 0)},
    ),
    "priority union can change the category": ("Rule S -> B Rule A -> N <A cat> <= B", ["n N"], {"n": (1, 1)}),
}


@each_backend
@pytest.mark.parametrize("case", COUNTS)
def test_counts(case, backend, load):
    grammar, entries, expected = COUNTS[case]
    parser = Parser(load(grammar, lexicon(*entries)), backend)
    results = {sentence: parser.parse(sentence) for sentence in expected}
    assert {sentence: (each.tree_count, each.reading_count) for sentence, each in results.items()} == expected


def first_tree(grammar, sentence, **settings):
    return next(Parser(grammar, **settings).parse(sentence).trees())


@each_backend
def test_priority_union_replaces_the_arc_not_the_shared_value(backend, load):
    grammar = load("Rule S -> N <S h> = <N h> <S k> = <N h n> <S h n> <= pl", lexicon("n N <h n> = sg"))
    features = first_tree(grammar, "n", unifier=backend).features
    assert (features["h", "n"], features["k"]) == ("pl", "sg")


def test_priority_union_merges_structures_in_order(load):
    rule = "Rule S -> A B <S m> = <A m> <S m> <= <B m> <S m c> <= last <S none> <= <B missing>"
    tree = first_tree(load(rule, lexicon("a A [m:[a:1 b:[x:1 y:1]]]", "b B [m:[b:[y:2] c:2]]")), "a b")
    assert tree.features == {"cat": "S", "m": {"a": "1", "b": {"x": "1", "y": "2"}, "c": "last"}}
    assert tree.children[1].features["m"] == {"b": {"y": "2"}, "c": "2"}


@pytest.mark.parametrize(
    "equations",
    [
        "<S g> = !x { <S g> = !y / <A f> = no }",
        "<S g> = !x <S g> = <S h> { <S h> = !y / <A f> = no }",
        "{ <S g> = !x / <A f> = no } { <S g> = !y / <A f> = no }",
        "<S g> = !x <S h> = !y { <S g> = <S h> / <A f> = no }",
    ],
)
def test_two_defaults_cancel_across_a_disjunction(equations, load):
    rule = f"Rule S -> A: {equations} {{ <S k> = !z / <S k> = w }} {{ <S m> = 1 / <S m> = 2 }}"
    grammar = load(f"Rule T -> S <T g> = <S g> {rule}", lexicon("a A <f> = yes"))
    flat = load("Rule T -> S <T g> = <S g> Rule S -> A: <S g> = !x <S g> = !y", lexicon("a A"))
    assert first_tree(grammar, "a").features == first_tree(flat, "a").features
    assert Parser(grammar).parse("a").reading_count == 4
    assert len(grammar.all_rules()[1].constraints.disjunctions) == 3  # those with no rival stay apart


def test_keywords_comments_and_the_end_of_the_file(load):
    grammar = """\\_sh v3.0 400 Grammar
        Comment a rule in the first line is skipped
           and so is this
        \\RULE {any words} Word -> Stem: <Stem rest> = end <Stem rule> = let.
        \\co another
        \\let t be [rest: end]
        PARAMETER: start Symbol is Word. Parameter Restrictor is <cat> <a b>.
        End.
        Rule this is ( not read"""
    assert Parser(load(grammar, lexicon("s Stem t"))).parse("s").tree_count == 1


def test_the_comment_character_is_a_bar_where_lines_start_with_it(load):
    grammar = "| a comment\nRule S -> N | another\n  <N a> = x;y"
    assert first_tree(load(grammar, lexicon("n N")), "n").children[0].features["a"] == "x;y"
    assert Parser(load("Rule S -> N % P", lexicon("n N"), comment="%")).parse("n").tree_count == 1


def test_parameters_rename_the_reserved_features(load):
    grammar = """Rule S -> N <S g> = <N G> <S l> = <N L> <S r> = <N R>
        Parameter Category feature is C. Parameter Lexical feature is L. Parameter Gloss feature is G.
        Parameter RootGloss feature is R. Parameter Attribute order is r l"""
    features = first_tree(load(grammar, "\\w n\n\\c N\n\\g a gloss\n\\r root", rootgloss="on"), "n").features
    assert list(features.items()) == [("r", "root"), ("l", "n"), ("C", "S"), ("g", "a gloss")]


def test_word_entries_are_the_lexicon_only_when_there_is_no_other(load):
    grammar = "Let N be <n> = !sg\nRule S -> N <S n> = <N n>\nLexicon root.\nWord dog:\n <cat> = N."
    assert first_tree(load(grammar), "dog").features["n"] == "sg"
    assert Parser(load(grammar, lexicon("cat N"))).parse("dog").unknown == ["dog"]


def test_tags_and_paths_share_inside_brackets(load):
    grammar = load("Let t be [a: $1[x: 1] b: $1 c: <a x>] Rule S -> N <N b y> = 2", lexicon("n N t"))
    noun = first_tree(grammar, "n").children[0].features
    assert (noun["a"], noun["c"]) == ({"x": "1", "y": "2"}, "1")


@pytest.mark.parametrize(
    ("grammar", "entry", "warning"),
    [
        (
            "Rule S -> NP\n <Np a> = b",
            "n NP",
            "rules.grm:2:2: 'Np' is not in this rule, so the equation is ignored; did",
        ),
        (
            "Rule S -> NP <NP a> = b\nRule S -> NP <S a> = b <S a> = c",
            "n NP",
            "rules.grm:2:1: the equations of S -> NP",
        ),
        ("Rule S -> NP", "n NP plural", "words.lex:1: 'n' names the template 'plural', which is not defined"),
        ("Let p be <a> = x Let q be <a> = y Rule S -> NP", "n NP p q", "words.lex:1: in 'n', the template 'q' clashes"),
        ("Let p be [a:x, b:y]\nRule S -> NP", "n NP", "rules.grm:1:13: the comma is part of the atom 'x,'"),
        ("Rule S -> NP Comment", "n NP", "rules.grm:1:14: 'comment' is a keyword"),
        ("Rule S -> NP / 'it'", "n NP", "rules.grm:1:16: 'it' is read as a category"),
        ("Rule S -> NP", "n NP \n\\F <a> = b", "words.lex:4: \\F is not \\f"),
        ("Let p be [a: b:c]\nRule S -> NP", "n NP", "rules.grm:1:11: 'a' gets no value"),
        (
            "Rule S -> NP",
            "n NP <a> = b\n\\f <c> = d",
            "words.lex:4: this record has more than one \\f; only the last counts",
        ),
        ("Rule {no. 1} S -> NP <NP a> = x.\n<NP b> = y.", "n NP", "rules.grm:1:32: this period is read as part of"),
        ("Let p be q\nRule S -> NP", "n NP", "rules.grm:1:10: the template 'q' is not defined"),
    ],
)
def test_doubtful_input_is_a_warning_with_its_place(grammar, entry, warning, load):
    loaded = load(grammar, lexicon(entry))
    assert [warning in str(each) for each in loaded.warnings] == [True]
    assert Parser(loaded).parse("n").tree_count == 1


def test_every_mistake_is_reported_with_a_caret(load):
    with pytest.raises(InputError) as raised:
        load("Rule S -> NP VP\n  <NP agr> <VP agr>\nRule NP N\nParameter Strat symbol is S\nRule A -> B <B> == Nope")
    first, second, third, fourth = map(str, raised.value.problems)
    assert first.endswith(
        "rules.grm:2:12: expected '<=', '=' or '==', but found '<'\n      <NP agr> <VP agr>\n" + " " * 15 + "^"
    )
    assert ":3:9: expected '->' or '=', but found 'N'" in second
    assert "did you mean 'start symbol'?" in third
    assert "the constraint 'Nope' is not defined" in fourth


def test_a_rule_without_its_keyword(load):
    with pytest.raises(InputError, match=r"rules.grm:2:4: .* each rule starts with the word Rule"):
        load("Rule S -> NP VP\nNP -> Det N")


def test_a_toolbox_lexicon(load):
    text = (
        "\\_sh v3.0 400 MDF\n\n\\lx run\n\\ph rʌn\n\\ps N\n\\ge a run\n\\ps V\n\\ge to run\n\\dt 01/Jan/2001\n\\lx odd"
    )
    grammar = load("Rule S -> N V <S n> = <N gloss> <S v> = <V gloss>", text, lexicon_kind="db")
    assert first_tree(grammar, "run run").features == {"cat": "S", "n": "a run", "v": "to run"}
    assert ["words.db:10: this record has no \\ps" in str(each) for each in grammar.warnings] == [True]


def test_other_markers_can_be_named(load):
    text = "\\id 1\n\\form n\n\\pos N\n"
    with pytest.raises(InputError, match=r"no line starts with \\w.*--marker.*\\form"):
        load("Rule S -> N", text)
    grammar = load("Rule S -> N", text, markers={"record": "id", "word": "\\form", "category": "pos"})
    assert Parser(grammar).parse("n").tree_count == 1
