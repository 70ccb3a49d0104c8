"""ugparse beside NLTK and, if PCPATR names its executable, PC-PATR. Prints the tables of docs/performance.md.

Every figure is the CPU time of a whole process, and the counts of each pair of runs are checked against each
other. ugparse is measured as installed and, beside that, interpreted from this checkout.
"""

import argparse
import json
import math
import os
import platform
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

PROJECT = Path(__file__).resolve().parent.parent
REFERENCE = Path(os.environ.get("UGPARSE_REFERENCE") or PROJECT.parent / "shared" / "reference").resolve()
PCPATR = os.path.abspath(found) if (found := shutil.which(os.environ.get("PCPATR", ""))) else None
ALVEY = REFERENCE / "nltk" / "alvey.fcfg"
# PC-PATR finds too few parses for these Alvey sentences; NLTK and the published counts agree with ugparse.
PCPATR_MISCOUNTS = {161, 194, 227}
INTERPRETED = {"PYTHONPATH": str(PROJECT)}
REPEATS = 5


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def measure(command: list[object], environment: dict[str, str] | None = None) -> Cost:
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as output:
        process = subprocess.Popen(
            [str(word) for word in command],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            env=os.environ | (environment or {}),
        )
        _, status, usage = os.wait4(process.pid, 0)
        output.seek(0)
        cost = Cost(
            usage.ru_utime + usage.ru_stime,
            usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 1024),
            output.read(),
        )
    if os.waitstatus_to_exitcode(status) not in (0, 1) or "Traceback" in cost.output:
        sys.exit(f"{command} failed:\n{cost.output[-2000:]}")
    return cost


def median(run: Callable[[], Cost]) -> Cost:
    """The middle one of several runs, or the only run of one that takes long."""
    first = run()
    return first if first.seconds > 8 else sorted(run() for _ in range(REPEATS))[REPEATS // 2]


def python(*arguments: object, cold: bool = False) -> tuple[Cost, Cost]:
    """The cost of ugparse as installed, and interpreted. The first run of `median` warms the cache."""

    def run(environment: dict[str, str]) -> Cost:
        if cold:
            shutil.rmtree("cache", ignore_errors=True)
        return measure([sys.executable, *arguments], environment)

    return median(lambda: run({})), median(lambda: run(INTERPRETED))


def batch(grammar: Path, corpus: Path) -> tuple[tuple[Cost, Cost], list[int]]:
    arguments = ["-m", "ugparse", "batch", "-g", grammar, corpus]
    measure([sys.executable, *arguments, "-o", "results.jsonl", "--force"])
    records = [json.loads(line) for line in Path("results.jsonl").read_text("utf-8").splitlines()]
    return python(*arguments), [record["readings"] for record in records if "status" in record]


def sentences_of(grammar: Path) -> list[str]:
    lines = grammar.with_name(f"{grammar.stem}_sentences.txt").read_text("latin-1").splitlines()
    return [" ".join(line.partition(":")[2].split()) for line in lines if line[:1].isdigit()]


def saved(name: str, lines: list[str]) -> Path:
    Path(name).write_text("".join(f"{line}\n" for line in lines), "utf-8")
    return Path(name)


def nltk(*arguments: object) -> Cost:
    return median(lambda: measure([sys.executable, PROJECT / "benchmarks" / "nltk_peer.py", *arguments]))


def pcpatr(*commands: str) -> Cost:
    """PC-PATR is told to print as little as it can, and not to look for failed parses."""
    quiet = ["set ambiguities 1", "set features off", "set tree off", "set failures off", "set warnings off"]
    script = saved("script.tak", [*quiet, *commands, "exit"])

    def run() -> Cost:
        Path("parses.out").unlink(missing_ok=True)
        return measure([PCPATR, "-t", script])

    return median(run)


def pcpatr_counts(text: str) -> list[int]:
    return [int(found or 0) for found in re.findall(r"(\d+) parses? found|Not able to parse", text)]


def agree(work: str, ours: list[int], theirs: list[int], excused: frozenset[int] | set[int] = frozenset()) -> None:
    differing = {number for number, pair in enumerate(zip(ours, theirs, strict=True), 1) if pair[0] != pair[1]}
    if differing - excused:
        sys.exit(f"{work}: the counts differ for sentences {sorted(differing - excused)}")


def row(work: str, peer: str, theirs: float, ours: tuple[Cost, Cost], unit: str = "s") -> str:
    installed, interpreted = (cost.seconds if unit == "s" else cost.megabytes for cost in ours)
    figures = [f"{rounded(figure)} {unit}" for figure in (theirs, installed, interpreted)]
    return f"| {work} | {peer} | {' | '.join(figures)} | {rounded(theirs / installed)} |"


def rounded(figure: float) -> str:
    return f"{figure:.3g}" if figure < 100 else f"{figure:,.0f}"


def chart_sizes(grammar: Path, corpus: Path) -> list[int]:
    program = (
        "import sys, ugparse; parser = ugparse.Parser(ugparse.load(sys.argv[1]));"
        "print(*[parser.parse(line).work['edges'] for line in open(sys.argv[2], encoding='utf-8')])"
    )
    return list(map(int, measure([sys.executable, "-c", program, grammar, corpus]).output.split()))


def alvey_against_nltk(every: int) -> Iterator[str]:
    """NLTK takes minutes, so it may parse a sample, whose time is scaled up.

    A few large charts take much of that time, so every Nth sentence of the file is a poor sample. Our charts' sizes
    follow NLTK's closely (r = 0.98): the sample is spread evenly over those sizes, and scaled by its share of edges.
    """
    sentences = sentences_of(ALVEY)[:129]
    corpus = saved("alvey.txt", sentences)
    ours, counts = batch(ALVEY, corpus)
    edges = chart_sizes(ALVEY, corpus)
    sample = sorted(sorted(range(len(sentences)), key=edges.__getitem__)[every // 2 :: every])
    theirs = nltk(ALVEY, saved("sample.txt", [sentences[number] for number in sample]))
    loading, *their_counts = theirs.output.split()
    agree("Alvey", [counts[number] for number in sample], list(map(int, their_counts)))
    share = sum(edges[number] for number in sample) / sum(edges)
    seconds = float(loading) + (theirs.seconds - float(loading)) / share
    peer = "NLTK `FeatureChartParser`" + (f", scaled up from {len(sample)} sentences" if every > 1 else "")
    yield row("Alvey, first 129", peer, seconds, ours)


def alvey_against_pcpatr() -> Iterator[str]:
    corpus = saved("alvey.txt", sentences_of(ALVEY))
    ours, counts = batch(ALVEY, corpus)
    if not PCPATR:
        figures = [f"{cost.seconds:.3g} s, {cost.megabytes:.0f} MB" for cost in ours]
        yield f"| Alvey, all 229 | none | | {' | '.join(figures)} | |"
        return
    measure([sys.executable, "-m", "ugparse", "convert", "--to", "patr", "-g", ALVEY, "-o", "alvey.grm"])
    theirs = pcpatr("load grammar alvey.grm", "load lexicon alvey.lex", f"file parse {corpus} parses.out")
    agree("Alvey", counts, pcpatr_counts(Path("parses.out").read_text("latin-1")), PCPATR_MISCOUNTS)
    yield row("Alvey, all 229", "PC-PATR", theirs.seconds, ours)
    yield row("Alvey, all 229: peak memory", "PC-PATR", theirs.megabytes, ours, "MB")


def context_free() -> Iterator[str]:
    for work in ("ATIS", "CommandTalk"):
        grammar = REFERENCE / "nltk" / f"{work.lower()}.cfg"
        corpus = saved("corpus.txt", sentences_of(grammar))
        ours, counts = batch(grammar, corpus)
        theirs = nltk(grammar, corpus)
        agree(work, counts, list(map(int, theirs.output.split()[1:])))
        yield row(work, "NLTK `LeftCornerChartParser`", theirs.seconds, ours)


def loading() -> Iterator[str]:
    theirs = nltk(ALVEY).seconds
    program = f"import ugparse; ugparse.load({str(ALVEY)!r})"
    yield row("Loading Alvey, cold", "NLTK", theirs, python("-c", program, cold=True))
    yield row("Loading Alvey, warm", "NLTK", theirs, python("-c", program))


def short_sentence() -> Iterator[str]:
    bare = statistics.median(measure([sys.executable, "-c", "pass"]).seconds for _ in range(31))
    yield row("`the dog barks`", "`python -c pass`", bare, python("-m", "ugparse", "parse", "the dog barks"))


def ambiguity() -> Iterator[str]:
    """`S -> S S | 'a'`: counting all trees and building the first, timed inside the process."""
    program = (
        "import sys, time, ugparse; parser = ugparse.Parser(ugparse.load('catalan.cfg')); parser.parse('a a');"
        "t0 = time.process_time(); result = parser.parse('a ' * int(sys.argv[1])); t1 = time.process_time();"
        "next(result.trees()); print(t1 - t0, time.process_time() - t1, len(str(result.tree_count)))"
    )
    saved("catalan.cfg", ["S -> S S | 'a'"])
    yield "\n| Words | Digits in the number of trees | Parse and count | Growth | First tree |\n|--:|--:|--:|--:|--:|"
    before = None
    for words in (20, 50, 100, 200):
        runs = sorted(
            tuple(map(float, measure([sys.executable, "-c", program, words]).output.split())) for _ in range(3)
        )
        seconds, first_tree, digits = runs[1]
        growth = f"n^{math.log(seconds / before[1], words / before[0]):.2f}" if before else ""
        yield f"| {words} | {digits:.0f} | {seconds:.3g} s | {growth} | {first_tree * 1000:.1f} ms |"
        before = words, seconds


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--every", type=int, default=8, help="NLTK parses 1 Alvey sentence in N (8); 1 for all")
    options.add_argument("parts", nargs="*", help="run only the parts whose function names contain these words")
    arguments = options.parse_args()
    parts = {"alvey_against_nltk": lambda: alvey_against_nltk(arguments.every)}
    parts |= {part.__name__: part for part in (alvey_against_pcpatr, context_free, loading)}
    if not REFERENCE.is_dir():
        print("Skipping the reference grammars, which are absent; set UGPARSE_REFERENCE to their folder.\n")
        parts = {}
    if not PCPATR:
        print("Skipping PC-PATR; set PCPATR to its executable.\n")
    parts |= {"short_sentence": short_sentence, "ambiguity": ambiguity}
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        os.environ["UGPARSE_CACHE"] = str(Path("cache").resolve())
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        version = measure([sys.executable, "-m", "ugparse", "--version"]).output.strip()
        print(f"{version}, Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
        print("| Work | Peer | Peer's cost | ugparse | Interpreted | Peer / ugparse |")
        print("|---|---|--:|--:|--:|--:|")
        for name, part in parts.items():
            if not arguments.parts or any(word in name for word in arguments.parts):
                for line in part():
                    print(line, flush=True)
        os.chdir(PROJECT)


if __name__ == "__main__":
    main()
