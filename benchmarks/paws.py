"""ugparse beside PC-PATR on the PAWS grammars: counting parses, and the whole take file that FLEx writes.

    PCPATR=/path/to/pcpatr python benchmarks/paws.py

Run it with the Python of an installed ugparse, whose build it measures. Times are CPU seconds of the whole process,
with our cache warm: the median of seven runs, taken in turn. It stops if the two programs count differently.
"""

import json
import os
import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median

from peers import PCPATR, REFERENCE, measure, saved

RUNS = 7
UGPARSE = [sys.executable, "-m", "ugparse"]
# For counting, PC-PATR is told to write as little as it can.
COUNTING = ["set ambiguities 1", "set features off", "set tree off", "set warnings off"]
FLEX = ["set timing on", "set gloss on", "set features all", "set rootgloss leftheaded", "set tree xml"]
FLEX += ["set ambiguities 100", "set write-ample-parses on"]


def take(name: str, log: list[str], settings: list[str]) -> Path:
    commands = ["set comment |", *log, "load grammar g.grm", *settings, "file disambiguate in.ana out.and", "exit"]
    return saved(name, commands)


def row(work: str, theirs: list[object], ours: list[object]) -> str:
    measure(ours)
    pairs = [(measure(theirs).seconds, measure(ours).seconds) for _ in range(RUNS)]
    their_time, our_time = map(median, zip(*pairs, strict=True))
    return f"| {work} | {their_time:.2f} s | {our_time:.2f} s | {their_time / our_time:.1f} |"


def written_counts(command: list[object]) -> list[int]:
    measure(command)
    return [int(each.partition('"')[0]) for each in Path("out.and").read_text("utf-8").split('<Analysis count="')[1:]]


def main() -> None:
    if not PCPATR or not REFERENCE.is_dir():
        sys.exit("This needs PCPATR to name PC-PATR's executable, and UGPARSE_REFERENCE the reference grammars.")
    with tempfile.TemporaryDirectory() as scratch:
        start = Path.cwd()
        os.chdir(scratch)
        os.environ["UGPARSE_CACHE"] = str(Path("cache").resolve())
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        print(measure([*UGPARSE, "--version"]).output)
        print("| Work | PC-PATR | ugparse | PC-PATR / ugparse |\n|---|--:|--:|--:|")
        counting, flex = take("counting.tak", [], COUNTING), take("flex.tak", ["log out.log"], FLEX)
        batch = [*UGPARSE, "batch", "-g", "g.grm", "in.ana"]
        for language in ("English", "Persian"):
            shutil.copyfile(REFERENCE / "paws" / f"{language.lower()}.grm", "g.grm")
            shutil.copyfile(REFERENCE / "paws" / f"{language.lower()}.ana", "in.ana")
            theirs, ours = [PCPATR, "-t", flex], [*UGPARSE, "pcpatr", "-t", flex]
            measure([*batch, "--rootgloss", "leftheaded", "-o", "results.jsonl", "--force"])
            records = map(json.loads, Path("results.jsonl").read_text("utf-8").splitlines())
            counts = [record["readings"] for record in records if "status" in record]
            if not counts == written_counts(ours) == written_counts(theirs):
                sys.exit(f"{language}: the counts differ")
            print(row(f"PAWS {language}, counting", [PCPATR, "-t", counting], batch), flush=True)
            print(row(f"PAWS {language}, FLEx's take file", theirs, ours), flush=True)
        os.chdir(start)


if __name__ == "__main__":
    main()
