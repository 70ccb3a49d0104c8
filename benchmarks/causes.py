"""What `batch --causes` costs beside the plain run, and how many failures it diagnoses.

    python benchmarks/causes.py [--repeat N] [--every N]

It needs the reference suites (see `UGPARSE_REFERENCE`). Times are the processor time of the whole command, with a
warm cache; each is the least of the repeats.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

REFERENCE = Path(os.environ.get("UGPARSE_REFERENCE") or Path(__file__).resolve().parents[2] / "shared" / "reference")


def batch(*arguments):
    """The processor time of one command, and its report."""
    command = [
        sys.executable,
        "-P",
        "-m",
        "ugparse",
        "batch",
        "--timeout",
        "10",
        "--format",
        "json",
        *map(str, arguments),
    ]
    before = os.times()
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    after = os.times()
    if done.returncode > 1:
        sys.exit(done.stderr)
    seconds = after.children_user + after.children_system - before.children_user - before.children_system
    return seconds, json.loads(done.stdout)


def row(name, arguments, repeat):
    batch(*arguments, "--max-words", 1)  # fills the cache
    plain = min(batch(*arguments)[0] for _ in range(repeat))
    seconds, report = min((batch(*arguments, "--causes") for _ in range(repeat)), key=lambda each: each[0])
    causes = report["causes"]
    counts = f"{causes['diagnosed'] + causes['undiagnosed']} | {causes['diagnosed']} | {causes['total']}"
    print(f"| {name} | {plain:.1f} s | {seconds:.1f} s | {seconds / plain:.1f} | {counts} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--repeat", type=int, default=1)
    parser.add_argument("--every", type=int, default=1, help="take every Nth sentence of Atis")
    options = parser.parse_args()
    if not REFERENCE.is_dir():
        sys.exit("the reference suites are absent; set UGPARSE_REFERENCE to their folder")
    print("| Suite | Plain | `--causes` | Ratio | Failures | Diagnosed | Causes |\n|---|--:|--:|--:|--:|--:|--:|")
    row("CSLI", [REFERENCE / "suites/csli"], options.repeat)
    sentences = (REFERENCE / "suites/en_atis-dev.conllu").read_bytes().split(b"\n\n")
    with tempfile.TemporaryDirectory() as folder:
        sample = Path(folder, "atis.conllu")
        sample.write_bytes(b"\n\n".join(sentences[:: options.every]))
        row("UD Atis", [sample, "--guess", "--start", "Utterance"], options.repeat)


if __name__ == "__main__":
    main()
