"""Lexicons that were not written for a parser: dictionaries from Toolbox and FLEx, AMPLE files, PC-Kimmo's."""

import pytest

import ugparse
from ugparse import InputError, Parser

GRAMMAR = "Let pl be <num> = pl Rule S -> n v proper"


def senses(grammar):
    def gloss(entry):
        return getattr(entry.description.definite.at(("gloss",)), "name", "")

    return [(entry.word, entry.category, gloss(entry)) for entry in grammar.all_entries()]


def standard_format(text):
    return text.replace(" \\", "\n\\")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"\lx run \ps v \ge go \se runner \ps n \ge goer", [("run", "v", "go"), ("runner", "n", "goer")]),
        (r"\lx a \ps n \sn 1 \ge x; y \sn 2 \ge z", [("a", "n", "x; y"), ("a", "n", "z")]),
        (r"\lx a \sn 1 \ge x \ps v \sn 2 \ge y \ps n", [("a", "v", "x"), ("a", "n", "y")]),
        (r"\lx a \sn 1 \ps v \ge x \sn 2 \ge y", [("a", "v", "x"), ("a", "v", "y")]),
        (r"\lx a \ps n \sn 1 \ge x \sn 2 \ge y \ps v \sn 1 \ge z", [("a", "n", "x"), ("a", "n", "y"), ("a", "v", "z")]),
        (r"\lx a \ps n \ge x \sn 2 \ps v \ge y", [("a", "n", "x"), ("a", "v", "y")]),
        (r"\lx a \ps n \ge x \sn 2 \ge y", [("a", "n", "x"), ("a", "n", "y")]),
        (r"\lx a \ge x \ps n \ge y \ps v", [("a", "n", "x"), ("a", "v", "y")]),
        (r"\lx a \ps n \ge x \ge y \se \ps \ge", [("a", "n", "x; y")]),
        (r"\lx a \ps n ; a comment \sn 1 \de one \sn 2 \de two", [("a", "n", "")]),
        (r"\lx a \lx_Eng b \sn 1 \ps_Eng n \ps_Fre nom \g_Eng x \g_Fre y", [("a", "n", "x")]),
        (r"\lx_tpi a \ps_en n \ge_en x \se_tpi a b \ps_en v", [("a", "n", "x"), ("a b", "v", "")]),
        (r"\lx a \sn_en 1 \ps n \ge x \sn_en 2 \ge y", [("a", "n", "x"), ("a", "n", "y")]),
        (r"\lx a \ps n \se_ipa p \se b \ps v \se c \se_ipa k \ps n", [("a", "n", ""), ("b", "v", ""), ("c", "n", "")]),
        (r"\lx a \ps proper noun \lx b \ps mass noun", [("a", "proper", ""), ("b", "mass-noun", "")]),
    ],
)
def test_toolbox_and_flex(text, expected, load):
    grammar = load(GRAMMAR, standard_format(text), lexicon_kind="db")
    assert (senses(grammar), grammar.warnings) == (expected, [])


def test_senses_inherit_the_features_of_their_part_of_speech(load):
    grammar = load(GRAMMAR, standard_format(r"\lx a \ps n \f pl \sn 1 \ge x \sn 2 \ge y \ps v \ge z"))
    assert [each.description.definite.at(("num",)) is not None for each in grammar.all_entries()] == [True, True, False]


def test_another_language_is_chosen_by_its_marker(load):
    text = standard_format(r"\lx a \ps_Eng n \g_Eng x \g_Fre y")
    assert senses(load(GRAMMAR, text, markers={"gloss": "g_Fre"})) == [("a", "n", "y")]


def test_a_subentry_with_no_part_of_speech_is_named(load):
    grammar = load(GRAMMAR, standard_format(r"\lx a \ps n \se b \ge x"))
    assert senses(grammar) == [("a", "n", "")]
    assert [(each.place.line, each.message) for each in grammar.warnings] == [
        (3, "the subentry 'b' has no \\ps and is ignored")
    ]


def test_a_variant_has_the_senses_of_its_main_entry(load):
    text = r"\lx aa \mn a 2 \lx a \hm 1 \ps n \ge x \lx a \hm 2 \ps v \ge y \se b \ps n \lx c \mn absent"
    grammar = load(GRAMMAR, standard_format(text))
    assert [each for each in senses(grammar) if each[0] in ("aa", "c")] == [("aa", "v", "y")]
    assert [each.place.line for each in grammar.warnings] == [13]


@pytest.mark.parametrize("marker", ["lx", "se"])
def test_a_word_in_another_writing_system_does_not_lend_its_senses(load, marker):
    text = rf"\lx_x a \ps n \ge x \se_x b \ps n \{marker}_ipa k \ps v \ge y \lx_x c \ps n \se_x d \ps n"
    grammar = load(GRAMMAR, standard_format(text))
    assert senses(grammar) == [("a", "n", "x"), ("b", "n", ""), ("c", "n", ""), ("d", "n", "")]
    assert [each.place.line for each in grammar.warnings] == [6]


def test_a_variant_may_name_its_main_entry_by_guid(load):
    relation = '<relation type="_component-lexeme" ref="g1"><trait name="variant-type" value="Plural"/></relation>'
    text = "<lift>" + entry("a", sense("n"), 'guid="g1"') + entry("b", relation) + "</lift>"
    assert senses(load(GRAMMAR, text, lexicon_kind="lift")) == [("a", "n", ""), ("b", "n", "")]


def entry(word, inside, attributes=""):
    form = f'<lexical-unit><form lang="tpi"><text>{word}</text></form></lexical-unit>'
    return f'<entry id="{word}_1" {attributes}>{form}{inside}</entry>\n'


def sense(category, glosses="", tag="sense"):
    info = f'<grammatical-info value="{category}"/>' if category else ""
    return f"<{tag}>{info}{glosses}</{tag}>"


def gloss(text, language="en"):
    return f'<gloss lang="{language}"><text>{text}</text></gloss>'


def lift(*entries):
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<lift version="0.13">\n{"".join(entries)}</lift>'


LIFT = lift(
    entry(
        "dok",
        sense("n", gloss("dog") + gloss("hound") + gloss("chien", "fr")) + sense("v", gloss("R&amp;<span>R</span>")),
    ),
    entry("go", sense("v", sense("", gloss("move"), "subsense") + sense("n", gloss("turn"), "subsense"))),
    entry(
        "ko", '<relation type="_component-lexeme" ref="go_1"><trait name="variant-type" value="Dialect"/></relation>'
    ),
    entry("im", '<trait name="morph-type" value="suffix"/>' + sense("v")),
    entry("gone", sense("v"), 'dateDeleted="2020-01-01"'),
    entry("bare", sense("", gloss("x"))),
)


@pytest.mark.parametrize("extension", ["lift", "xml", "lex"])
def test_lift(extension, load):
    grammar = load(GRAMMAR, LIFT, lexicon_kind=extension)
    go = [("v", "move"), ("n", "turn")]
    expected = [
        ("dok", "n", "dog; hound"),
        ("dok", "v", "R&R"),
        *[(word, *each) for word in ("go", "ko") for each in go],
    ]
    assert senses(grammar) == expected
    (warning,) = grammar.warnings
    assert (warning.place.line, warning.message) == (8, "'bare' has a sense with no part of speech, which is ignored")


def test_markers_name_a_language_or_a_field_in_lift(load):
    assert senses(load(GRAMMAR, LIFT, markers={"gloss": "fr"}))[0] == ("dok", "n", "chien")
    with pytest.raises(InputError, match="'de' is not among these: en, fr"):
        load(GRAMMAR, LIFT, markers={"gloss": "de"})
    text = lift(entry("a", sense("n", '<field type="Parser"><form lang="en"><text>pl</text></form></field>')))
    (found,) = load(GRAMMAR, text, markers={"features": "Parser"}).all_entries()
    assert found.description.definite.at(("num",)).name == "pl"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (lift("<entry>"), r"words.lift:3:\d+: this XML is damaged: mismatched tag"),
        ("<?xml version='1.0'?>\n<document/>", "words.lift:2: this XML starts with <document>, and only LIFT is read"),
        ('<!DOCTYPE lift [<!ENTITY a "b">]><lift/>', "declares no entities"),
        ("", "this XML is damaged"),
    ],
)
def test_other_xml_is_refused(text, message, load):
    with pytest.raises(InputError, match=message):
        load(GRAMMAR, text, lexicon_kind="lift")


@pytest.mark.parametrize("extension", ["ana", "txt"])
def test_an_ample_file_is_a_lexicon_of_its_distinct_analyses(extension, load):
    word = r"\a %2%< n fish > PL%< v fish >% \cat %2%n%v% \fd %2%=pl%% \w fish \c 1 \n ."
    grammar = load(GRAMMAR, standard_format(rf"{word} {word} \a %0%zz% \w zz"), lexicon_kind=extension)
    assert senses(grammar) == [("fish", "n", "fish PL"), ("fish", "v", "fish")]
    assert grammar.all_entries()[0].description.definite.at(("num",)).name == "pl"


@pytest.mark.parametrize("text", ["ALTERNATION Root N V\nINCLUDE noun.lex", "\\lf dog\n\\lx N\n\\alt End\n\\gl dog"])
def test_a_pc_kimmo_lexicon_is_not_read(text, write):
    grammar = write("g.grm", "Rule S -> N\nLexicon words.\nWord dog: <cat> = N.")
    write("g.lex", text)
    loaded = ugparse.load(grammar)
    assert ["PC-Kimmo" in each.message for each in loaded.warnings] == [True]
    assert Parser(loaded).parse("dog").tree_count == 1
    with pytest.raises(InputError, match=r"other.lex: this is a PC-Kimmo lexicon"):
        ugparse.load(grammar, [write("other.lex", f"{text}\n")])
