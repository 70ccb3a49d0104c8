import pytest
from support import each_backend

from ugparse import Analysis, InputError, Parser, Token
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


def test_fields_that_disagree_are_an_error():
    with pytest.raises(InputError, match=r"t.ana:3: expected 2 analyses in \\cat, but found 3"):
        sentences(TEXT.replace("%V%", "%V%A%"))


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
