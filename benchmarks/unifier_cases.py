"""Small grammars that each put one load on the disjunctive unifier, for `unifiers.py`."""

from __future__ import annotations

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

    def cost(self, run: str, repeats: int) -> Cost:
        """`run` is a unifier, or `fnf/both`. The time is the median CPU time, each with a new parser."""
        grammar = self.load()
        unifier, _, reformat = run.partition("/")
        times: list[float] = []
        while len(times) < repeats and sum(times[:1]) < SLOW:
            parser = ugparse.Parser(grammar, unifier, reformat=reformat or "small", readings=False)
            if any(parser.parse(sentence).status == "limit" for sentence in self.warm_up):
                return Cost("limit", 0.0, {})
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


def chained(k: int) -> Case:
    """Each of `k` disjunctions says that two neighbours in a row of features are not both x."""
    links = [f"{{[f: [p{number}: y]] [f: [p{number}: x p{number + 1}: y]]}}" for number in range(k)]
    return Case(AGREEMENT, {"a": ("A", " ".join(links[::2])), "b": ("B", " ".join(links[1::2]))}, warm_up=("a", "b"))


def large_grammar(disjuncts: int) -> Case:
    """One rule chooses p and under that q. Each entry chooses q and under that p."""
    outer = []
    for p in range(disjuncts // (1 + INNER_DISJUNCTS)):
        inner = " / ".join(f"<A q> = q{p + step}" for step in range(INNER_DISJUNCTS))
        outer.append(f"<A p> = p{p} {{ {inner} }}")
    templates = [f"Let with{q} be <q> = q{q} <p> = {{p{q - 1} p{q}}}\n" for q in range(1, 5)]
    rule = "Rule S -> A: <S p> = <A p> <S q> = <A q>\n{ " + "\n/ ".join(outer) + " }\n"
    return Case("".join(templates) + rule, {"a": ("A", "{with1 with2}"), "b": ("A", "{with3 with4}")}, "b", ("a",))
