"""Files as people save them, and files that are not what they should be."""

import io
import random
import unicodedata

import pytest

import ugparse
from ugparse import InputError, Limits, Parser, UgparseError
from ugparse.errors import Place, Problem, sum_up
from ugparse.readers.options import ReadOptions
from ugparse.readers.patr import ana
from ugparse.readers.text import decode_lines

SAMPLES = {
    "grm": "; é\nLet sg be <n> = {sg !du}\nDefine R as <out n> => x\nConstraint C is ~[a:^1] / [b:[]]\n"
    "Rule {r} S -> (D) N {V / A}:\n <N n> = <V n>\n { <N k> = café / <S k> = y }\n <S n> <= <N n>\n <S> == C\n"
    "Lexicon x.\nWord café: <cat> = N sg <k> = café <n> = sg.\nWord x: <cat> = V.\n",
    "lex": "\\w café\n\\c N\n\\g é\n\\f <n> = sg {[k: café] [k: café]}\n\n\\w x\n\\c V\n",
    "lo": 'class n = cat:N, n:(sg;du).\nword "café" = @n, k:"café".\nword x = cat:V.\n',
    "fcfg": "% start S\nS[s=(?a + b)] -> N[n=?a, +x] \\\n V/?y | 'z'\n"
    "N[n=sg, a=(1)[b='é'], c->(1)] -> 'café'\nV/N -> 'x'\n",
    "cfg": "# é\nS -> N V | 'z' S\nN -> 'café'\nV -> \"x\"\n",
}
RULES = "Rule S -> N V <N k> = café"
SAVED = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "trailing spaces": lambda text: text.replace("\n", " \t\n").encode(),
}


def load_sample(write, kind, data, name=None, **options):
    path = write(name or f"sample.{kind}", data)
    if kind in ("lex", "lo"):
        return ugparse.load(write("rules.grm", RULES), [path], **options)
    return ugparse.load(path, [], **options)


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("kind", SAMPLES)
def test_however_a_file_is_saved_the_result_is_the_same(kind, saved, write):
    grammar = load_sample(write, kind, SAVED[saved](SAMPLES[kind]))
    assert Parser(grammar).parse("cafe\u0301 x").tree_count == 1
    assert ["Windows-1252" in each.message for each in grammar.warnings] == [True] * (saved == "windows-1252")


@pytest.mark.parametrize("name", ["SAMPLE.{}", "sample", "sample.txt"])
@pytest.mark.parametrize("kind", SAMPLES)
def test_the_extension_is_not_needed(kind, name, write):
    assert Parser(load_sample(write, kind, SAMPLES[kind], name.format(kind.upper()))).parse("café x").tree_count == 1


@pytest.mark.parametrize("word", ["كتاب", "ספר", "本", "किताब", "می\u200cروم"])
@pytest.mark.parametrize("kind", SAMPLES)
def test_any_script(kind, word, write):
    text = (
        SAMPLES[kind].replace("'café'", f"'{word}'").replace("w café", f"w {word}").replace("Word café", f"Word {word}")
    )
    grammar = load_sample(write, kind, text.replace('word "café"', f'word "{word}"'))
    assert next(Parser(grammar).parse(f"\u200f{word} x").trees()).leaves() == [word, "x"]


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_an_argument_that_the_locale_could_not_decode(encoding, write):
    argument = "café x".encode(encoding).decode("ascii", "surrogateescape")
    assert Parser(load_sample(write, "cfg", SAMPLES["cfg"])).parse(argument).tree_count == 1


def test_another_encoding_can_be_named(write):
    data = "S -> 'книга'".encode("cp1251")
    assert Parser(load_sample(write, "cfg", data, encoding="cp1251")).parse("книга").tree_count == 1
    with pytest.raises(InputError, match=r"sample.cfg:1: this is not valid utf-8"):
        load_sample(write, "cfg", data, encoding="utf-8")
    with pytest.raises(UgparseError, match="no text encoding called 'hex'"):
        load_sample(write, "cfg", data, encoding="hex")


def test_a_named_encoding_leaves_utf8_alone(write):
    assert Parser(load_sample(write, "cfg", "S -> 'книга'", encoding="cp1251")).parse("книга").tree_count == 1
    for encoding in ("utf-8", "cp1251"):
        assert list(decode_lines("in", io.BytesIO("книга".encode(encoding)), "cp1251", print)) == ["книга"]


def test_a_wrong_name_gets_a_hint(write):
    grammar = write("rules.grm", RULES)
    for wrong, hint in [("englsh", "did you mean 'english'"), (grammar[:-4], "rules.grm'")]:
        with pytest.raises(InputError, match=hint):
            ugparse.load(wrong)
    with pytest.raises(InputError, match="this is a grammar"):
        ugparse.load(grammar, [grammar])


@pytest.mark.parametrize("saved", SAVED)
def test_streams_decode_as_files_do(saved):
    lines = decode_lines("in", io.BytesIO(SAVED[saved]("café x\nb\n")), None, lambda problem: None)
    assert [line.strip() for line in lines] == ["café x", "b"]


def test_the_lexicon_beside_the_grammar_is_found(write):
    write("g.LEX", SAMPLES["lex"])
    assert Parser(ugparse.load(write("g.GRM", RULES))).parse("café x").tree_count == 1


@pytest.mark.parametrize("kind", SAMPLES)
def test_a_binary_file(kind, write):
    with pytest.raises(InputError, match="binary file"):
        load_sample(write, kind, random.Random(1).randbytes(5000))


@pytest.mark.parametrize("kind", ["grm", "fcfg", "cfg"])
def test_an_empty_file(kind, write):
    with pytest.raises(InputError, match="the file is empty"):
        load_sample(write, kind, "")


def test_a_missing_file_a_folder_and_a_large_file(tmp_path, write):
    with pytest.raises(InputError, match=r"none\.grm: cannot read it: no such file"):
        ugparse.load(tmp_path / "none.grm")
    with pytest.raises(InputError, match="cannot read it"):
        ugparse.load(tmp_path)
    with pytest.raises(InputError, match="--max-file-mb"):
        load_sample(write, "grm", " " * 1_100_000, limits=Limits(max_file_mb=1))


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("grm", "Let t be " + "[a:" * 50_000),
        ("grm", "Rule S -> " + "(" * 50_000 + "A" + ")" * 50_000),
        ("grm", "Rule S -> A <A" + " f" * 50_000 + "> = x"),
        ("grm", "Rule S -> A <A> == " + "~" * 50_000 + "[]"),
        ("grm", "Rule S -> A <A> == []" + " & []" * 50_000),
        ("grm", "Let t0 be [a:b]\n" + "".join(f"Let t{n + 1} be {'[a:' * 150}[t{n}]{']' * 150}\n" for n in range(20))),
        ("grm", "Let t0 be <a> = {x y}\n" + "".join(f"Let t{n + 1} be {{[t{n}] [t{n}]}}\n" for n in range(60))),
        ("grm", "Let t0 be [a:b]\n" + "".join(f"Let t{n + 1} be [a:[t{n}] b:[t{n}]]\n" for n in range(60))),
        ("lex", "\\w a\n\\c N\n\\f " + "{" * 50_000),
        ("fcfg", "S -> A" + "[a=" * 50_000),
        ("fcfg", "S -> A" + "/A" * 50_000),
    ],
    ids=lambda value: value[:24],
)
def test_what_is_too_deep_or_too_large_names_its_limit(kind, text, write):
    with pytest.raises(InputError, match=r"sample\.\w+:\d+.*--max-"):
        load_sample(write, kind, text)


def test_nesting_within_the_limit_works_and_the_limit_can_be_raised(write):
    text = "S -> A" + "[a=" * 900 + "x" + "]" * 900 + "\nA -> 'a'"
    assert Parser(load_sample(write, "fcfg", text, limits=Limits(max_nesting=1000))).parse("a").tree_count == 1


def test_repeated_warnings_are_summed_up():
    lines = sum_up(Problem(Place("f", line), f"no {line}", kind="a kind") for line in range(1, 51))
    assert lines == [*(f"f:{n}: warning: no {n}" for n in (1, 2, 3)), "warning: and 47 more like this: a kind"]


PIECES = [
    *"()[]{}<>=:/\\.,;|'\"!?^$~&+-#%@*_ \n\n",
    "->",
    "<=",
    "==",
    "=>",
    "<->",
    "Rule ",
    "Let ",
    "End",
    "X",
    "(1)",
    "\\w ",
]


def mutated(text, rng):
    if rng.random() < 0.15:
        return "".join(rng.choices(PIECES + text.split(), k=rng.randint(1, 30)))
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(text) + 1)
        other = rng.randrange(len(text) + 1)
        insert = rng.choice(["", rng.choice(PIECES), text[other : other + rng.randint(1, 20)]])
        text = text[:start] + insert + text[start + rng.choice([0, 1, 1, 5]) :]
    return text


@pytest.mark.parametrize("kind", ["grm", "lex", "fcfg", "cfg"])
def test_fuzzing_gives_a_grammar_or_our_own_error(kind, write, rounds=300):
    rng = random.Random(kind)
    outcomes = set()
    for _ in range(rounds):
        try:
            grammar = load_sample(write, kind, mutated(SAMPLES[kind], rng))
        except InputError as error:
            assert all(str(problem).startswith(problem.place.file) for problem in error.problems)
            outcomes.add("error")
        else:
            result = Parser(grammar, limits=Limits(max_edges=2000)).parse("café x")
            outcomes.add(result.status)
            assert all(node.features is not None for tree in list(result.trees())[:2] for node in tree.subtrees())
    assert {"error", "parsed"} <= outcomes


def test_fuzzing_analysis_files(load):
    parser = Parser(load("Let pl be <n> = pl Rule S -> N"))
    rng = random.Random(1)
    outcomes = set()
    for _ in range(500):
        text = mutated("\\a %2%< N a > PL%< V b >%\n\\cat %2%N%V%\n\\fd %2%=pl%%\n\\w a\n\\n .\n", rng)
        try:
            outcomes |= {parser.parse(words).status for _, words in ana.sentences("t", text.split("\n"), ReadOptions())}
        except InputError:
            outcomes.add("refused")
    assert {"refused", "parsed"} <= outcomes
