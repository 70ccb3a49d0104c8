"""A failed constraint as it is told to the user: the rule, the words, the path, the values and their origins."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ugparse.features.dag import Node, Path
from ugparse.features.values import TOP
from ugparse.grammar.rules import Entry, Rule
from ugparse.parsing.automaton import Move
from ugparse.parsing.combiner import SENTENCE
from ugparse.parsing.result import Result
from ugparse.workbench.explain.provenance import Derived, ValueOrigin, origins
from ugparse.workbench.explain.robust_combiner import RobustCombiner
from ugparse.workbench.explain.robust_unification import CLASH, CONSTRAINT, CONTRADICTION, CYCLE, UNFILLED, Fault
from ugparse.workbench.explain.value_names import name_of
from ugparse.workbench.wording import feature_text, formula_text, listed, path_text, phrase, symbol_name

RECHECKED = "rechecked"
_ORIGINS_NAMED = 3
_HEADLINES = {
    CLASH: "{} clashes",
    CYCLE: "{} would contain itself",
    CONSTRAINT: "a logical constraint fails",
    RECHECKED: "on the finished tree, a logical constraint fails",
    CONTRADICTION: "the equations for {} contradict each other",
    UNFILLED: "{} is never filled",
}


class Blamed(NamedTuple):
    """A value that has a part in a failure. It has several `alternatives` if they fail alike."""

    path: Path
    alternatives: tuple[str, ...]
    origins: tuple[ValueOrigin, ...]
    is_structure: bool

    def words(self) -> frozenset[int]:
        """The positions of the words among the origins."""
        return frozenset(origin.start for origin in self.origins if isinstance(origin.source, Entry))

    def chief_origins(self) -> list[ValueOrigin]:
        """The words, if any state the value. Rules that only agree with them are not worth naming."""
        return [origin for origin in self.origins if isinstance(origin.source, Entry)] or list(self.origins)

    def text(self) -> str:
        return listed(self.alternatives, "or")

    def summary(self) -> str:
        names = list(dict.fromkeys(map(origin_name, self.chief_origins())))
        return f"{self.text()} from {listed(names, most=_ORIGINS_NAMED)}" if names else self.text()


class Failure(NamedTuple):
    """A constraint of `rule` that fails over the words from `start` up to `end`.

    `kind` is one of those in `robust_unification` or `RECHECKED`, and `formula` the text of a logical constraint.
    """

    kind: str
    rule: Rule
    start: int
    end: int
    path: Path
    values: tuple[Blamed, ...]
    formula: str

    @property
    def feature(self) -> str:
        return feature_text(self.path[-1])

    @property
    def at_root(self) -> bool:
        """Whether it is one of the checks on a whole sentence, which no rule of the grammar states."""
        return self.rule.category == SENTENCE

    def headline(self) -> str:
        return _HEADLINES[self.kind].format(self.feature)

    def summary(self) -> str:
        """One clause: `number clashes in S -> NP VP: singular from "uther" against plural from "sleep"`."""
        heading = f"{self.headline()} in {'the whole sentence' if self.at_root else self.rule.text}"
        if self.formula:
            return f"{heading}: {path_text(self.path)} == {self.formula}"
        return f"{heading}: {' against '.join(each.summary() for each in self.values)}" if self.values else heading


def failure_on_finished_tree(result: Result) -> Failure | None:
    """The logical constraint that held when its phrase was built, but not after the rules above had added to it."""
    recheck = result.failed_constraint
    if recheck is None:
        return None
    rule, (slot, *rest), formula = recheck.rule, recheck.constraint.path, formula_text(recheck.constraint.formula)
    return Failure(RECHECKED, rule, 0, len(result.words), (symbol_name(rule, slot), *rest), (), formula)


def origin_name(origin: ValueOrigin) -> str:
    source = origin.source
    if isinstance(source, Entry):
        return phrase([source.word])
    return "the start symbol" if source.category == SENTENCE else f"the rule {source.text}"


def failures_of(combiner: RobustCombiner, derived: Derived) -> Iterator[Failure]:
    """The failures in the tree of a passive edge, the innermost first."""
    if not derived.edge.cost:
        return
    for daughter in derived.daughters():
        yield from failures_of(combiner, daughter)
    for step in derived.moves():
        for fault in sorted(step.way.outcome.faults, key=lambda each: len(each.path)):
            yield _failure(combiner, fault, step, derived.edge.end)


def _failure(combiner: RobustCombiner, fault: Fault, step: Derived, end: int) -> Failure:
    move = step.way.source
    assert isinstance(move, Move), "only a move can be forced"

    def named(path: Path) -> Path:
        slot = path[0] if move.rule.category != SENTENCE else move.slot
        return (symbol_name(move.rule, slot), *path[1:])

    values = []
    for path, value in fault.values:
        found = [] if value is TOP else origins(combiner.dags, step, path, value)
        values.append(
            Blamed(named(path), (name_of(combiner.grammar, step, path, value),), tuple(found), isinstance(value, Node))
        )
    formula = "" if fault.step is None else formula_text(fault.step.formula)
    return Failure(fault.kind, move.rule, step.edge.start, end, named(fault.path), tuple(values), formula)
