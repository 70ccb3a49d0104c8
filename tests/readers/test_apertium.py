"""Apertium's stream, as written here and as the real `lt-proc` writes it."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest
from support import run

from ugparse import InputError, Token
from ugparse.grammar.tokens import Tags
from ugparse.readers.corpora import apertium
from ugparse.readers.corpora.items import CorpusFile

ANALYSER = Path("/usr/share/apertium/apertium-eng-spa/spa-eng.automorf.bin")
GRAMMAR = """\
Rule S -> NP V (NP_2)
  <NP agr> = <V agr>
Rule NP -> Det N (P NP_2)
  <NP agr> = <N agr>
  <Det agr> = <N agr>
"""
LEXICON = """\
tag det = cat:Det.  tag n = cat:N, pred:$lemma.  tag pr = cat:P.  tag vblex pri p3 = cat:V, pred:$lemma.
tag sg = agr:(num:sg).  tag pl = agr:(num:pl).  tag m = agr:(gender:m).  tag f = agr:(gender:f).
guess "" = cat:N.
"""


def items(text):
    return list(apertium.items(CorpusFile("s", None, iter(text.splitlines(keepends=True)), None, print)))


def test_every_analysis_is_kept():
    (item,) = items(r"^del/de<pr>+el<det><m>$ ^echa en/echar<v><p3># en/echa# en<n>$, ^a\/b/a\/b<n>$ ^zz/*zz$")
    assert item.tokens == (
        Token("del", (Tags("de", ("pr",), "", (Tags("el", ("det", "m")),)),)),
        Token("echa en", (Tags("echar en", ("v", "p3")), Tags("echa en", ("n",)))),
        ",",
        Token("a/b", (Tags("a/b", ("n",)),)),
        "zz",
    )


def test_sentences_end_at_stops_and_lines_and_formatting_is_skipped():
    text = "^a/a<n>$^;/;<sent>$ ^b/b<n>$^?/?<sent>$ [<p>]^c<n>$ ^*d$^./.<sent>$^./.<sent>$[][\n<i>\n]^e/e<n>$\n"
    assert [(each.line, each.sentence) for each in items(text)] == [(1, "a ; b ?"), (1, "c d ."), (3, "e")]


@pytest.mark.parametrize("line", ["^a/a<n>$ ^b/b<n>", "^a/a<n$", "^a/a<n>x$", "^/$"])
def test_a_damaged_unit_is_reported(line):
    with pytest.raises(InputError, match=r"^s:2: "):
        items(f"^a/a<n>$\n{line}\n")


@pytest.mark.skipif(not (shutil.which("lt-proc") and ANALYSER.exists()), reason="needs Debian's apertium-eng-spa")
def test_the_real_analyser(write, tmp_path):
    text = "La casa tiene una puerta.\n¿Los perros del niño comen?\nLos perros come.\nEl casa come.\nEl xyzzy come.\n"
    stream = subprocess.run(["lt-proc", str(ANALYSER)], input=text, capture_output=True, encoding="utf-8", check=True)
    grammar = write("es.grm", GRAMMAR)
    write("es.lo", LEXICON)
    run("batch", "-g", grammar, "--guess", "-o", tmp_path / "out.jsonl", write("stream.txt", stream.stdout))
    records = [each for each in map(json.loads, (tmp_path / "out.jsonl").read_text().splitlines()) if "status" in each]
    assert [each["trees"] for each in records] == [1, 1, 0, 0, 1]
    assert records[-1]["guessed"] == ["xyzzy"]
