"""How `ugparse batch` scales with jobs and with the size of a corpus. Prints Markdown tables.

    python benchmarks/batch_scale.py [jobs] [light] [english]

`jobs` times one job against two, on a corpus sized to take one job a minute. `light` and `english` run 10,000
and 100,000 distinct sentences: `light` under a grammar of six rules and 6,000 words, where the run's own
bookkeeping shows most, and `english` under the bundled grammar. The default is all three. English sentences are
those of the bundled corpus, with words swapped for others that have the same entries. Every figure is for a whole
process that writes a results file, with the grammar cache warm.
"""

from __future__ import annotations

import os
import random
import re
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

SIZES = (10_000, 100_000)
SECONDS_FOR_JOBS = 60
SAMPLE = 1_000
WORDS_OF_A_KIND = 1_500
LIGHT_RULES = """\
S[pred=?p] -> NP[num=?n] VP[num=?n, pred=?p]
NP[num=?n, pred=?p] -> 'the' N[num=?n, pred=?p]
NP[num=?n, pred=?p] -> NP[num=?n, pred=?p] PP
VP[num=?n, pred=?p] -> V[num=?n, pred=?p] NP
VP[num=?n, pred=?p] -> VP[num=?n, pred=?p] PP
PP -> 'in' NP
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def light_grammar() -> str:
    return LIGHT_RULES + "".join(
        f"{category}[num={num}, pred=p{number}] -> '{category.lower()}{num}{number}'\n"
        for category in "NV"
        for num in ("sg", "pl")
        for number in range(WORDS_OF_A_KIND)
    )


def light_sentences(rng: random.Random) -> Iterator[str]:
    """Words follow Zipf's law. A tenth of the sentences break agreement, and a tenth have a new unknown word."""
    weights = list(accumulate(1 / rank for rank in range(1, WORDS_OF_A_KIND + 1)))
    while True:
        subject, verb, *nouns = rng.choices(range(WORDS_OF_A_KIND), cum_weights=weights, k=rng.randint(3, 5))
        num, other = rng.sample(["sg", "pl"], 2)
        objects = " in ".join(f"the n{rng.choice([num, other])}{noun}" for noun in nouns)
        unknown = f" x{rng.getrandbits(32)}" * (rng.random() < 0.1)
        yield f"the n{num}{subject} v{other if rng.random() < 0.1 else num}{verb} {objects}{unknown}"


def english_sentences(rng: random.Random) -> Iterator[str]:
    import ugparse
    from ugparse.readers.corpora.corpus import Corpus

    grammar = ugparse.load("english")
    groups = defaultdict(list)
    for word in grammar.first_words():
        entries = repr([(entry.word == word, entry.description) for entry in grammar.entries_starting_with(word)])
        groups[re.sub(r"(lex|pred):[^,\]]+", "", entries)].append(word)
    alike = {word: group for group in groups.values() for word in group}
    models = [item.sentence.split() for item in Corpus("english").items(print)]
    while True:
        yield " ".join(rng.choice(alike.get(word, [word])) for word in rng.choice(models))


def write_corpus(path: Path, kind: str, size: int) -> None:
    sentences = (light_sentences if kind == "light" else english_sentences)(random.Random(1))
    distinct: dict[str, None] = {}
    while len(distinct) < size:
        distinct[next(sentences)] = None
    path.write_text("\n".join(distinct) + "\n", "utf-8")


def batch(folder: Path, kind: str, size: int, jobs: int = 1) -> Cost:
    corpus, results = folder / f"{kind}-{size}.txt", folder / "results.jsonl"
    with ProcessPoolExecutor(1) as elsewhere:  # a child's peak memory is at least its parent's, so stay small
        elsewhere.submit(write_corpus, corpus, kind, size).result()
    grammar = folder / "light.fcfg" if kind == "light" else kind
    arguments = ["batch", "-g", grammar, corpus, "-o", results, "--force", "--jobs", jobs]
    started = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, "-P", "-m", "ugparse", *map(str, arguments)], stdout=subprocess.DEVNULL
    ) as run:
        _, status, usage = os.wait4(run.pid, 0)
    cost = Cost(time.perf_counter() - started, usage.ru_maxrss / 1024 ** (2 if sys.platform == "darwin" else 1))
    with results.open("rb") as lines:
        if status or sum(1 for _ in lines) != size + 1:
            sys.exit(f"the run on {corpus.name} failed")
    return cost


def compare_jobs(folder: Path) -> None:
    size = SAMPLE
    while (one := batch(folder, "english", size).seconds) < SECONDS_FOR_JOBS:
        size = int(round(size * 1.2 * SECONDS_FOR_JOBS / one, -2))
    two = batch(folder, "english", size, jobs=2).seconds
    print("| Grammar | Sentences | One job | Two jobs | Speed-up |\n|---|---:|---:|---:|---:|")
    print(f"| english | {size:,} | {one:.1f} s | {two:.1f} s | {one / two:.2f}× |\n", flush=True)


def compare_sizes(folder: Path, kind: str) -> None:
    costs = [batch(folder, kind, size) for size in SIZES]
    for size, (seconds, megabytes) in zip(SIZES, costs, strict=True):
        cells = [
            f"{kind} | {size:,} | {seconds:.1f} s | {seconds / size * 1e3:.2f} ms | {megabytes:.0f} MB",
            f"{megabytes / costs[0].megabytes - 1:+.0%}" if size != SIZES[0] else "",
        ]
        print(f"| {' | '.join(cells)} |", flush=True)


def main(parts: list[str]) -> None:
    kinds = [part for part in parts if part != "jobs"]
    if not {"light", "english"}.issuperset(kinds):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["UGPARSE_CACHE"] = str(folder / "cache")
        (folder / "light.fcfg").write_text(light_grammar())
        for kind in {"english" if part == "jobs" else part for part in parts}:
            batch(folder, kind, 1)  # fills the cache
        if "jobs" in parts:
            compare_jobs(folder)
        if kinds:
            print("| Grammar | Sentences | Time | For each | Peak memory | Growth |\n|---|---:|---:|---:|---:|---:|")
        for kind in kinds:
            compare_sizes(folder, kind)


if __name__ == "__main__":
    main(sys.argv[1:] or ["jobs", "light", "english"])
