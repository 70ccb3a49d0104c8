import pickle

import pytest

import ugparse


@pytest.mark.parametrize(
    ("text", "notation"),
    [
        ("S -> 'ñ'", "cfg"),
        ("S -> 'ñ' [1e-0]", "pcfg"),
        ("S[+f] -> 'ñ'", "fcfg"),
        ("Rule S -> N\nWord ñ: <cat> = N", "patr"),
    ],
)
def test_the_notation_is_recognised_or_named(text, notation):
    for grammar in (ugparse.loads(text), ugparse.loads(text, notation=notation, encoding="latin-1")):
        assert grammar.notation == notation
        assert ugparse.Parser(pickle.loads(pickle.dumps(grammar))).parse("ñ").tree_count == 1


def test_a_named_notation_wins():
    text = "S -> A/B\nA/B -> 'a'"
    labels = [ugparse.loads(text, notation=each).all_entries()[0].category for each in (None, "fcfg")]
    assert labels == ["A/B", "A"]


def test_lexicons_come_from_files_and_from_a_string(write):
    grammar = ugparse.loads("Rule S -> N V", [write("n.lex", "\\w dogs\n\\c N")], lexicon_text="word bark = cat:V.")
    assert ugparse.Parser(grammar).parse("dogs bark").tree_count == 1


def test_a_long_text_is_cached_under_its_options(tmp_path, monkeypatch):
    monkeypatch.setenv("UGPARSE_CACHE", str(tmp_path))
    ugparse.loads("S -> 'a'")
    assert not list(tmp_path.glob("*.ugc"))
    text = "S -> 'a'\n" + "# comment\n" * 3000
    assert [ugparse.loads(text, notation=each).notation for each in ("cfg", "fcfg", "cfg")] == ["cfg", "fcfg", "cfg"]
    assert len(list(tmp_path.glob("*.ugc"))) == 2


def test_mistakes():
    with pytest.raises(ugparse.InputError, match=r"<string>:2:3: expected '->'"):
        ugparse.loads("S -> A\nA 'a'")
    with pytest.raises(ugparse.InputError, match="empty"):
        ugparse.loads("")
    with pytest.raises(ugparse.UgparseError, match="notation must be one of"):
        ugparse.loads("S -> 'a'", notation="nltk")
    with pytest.raises(TypeError, match="a string, not bytes"):
        ugparse.loads(b"S -> 'a'")
