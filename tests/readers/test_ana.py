import pytest
from support import each_backend

from ugparse import Analysis, Parser, Token
from ugparse.readers.options import ReadOptions
from ugparse.readers.patr import ana

TEXT = r"""\a %2%un < N fish N net > PL%< V fish >%
\d %2%un-fish-net-s%fish%
\cat %2%N N/N=N%V%
\fd %2%=wet=pl%%
\w Fish
\n ,

\a < V swim >
\cat V
\w swim
\n .\n

\a %0%zzz%
\w zzz
"""


def sentences(text=TEXT, **options):
    return list(ana.sentences("t.ana", text.split("\n"), ReadOptions(**options)))


def test_sentences_end_at_final_punctuation():
    (first_line, (fish, swim)), (second_line, (failure,)) = sentences()
    assert (first_line, second_line, swim.word, failure) == (1, 13, "swim", Token("zzz"))
    assert [(each.category, each.templates, each.gloss) for each in fish.analyses] == [
        ("N", ("wet", "pl"), "un fish net PL"),
        ("V", (), "fish"),
    ]


@pytest.mark.parametrize(
    ("mode", "root"), [("off", ""), ("on", "fish"), ("leftheaded", "fish"), ("rightheaded", "net"), ("all", "fish net")]
)
def test_root_glosses(mode, root):
    assert sentences(rootgloss=mode)[0][1][0].analyses[0].rootgloss == root


@pytest.mark.parametrize(
    ("old", "new", "warning"),
    [
        ("%V%", "%V%A%", "t.ana:3: expected 2 analyses in \\cat, but found 3; the word counts as unanalysed"),
        ("fish >%", "fish >", "t.ana:1: expected 2 analyses in \\a, but the last % is missing"),
        ("\\a %2%", "\\a %999999%", "t.ana:1: expected 999999 analyses in \\a, but found 2"),
    ],
)
def test_a_damaged_record_costs_only_its_word(old, new, warning):
    warnings = []
    found = list(ana.sentences("t.ana", TEXT.replace(old, new).split("\n"), ReadOptions(), warnings.append))
    assert [warning in str(each) for each in warnings] == [True]
    assert found == [(1, [Token("Fish"), sentences()[0][1][1]]), sentences()[1]]


@pytest.mark.parametrize(
    ("morphemes", "glosses", "roots"),
    [
        ("%2%< A 100% >%< A all >%", ["100%", "all"], ["100%", "all"]),
        ("CL", ["CL"], ["CL"]),
        ("<  bare > PL", ["bare PL"], ["bare"]),
        ("< A one > of < A two >", ["one of two"], ["one"]),
    ],
)
def test_odd_glosses(morphemes, glosses, roots):
    ((_, (word,)),) = sentences(f"\\a {morphemes}\n\\cat A\n\\w a", rootgloss="all")
    assert ([each.gloss for each in word.analyses], [each.rootgloss for each in word.analyses]) == (glosses, roots)


def test_an_unanalysed_word_is_a_fail_where_a_rule_takes_one(load):
    words = [Token("zzz"), sentences()[0][1][1]]
    assert Parser(load("Rule S -> FAIL V")).parse(words).tree_count == 1
    assert Parser(load("Rule S -> N V")).parse(words).unknown == ["zzz"]


def test_a_clash_loses_the_descriptors_after_it(load):
    grammar = load("Let sg be <n> = sg Let pl be <n> = pl Let f be <g> = f Rule S -> N <N g> = m")
    ((_, words),) = sentences("\\a < N x >\n\\cat N\n\\fd sg=pl f\n\\w x")
    result = Parser(grammar).parse(words)
    assert result.tree_count == 1
    assert "as are the templates after it" in result.warnings[0]
    assert Parser(grammar).parse([Token("x", [Analysis("N", ["sg", "pl", "f"])])]).tree_count == 0


def test_stored_parses_and_format_marks_are_not_fields():
    text = TEXT.replace("\\n .\\n\n", "\\n \\n\n\t\\t.\n\n\\parse\n\\w quoted\n\\endparse")
    assert [[token.word for token in tokens] for _, tokens in sentences(text)] == [["Fish", "swim"], ["zzz"]]


@each_backend
def test_tokens_bring_their_own_entries(backend, load):
    grammar = load("Let pl be <n> = {pl du} Rule S -> N V <N n> = <V n> <S n> = <N n>", "\\w swim\n\\c V")
    parser = Parser(grammar, backend)
    analysed = parser.parse(sentences()[0][1])
    assert (analysed.tree_count, analysed.reading_count) == (1, 2)
    assert analysed.warnings == ["'Fish' names the template 'wet', which is not defined"]
    mixed = parser.parse([Token("it", [Analysis("N", features={"n": "sg"})]), "swim"])
    assert next(mixed.trees()).features["n"] == "sg"
    assert parser.parse([Token("zzz"), "swim"]).unknown == ["zzz"]


@each_backend
def test_a_template_that_two_morphemes_name_applies_twice(backend, load):
    parser = Parser(load("Let t be {[a:x] [b:y]} Rule S -> N", "\\w n\n\\c N\n\\f t t\n"), backend)
    ((_, words),) = sentences("\\a < N n > PL\n\\cat N\n\\fd t=t\n\\w n\n")
    assert (parser.parse(words).reading_count, parser.parse("n").reading_count) == (3, 2)
