"""How long `explain` and `generate` take, and how often `explain` is right. Prints Markdown tables.

    python benchmarks/explain.py

Times are processor seconds in one process, with the grammar loaded, and include the parse. The Alvey sentences
are those of its test suite with nine to eleven words, made wrong in two ways: one word takes another form, or
the words are shuffled. Alvey and ATIS are read from the folder that UGPARSE_REFERENCE names.
"""

from __future__ import annotations

import gc
import os
import random
import statistics
import string
import time
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import ugparse
from ugparse.limits import room_to_work
from ugparse.readers.corpora.corpus import Corpus
from ugparse.render.hints import brief_explanation
from ugparse.spelling import near_spellings
from ugparse.workbench.explain.diagnosis import explain
from ugparse.workbench.generate.generator import Generator

PROJECT = Path(__file__).resolve().parent.parent
NLTK = Path(os.environ.get("UGPARSE_REFERENCE") or PROJECT.parent / "shared" / "reference") / "nltk"
OTHER_FORMS = {"he": "him", "she": "her", "is": "are", "are": "is", "has": "have", "was": "were", "helps": "help"}
SHUFFLED = 6
TIMED = 15  # how many of a corpus's starred items get a full explanation
PHRASES = " with the telescope in the park on the table near the house with a dog" * 4


def starred(name: str) -> Iterator[tuple[str, list[str]]]:
    """The starred items of a bundled corpus that have a `# clash:` comment, with its features."""
    features: list[str] = []
    for line in (PROJECT / "corpora" / f"{name}.txt").read_text("utf-8").splitlines():
        if line.startswith(("# clash:", "[")):
            features = line.split()[2:] if line[0] == "#" else []
        elif line.startswith("*") and features:
            yield line[1:], features


def alvey_sentences() -> dict[str, list[str]]:
    suite = [item.sentence.split() for item in Corpus(str(NLTK / "alvey_sentences.txt")).items(lambda problem: None)]
    suite = [words for words in suite if 9 <= len(words) <= 11]
    changed = []
    for words in suite:
        position = next((position for position, word in enumerate(words) if word in OTHER_FORMS), None)
        if position is not None:
            changed.append([*words[:position], OTHER_FORMS[words[position]], *words[position + 1 :]])
    shuffled = [random.Random(seed).sample(words, len(words)) for seed, words in enumerate(suite[:SHUFFLED])]
    return {"one wrong form": list(map(" ".join, changed)), "shuffled": list(map(" ".join, shuffled))}


def explain_row(title: str, grammar: ugparse.Grammar, sentences: list[str]) -> None:
    explanations, seconds, brief_seconds = [], [], []
    for sentence in sentences:
        parser, started = ugparse.Parser(grammar), time.process_time()
        result = parser.parse(sentence)
        if result.status == "no-parse":
            explanations.append(explain(parser, result))
            seconds.append(time.process_time() - started)
            gc.collect()  # what the long search left behind is not the short one's cost
            started = time.process_time()
            brief_explanation(parser, result)
            brief_seconds.append(time.process_time() - started)
    complete = sum(each.complete for each in explanations)
    times = f"{statistics.median(seconds):.2f} | {max(seconds):.2f} | {max(brief_seconds):.2f}"
    print(f"| {title} | {len(seconds)} | {complete} | {times} |", flush=True)


def explain_tables() -> None:
    print("| Failed sentences | Number | Finished in budget | Median, s | Slowest, s | Slowest hint, s |")
    print("|---|--:|--:|--:|--:|--:|")
    scores = []
    for name in ("english", "german"):
        items = dict(starred(name))
        parser = ugparse.Parser(ugparse.load(name))
        explain_row(f"`{name}`, starred", parser.grammar, random.Random(0).sample(list(items), TIMED))
        found = [explain(parser, parser.parse(sentence), is_brief=True) for sentence in items]
        firsts = [(each.result.sentence, each.analyses[0].failures[0].feature) for each in found if each.analyses]
        right = sum(feature in items[sentence] for sentence, feature in firsts)
        scores.append(f"| `{name}` | {len(items)} | {right} ({right / len(items):.0%}) |")
    long = [f"he see the man{PHRASES}", f"he sees the man{PHRASES}s", f"he sees these man{PHRASES}"]
    explain_row("`english`, 64 words with one wrong form", ugparse.load("english"), long)
    if NLTK.is_dir():
        for kind, sentences in alvey_sentences().items():
            explain_row(f"Alvey, {kind}", ugparse.load(NLTK / "alvey.fcfg"), sentences)
    print("\n| Corpus | Starred items | Intended feature named first |\n|---|--:|--:|", *scores, sep="\n")


def generate_table() -> None:
    print("\n| Grammar | First sentence, s | First 100, s | 100 at random, s |\n|---|--:|--:|--:|")
    for name in ["english", "german", *[NLTK / each for each in ("alvey.fcfg", "atis.cfg") if NLTK.is_dir()]]:
        times = []
        for count, seed in ((1, None), (100, None), (100, 1)):
            grammar = ugparse.load(name)
            gc.collect()
            started = time.process_time()
            with room_to_work():
                generator = Generator(grammar, 10)
                list(islice(generator.shortest_first() if seed is None else generator.sampled(seed), count))
            times.append(f"{time.process_time() - started:.1f}")
        print(f"| `{Path(name).stem}` | {' | '.join(times)} |", flush=True)


def spelling_line() -> None:
    rng = random.Random(1)
    words = sorted("".join(rng.choices(string.ascii_lowercase, k=rng.randint(4, 12))) for _ in range(100_000))
    typed = [word[:2] + word[3:] + "e" for word in rng.sample(words, 20)]
    started = time.process_time()
    for word in typed:
        near_spellings(word, words)
    print(f"\nSuggestions among 100,000 random words take {(time.process_time() - started) / len(typed):.2f} s a word.")


if __name__ == "__main__":
    explain_tables()
    generate_table()
    spelling_line()
