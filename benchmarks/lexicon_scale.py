"""How loading and the first sentence scale with the size of a lexicon. Prints Markdown tables.

    python benchmarks/lexicon_scale.py [--against CHECKOUT] [--only-start]

Every figure is the CPU time or peak memory of a whole `ugparse parse` process. With `--against`, the start-up of
the bundled grammars is compared with that of another checkout of ugparse.
"""

from __future__ import annotations

import argparse
import os
import random
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

PROJECT = Path(__file__).resolve().parent.parent
WARM_RUNS = 5
SENTENCES = {"english": "the dog barks", "german": "der Hund bellt"}
GRAMMAR = "Rule S -> N N_2\n  <N agr> = <N_2 agr>\n"
COMMON = """\
domain pred endless.
class noun = cat:N, agr:(per:3), head:(count:yes, human:no), pred:$lemma.
spelling joins = | a + e -> + e | k + -> g + before /[aeiou]/ | + t -> + et after /t/.
change shifted = /a([^aeiou]*)$/ -> "e$1".
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float


class Case(NamedTuple):
    """`kind` is `words` that are listed, or lemmas whose paradigm is one `table`, or three `slots` of affixes.

    `irregular` suits it least: a table, but each lemma overrides two rows at random, and has a feature of its own.
    """

    kind: str
    stems: int
    forms: int


CASES = [
    *[Case("words", stems, 1) for stems in (2_000, 20_000)],
    *[Case("table", stems, forms) for forms in (10, 1_000) for stems in (2_000, 20_000)],
    *[Case("slots", 20_000, forms) for forms in (1_000, 1_000_000)],
    *[Case("irregular", stems, 1_000) for stems in (2_000, 20_000)],
]


def syllables(count: int, length: int, seed: int) -> list[str]:
    chance, found = random.Random(seed), dict[str, None]()
    while len(found) < count:
        found["".join(chance.choice("bdkmnprstv") + chance.choice("aeiou") for _ in range(length))] = None
    return list(found)


def statements(case: Case, stems: list[str]) -> Iterator[str]:
    if case.kind == "slots":
        for slot in range(3):
            affixes = syllables(round(case.forms ** (1 / 3)), 2, slot)
            yield f"paradigm s{slot} = {' '.join(f'| {each}: $stem + {each} = f{slot}:{each}' for each in affixes)}."
        yield "paradigm forms = @joins, @s0 then s1 then s2."
    elif case.kind != "words":
        bases = ["$stem", "shifted($stem)"]
        affixes = enumerate(syllables(case.forms, 2, 0))
        rows = [f"| r{row}: {bases[row % 2]} + {affix} = f0:{affix}" for row, affix in affixes]
        yield f"paradigm forms = @joins {' '.join(rows)}."
    for number, stem in enumerate(stems):
        if case.kind == "irregular":
            first, second = random.Random(number).sample(range(1, case.forms), 2)
            yield f"lemma {stem} = @noun, @forms, g{number}:yes | r{first}: x{stem} | r{second}: $stem + x."
        else:
            yield f"word {stem} = @noun." if case.kind == "words" else f"lemma {stem} = @noun, @forms."


def prepare(case: Case, folder: Path) -> list[str]:
    """Write the files, and return the arguments that parse two inflected words with them."""
    stems = syllables(case.stems, 3, 7)
    path = folder / "-".join(map(str, case))
    path.with_suffix(".grm").write_text(GRAMMAR, "utf-8")
    path.with_suffix(".lo").write_text(COMMON + "\n".join(statements(case, stems)), "utf-8")
    slots = {"words": 0, "slots": 3}.get(case.kind, 1)
    ending = "".join(syllables(1, 2, slot)[0] for slot in range(slots))
    return ["-g", str(path.with_suffix(".grm")), f"{stems[0]}{ending} {stems[-1]}{ending}"]


def parse(arguments: list[str], checkout: Path = PROJECT) -> Cost:
    command = [sys.executable, "-m", "ugparse", "parse", *arguments]
    environment = os.environ | {"PYTHONPATH": str(checkout)}
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, cwd=checkout, env=environment)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"{' '.join(command)} failed")
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10))


def warm_medians(runs: list[tuple[list[str], Path]], count: int) -> list[float]:
    """In turns, so that a change in the machine's load falls on all alike."""
    rounds = [[parse(*run).seconds for run in runs] for _ in range(count)]
    return [statistics.median(column) for column in zip(*rounds, strict=True)]


def growth_table(folder: Path) -> Iterator[str]:
    runs = [(prepare(case, folder), PROJECT) for case in CASES]
    colds = [parse(*run) for run in runs]
    yield "| Lexicon | Stems | Forms of each | First run | Peak memory | Cache warm |\n|---|--:|--:|--:|--:|--:|"
    for case, cold, warm in zip(CASES, colds, warm_medians(runs, WARM_RUNS), strict=True):
        figures = f"{cold.seconds:.1f} s | {cold.megabytes:.0f} MB | {warm:.2f} s"
        yield f"| {case.kind} | {case.stems:,} | {case.forms:,} | {figures} |"


def start_table(other: Path) -> Iterator[str]:
    yield "| Sentence | First run | Other's | Cache warm | Other's | Ratio |\n|---|--:|--:|--:|--:|--:|"
    for grammar, sentence in SENTENCES.items():
        runs = [(["-g", grammar, sentence], checkout) for checkout in (PROJECT, other)]
        colds = [f"{parse(*run).seconds:.1f} s" for run in runs]
        ours, theirs = warm_medians(runs, 5 * WARM_RUNS)
        yield f"| {sentence} | {' | '.join(colds)} | {ours:.3f} s | {theirs:.3f} s | {ours / theirs:.2f} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--against", type=Path, metavar="CHECKOUT")
    parser.add_argument("--only-start", action="store_true", help="leave out the generated lexicons")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        # As for a user: the cache is found in the usual way, and Python keeps its bytecode.
        os.environ.update(HOME=folder, XDG_CACHE_HOME=folder, PYTHONPYCACHEPREFIX=os.path.join(folder, "bytecode"))
        for name in ("UGPARSE_CACHE", "PYTHONDONTWRITEBYTECODE"):
            os.environ.pop(name, None)
        Path(folder, "first.grm").write_text("Rule S -> N", "utf-8")
        Path(folder, "first.lo").write_text("class noun = cat:N. word a = @noun.", "utf-8")
        for checkout in (PROJECT, options.against or PROJECT):  # so that no first run compiles the program too
            parse(["-g", os.path.join(folder, "first.grm"), "a"], checkout.resolve())
        if not options.only_start:
            print(*growth_table(Path(folder)), "", sep="\n", flush=True)
        if options.against:
            print(*start_table(options.against.resolve()), sep="\n")


if __name__ == "__main__":
    main()
