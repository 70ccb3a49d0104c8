"""The bundled grammars on public test suites and treebanks. Prints the table of docs/suites.md.

    python benchmarks/suites.py [SUITE ...] [--sample N] [--keep FOLDER]

Each row is one run of `ugparse batch`. The suites are read from the folder `suites` in UGPARSE_REFERENCE.
"""

from __future__ import annotations

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

PROJECT = Path(__file__).resolve().parent.parent
REFERENCE = Path(os.environ.get("UGPARSE_REFERENCE") or PROJECT.parent / "shared" / "reference").resolve()
RUNNING_TEXT = ("--guess", "--start", "Utterance")
TAGGED_TEXT = (*RUNNING_TEXT, "--use-tags")
SHUFFLED_LENGTHS = range(8, 16)

Record = dict[str, Any]  # a line of a results file


def lines(text: str) -> list[str]:
    return [line + "\n" for line in text.split("\n") if line.strip()]


def sentences(text: str) -> list[str]:
    """The sentences of a CoNLL-U file, each with its annotation."""
    return [block.strip("\n") + "\n\n" for block in text.split("\n\n") if block.strip()]


def written_tokens(sentence: str) -> list[list[list[str]]]:
    """The rows of each token: one row, or that of a multiword token such as `zum` and those of its parts."""
    tokens: list[list[list[str]]] = []
    last_part = 0
    for row in (line.split("\t") for line in sentence.split("\n") if line[:1].isdigit()):
        if "-" in row[0]:
            last_part = int(row[0].split("-")[1])
            tokens.append([row])
        elif row[0].isdigit() and int(row[0]) <= last_part:
            tokens[-1].append(row)
        elif row[0].isdigit():
            tokens.append([row])
    return tokens


def shuffled(text: str) -> list[str]:
    """The sentences of 8 to 15 words, with their tokens in a random order. Final punctuation stays at the end."""
    rng = random.Random(0)
    result = []
    for tokens in map(written_tokens, sentences(text)):
        words = [position for position, token in enumerate(tokens) if token[0][3] != "PUNCT"]
        if len(words) not in SHUFFLED_LENGTHS:
            continue
        end = words[-1] + 1
        rows, number = [], 0
        for token in rng.sample(tokens[:end], end) + tokens[end:]:
            for row in token:
                is_range = "-" in row[0]
                number += not is_range
                label = f"{number + 1}-{number + len(token) - 1}" if is_range else str(number)
                rows.append("\t".join([label, *row[1:6], "_", "_", "_", "_"]))
        result.append("\n".join(rows) + "\n\n")
    return result


def share(hits: list[bool]) -> str:
    return f"{sum(hits) / len(hits):.1%} ({sum(hits):,} of {len(hits):,})" if hits else "none"


def parsed(records: list[Record]) -> list[bool]:
    return [record["status"] == "parsed" for record in records]


def coverage(records: list[Record]) -> str:
    return share(parsed(records))


def good_and_starred(records: list[Record]) -> str:
    good = [record for record in records if record["expected"] != 0]
    starred = [record for record in records if record["expected"] == 0]
    return f"good {coverage(good)}; starred {coverage(starred)}"


def good_and_pairs(records: list[Record]) -> str:
    """A pair is told apart only if its bad sentence was refused: a time-out is no verdict."""
    good, bad = records[::2], records[1::2]
    refused = [record["status"] in ("no-parse", "unknown-word") for record in bad]
    apart = [first and second for first, second in zip(parsed(good), refused, strict=True)]
    return f"good {coverage(good)}; only the good one of a pair {share(apart)}"


class Suite(NamedTuple):
    title: str
    file: str
    grammar: str
    options: tuple[str, ...]
    items: Callable[[str], list[str]]  # cuts the file into the pieces from which a sample is drawn
    format: str = "conllu"
    score: Callable[[list[Record]], str] = coverage


SUITES = {
    "csli": Suite("CSLI", "csli/item", "english", (), lines, "tsdb", good_and_starred),
    "blimp": Suite("BLiMP", "blimp.jsonl", "english", ("--guess",), lines, "jsonl", good_and_pairs),
    "atis": Suite("UD English Atis", "en_atis-dev.conllu", "english", RUNNING_TEXT, sentences),
    "ewt": Suite("UD English EWT", "en_ewt-dev.conllu", "english", RUNNING_TEXT, sentences),
    "ewt-shuffled": Suite("EWT, shuffled", "en_ewt-dev.conllu", "english", RUNNING_TEXT, shuffled),
    "gsd": Suite("UD German GSD", "de_gsd-dev.conllu", "german", TAGGED_TEXT, sentences),
    "gsd-shuffled": Suite("GSD, shuffled", "de_gsd-dev.conllu", "german", TAGGED_TEXT, shuffled),
}


def run(name: str, arguments: argparse.Namespace, folder: Path) -> list[Record]:
    suite = SUITES[name]
    items = suite.items((REFERENCE / "suites" / suite.file).read_text("utf-8"))
    if arguments.sample and arguments.sample < len(items):
        chosen = random.Random(arguments.seed).sample(range(len(items)), arguments.sample)
        items = [items[position] for position in sorted(chosen)]
    corpus, results = folder / f"{name}.{suite.format}", folder / f"{name}.results.jsonl"
    corpus.write_text("".join(items), "utf-8")
    results.unlink(missing_ok=True)
    command = [sys.executable, "-P", "-m", "ugparse", "batch", str(corpus), "--corpus-format", suite.format]
    command += ["-g", suite.grammar, *suite.options, "-o", str(results)]
    command += ["--timeout", arguments.timeout, "--jobs", arguments.jobs, *["--no-readings"] * arguments.no_readings]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    if done.returncode not in (0, 1) or "Traceback" in done.stderr:  # 1 is a missed expectation
        sys.exit(f"{suite.title} failed:\n{done.stderr[-2000:]}")
    (folder / f"{name}.report.txt").write_text(done.stdout, "utf-8")
    return [json.loads(line) for line in lines(results.read_text("utf-8"))[1:]]


def table_row(suite: Suite, records: list[Record], timeout: float) -> str:
    # A sentence can also run out of time after it has parsed, while its readings are counted.
    stopped = [record["status"] in ("limit", "error") or record["seconds"] >= timeout for record in records]
    trees = sorted(record["trees"] for record in records if record["trees"])
    cells = [
        suite.title,
        f"`{' '.join(suite.options)}`" if suite.options else "",
        suite.score(records),
        f"{sum(record['status'] == 'unknown-word' for record in records) / len(records):.1%}",
        f"{sum(stopped) / len(records):.1%}",
        f"{trees[len(trees) // 2]:,}" if trees else "",
        f"{sum(record['seconds'] for record in records):.0f}",
    ]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    options.add_argument("suites", nargs="*", metavar="SUITE", help=f"any of {', '.join(SUITES)} (all)")
    options.add_argument("--sample", type=int, metavar="N", help="only N sentences or pairs of each, drawn at random")
    options.add_argument("--seed", type=int, default=0, help="draws another sample")
    options.add_argument("--timeout", default="10", metavar="SECONDS", help="for each sentence (10)")
    options.add_argument("--jobs", default="1", metavar="N", help="parse in N processes (1)")
    options.add_argument("--no-readings", action="store_true", help="count trees only")
    options.add_argument("--keep", type=Path, metavar="FOLDER", help="keep each corpus, results file and report here")
    arguments = options.parse_args()
    names = arguments.suites or list(SUITES)
    for name in names:
        if name not in SUITES:
            options.error(f"there is no suite '{name}'; choose from {', '.join(SUITES)}")
        if not (path := REFERENCE / "suites" / SUITES[name].file).is_file():
            sys.exit(f"{path} is missing; set UGPARSE_REFERENCE to the folder that holds suites/")

    print("| Suite | Options | Parsed | Unknown word | At a limit | Median trees | Seconds |")
    print("|---|---|---|--:|--:|--:|--:|", flush=True)
    with tempfile.TemporaryDirectory() as temporary:
        folder = arguments.keep or Path(temporary)
        folder.mkdir(parents=True, exist_ok=True)
        for name in names:
            print(table_row(SUITES[name], run(name, arguments, folder), float(arguments.timeout)), flush=True)


if __name__ == "__main__":
    main()
