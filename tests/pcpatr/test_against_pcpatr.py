"""Counts and `.and` files beside PC-PATR's own.

`random_counts.txt` has what PC-PATR 1.4.6 counted for the first random grammars, so those run without it. To write it
again, run this file with PCPATR set and `tests` on the path.
"""

import re
import shutil
import tempfile
from itertools import islice
from pathlib import Path
from random import Random

import pytest
from parser_support import always_seal
from pcpatr_oracle import PCPATR, counts_in, flex_commands, needs_pcpatr, recombined, run_pcpatr, sentences_in
from random_patr import SENTENCES, random_grammar
from support import BACKENDS, REFERENCE, needs_reference, run

from ugparse import Parser
from ugparse.features.unification import DagUnifier
from ugparse.pcpatr.parses import Parses

RECORDED = Path(__file__).with_name("random_counts.txt")


def pcpatr_counts(folder, grammar, lexicon, sentences):
    """None if PC-PATR refuses the grammar, crashes or takes too long."""
    for name, text in {"g.grm": grammar, "g.lex": lexicon, "in": "\n".join(sentences) + "\n"}.items():
        (folder / name).write_text(text)
    (folder / "out").unlink(missing_ok=True)
    commands = ["set tree off", "set features off", "load grammar g", "load lexicon g", "file parse in out"]
    if not run_pcpatr(folder, commands, timeout=5) or not (folder / "out").exists():
        return None
    return [int(count or 0) for count in re.findall(r"(\d+) parses? found|Not able", (folder / "out").read_text())]


def test_random_grammars_have_the_counts_that_pc_patr_gave(load):
    rechecked = cyclic = 0
    for line in RECORDED.read_text().splitlines():
        seed, *expected = map(int, line.split())
        grammar = load(*random_grammar(Random(seed)))
        plain = Parser(grammar, BACKENDS[seed % 4], filters=seed % 3 > 0)
        results = [plain.parse(sentence) for sentence in SENTENCES]
        assert [each.reading_count for each in results] == expected, seed
        sealing = always_seal(Parser(grammar, BACKENDS[(seed + 1) % 4]))
        for result in [each for each in results if 0 < each.reading_count < 50 or each.failed_constraint][:3]:
            sealed = sealing.parse(result.sentence)
            assert (sealed.tree_count, sealed.reading_count) == (result.tree_count, result.reading_count), seed
            parses = Parses(result, 500, DagUnifier(), "cat").shown
            trees = {tuple((node.rule, node.entry) for node in root.walk()) for root in parses}
            assert result.reading_count > 500 or (len(trees), len(parses)) == (result.tree_count, result.reading_count)
        rechecked += any(each.failed_constraint for each in results)
        cyclic += any(each.forest and each.forest.left_out for each in results)
    assert min(rechecked, cyclic) >= 10


@pytest.mark.slow
@needs_pcpatr
def test_more_random_grammars(load, tmp_path):
    compared = 0
    for seed in range(1000, 2000):
        files = random_grammar(Random(seed))
        if (expected := pcpatr_counts(tmp_path, *files, SENTENCES)) is not None:
            parser = Parser(load(*files))
            assert [parser.parse(sentence).reading_count for sentence in SENTENCES] == expected, seed
            compared += 1
    assert compared > 900


# The minimal cases of docs/patr.md: a grammar, a sentence, PC-PATR's count and ours.
DIFFERENCES = [
    ("Rule S -> A (B): {<A f> = y / <B f> = y}", "a b", 2, 1),
    ("Rule S -> P <P h g> = x Rule P -> A <P h> = <P k> <P h g> <= x", "a", 0, 1),
    ("Rule S -> A E <E f> = y Rule E -> <E f> = x <E f> <= y", "a", 0, 1),
    ("Rule S -> P Rule P_1 -> P B <P_1 g> = x <P> == ~[g:x] Rule P -> A", "a b", 0, 1),
    ("Rule S -> A (B) <S f> = <B f> <S f> <= y", "a b", 0, 1),
    ("Rule S -> P <P g> = !y <P> == [g:y] Rule P -> A <P g> = !x", "a", 1, 0),
    ("Rule S -> A <S g> = !y <S h> = !x <S g> = <S h> <S> == [g:y]", "a", 1, 0),
    ("Rule S -> A E E_2 Rule E ->", "a", 0, 1),
    ("Rule S -> A P Rule P -> P_1 E Rule P -> E Rule E ->", "a", 1, 2),
    ("Rule S -> B (A) <B f g> = <A g>", "b a", 1, 0),
    ("Rule S -> P Rule X -> A <X cat> = P", "a", 0, 1),
    ("Rule S -> P <P> == [f:x] Rule P -> B <P> <= <B> <P cat> <= P", "b", 0, 1),
    ("Define R as <out cat> = B Rule S -> A", "c", 0, 1),
    ("Define R as <out f> = x <out f> = y Rule S -> A <A> == [f:y]", "c", 0, 1),
    ("Rule S -> P <P> == [k:P] Rule P -> A Parameter Category feature is k", "a", 0, 1),
    ("Rule S -> P <P f> = <P h> Rule P -> A <P f g> = <P h>", "a", 1, 0),
    ("Rule S -> B <B f> = {y z}", "b", 1, 0),
]
LEXICON = "\\w a\n\\c A\n\n\\w b\n\\c B\n\\f <f> = x\n\n\\w c\n\\c A\n\\f R\n"


@pytest.mark.parametrize(("grammar", "sentence", "theirs", "ours"), DIFFERENCES)
def test_where_we_differ(grammar, sentence, theirs, ours, load):
    assert Parser(load(grammar, LEXICON)).parse(sentence).reading_count == ours != theirs


@needs_pcpatr
@pytest.mark.parametrize(("grammar", "sentence", "theirs", "ours"), DIFFERENCES)
def test_where_pc_patr_differs(grammar, sentence, theirs, ours, tmp_path):
    assert pcpatr_counts(tmp_path, grammar, LEXICON, [sentence]) == [theirs]


@pytest.mark.parametrize(
    ("grammar", "count"),
    [
        ("Rule S -> P <P g> = y <P> == [f:y] Rule P -> A <P g> = !x <P f> <= <P g>", 1),
        ("Rule S -> P <P g> = y <P> == [f:x] Rule P -> A <P g> = !x <P f k> = z <P f> <= <P g>", 1),
        ("Rule S -> A <S g> = <S h> <S g> = !y <S h> = !x <S> == [g:y]", 0),  # one of the differences, reordered
    ],
)
def test_defaults_in_rules(grammar, count, load, tmp_path):
    assert [Parser(load(grammar, LEXICON), each).parse("a").reading_count for each in BACKENDS] == [count] * 4
    assert not PCPATR or pcpatr_counts(tmp_path, grammar, LEXICON, ["a"]) == [count]


def disambiguated(folder, language, text, *settings):
    """The paths of PC-PATR's output and of ours, for FLEx's take file with further `settings`."""
    shutil.copy(REFERENCE / "paws" / f"{language}.grm", folder / "g.grm")
    (folder / "in.ana").write_text(text, "utf-8")
    *before, last = flex_commands("g.grm", "in.ana", "theirs.and")
    assert run_pcpatr(folder, [*before, *settings, last])
    (folder / "ours.tak").write_text("\n".join([*before, *settings, last.replace("theirs", "ours")]))
    assert run("pcpatr", "-t", "ours.tak").exit_code == 0
    return folder / "theirs.and", folder / "ours.and"


@needs_pcpatr
@needs_reference
@pytest.mark.parametrize("language", ["english", "persian"])
def test_the_output_for_paws_is_pc_patrs(language, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    theirs, ours = disambiguated(tmp_path, language, (REFERENCE / "paws" / f"{language}.ana").read_text("utf-8"))
    assert len(counts_in(ours)) == len((REFERENCE / "paws" / f"{language}.counts").read_text().split())
    assert list(sentences_in(ours)) == list(sentences_in(theirs))


@pytest.mark.slow
@needs_pcpatr
@needs_reference
def test_recombined_paws_sentences(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    counts = []
    for language in ("english", "persian"):
        stream = recombined((REFERENCE / "paws" / f"{language}.ana").read_text("utf-8"), Random(1))
        sentences = list(dict.fromkeys(islice(stream, 5000)))[:900]
        theirs, ours = disambiguated(tmp_path, language, "".join(sentences), "close", "set amb 1", "set features off")
        assert counts_in(ours) == counts_in(theirs)
        assert [each[:2] for each in sentences_in(ours)] == [each[:2] for each in sentences_in(theirs)]
        counts += counts_in(theirs)
    assert len(counts) == 1800 and 3 * sum(map(bool, counts)) >= len(counts)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name, RECORDED.open("w") as file:
        for seed in range(100):
            found = pcpatr_counts(Path(name), *random_grammar(Random(seed)), SENTENCES)
            if found is not None and max(found) < 1000:
                print(seed, *found, file=file)
