"""`ugparse.nltk` beside the classes that it stands in for. Prints the table of docs/nltk.md, in about ten minutes.

Both sides get the same NLTK grammar object and build the trees, which must agree. A figure is CPU time, and ours
includes preparing the grammar. The treebank rows need the `treebank` corpus in `NLTK_DATA`.
"""

import argparse
import gc
import io
import math
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path
from typing import Any

import nltk

import ugparse.nltk

PROJECT = Path(__file__).resolve().parent.parent
REFERENCE = Path(os.environ.get("UGPARSE_REFERENCE") or PROJECT.parent / "shared" / "reference")
RELEASE = "725d705"  # which ignored probabilities, and filled the whole chart
FIRST_TREE = """
import sys, time, ugparse
grammar = ugparse.load(sys.argv[1])
started = time.process_time()
parser = ugparse.Parser(grammar, limits=ugparse.Limits(timeout=3600))
for sentence in sys.argv[2:]:
    next(parser.parse(sentence).trees())
print(time.process_time() - started)
"""


def timed(kind: Any, grammar: Any, sentences: list[list[str]]) -> tuple[float, list[list[Any]]]:
    gc.collect()  # or what reading the corpus left is charged to the first to be timed
    started = time.process_time()
    parser = kind(grammar, max_time=None)
    trees = [list(parser.parse(words)) for words in sentences]
    return time.process_time() - started, trees


def row(work: str, peer: str, theirs: float, ours: float) -> None:
    print(f"| {work} | {peer} | {theirs:.3g} s | {ours:.3g} s | {theirs / ours:,.0f} |", flush=True)


def alvey() -> None:
    folder = REFERENCE / "nltk"
    if not folder.is_dir():
        print("Alvey is left out: set UGPARSE_REFERENCE", file=sys.stderr)
        return
    grammar = nltk.grammar.FeatureGrammar.fromstring((folder / "alvey.fcfg").read_text("latin-1"))
    lines = (folder / "alvey_sentences.txt").read_text("latin-1").splitlines()
    sentences = [line.partition(":")[2].split() for line in lines if line[:1].isdigit()][:129]
    ours, found = timed(ugparse.nltk.FeatureChartParser, grammar, sentences)
    theirs, expected = timed(nltk.FeatureChartParser, grammar, sentences)
    if found != expected:
        sys.exit("the trees of Alvey differ")
    row("Alvey, first 129 sentences, all trees", "`FeatureChartParser`", theirs, ours)


def treebank() -> None:
    try:
        trees = [tree for tree in nltk.corpus.treebank.parsed_sents()]  # noqa: C416 - list() would read it twice
    except LookupError:
        print("the treebank is left out: NLTK_DATA lacks it", file=sys.stderr)
        return
    grammar = nltk.induce_pcfg(nltk.Nonterminal("S"), [each for tree in trees for each in tree.productions()])
    sentences = [tree.leaves() for tree in trees if tree.label() == "S"]
    short = [next(words for words in sentences if len(words) == length) for length in range(10, 16)]
    ours, found = timed(ugparse.nltk.ViterbiParser, grammar, short)
    theirs, expected = timed(nltk.ViterbiParser, grammar, short)
    if not all(math.isclose(one.prob(), other.prob()) for (one,), (other,) in zip(found, expected, strict=True)):
        sys.exit("the best trees of the treebank differ")
    row("Treebank, 6 sentences of 10 to 15 words, best tree", "`ViterbiParser`", theirs, ours)
    against_the_release(grammar, [words for words in sentences if len(words) == 40][:2])


def against_the_release(grammar: Any, sentences: list[list[str]]) -> None:
    """Through `ugparse.Parser`, both interpreted. The release cannot read the treebank's names, so all are numbered."""
    archive = subprocess.run(["git", "archive", RELEASE, "ugparse"], cwd=PROJECT, capture_output=True, check=False)
    if archive.returncode:
        print(f"the long sentences are left out: this is not a clone with commit {RELEASE}", file=sys.stderr)
        return
    numbers: dict[Any, int] = {}

    def name(symbol: Any) -> str:
        number = numbers.setdefault(symbol, len(numbers))
        return f"'w{number}'" if isinstance(symbol, str) else f"C{number}"

    lines = [f"% start {name(grammar.start())}"]
    lines += [f"{name(p.lhs())} -> {' '.join(map(name, p.rhs()))} [{p.prob():.12f}]" for p in grammar.productions()]
    texts = [" ".join(name(word)[1:-1] for word in words) for words in sentences]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "treebank.pcfg").write_text("\n".join(lines))
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(Path(folder, "release"), filter="data")
        seconds = [
            subprocess.check_output(
                [sys.executable, "-c", FIRST_TREE, "treebank.pcfg", *texts],
                cwd=folder,
                env=os.environ | {"PYTHONPATH": str(source), "UGPARSE_CACHE": folder},
            )
            for source in (Path(folder, "release"), PROJECT)
        ]
    row("Treebank, 2 sentences of 40 words, first tree by `Parser`", f"ugparse at {RELEASE}", *map(float, seconds))


def main() -> None:
    works = {"alvey": alvey, "treebank": treebank}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=works)
    only = parser.parse_args().only
    print("| Work | Peer | Its time | ugparse | Ratio |\n|---|---|--:|--:|--:|")
    for work in [works[only]] if only else works.values():
        work()


if __name__ == "__main__":
    main()
