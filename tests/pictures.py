"""What the tests of rendering share: a small grammar, awkward words, and a browser."""

import shutil
from contextlib import contextmanager

import pytest

GRAMMAR = """
Rule S -> NP VP: <NP agr> = <VP agr> <S subj> = <NP> <S agr> = <VP agr> <S pred> = <VP pred>
Rule NP -> (Det) N: <NP agr> = <N agr> <Det agr> = <N agr> <NP pred> = <N lex>
Rule NP -> NP_1 PP: <NP agr> = <NP_1 agr> <NP pred> = <NP_1 pred>
Rule VP -> V (NP): <VP agr> = <V agr> <VP pred> = <V lex>
Rule VP -> VP_1 PP: <VP agr> = <VP_1 agr> <VP pred> = <VP_1 pred>
Rule PP -> P NP
"""
AWKWARD = [
    "<b>x</b>",
    "</script>",
    "\"onclick='x'",
    "&lt",
    "]]>",
    "{{7*7}}",
    "a\\b{c}$#_^~%",
    "*[(!)],=--",
    "犬",
    "سلام",
    "ŋ̊a",
]
AGREEMENT = {"dog": "<agr num> = sg", "sheep": "<agr num> = {sg pl} <agr per> = 3", "bark": "<agr num> = pl"}
CATEGORIES = {"Det": ["the"], "N": ["dog", "sheep", *AWKWARD], "V": ["ran", "saw", "bark"], "P": ["with"]}
LEXICON = "".join(
    f"\\w {word}\n\\c {category}\n\\f {AGREEMENT.get(word, '')}\n\n"
    for category, words in CATEGORIES.items()
    for word in words
)
TWO_TREES = "the dog saw the sheep with the dog"
RIGHT_BRANCHING = "S -> A S | B\nA -> 'a'\nB -> 'b'\n"

CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
needs_chromium = pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not installed")


def write_grammar(write):
    """Returns the grammar's path. Its lexicon is beside it."""
    write("small.lex", LEXICON)
    return write("small.grm", GRAMMAR)


@contextmanager
def chromium():
    playwright = pytest.importorskip("playwright.sync_api")
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=["--disable-background-networking"])
        yield browser
        browser.close()


def texts(page, selector):
    return page.locator(f"{selector}:visible").all_text_contents()
