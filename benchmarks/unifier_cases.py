"""Small grammars that each put one load on the disjunctive unifier, for `unifiers.py`."""

from __future__ import annotations

import gc
import random
import statistics
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import ugparse

# Two words are unified, and the result is passed to the mother.
AGREEMENT = "Rule S -> A B: <A f> = <B f> <S f> = <A f>\n"
INNER_DISJUNCTS = 9
SLOW = 2.0  # seconds; a run that takes longer is not repeated


class Cost(NamedTuple):
    status: str
    seconds: float
    work: dict[str, int]


class Case(NamedTuple):
    """`sentence` is measured after `warm_up`, which builds what a parser builds only once."""

    rules: str
    words: dict[str, tuple[str, str]]
    sentence: str = "a b"
    warm_up: tuple[str, ...] = ()

    def load(self) -> ugparse.Grammar:
        entries = [f"\\w {word}\n\\c {category}\n\\f {features}\n" for word, (category, features) in self.words.items()]
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "case.grm").write_text(self.rules, "utf-8")
            Path(folder, "case.lex").write_text("\n".join(entries), "utf-8")
            return ugparse.load(Path(folder, "case.grm"))

    def cost(self, run: str, repeats: int, readings: bool = False) -> Cost:
        """`run` is a unifier, or `fnf/both`. The time is the median CPU time, each with a new parser."""
        grammar = self.load()
        unifier, _, reformat = run.partition("/")
        times: list[float] = []
        while len(times) < repeats and sum(times[:1]) < SLOW:
            parser = ugparse.Parser(grammar, unifier, reformat=reformat or "small", readings=readings)
            if any(parser.parse(sentence).status == "limit" for sentence in self.warm_up):
                return Cost("limit", 0.0, {})
            gc.collect()  # or what earlier cases left is charged to this one
            started = time.process_time()
            result = parser.parse(self.sentence)
            times.append(time.process_time() - started)
            assert result.status in ("parsed", "limit"), result
        return Cost(result.status, statistics.median(times), result.work)


def _two_way(feature: str, count: int) -> str:
    return " ".join(f"<f {feature}{number}> = {{x y}}" for number in range(count))


def independent(k: int) -> Case:
    """Each word has a two-way disjunction on each of the same `k` features."""
    return Case(AGREEMENT, {"a": ("A", _two_way("p", k)), "b": ("B", _two_way("p", k))})


def local(k: int) -> Case:
    return independent(k)._replace(warm_up=("a", "b"))


def unreached(k: int) -> Case:
    """One word has `k` disjunctions on features that the other does not mention."""
    words = {"a": ("A", f"<f num> = {{sg pl}} {_two_way('p', k)}"), "b": ("B", "<f num> = sg")}
    return Case(AGREEMENT, words, warm_up=("a", "b"))


# A link between two neighbours in a row of features, as the pairs of values that it allows.
LINKS = {
    "not both x": [("y", ""), ("x", "y")],
    "one is y": [("y", ""), ("", "y")],
    "differ, of three": [(one, other) for one in "xyz" for other in "xyz" if one != other],
}
CHAIN_RULES = {
    "kept": AGREEMENT,
    "dropped": "Rule S -> A B: <A f> = <B f>\n",
    "with a step": AGREEMENT + "<S mood> <= decl\n",
}
DEALS = ("alternately", "in halves", "at random", "all to one")


def chained(k: int, link: str = "not both x", deal: str = "alternately", rule: str = "kept") -> Case:
    """`k` links, dealt to two words. At random, and all to one, they are also written in a random order."""
    links = []
    for number in range(k):
        pairs = [[f"p{number + side}: {value}" for side, value in enumerate(pair) if value] for pair in LINKS[link]]
        links.append("{" + " ".join(f"[f: [{' '.join(pair)}]]" for pair in pairs) + "}")
    if deal in DEALS[2:]:
        random.Random(k).shuffle(links)
    cut = k if deal == "all to one" else k // 2
    first, second = (links[::2], links[1::2]) if deal == "alternately" else (links[:cut], links[cut:])
    return Case(CHAIN_RULES[rule], {"a": ("A", " ".join(first)), "b": ("B", " ".join(second))})


def large_grammar(disjuncts: int) -> Case:
    """One rule chooses p and under that q. Each entry chooses q and under that p."""
    outer = []
    for p in range(disjuncts // (1 + INNER_DISJUNCTS)):
        inner = " / ".join(f"<A q> = q{p + step}" for step in range(INNER_DISJUNCTS))
        outer.append(f"<A p> = p{p} {{ {inner} }}")
    templates = [f"Let with{q} be <q> = q{q} <p> = {{p{q - 1} p{q}}}\n" for q in range(1, 5)]
    rule = "Rule S -> A: <S p> = <A p> <S q> = <A q>\n{ " + "\n/ ".join(outer) + " }\n"
    return Case("".join(templates) + rule, {"a": ("A", "{with1 with2}"), "b": ("A", "{with3 with4}")}, "b", ("a",))
