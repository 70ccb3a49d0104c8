"""Bad `.lo` files: every mistake is reported with its place, and nothing else is ever raised."""

import random
import re

import pytest

from ugparse.errors import InputError
from ugparse.grammar.compiled import Grammar
from ugparse.grammar.compiler import compile_draft
from ugparse.limits import Limits, room_to_work
from ugparse.readers.files import read_draft
from ugparse.readers.options import ReadOptions

GRAMMAR = """
Let N be <agr num> = !sg
Let shared be <f> = <g> <f h> = a {<k> = a <k> = !b}
Define passive as <out subj> = <in obj> <out f> => <in g>
Rule S -> N V: <N case> = nom
"""


def read(lexicon, **limits):
    files = [("g.grm", GRAMMAR.encode()), ("w.lo", lexicon.encode())]
    draft = read_draft(files, ReadOptions(None, None, (), "off"), Limits(**limits))
    with room_to_work(draft.limits):
        return Grammar(compile_draft(draft), draft.files).all_entries()


def problems(lexicon, **limits):
    with pytest.raises(InputError) as caught:
        read(lexicon, **limits)
    return caught.value.problems


@pytest.mark.parametrize(
    ("marked", "message"),
    [
        ("word w = cat:N, case:nom;^acc.", "a pair and an atom; ':' binds tighter than ';', so write case:(nom;acc)"),
        ("word w = cat:N, a:b:-x;^y;?z.", "so write b:(-x;y;?z)"),
        ("word w = cat:N, f:a, ^b.", "write f:(a;b) for one of them, or f:[a,b] for a list"),
        ("class noun = cat:N. word w = ^noun, f:a.", "cannot join an atom and a pair; did you mean @noun?"),
        (
            "class noun = cat:N. word w = ^noun.",
            "made of pairs such as cat:N, but this is an atom; did you mean @noun?",
        ),
        ("word w = cat:N, f:(^+; g:a).", "as a pair it is written (+)"),
        ("word w = cat:N, f:(a;^[b]).", "';' cannot join an atom and a list"),
        ("word w = cat:N, f:[^g:a].", "a list holds only atoms, but this is a pair"),
        ("word w = cat:N, f:[a,^[b]].", "a list holds only atoms, but this is a list"),
        ("word w = cat:N, f:[^a;+].", "in a list, '_' and '+' cannot be alternatives"),
        ("word w = cat:N, f:[^].", "but found ']'"),
        ("word w = cat:N ^f:a.", "but found 'f'"),
        ("word w = cat:N, f:(a^.", "but the statement ends"),
        ("word w = cat:N^\nword v = cat:V.", "expected '.' to end the statement"),
        ("word w = cat:N^", "expected '.' to end the statement"),
        ("word Mr^. = cat:N.", "expected '=', but found '.'"),
        ("word ^'s = cat:N.\nword v = cat:V.", "a name that starts with an apostrophe needs double quotes"),
        ('word w = cat:N, f:^"a\\".', "this quotation is not closed"),
        ('word w = cat:N, f:"a^\\q".', "there is no escape \\q"),
        ('word w = cat:N, f:"^\\u0000".', "there is no escape \\u0000"),
        ('word w = cat:N, f:"^\\ud800".', "there is no escape \\ud800"),
        ("word w = cat:N, f:^“a”.", "but found '“'"),
        ('^word " " = cat:N.', "this word has an empty name"),
        ('word w = cat:N, ^"":a.', "a feature cannot have an empty name"),
        ("^wrod w = cat:N.", "expected a statement such as word, lemma or class; did you mean 'word'?"),
        ("^# note\nword w = cat:N.", "a comment starts with %"),
        ("word w = ^@nuon. class noun = cat:N.", "no class, template or lexical rule 'nuon'; did you mean 'noun'?"),
        ("class a = f:a.\n^class a = f:b.", "the class 'a' is already defined at w.lo:1:1"),
        ("class a = f:^@b. class b = @c. class c = @a. word w = @c.", "inherits from itself: a -> b -> c -> a"),
        ("class a = ^@a.", "the class 'a' inherits from itself: a -> a"),
        ("^word w = f:a.", "the entry for 'w' needs a category"),
        ("^word w = cat:N; f:a.", "the entry for 'w' needs a category"),
        ("domain case = nom, acc. word w = cat:N, case:(nom;^akc).", "domain of 'case'; did you mean 'acc'?"),
        ("domain case = nom, acc. word w = cat:N, f:case:[-^x].", "its values are nom, acc"),
        ("domain case = nom, acc. class c = dat. word w = cat:N, case:^@c.", "'dat' is not in the domain of 'case'"),
        ("domain case = nom, acc. word w = cat:N, case:(^f:a).", "'case' takes an atom, not a structure"),
        ("domain f = a. ^domain f endless.", "'f' already has another domain, declared at w.lo:1:1"),
        ("^domain lex = a.", "'lex' is always endless"),
        ("domain f = a, b. ^word w = cat:N, f:-(a;b).", "no value is left for 'f'"),
        ("^word w = cat:N, z:-a.", "no value is left for 'z'; declare its values with 'domain z'"),
        ("^word w = cat:N, f~x~:a, g:h~x~:b.", "a label joins a at <f> and b at <g h>, which do not unify"),
        ("^word w = cat:N, f~x~:(g~x~).", "its labels make a value part of itself"),
        ("^word w = cat:N, f~x~, (g~x~:a; g~x~:b), (h~x~:c; h~x~:d).", "in every alternative"),
        ("word w = cat:N, f:^@passive.", "applies to a whole entry, so it cannot stand under a feature"),
        ("word w = cat:N, (f:a; ^@passive).", "cannot stand in a disjunction"),
        ("word w = cat:N, -^@passive.", "cannot stand after '-' or '?'"),
    ],
)
def test_a_mistake_is_reported_once_at_its_place(marked, message):
    before = marked[: marked.index("^")]
    (problem,) = problems(marked.replace("^", ""))
    assert message in problem.message
    assert problem.place == ("w.lo", before.count("\n") + 1, len(before.rpartition("\n")[2]) + 1)


def test_the_message_shows_the_line_with_a_caret():
    (problem,) = problems("% it's a comment.\nword w = cat:N,\n  case:nom;acc.")
    assert str(problem).splitlines()[1:] == ["      case:nom;acc.", "               ^"]


def test_the_grammar_must_keep_to_a_declared_domain():
    (problem,) = problems("domain case = noun, acc. word w = cat:N.")
    assert str(problem).startswith("g.grm:5")
    assert "'nom' is not in the domain of 'case'" in problem.message


def test_all_mistakes_are_reported_in_order_and_none_twice():
    lexicon = """word a = @missing.
        class bad = f:(a.
        word b = @bad.
        class worse = f:a;b.
        word c = @worse, cat:N.
        word d = f:a.
        word e = cat:N,, f:a."""
    assert [problem.place.line for problem in problems(lexicon)] == [1, 2, 4, 6, 7]


def chain(link, length, first="f:a"):
    classes = [f"class c{number + 1} = {link.format(f'@c{number}', number)}." for number in range(length)]
    return "\n".join([f"class c0 = {first}.", *classes, f"word w = cat:N, @c{length}."])


@pytest.mark.parametrize(
    ("lexicon", "limit"),
    [
        ("word w = " + "(" * 5000 + "cat:N" + ")" * 5000 + ".", "max-nesting"),
        ("word w = " + "a:" * 5000 + "b.", "max-nesting"),
        ("word w = " + ("a:" * 150 + "-(") * 150 + "b" + ")" * 150 + ".", "max-nesting"),
        (chain("f:{0}", 2100), "max-structure-depth"),
        (chain("f:{0}, g:{0}", 60), "max-structure-size"),
        (chain("f:{0}; g:{0}", 60), "max-alternatives"),
        (chain("f:{0}, g:{0}", 60, "f:a; f:b"), "max-alternatives"),
    ],
    ids=["brackets", "pairs", "both", "deep classes", "doubling", "doubling alternatives", "doubling disjunctions"],
)
def test_what_is_too_large_ends_at_a_limit(lexicon, limit):
    (problem,) = problems(lexicon, max_alternatives=1000)
    assert problem.message.endswith(f"raise it with --{limit}")


@pytest.mark.parametrize(
    "lexicon",
    [
        "word w = cat:N, f:" + "-?" * 10_000 + "a.",
        "word w = cat:N, " + ", ".join(f"f{number}:a" for number in range(3000)) + ".",
        chain("{0}", 3000),
        "domain f endless." + chain("-{0}", 3000),
        chain("{0}, {0}", 200, "(f:a, g:a); (f:b, g:b)"),
        chain("f:{0}", 1900),
    ],
    ids=["signs", "features", "classes", "negated classes", "diamonds", "deep classes"],
)
def test_what_is_merely_long_works(lexicon):
    assert [entry.word for entry in read(lexicon)] == ["w"]


SAMPLE = """% sample
domain case = nom, gen, acc. domain pred endless.
class noun = cat:N, agr:(per:3, num:?sg), gap:(+).
class oblique = gen;acc.
word dogs = @noun, agr:(num:pl), pred:dog, case:-@oblique.
word die = cat:(Det;N), case:[nom,acc], (agr:num:pl; -agr:(num:sg, per:#)).
word "it's" = cat:V, @shared, @passive, agr~a~:(num:sg), obj:(agr~a~:(#), case:_, f:'\\u00e4').
"""
TOKENS = re.findall(r"\w+|\s|.", SAMPLE)


def generated(rng, depth):
    """Well-formed, but with no regard for types."""
    if depth == 0 or rng.random() < 0.15:
        return rng.choice(["a", "nom", "N", "#", "_", "+", "(#)", "(_)", "@noun", "@oblique", "@shared", "@passive"])
    shapes = ["-{}", "?{}", "[{}]", "({}, {})", "({}; {})", "f:{}", "g~x~:{}", "f~x~:{}", "case:{}", "cat:{}", "lex:{}"]
    return rng.choice(shapes).format(generated(rng, depth - 1), generated(rng, depth - 1))


def mutated(rng):
    tokens = TOKENS.copy()
    for _ in range(rng.randint(1, 3)):
        position = rng.randrange(len(tokens))
        tokens[position : position + rng.randint(0, 2)] = rng.choices([*TOKENS, *"\\\t\x07é’١"], k=rng.randint(0, 2))
    return "".join(tokens)


@pytest.mark.parametrize("seed", range(3))
def test_any_input_gives_a_grammar_or_an_input_error(seed):
    rng = random.Random(seed)
    outcomes = set()
    for number in range(40):
        words = [f"word w = cat:N, h:{generated(rng, 4)}, {generated(rng, 3)}." for _ in range(number % 7 * 8)]
        lexicon = SAMPLE + "\n".join(words) if number % 4 == 0 else mutated(rng)
        try:
            outcomes.add(bool(read(lexicon)))
        except InputError as error:
            outcomes.add("error")
            assert all(problem.place.line and str(problem) for problem in error.problems)
    assert outcomes == {True, "error"}
