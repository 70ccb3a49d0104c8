"""Sentences as they are typed."""

import pytest

from ugparse import Parser

WORDS = ["the", "dog", "dogs", "barks", "Mr.", "e.g.", "'s", "'", "l'", "eau", "do", "n't", ","]
NUMBERS = r"shape /\d+(\.\d+)?\.?/ = cat:W."


def cut(load, sentence, more=(), statements=NUMBERS):
    quoted = [word.replace('"', '\\"') for word in [*WORDS, *more]]
    lexicon = "".join(f'word "{word}" = cat:W.\n' for word in quoted) + statements
    result = Parser(load("Rule S -> W (S_2)", lexicon, lexicon_kind="lo")).parse(sentence)
    return " ".join(f"<{word}>" if word in result.unknown else word for word in result.words)


@pytest.mark.parametrize(
    ("sentence", "words"),
    [
        ('"The dog barks," the dogs...', "the dog barks , the dogs"),
        ("¿«The dog» „barks“?", "the dog barks"),
        ("``the dog'' ‘barks’", "the dog barks"),
        ("the (dog [barks]).", "the dog barks"),
        ("the (dog barks", "the <(> dog barks"),
        ("the dog—the dogs -- barks–the", "the dog the dogs barks the"),
        ("the dog - barks", "the dog <-> barks"),
        ("(Mr. dog, e.g., barks)", "Mr. dog , e.g. , barks"),
        ("the 3.5 dogs, 17. dog (2.50) 1999.", "the 3.5 dogs , 17. dog 2.50 1999"),
        ("the dogs’ dog’s l'eau don't", "the dogs ' dog 's l' eau do n't"),
        ("the dog-dog wug's", "the <dog-dog> <wug's>"),
        ('""', '<">'),
    ],
)
def test_marks_that_the_lexicon_lacks(load, sentence, words):
    assert cut(load, sentence) == words


@pytest.mark.parametrize(
    ("sentence", "words"),
    [
        ("“the dog” (barks)", '" the dog " ( barks )'),
        ("the dog—barks… dog-dog", "the dog - barks ... dog - dog"),
        ("the dog barks!!", "the dog barks ! !"),
        ("'the dog' barks.", "' the dog ' barks ."),
    ],
)
def test_marks_that_the_lexicon_has_are_words(load, sentence, words):
    assert cut(load, sentence, ['"', "(", ")", "-", "...", "!", "."]) == words


@pytest.mark.parametrize(
    ("sentence", "words"),
    [
        ("The dog barks!?! The dog barks.", "the dog barks ! the dog barks"),
        ("'the dog' barks the dogs' dog", "the dog barks the dogs ' dog"),
        ("the dogs ' dog , the dogs ' dog .", "the dogs ' dog , the dogs ' dog"),
    ],
)
def test_loose_punctuation(load, sentence, words):
    assert cut(load, sentence, ["!", "."], "option loose_punctuation.") == words


def test_an_apostrophe_alone_is_not_dropped(load):
    parser = Parser(load("Rule S -> W W_2", "word dogs = cat:W.", lexicon_kind="lo"))
    assert parser.parse("dogs' dogs").unknown == ["'"]
    assert parser.parse("'dogs' dogs").tree_count == 1
