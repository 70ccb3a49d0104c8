"""How often `explain` names the word that was damaged in a good sentence. Prints a Markdown table.

    python benchmarks/explain_edits.py [--seed N] [--each N] [--corpus FILE] [--misses]

Good items of the CSLI suite that the English grammar parses get one seeded edit: a word is inflected, dropped,
doubled, or swapped with the next. An edit after which the sentence still parses is not counted. The costs in
`repairs.py` were tuned with seed 1, so report another. The suite is read from UGPARSE_REFERENCE.
"""

from __future__ import annotations

import argparse
import os
import random
import statistics
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import ugparse
from ugparse.limits import room_to_work
from ugparse.readers.corpora.corpus import Corpus
from ugparse.render.hints import repair_text
from ugparse.workbench.explain.budget import Budget
from ugparse.workbench.explain.diagnosis import SECONDS
from ugparse.workbench.explain.lattice import MISSING, MOVED, Edit
from ugparse.workbench.explain.repair_search import find_repairs
from ugparse.workbench.explain.tools import tools_for

PROJECT = Path(__file__).resolve().parent.parent
CSLI = Path(os.environ.get("UGPARSE_REFERENCE") or PROJECT.parent / "shared" / "reference") / "suites" / "csli"
KINDS = ("inflect", "drop", "double", "swap")

# Inflection is done here by spelling, so that the damage owes nothing to the forms that `explain` would try.
ENDINGS = ("", "s", "es", "ed", "ing", "e")
IRREGULAR = """be am is are was were been being; have has had having; do does did done doing; I me; he him; she her;
we us; they them; who whom; this these; that those; a an; go goes went gone going; give gives gave given giving;
know knows knew known; see sees saw seen; take takes took taken; make makes made; become becomes became;
show shows showed shown; write writes wrote written; man men; woman women; himself themselves"""


class Damage(NamedTuple):
    kind: str
    position: int
    good: list[str]
    words: list[str]


def other_forms(word: str, parser: ugparse.Parser) -> list[str]:
    for paradigm in IRREGULAR.split(";"):
        if word in paradigm.split():
            return [form for form in paradigm.split() if form != word]
    stems = [word.removesuffix(ending) for ending in ENDINGS if word.endswith(ending)]
    forms = sorted({stem + ending for stem in stems if len(stem) > 2 for ending in ENDINGS} - {word})
    categories = {entry.category for entry in parser.grammar.entries_starting_with(word)}
    return [form for form in forms if any(e.category in categories for e in parser.grammar.entries_starting_with(form))]


def damaged(kind: str, words: list[str], rng: random.Random, parser: ugparse.Parser) -> Damage | None:
    places = [position for position, word in enumerate(words) if any(map(str.isalnum, word))]
    if kind == "inflect":
        places = [position for position in places if other_forms(words[position], parser)]
    elif kind == "swap":
        places = [position for position in places if position + 1 in places]
    if not places:
        return None
    at = rng.choice(places)
    before, word, after = words[:at], words[at], words[at + 1 :]
    if kind == "inflect":
        return Damage(kind, at, words, [*before, rng.choice(other_forms(word, parser)), *after])
    if kind == "swap":
        return Damage(kind, at, words, [*before, after[0], word, *after[1:]])
    return Damage(kind, at, words, [*before, *[word, word] * (kind == "double"), *after])


def names(edit: Edit, damage: Damage) -> bool:
    """Whether a repair is about the edited word: for a dropped word, whether it says that one is missing just there."""
    if damage.kind == "drop" or edit.kind == MISSING:
        return damage.kind == "drop" and edit.kind == MISSING and edit.position == damage.position
    edited = range(damage.position, damage.position + (1 if damage.kind == "inflect" else 2))
    is_swap = edit.kind == MOVED and abs(edit.target - edit.position) == 1  # its text names both words
    return edit.position in edited or (is_swap and edit.target in edited)


def good_sentences(corpus: Path, parser: ugparse.Parser) -> Iterator[list[str]]:
    for item in Corpus(str(corpus)).items(lambda problem: None):
        if item.expected != 0:
            result = parser.parse(item.input)
            if result.status == "parsed" and len(result.words) > 1:
                yield result.words


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    options.add_argument("--seed", type=int, default=2)
    options.add_argument("--each", type=int, default=50, help="sentences of each kind")
    options.add_argument("--corpus", type=Path, default=CSLI)
    options.add_argument("--grammar", default="english")
    options.add_argument("--misses", action="store_true", help="print the sentences whose first repair is another")
    arguments = options.parse_args()
    if not arguments.corpus.exists():
        raise SystemExit(f"{arguments.corpus} is absent; set UGPARSE_REFERENCE to the folder of reference files")
    parser, rng = ugparse.Parser(ugparse.load(arguments.grammar)), random.Random(arguments.seed)
    sentences = list(good_sentences(arguments.corpus, parser))
    print(f"{len(sentences)} good sentences parse; seed {arguments.seed}.\n")
    print("| Edit | Sentences | Word named | In the first repair | Median search, s | Slowest, s |")
    print("|---|--:|--:|--:|--:|--:|")
    everything = []
    for kind in KINDS:
        rows: list[tuple[bool, bool, float]] = []
        for words in rng.sample(sentences, len(sentences)):
            damage = damaged(kind, words, rng, parser) if len(rows) < arguments.each else None
            if damage is None or (result := parser.parse(damage.words)).status == "parsed":
                continue
            started = time.process_time()
            repairs = []
            if result.status == "no-parse" and result.words == damage.words:  # anything else counts as a miss
                with room_to_work():
                    repairs, _ = find_repairs(tools_for(parser).repairer, result, Budget(SECONDS), is_brief=False)
            named = [names(repair.edit, damage) for repair in repairs]
            rows.append((any(named), any(named[:1]), time.process_time() - started))
            if arguments.misses and not any(named[:1]):
                print(
                    f"{' '.join(words)} => {result.sentence}",
                    *[repair_text(r, result.words) for r in repairs],
                    sep="\n    ",
                )
        print_row(kind, rows)
        everything += rows
    print_row("all", everything)


def print_row(title: str, rows: list[tuple[bool, bool, float]]) -> None:
    named, first, seconds = zip(*rows, strict=True)
    shares = " | ".join(f"{sum(each) / len(rows):.0%}" for each in (named, first))
    print(f"| {title} | {len(rows)} | {shares} | {statistics.median(seconds):.2f} | {max(seconds):.2f} |", flush=True)


if __name__ == "__main__":
    main()
