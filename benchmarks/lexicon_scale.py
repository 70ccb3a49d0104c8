"""How loading and the first sentence scale with the size of a lexicon. Prints a Markdown table.

    python benchmarks/lexicon_scale.py [ENTRIES]...

A generated lexicon is the bundled English one, followed by its `word` statements over and over with a new word
and a new `pred` each time. Every figure is for a whole `ugparse parse` process.
"""

from __future__ import annotations

import itertools
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import ugparse
from ugparse import bundled
from ugparse.readers.lo.pieces import pieces

SIZES = [10_000, 30_000, 100_000]
SENTENCE = "the dog barks"
WARM_RUNS = 15
LEXICON = Path(bundled.resolve("lexicons", "english"))


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def generate(path: Path, size: int, yields: Counter[int]) -> int:
    """Write a lexicon of about `size` entries, and return how many. `yields` counts those of each bundled line."""
    text = LEXICON.read_text("utf-8")
    words = [(text.count("\n", 0, piece.offset) + 1, piece) for piece in pieces(text) if piece.keyword == "word"]
    statements = Counter(line for line, _ in words)
    total: float = yields.total()
    with path.open("w", encoding="utf-8") as file:
        file.write(text + "\n")
        for number, (line, piece) in enumerate(itertools.cycle(words)):
            if total >= size:
                break
            file.write(f"word w{number} ={piece.text.partition('=')[2]}, pred:p{number}.\n")
            total += yields[line] / statements[line]
    return round(total)


def parse(lexicon: Path) -> Cost:
    command = [sys.executable, "-m", "ugparse", "parse", "-l", str(lexicon), SENTENCE]
    started = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - started
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"{' '.join(command)} failed")
    return Cost(seconds, usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10))


def main(sizes: list[int]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["UGPARSE_CACHE"] = os.path.join(folder, "cache")
        first = parse(LEXICON)
        yields = Counter(entry.place.line for entry in ugparse.load("english").all_entries())
        lexicons = {LEXICON: yields.total()}
        for size in sizes:
            path = Path(folder, f"{size}.lo")
            lexicons[path] = generate(path, size, yields)
        cold = {path: first if path == LEXICON else parse(path) for path in lexicons}
        # In turns, so that a change in the machine's load falls on every lexicon alike.
        rounds = [{path: parse(path).seconds for path in lexicons} for _ in range(WARM_RUNS)]
    warm = {path: statistics.median(each[path] for each in rounds) for path in lexicons}
    print("| Entries | First run | Per added entry | Peak memory | Per added entry | Cache warm | Against bundled |")
    print("|---:|---:|---:|---:|---:|---:|---:|")
    for path, entries in lexicons.items():
        added = entries - lexicons[LEXICON]
        seconds, megabytes = cold[path]
        cells = [
            f"{entries:,}" if added else f"{entries:,} (bundled)",
            f"{seconds:.1f} s",
            f"{(seconds - first.seconds) / added * 1e3:.2f} ms" if added else "",
            f"{megabytes:.0f} MB",
            f"{(megabytes - first.megabytes) / added * 1024:.1f} kB" if added else "",
            f"{warm[path]:.2f} s",
            f"{warm[path] / warm[LEXICON]:.2f}×",
        ]
        print(f"| {' | '.join(cells)} |")


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or SIZES)
