"""On random paradigms, analysis must find exactly what multiplying them out gives."""

import itertools
import os
import random

import pytest

SEEDS = int(os.environ.get("UGPARSE_TEST_SEEDS", "60"))
LETTERS = "abc"


def random_lexicon(chance):
    def letters(least=0, most=2):
        return "".join(chance.choices(LETTERS, k=chance.randint(least, most)))

    def spelling_rule():
        context = chance.choice(["", f" after /{letters(1, 1)}/", f" before /{letters(1, 1)}/", " after /a.*/"])
        sides = f"{letters()} + {letters()} -> {letters()} + {letters()}"
        return (
            chance.choice(["", "", "prefix "]) + chance.choice([sides, f'{letters(1, 1)} -> "{letters()}"']) + context
        )

    def spelling(bases, prefixes):
        parts = [chance.choice([letters(1), *prefixes])] * (chance.random() < 0.3)
        parts += [chance.choice(bases), *[letters(1) for _ in range(chance.randint(0, 2))]]
        return " + ".join(parts)

    def rows(name, bases, prefixes, following):
        written = ""
        for number in range(chance.randint(1, 3)):
            then = "".join(f" then {each}" for each in following if chance.random() < 0.4)
            written += f" | {name}{number}: {spelling(bases, prefixes)} = {name}:{number}{then}"
            bases = [*bases, f"${name}{number}"]
        return written

    text = f"spelling s = {' | '.join(spelling_rule() for _ in range(chance.randint(1, 4)))}.\n"
    text += f'spelling t = {spelling_rule()}.\nchange u = /a/ -> b | /.$/ -> "".\n'
    text += f"paradigm r = @t {rows('r', ['$stem'] * 5 + ['$lemma', '$other'], ['$pre'], [])}.\n"
    text += f"paradigm q = {rows('q', ['$stem'], ['$pre'], ['r'])}.\n"
    text += "paradigm p = cat:N, @s | $pre: c | $other: u($stem)"
    text += f"{rows('p', ['$stem', '$other', 'u($lemma)'], ['$pre', '$other'], ['q', 'r'])} | last: $p0 then q.\n"
    for _ in range(4):
        own = [
            f" | p0: {letters(1, 3)}",
            f" | $other: {letters(1, 3)} + a",
            " | $pre: ab",
            " | $stem: $lemma + b + c",
            " | new: $pre + a = n:1 then r",
            " | last: $other + b + b",
            f" | last q0: {letters(1, 3)}",
        ]
        text += f"lemma {letters(1, 4)} = @p{''.join(each for each in own if chance.random() < 0.3)}.\n"
    return text


@pytest.mark.parametrize("seed", range(SEEDS))
def test_analysis_agrees_with_generation(load, seed):
    analyser = load("Rule S -> N", random_lexicon(random.Random(seed)), lexicon_kind="lo").analyser
    expected = {}
    for lemma in analyser.lemmas:
        for word, forms in analyser.spellings(lemma).items():
            expected.setdefault(word, []).append((lemma.number, forms))
    short = ["".join(each) for length in (1, 2, 3) for each in itertools.product(LETTERS, repeat=length)]
    for word in short + random.Random(seed).sample(sorted(expected), min(len(expected), 25)):
        assert [(lemma.number, forms) for lemma, forms in analyser.analyses(word)] == expected.get(word, []), word
