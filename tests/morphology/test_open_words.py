"""Entries by shape, by guess and by tags, and UniMorph tables."""

import pytest
from support import run

import ugparse
from ugparse import InputError, Parser, Token
from ugparse.grammar.tokens import Tags
from ugparse.render.lexicon import canonical_form

GRAMMAR = """\
Rule S -> NP V (NP_2) (P NP_3)
  <NP num> = <V num>
Rule NP -> Det (Poss) N
  <NP num> = <N num>
  <Det num> = <N num>
Rule NP -> Name (Poss N)
  <NP num> = sg
"""
LEXICON = r"""
class noun = cat:N, kind:thing.
word the = cat:Det.  word "'s" = cat:Poss.  word to = cat:P.
word dog = @noun, kind:animal, num:sg, pred:hound.  word bill = @noun, num:sg.
word barks = cat:V, num:sg.  word bark = cat:V, num:pl.  word "New York" = cat:Name.
shape /\d+([.,]\d+)*%?/ = cat:Det, num:pl, pred:$word.
shape /(\d\d?):(\d\d)/ = cat:Name, hour:$1, minute:$2.
shape /\p{Lu}[\p{L}']*|\S+@\S+\.\w+/ = cat:Name, pred:$word.
guess s = ((@noun, num:pl); (cat:V, num:sg)), pred:$stem.
guess ss = @noun, num:sg.
guess "" = ((@noun, num:sg); (cat:V, num:pl)), pred:$stem.
guess ung /\p{Lu}.*/ = @noun, num:sg.
"""
TAGS = """\
tag N = ?@noun, pred:$lemma.
tag V = cat:V, pred:$lemma.
tag DET = cat:Det.  tag P = cat:P.
tag SG = num:sg.  tag PL = num:pl.
tag "Number=Sing" = num:sg.  tag "Number=Plur" = num:pl.
tag N "lemma=news" = num:sg.
"""


@pytest.fixture
def grammar(load):
    return load(GRAMMAR, LEXICON + TAGS, lexicon_kind="lo")


def entries(parser, *pieces):
    return [[canonical_form(entry.description) for entry, _ in found] for found in parser.words(pieces, []).entries]


@pytest.mark.parametrize(
    ("sentence", "words"),
    [
        ("Bill barks", None),
        ("the dog barks 3.5 dog", None),
        ("the dog barks Émile.", "the dog barks Émile"),
        ("the dog barks to Bill", "the dog barks to bill"),
        ("the dog barks Kim's dog", "the dog barks Kim 's dog"),
        ("the dog barks (10:30).", "the dog barks 10:30"),
        ("the dog barks kim@example.org.", "the dog barks kim@example.org"),
        ("IBM barks O'Brien", "IBM barks O'Brien"),
        ("the dog barks New York", "the dog barks New York"),
        ("new york barks", "New York barks"),
        ("THE DOG BARKS", "the dog barks"),
    ],
)
def test_shapes_are_always_on(grammar, sentence, words):
    result = Parser(grammar).parse(sentence)
    assert (result.unknown, result.guessed, result.tree_count) == ([], [], int(words is not None))
    assert words is None or " ".join(result.words) == words


def test_a_very_long_token_is_not_matched(grammar):
    assert [Parser(grammar).parse("1" * length).status for length in (1_000, 1_001)] == ["no-parse", "unknown-word"]


def test_a_shape_passes_on_its_groups(grammar):
    assert entries(Parser(grammar), "9:05") == [['cat:Name, hour:9, lex:"9:05", minute:05']]


def test_a_capital_at_the_start_is_no_name_unless_guessed(grammar):
    assert Parser(grammar).parse("“Teh barks”").unknown == ["Teh"]
    result = Parser(grammar, guess=True).parse("Teh barks")
    assert (result.tree_count, result.guessed) == (1, ["Teh"])


def test_guesses_need_the_flag_and_still_agree(grammar):
    assert Parser(grammar).parse("the wugs blick").unknown == ["wugs", "blick"]
    parser = Parser(grammar, guess=True)
    sentences = ["the wugs blick", "the wug blicks", "the wugs blicks", "the wug's dog barks", "the dog bark"]
    assert [parser.parse(each).tree_count for each in sentences] == [1, 1, 0, 0, 0]
    assert parser.parse("the wugs bark the wugs").guessed == ["wugs"]
    assert parser.parse("the dog barks Kim's wug").guessed == ["wug"]


def test_the_longest_ending_wins_and_a_shape_stops_all_but_guesses_with_a_regex(grammar):
    parser = Parser(grammar, guess=True)
    assert entries(parser, "the", "moss", "wugs", "Zeitung", "Kims", "25")[1:] == [
        ["cat:N, kind:thing, lex:moss, num:sg"],
        ["cat:N, kind:thing, lex:wugs, num:pl, pred:wug", "cat:V, lex:wugs, num:sg, pred:wug"],
        ["cat:Name, lex:Zeitung, pred:Zeitung", "cat:N, kind:thing, lex:Zeitung, num:sg"],
        ["cat:Name, lex:Kims, pred:Kims"],
        ["cat:Det, lex:25, num:pl, pred:25"],
    ]
    assert parser.parse("the ++ barks").unknown == ["++"]


def test_the_first_word_is_also_tried_in_lower_case_if_the_lexicon_says_so(load):
    lexicon = LEXICON + "word The = cat:V."
    counts = [
        Parser(load(GRAMMAR, lexicon + option, lexicon_kind="lo")).parse("The dog barks").tree_count
        for option in ("", " option lower_first_word.")
    ]
    assert counts == [0, 1]


def tagged(word, *analyses):
    return Token(word, [Tags(lemma, tuple(tags)) for lemma, *tags in map(str.split, analyses)])


@pytest.mark.parametrize(
    ("token", "expected"),
    [
        (tagged("wugs", "wug N PL X"), ["cat:N, kind:thing, lex:wugs, num:pl, pred:wug"]),
        (tagged("news", "news N PL"), ["cat:N, kind:thing, lex:news, num:sg, pred:news"]),
        (tagged("dog", "dog N SG"), ["cat:N, kind:animal, lex:dog, num:sg, pred:hound"]),
        (tagged("Dog", "dog N"), ["cat:N, kind:animal, lex:dog, num:sg, pred:hound"]),
        (tagged("bark", "bark V SG"), ["cat:V, lex:bark, num:pl", "cat:V, lex:bark, num:sg, pred:bark"]),
        (tagged("25", "25 DET"), ["cat:Det, lex:25, num:pl, pred:25"]),
        (tagged("Wug", "wug N"), ["cat:N, kind:thing, lex:Wug, pred:wug"]),
        (tagged("bark", "bark X"), ["cat:V, lex:bark, num:pl"]),
        (tagged("go", "go V Number=Sing,Plur"), ["cat:V, lex:go, pred:go, (num:sg; num:pl)"]),
    ],
)
def test_tags_give_entries_where_the_lexicon_has_none_that_agree(grammar, token, expected):
    assert entries(Parser(grammar), token) == [expected]


def test_tags_without_a_meaning_are_named(grammar):
    result = Parser(grammar).parse(["the", tagged("wug", "wug NOUN SG"), "barks"])
    assert result.unknown == ["wug"]
    assert result.warnings == ["no 'tag' statement gives a category to 'wug', which is tagged NOUN SG"]


def test_the_analyses_of_a_token_with_several_words_do_not_mix(grammar):
    def joined(*parts):
        first, *rest = [Tags("x", (part,)) for part in parts]
        return first._replace(joined=tuple(rest))

    parser = Parser(grammar)
    counts = [
        parser.parse(["the", "dog", "barks", Token("tothe", analyses), "dog"]).tree_count
        for analyses in ([joined("P", "DET"), joined("V", "N")], [joined("P", "N"), joined("V", "DET")])
    ]
    assert counts == [1, 0]


TABLE = "wug\twugs\tN;PL\nwug\twug\tN;SG\n\nblick\tblick\tV;PL\nfish\tfish\tN;SG\nfish\tfish\tN;PL\nx\tbig wug\tN;SG\n"


def test_a_unimorph_table_is_a_lexicon(write):
    grammar = ugparse.load(write("g.grm", GRAMMAR), [write("eng", TABLE), write("g.lo", LEXICON + TAGS)])
    parser = Parser(grammar)
    sentences = ["The wugs blick.", "the wug blick", "the fish blick", "the fish barks", "the big wug barks"]
    assert [parser.parse(each).tree_count for each in sentences] == [1, 0, 1, 1, 1]
    (fish,) = grammar.entries_for("fish")
    assert (fish.place.line, fish.description.disjunct_count()) == (5, 2)
    assert grammar.other_forms("wugs") == ["wug"]
    assert run(
        "lookup", "-g", grammar.files[0], "-l", grammar.files[1], "-l", grammar.files[2], "wugs"
    ).stdout.startswith("wugs: N (eng:1)\n  cat:N, kind:thing, lex:wugs, num:pl, pred:wug\n")


def test_a_unimorph_table_may_have_been_saved_by_a_spreadsheet(write):
    table = write("eng.tsv", '\ufeff"Lemma"\t"Form"\t"Tags"\r\n"wug"\t"wugs"\t"N;PL"\r\n\t\t\r\n')
    grammar = ugparse.load(write("g.grm", GRAMMAR), [table, write("g.lo", TAGS + "class noun = cat:N.")])
    assert (grammar.first_words(), grammar.warnings) == (["wugs"], [])


def test_a_unimorph_table_names_what_it_cannot_use(write):
    rules, tags = write("g.grm", GRAMMAR), write("g.lo", LEXICON + TAGS)
    with pytest.raises(InputError, match=r"a UniMorph table needs a \.lo lexicon"):
        ugparse.load(rules, [write("eng.tsv", TABLE)])
    with pytest.raises(InputError, match=r"eng\.tsv:8: expected a lemma, a form and its tags"):
        ugparse.load(rules, [write("eng.tsv", TABLE + "a b N\n"), tags])
    with pytest.raises(InputError, match=r"eng\.csv:1: expected a lemma, a form and its tags, with tabs"):
        ugparse.load(rules, [write("eng.csv", TABLE.replace("\t", ",")), tags])
    (warning,) = ugparse.load(rules, [write("eng.tsv", TABLE + "red\tred\tADJ\n"), tags]).warnings
    assert (warning.place.line, "gives a category to ADJ" in warning.message) == (8, True)


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("shape /a/ = f:x.", "needs a category"),
        ("shape /a/ = cat:N, f:$1.", "there is no $1 in this shape, which has $word, $lemma"),
        ("shape /a = cat:N.", "this regular expression is not closed"),
        ("shape /[[:upper:]]/ = cat:N.", "this regular expression cannot be used"),
        (r"shape /\p{Upper}/ = cat:N.", "there is no Unicode category 'Upper'"),
        ("shape a = cat:N.", "expected a /regular expression/"),
        ("tag A = cat:$lemma.", "a tag's category cannot be a variable"),
    ],
)
def test_a_mistake_names_its_cause(load, statement, message):
    with pytest.raises(InputError) as raised:
        load(GRAMMAR, statement, lexicon_kind="lo")
    assert message in raised.value.problems[0].message


def test_lookup_shows_shapes_and_guesses(write):
    rules = write("g.grm", GRAMMAR)
    write("g.lo", LEXICON)
    assert run("lookup", "-g", rules, "25").stdout.startswith("25: Det (g.lo:6), by its shape\n")
    assert run("lookup", "-g", rules, "--guess", "moss").stdout.startswith("moss: N (g.lo:10), by a guess\n")
    assert "--guess shows its guesses" in run("lookup", "-g", rules, "moss").stderr
