"""Long, ambiguous sentences under grammars that build a meaning. Prints the tables of docs/packing.md.

Growth is timed inside the process, each time with a new parser, so learning what to keep is included.
"""

import gc
import math
import os
import statistics
import sys
import tempfile
import time
from itertools import cycle
from pathlib import Path

from peers import measure, median

import ugparse
from ugparse.grammar import logic

LOGIC = r"""
S[SEM=<?np(?vp)>] -> NP[SEM=?np] VP[SEM=?vp]
VP[SEM=<?v(?np)>] -> V[SEM=?v] NP[SEM=?np]
VP[SEM=<?pp(?vp)>] -> VP[SEM=?vp] PP[SEM=?pp]
NP[SEM=<?det(?nom)>] -> Det[SEM=?det] Nom[SEM=?nom]
NP[SEM=<\P.(?a(P) & ?b(P))>] -> NP[SEM=?a] 'and' NP[SEM=?b]
Nom[SEM=<?pp(?nom)>] -> Nom[SEM=?nom] PP[SEM=?pp]
PP[SEM=<\Q x.(Q(x) & ?np(\y.?p(x,y)))>] -> P[SEM=?p] NP[SEM=?np]
NP[SEM=<\P.P(kim)>] -> 'Kim'
V[SEM=<\X x.X(\y.see(x,y))>] -> 'saw'
Det[SEM=<\P Q.exists x.(P(x) & Q(x))>] -> 'a'
Nom[SEM=<\x.man(x)>] -> 'man'
Nom[SEM=<\x.dog(x)>] -> 'dog'
Nom[SEM=<\x.park(x)>] -> 'park'
P[SEM=<\x y.with(x,y)>] -> 'with'
P[SEM=<\x y.near(x,y)>] -> 'near'
"""
PHRASES = ["with the telescope", "in the park", "on the table", "near the house", "with a dog"]
# The grammar, what is repeated, how the sentence starts, and the phrases that follow in turn.
SERIES = [
    ("english", "attachments", "I saw the man", PHRASES),
    ("english", "coordination", "I saw the dog", ["and the cat", "or the man", "and the sheep"]),
    ("english", "both", "I saw the dog", ["and the cat", "in the park", "and the sheep", "near a house"]),
    ("english", "relatives too", "I saw the man", ["that saw the dog", "in the park", "and the cat"]),
    ("german", "attachments", "ich sehe den Mann", ["mit dem Hund", "in dem Garten", "auf dem Tisch", "mit der Katze"]),
    ("german", "coordination", "ich sehe den Mann", ["und den Hund", "und die Katze", "oder das Kind"]),
    ("german", "both", "ich sehe den Mann", ["und die Katze", "in dem Garten", "mit der Frau"]),
    ("german", "relatives", "ich sehe den Mann", [", der den Hund in dem Garten sieht"]),
    ("german", "genitives", "gestern hat der Mann die Katze gesehen", ["von der Frau der Frau"]),
    ("logic.fcfg", "attachments", "Kim saw a man", ["with a dog", "near a park"]),
    ("logic.fcfg", "both", "Kim saw a man", ["with a dog", "and a man", "near a park"]),
]
LENGTHS = (20, 40, 80, 160)


def sentence(start: str, phrases: list[str], length: int) -> str:
    """`start`, and as many phrases as fit into `length` words."""
    words = start.split()
    for phrase in cycle(phrases):
        if len(words) + len(phrase.split()) > length:
            break
        words += phrase.split()
    return " ".join(words)


def timed(grammar: ugparse.Grammar, text: str) -> tuple[float, ugparse.Result]:
    times = []
    for _ in range(3):
        parser = ugparse.Parser(grammar)
        logic.substitute.cache_clear()  # it is the process's, and would spare later runs their lambda reductions
        gc.collect()  # or else some run pays for the garbage of those before it
        started = time.process_time()
        result = parser.parse(text)
        times.append(time.process_time() - started)
    assert result.tree_count and result.reading_count, (text, result.message, result.warnings)
    return statistics.median(times), result


def growth() -> None:
    columns = " | ".join(f"{length} words" for length in LENGTHS)
    print(f"| Grammar | Phrases | {columns} | Trees at 80 | Growth, 20 to 80 | 80 to 160 |\n|---|---|{'--:|' * 7}")
    for name, kind, start, phrases in SERIES:
        grammar = ugparse.load(name)
        times, results = zip(*[timed(grammar, sentence(start, phrases, each)) for each in LENGTHS], strict=True)
        lengths = [len(result.words) for result in results]
        exponents = [math.log(times[b] / times[a], lengths[b] / lengths[a]) for a, b in ((0, 2), (2, 3))]
        cells = [
            *[f"{each:.2f} s" for each in times],
            f"{results[2].tree_count:.2g}",
            *[f"n^{e:.1f}" for e in exponents],
        ]
        print(f"| {name} | {kind} | {' | '.join(cells)} |", flush=True)


def whole_process() -> None:
    print("\n| `ugparse parse` | Time | × the short sentence | Peak memory |\n|---|--:|--:|--:|")
    texts = {"the dog barks": "the dog barks", "I saw the man, and 20 phrases": sentence("I saw the man", PHRASES, 64)}
    costs = [
        median(lambda text=text: measure([sys.executable, "-m", "ugparse", "parse", text])) for text in texts.values()
    ]
    for name, cost in zip(texts, costs, strict=True):
        print(f"| {name} | {cost.seconds:.2f} s | {cost.seconds / costs[0].seconds:.1f} | {cost.megabytes:.0f} MB |")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        os.environ["UGPARSE_CACHE"] = str(Path("cache").resolve())
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        Path("logic.fcfg").write_text(LOGIC, "utf-8")
        whole_process()  # first, as a child's peak memory starts from that of this process
        print()
        growth()
        os.chdir(Path(__file__).parent)


if __name__ == "__main__":
    main()
