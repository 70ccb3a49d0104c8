import pytest
from support import run

GRAMMAR = """Let N be <agr gen> = !masc
Define passive as <out subj> = <in obj>
Rule S -> N V
"""
LEXICON = """class noun = cat:N, agr:(per:3, num:?sg), gap:none.
class plural = agr:(num:pl).
class countable = @noun.
class plural-noun = @countable, @plural.
word dogs = @plural-noun,
    gap:#.
word "New York" = @noun, case:acc.
word sees = cat:V, @passive, obj~x~:(case:-nom), (f~x~; g:a).
word he = cat:N, case:nom.
"""


@pytest.fixture
def lookup(write):
    grammar, lexicon = write("g.grm", GRAMMAR), write("w.lo", LEXICON)
    return lambda *arguments: run("lookup", "-g", grammar, "-l", lexicon, *arguments)


def test_each_value_has_its_source_and_what_it_overrode(lookup):
    result = lookup("dogs")
    assert result.exit_code == 0
    assert result.stdout.splitlines() == [
        "dogs: N (w.lo:5)",
        "  agr:(gen:masc, num:pl, per:3), cat:N, lex:dogs",
        "",
        "  agr:gen  !masc  template N (g.grm:1)",
        "  agr:num  pl     class plural (w.lo:2)  over ?sg from class noun (w.lo:1)",
        "  agr:per  3      class noun (w.lo:1)",
        "  cat      N      class noun (w.lo:1)",
        "  gap      #      the word (w.lo:6)      over none from class noun (w.lo:1)",
        "  lex      dogs   the word (w.lo:5)",
    ]


def test_disjunctions_labels_negation_and_lexical_rules(lookup):
    assert lookup("sees").stdout.splitlines() == [
        "sees: V (w.lo:8)",
        "  cat:V, lex:sees, obj:(case:acc), ((f~1~:(case:acc), obj~1~); g:a)",
        "",
        "  cat       V     the word (w.lo:8)",
        "  lex       sees  the word (w.lo:8)",
        "  obj~x~",
        "  obj:case  -nom  the word (w.lo:8)",
        "  either",
        "    f~x~",
        "  or",
        "    g       a     the word (w.lo:8)",
        "",
        "sees: V (w.lo:8), by the lexical rule passive",
        "  cat:V, lex:sees, subj:(case:acc)",
    ]


@pytest.mark.parametrize(("typed", "heading"), [("Dogs", "dogs: N"), ("New  York", "New York: N")])
def test_a_word_is_found_as_the_parser_finds_it(lookup, typed, heading):
    assert lookup(typed).stdout.startswith(heading)


@pytest.mark.parametrize(
    ("typed", "tail"),
    [("dgos", "; did you mean 'dogs'?"), ("New", "; did you mean 'New York'?"), ("xyz", ""), ("", "")],
)
def test_an_unknown_word(lookup, typed, tail):
    result = lookup(typed, "he")
    assert (result.exit_code, result.stderr) == (1, f"ugparse: there is no entry for '{typed}'{tail}\n")
    assert result.stdout.startswith("he: N")


def test_something_must_be_asked_for(lookup):
    result = lookup()
    assert result.exit_code == 2
    assert "give a WORD, or --classes" in result.stderr


def test_the_hierarchy(lookup):
    assert lookup("--classes").stdout.splitlines() == [
        "noun",
        "└ countable",
        "  └ plural-noun (also @plural)",
        "plural",
    ]
    assert lookup("--classes", "sees", "New York").stdout.splitlines() == [
        "passive (lexical rule)",
        "└ sees (word)",
        "noun",
        '└ "New York" (word)',
    ]


def test_the_hierarchy_as_dot_keeps_names_as_text(write):
    lexicon = write("w.lo", r"""class 'a"\\' = cat:N. word w = @'a"\\'.""")
    assert run("lookup", "-g", write("g.grm", GRAMMAR), "-l", lexicon, "--format", "dot", "w").stdout.splitlines() == [
        "digraph classes {",
        "  rankdir=LR;",
        '  n0 [label="w", shape=plaintext];',
        r'  n1 [label="a\"\\", shape=box];',
        "  n1 -> n0;",
        "}",
    ]


@pytest.mark.parametrize(
    ("files", "lines"),
    [
        (
            {"g.grm": GRAMMAR, "g.lex": "\\w it\n\\c N\n\\g thing\n\\f <case> = {nom acc}\n"},
            ["it: N (g.lex:1)", "  agr:(gen:masc), cat:N, gloss:thing, lex:it, (case:nom; case:acc)"],
        ),
        ({"g.grm": GRAMMAR + "Word it: <cat> = V"}, ["it: V (g.grm:4)", "  cat:V, lex:it"]),
        ({"g.fcfg": "S -> N\nN[num=?n, n=?n] -> 'it'"}, ["it: N (g.fcfg:2)", '  "*type*":N, n~1~, num~1~']),
        ({"g.cfg": "S -> N 'it'\nN -> 'it'"}, ["it: a word of the rule (g.cfg:1)", "", "it: N (g.cfg:2)"]),
    ],
    ids=["lex", "Word", "fcfg", "cfg"],
)
def test_other_notations(write, files, lines):
    grammar, *_ = [write(name, text) for name, text in files.items()]
    assert run("lookup", "-g", grammar, "it").stdout.splitlines() == lines
    assert "no classes" in run("lookup", "-g", grammar, "--classes").stderr


def test_control_characters_do_not_reach_the_terminal(write):
    lexicon = write("w.lo", r'word w = cat:N, f:"\u001b[2J".')
    printed = run("lookup", "-g", write("g.grm", GRAMMAR), "-l", lexicon, "w").stdout
    assert "\x1b" not in printed
    assert printed.count(r"\x1b[2J") == 2
