"""What a `.lo` file means: Quesada's rules S.1 to S.3, and the statements around them."""

import pytest

import ugparse
from ugparse.features.description import expand
from ugparse.features.unification import DagUnifier
from ugparse.limits import DEFAULT_LIMITS
from ugparse.readers.files import read_draft
from ugparse.readers.options import ReadOptions
from ugparse.render.lexicon import canonical_form

RULE = "Rule S -> N"
ENDLESS = "domain f endless. domain g endless. "


@pytest.fixture
def entries(load):
    """entries(lexicon, grammar) lists the entries of `w` in canonical form."""

    def read(lexicon, grammar=RULE):
        found = load(grammar, lexicon, lexicon_kind="lo").entries_starting_with("w")
        return [canonical_form(entry.description).replace(", lex:w", "") for entry in found]

    return read


@pytest.mark.parametrize(
    ("rule", "written", "canonical"),
    [
        ("S.1.1", "f:a, g:a, f:-#", "g:a"),
        ("S.1.2", "f:-+", "f:_"),
        ("S.1.3", "f:-_", "f:+"),
        ("S.1.4", "f:g:a, g:a, f:-(#)", "g:a"),
        ("S.1.5", "f:-(+)", "f:_"),
        ("S.1.6", "f:-(_)", "f:+"),
        ("S.1.7", "f:-[a]", "f:[-a]"),
        ("S.1.7", "f:-[a,b]", "f:[-a,-b]"),
        ("S.1.8", "-(f:a)", "f:-a"),
        ("S.1.8", "-f:g:a", "f:(g:-a)"),
        ("S.1.9", "f:--a", "f:a"),
        ("S.1.9", "-(-(f:a, f:b))", "f:b"),
        ("S.1.10", "f:-?a", "f:?-a"),
        ("S.1.11", "-(f:a, g:b)", "(f:-a; g:-b)"),
        ("S.1.12", "-(f:a; g:b)", "f:-a, g:-b"),
        ("S.1.12, not overriding", "f:-(a;b)", "f:-(a;b)"),
        ("S.1.12, not overriding", "-(f:a; f:b)", "f:-(a;b)"),
        ("S.1.12, not overriding", "f:-([a];[b])", "f:[-(a;b)]"),
        ("S.1.12, not overriding", "-((f:a, g:a); (f:b, g:b))", "(f:-(a;b); (f:-a, g:-b); (f:-b, g:-a); g:-(a;b))"),
        ("S.1.13", "f:?_, g:?+", "f:_, g:+"),
        ("S.1.14", "f:?(_), g:?(+)", "f:_, g:+"),
        ("S.1.15", "f:?[a]", "f:[?a]"),
        ("S.1.16", "?(f:a)", "f:?a"),
        ("S.1.17", "f:??a", "f:?a"),
        ("S.1.18", "?(f:a, g:b)", "f:?a, g:?b"),
        ("S.1.19", "?(f:a; g:b)", "(f:?a; g:?b)"),
        ("S.1.19", "f:?(a;b)", "f:?(a;b)"),
        ("S.2.1", "f:(g:a; g:b)", "(f:(g:a); f:(g:b))"),
        ("S.2.1, not for atoms", "f:(a;b)", "f:(a;b)"),
        ("S.2.2", "(f:a; g:b), f:c", "(f:c; (f:c, g:b))"),
        ("S.2.3", "f:c, (f:a; g:b)", "(f:a; (f:c, g:b))"),
        ("S.3.1", "f:(a,b)", "f:b"),
        ("S.3.2", "f:([a],[b])", "f:[b]"),
        ("S.3.3", "f:([a];[b])", "f:[(a;b)]"),
        ("S.3.3, longer lists", "f:([a,b];[c])", "(f:[c]; f:[a,b])"),
        ("S.3.4", "f:((+), g:a)", "f:(g:a)"),
        ("S.3.5", "f:(f:a, ((_), g:a))", "f:(g:a)"),
        ("S.3.6", "f:(g:a, (_))", "f:_"),
        ("S.3.7", "f:(f:a), f:(g:b)", "f:(f:a, g:b)"),
        ("S.3.8", "f:a, (f:b, g:c)", "f:b, g:c"),
        ("S.3.9", "(f:a, g:b), f:c", "f:c, g:b"),
        ("S.3.10", "((f:a; f:b); g:c)", "(f:a; f:b; g:c)"),
        ("S.3.11", "g:a, f:b", "f:b, g:a"),
        ("S.3.12", "g:a, (f:b, h:c)", "f:b, g:a, h:c"),
        ("precedence", "f:a; f:b, g:c", "g:c, (f:a; f:b)"),
        ("precedence", "f:[-a;b]", "f:[-a]"),
        ("a set with a weak member", "f:(?a;b)", "f:?(a;b)"),
        ("null among alternatives", "g:a, f:(a;#)", "g:a"),
        ("complete among alternatives", "f:(a;+;b)", "(f:(a;b); f:+)"),
        ("an atom over a structure", "f:g:a, f:b", "f:b"),
        ("a structure over an atom", "f:b, f:g:a", "f:(g:a)"),
        ("a label", "f~x~:(g:a), g~x~:(f:b)", "f~1~:(f:b, g:a), g~1~"),
        ("a label, after overriding", "f~x~:a, g~x~:#, f:b", "f:b, g:b"),
        ("a label alone deletes nothing", "f:(g:a), f~x~, g~x~", "f~1~:(g:a), g~1~"),
        ("a label under what is deleted", "f:g~x~:a, g~x~, f:(#)", ""),
        ("a label that rules out an alternative", "f~x~:a, (g~x~:b; g:c)", "f:a, g:c"),
        ("quotes", r"""f:"+", g:'a "b"', "h i":"\\\"\u00e4%." """, r'f:"+", g:"a \"b\"", "h i":"\\\"ä%."'),
        ("keywords as names", "word:class,\ndomain :word", "domain:word, word:class"),
        ("other scripts", "f:हिंदी, g:l'été-2", 'f:"हिंदी", g:l\'été-2'),
    ],
)
def test_canonical_form(entries, rule, written, canonical):
    (found,) = entries(f"{ENDLESS} word w = cat:N, {written}.")
    assert found.removeprefix("cat:N").removeprefix(", ") == canonical


def test_the_manuals_example(load):
    grammar = load(
        RULE,
        """
        % a comment
        domain case = nom, gen, dat, acc.
        domain pred endless.
        class noun   = cat:N, agr:(per:3, num:?sg).
        class plural = agr:(num:pl).
        word dogs = @noun, @plural, pred:dog.
        word die  = cat:Det, case:(nom;acc), (agr:(num:pl); agr:(num:sg, gen:fem)).
        word runs = cat:V, fin:"+", agr~a~:(num:sg), subj:(agr~a~:(#), case:-gen).
        word "New  York" = @noun.
        """,
        lexicon_kind="lo",
    )
    assert [canonical_form(entry.description) for entry in grammar.all_entries()] == [
        'agr:(num:?sg, per:3), cat:N, lex:"New York"',
        "case:(acc;nom), cat:Det, lex:die, (agr:(num:pl); agr:(gen:fem, num:sg))",
        "agr:(num:pl, per:3), cat:N, lex:dogs, pred:dog",
        'agr~1~:(num:sg), cat:V, fin:"+", lex:runs, subj:(agr~1~, case:(acc;dat;nom))',
    ]


@pytest.mark.parametrize(
    ("lexicon", "expected"),
    [
        ("word w = @a, @b. class a = cat:N, f:x, g:x. class b = f:y.", "cat:N, f:y, g:x"),
        ("word w = @b, @a. class a = cat:N, f:x, g:x. class b = f:y.", "cat:N, f:x, g:x"),
        ("class a = f:(#), f:g:y. word w = cat:N, f:h:x, @a.", "cat:N, f:(g:y)"),
        ("class oblique = dat;acc. word w = cat:N, f:(@oblique;gen).", "cat:N, f:(acc;dat;gen)"),
        ("class np = cat:NP. word w = cat:N, f:@np, g:?@np.", "cat:N, f:(cat:NP), g:(cat:?NP)"),
        ("domain f = a, b, c. class ab = f:(a;b). word w = cat:N, -@ab.", "cat:N, f:c"),
        ("class a = f~x~. class b = g~x~. word w = cat:N, @a, @b, g:y.", "cat:N, f:y, g:y"),
        ("class a = lex~x~, f~x~. word w = cat:N, @a.", "cat:N, f:w"),
        ("word w = cat:N, lex:other.", "cat:N, lex:other"),
        ("word w=cat:N.word v=cat:V.% done", "cat:N"),
    ],
)
def test_inheritance(entries, lexicon, expected):
    assert entries(lexicon) == [expected]


def test_lexicons_share_their_classes_and_domains(write):
    lexicons = [write("a.lo", "word w = @noun, f:-x."), write("b.lo", "class noun = cat:N. domain f = x, y.")]
    (entry,) = ugparse.load(write("g.grm", RULE), lexicons).all_entries()
    assert canonical_form(entry.description) == "cat:N, f:y, lex:w"


@pytest.mark.parametrize(
    ("grammar", "lexicon", "expected"),
    [
        ("", "domain f = a, b, c.", "(b;c)"),
        ("", "domain f endless. word v = cat:N, f:b.", "-a"),
        ("", "word v = cat:N, g:f:b. class unused = f:c.", "(b;c)"),
        ("Rule S -> N V <N f> = b Let t be <f> = !c", "", "(b;c)"),
        ("Rule S -> N V <S f> <= b Define r as <out f> = c", "", "(b;c)"),
        ("Rule S -> N V <N f> = <V g>", "word v = cat:V, g:b, h:c.", "b"),
        ("Rule S -> N V <N f> = <V lex>", "", "-a"),
        ("", "word v = cat:V, f~x~, g~x~:b.", "b"),
        ("", f"word v = cat:V, f:({';'.join(f'x{n}' for n in range(1001))}).", "-a"),
    ],
    ids=["InRange", "EndLess", "DataDefined", "rules", "steps", "equated", "equated with lex", "labelled", "huge"],
)
def test_what_a_negation_leaves(entries, grammar, lexicon, expected):
    assert entries(f"word w = cat:N, f:-a. {lexicon}", f"{RULE} {grammar}") == [f"cat:N, f:{expected}"]


def test_a_data_defined_domain_takes_in_other_notations(write):
    lexicons = [write("a.lo", "word w = cat:N, f:-a."), write("b.lex", "\\w v\n\\c N\n\\f <f> = b\n")]
    (entry,) = ugparse.load(write("g.grm", RULE), lexicons).entries_starting_with("w")
    assert canonical_form(entry.description) == "cat:N, f:b, lex:w"


def test_an_alternative_with_no_value_left_is_dropped(entries):
    assert entries("domain f = a. domain g = a, b. word w = cat:N, -(f:a, g:a).") == ["cat:N, g:b"]


@pytest.mark.parametrize(
    ("templates", "body", "expected"),
    [
        ("Let t be <f> = a <g> = a", "@t, f:b", "f:b, g:a"),
        ("Let t be <f> = a", "f:b, @t", "f:a"),
        ("Let t be <f> = !a <g> = !a", "f:b, @t", "f:b, g:a"),
        ("Let t be <f> = !a", "(f:b; g:b), @t", "(f:b; (f:a, g:b))"),
        ("Let t be <f> = !a", "@t, f~x~, g~x~:b", "f:b, g:b"),
        ("Let t be <f> = !a", "?@t", "f:?a"),
        ("Let t be <f> = <g>", "f:a, @t", "f:a, g:a"),
        ("Let t be <f> = <g> <f h> = a", "@t, g:h:b", "f~1~:(h:b), g~1~"),
        ("Let t be <f> = <g>", "f:@t, g:@t", "f:(f~1~, g~1~), g:(f~2~, g~2~)"),
        ("Let t be <f> = {a b} <f> = {b c}", "@t", "f:b"),
        ("Let N be <f> = a <g> = !a <h> = a", "f:b, h:#", "f:b, g:a"),
        ("Let N be <f> = {!s !o}", "f:p", "f:p"),
    ],
)
def test_templates(entries, templates, body, expected):
    assert entries(f"word w = cat:N, {body}.", f"{templates} {RULE}") == [f"cat:N, {expected}"]


def test_a_class_hides_a_template_but_not_that_of_the_category(entries):
    assert entries("class N = cat:N, g:b. word w = @N.", f"Let N be <f> = a {RULE}") == ["cat:N, f:a, g:b"]


@pytest.mark.parametrize("body", ["cat:(N;V)", "cat:N; cat:V", "cat:N, (cat:V; f:n)", "@either"])
def test_each_category_is_an_entry_over_its_own_template(entries, body):
    grammar = f"Let N be <f> = n Let V be <f> = v Let either be <cat> = {{!N !V}} {RULE}"
    assert sorted(entries(f"word w = {body}.", grammar)) == ["cat:N, f:n", "cat:V, f:v"]


def test_the_grammar_names_the_reserved_features(entries):
    grammar = f"Parameter Category feature is pos\nParameter Lexical feature is form\n{RULE}"
    assert entries("word w = pos:N.", grammar) == ["form:w, pos:N"]


LEXICAL_RULES = f"""
Define passive as <out subj> = <in obj> <out voice> = passive
Define nominal as <out cat> = N <out voice> = <in voice>
Define same as <out> = <in>
{RULE}
"""


def test_a_lexical_rule_adds_an_entry_made_from_the_finished_one(entries):
    assert entries("class tv = cat:V, @passive, obj:a. word w = @tv, obj~x~:#, f~x~:b.", LEXICAL_RULES) == [
        "cat:V, f:b, obj:b",
        "cat:V, subj:b, voice:passive",
    ]


def test_lexical_rules_apply_to_each_others_output(entries):
    assert entries("word w = cat:V, @passive, @same, @nominal, @passive.", LEXICAL_RULES) == [
        "cat:V",
        "cat:V, voice:passive",
        "cat:N",
        "cat:N, voice:passive",
    ]


@pytest.mark.parametrize(
    ("shared", "alternatives"),
    [
        ("f~x~", [1, 1, 1]),
        ("f~x~:a; g:c", [2, 1, 1]),
        ("f~x~:-a; g:c", [1, 2, 2]),
        ("lex~x~; g:c", [1, 1, 2]),
        ("closed~x~:-c; g:c", [1, 2, 1]),
        ("(f~x~, @t); g:c", [2, 1, 1]),
    ],
)
def test_words_that_are_written_alike_keep_their_own_atoms(load, shared, alternatives):
    words = "".join(f"word w = @c, pred:{name}." for name in "abw")
    lexicon = f"domain pred endless. domain closed = b, c. class c = cat:N, pred~x~, ({shared}). {words}"
    grammar = f"Let t be <f> = a {RULE}" if "@t" in shared else RULE
    found = [expand(DagUnifier(), each.description) for each in load(grammar, lexicon, lexicon_kind="lo").all_entries()]
    assert [len(dags) for dags in found] == alternatives
    assert [{dag.at(("pred",)).name for dag in dags} for dags in found] == [{"a"}, {"b"}, {"w"}]


def test_a_spelling_can_matter_where_the_other_atoms_do_not(load):
    words = "".join(f"word {word} = @c, pred:{name}." for word, name in ["ap", "aq", "br"])
    lexicon = f"domain pred endless. class c = cat:N, lex~x~, (f~x~:a; g:c). {words}"
    found = [
        (entry.word, [dag.at(("pred",)).name for dag in expand(DagUnifier(), entry.description)])
        for entry in load(RULE, lexicon, lexicon_kind="lo").all_entries()
    ]
    assert found == [("a", ["p", "p"]), ("a", ["q", "q"]), ("b", ["r"])]


def test_what_is_named_is_marked_as_used():
    grammar = f"Let V be <f> = a Let t be <g> = a Let idle be <h> = a {LEXICAL_RULES}"
    files = [("g.grm", grammar.encode()), ("w.lo", b"class c = @t. class spare = f:b. word w = cat:V, @c, @passive.")]
    assert read_draft(files, ReadOptions(None, None, (), "off"), DEFAULT_LIMITS).definitions.used == {
        "V",
        "t",
        "c",
        "passive",
    }


def test_an_nltk_grammar_can_have_a_lexicon_of_objects(load):
    rules = "S -> NP[num=?n] V[num=?n]\nS -> Q V NP/NP\nNP/NP ->"
    lexicon = "word it = cat:NP, num:sg. word runs = cat:V, num:sg. word run = cat:V, num:pl. word q = cat:Q."
    parser = ugparse.Parser(load(rules, lexicon, kind="fcfg", lexicon_kind="lo"))
    assert [parser.parse(each).tree_count for each in ("it runs", "it run", "q run", "q run it")] == [1, 0, 1, 0]


def test_a_lexicon_without_words_is_warned_of(load):
    (warning,) = load(RULE, "% nothing yet\n", lexicon_kind="lo").warnings
    assert "no entries" in warning.message
