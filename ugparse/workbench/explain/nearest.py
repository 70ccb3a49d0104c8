"""The nearest analysis of a sentence that has none: the one with the fewest failed constraints."""

from __future__ import annotations

from collections.abc import Collection
from itertools import accumulate
from typing import NamedTuple

from ugparse.errors import LimitError
from ugparse.grammar.rules import Entry, category_name, is_word_category
from ugparse.parsing.automaton import Move
from ugparse.workbench.explain.budget import Budget
from ugparse.workbench.explain.cheapest_trees import Outline, Site, site_of
from ugparse.workbench.explain.failures import Failure, failures_of
from ugparse.workbench.explain.lattice import Lexical
from ugparse.workbench.explain.provenance import Derived
from ugparse.workbench.explain.robust_chart import RobustChart, RobustEdge
from ugparse.workbench.explain.robust_combiner import RobustCombiner
from ugparse.workbench.wording import value_text

_CANDIDATES = 60  # how many of the cheapest derivations are compared
_REBUILT = 3  # and how many of them are built again, after a restricted search
_MOST_FAULTS = 12
_MOST_FAULTS_OF_A_FORM = 3


class NearAnalysis(NamedTuple):
    """A derivation with its `failures`. Of equally near ones, that with the lowest `rank` is the likeliest."""

    derived: Derived
    failures: list[Failure]
    rank: tuple[int, ...]

    @property
    def tree(self) -> str:
        """In brackets, as far down as the nodes whose rules fail, which have a `*`."""
        return _brackets(self.derived.daughters()[0])


class Nearest(NamedTuple):
    """The `analyses` that are nearest, the likeliest first.

    If there are none, then none has fewer than `at_least` failures; that is 0 if no structure fits at all.
    """

    analyses: list[NearAnalysis]
    at_least: int


def nearest(
    combiner: RobustCombiner,
    scout: RobustCombiner,
    lexical: Lexical,
    budget: Budget,
    most_faults: int = _MOST_FAULTS,
    supported: Collection[Entry] = (),
) -> Nearest:
    """Allows one fault, then two, and so on. Of equals it prefers those that read the words as `supported` does.

    The search is made with `scout`. If that is restricted, `combiner` then builds its best trees again in full.
    """
    allowance = 1
    try:
        # The rules without their features show which moves can be part of a tree at all. That saves work where a
        # move is dear; with a restricted combiner, in a long sentence, it costs more than it saves.
        sites = None
        if scout is combiner:
            sites = RobustChart(combiner.backbone, lexical, budget).useful_sites()
            if not sites:
                return Nearest([], 0)
        for allowance in range(1, most_faults + 1):
            roots = _roots(combiner, scout, lexical, budget, allowance, sites, most_faults)
            if roots:
                return Nearest(_analyses(combiner, roots, budget, supported), allowance)
    except LimitError:
        pass
    return Nearest([], allowance)


def with_one_fault(
    combiner: RobustCombiner, scout: RobustCombiner, rough: RobustCombiner, lexical: Lexical, budget: Budget
) -> list[NearAnalysis]:
    """The same for a single fault, and quicker: `rough` first finds the few moves that such an analysis can make."""
    sites = RobustChart(combiner.backbone, lexical, budget).useful_sites()
    if not sites:
        return []
    first = RobustChart(rough, lexical, budget, 1, sites)
    if not first.roots:
        return []
    if all(root.cost for root in first.roots):  # or else the fault is in what it has dropped, and may be anywhere
        sites = first.useful_sites()
    return _analyses(combiner, _roots(combiner, scout, lexical, budget, 1, sites, 1), budget, ())


def _roots(
    combiner: RobustCombiner,
    scout: RobustCombiner,
    lexical: Lexical,
    budget: Budget,
    allowance: int,
    sites: set[Site] | None,
    most_faults: int,
) -> list[RobustEdge]:
    roots = RobustChart(scout, lexical, budget, allowance, sites).roots
    if not roots or scout is combiner:
        return roots
    outlines = [_outline(each.derived) for each in _candidates_of(roots, budget)[:_REBUILT]]
    return [root for each in outlines for root in _rebuilt(combiner, lexical, each, -1, budget, most_faults)]


def nearest_in_outline(
    combiner: RobustCombiner, lexical: Lexical, outline: Outline, position: int, budget: Budget
) -> list[NearAnalysis]:
    """What fails if the word at `position` is put back into the tree that another form of it gave.

    A clash in a value that the other form has too is not the one that the repair mends, so it comes last.
    """
    starts = accumulate((entry.word.count(" ") + 1 for entry in outline.entries), initial=0)
    new = [entry for entry, start in zip(outline.entries, starts, strict=False) if start == position]
    leaves = [each for entry in new for dag in entry.description.dags() for each in dag.leaves()]
    unchanged = {(path[-1], value_text(leaf)) for path, leaf in leaves if path}

    def beside_the_point(analysis: NearAnalysis) -> int:
        values = [value for failure in analysis.failures for value in failure.values if position in value.words()]
        return (
            sum((value.path[-1], value.text()) in unchanged for value in values) if values else len(analysis.failures)
        )

    roots = _rebuilt(combiner, lexical, outline, position, budget, _MOST_FAULTS_OF_A_FORM)
    return sorted(_analyses(combiner, roots, budget, ()), key=beside_the_point)


def _rebuilt(
    combiner: RobustCombiner, lexical: Lexical, outline: Outline, free: int, budget: Budget, most_faults: int
) -> list[RobustEdge]:
    """The roots that one tree's rules and entries give, whatever its length. The word at `free` may have any entry."""
    own = [
        [(entry, end) for entry, end in found if start == free or entry in outline.entries]
        for start, found in enumerate(lexical)
    ]
    charts = (RobustChart(combiner, own, budget, allowance, outline.sites) for allowance in range(1, most_faults + 1))
    return next((chart.roots for chart in charts if chart.roots), [])


def _outline(derived: Derived) -> Outline:
    sites, pending = set(), [derived]
    while pending:
        edge, way, *parts = pending.pop()
        if isinstance(way.source, Move):
            sites.add(site_of(way.source, edge.start, edge.end))
        pending += [part for part in parts if part is not None]
    return Outline(derived.entries(), sites)


def _analyses(
    combiner: RobustCombiner, roots: list[RobustEdge], budget: Budget, supported: Collection[Entry]
) -> list[NearAnalysis]:
    """Once the budget is spent, what has been found is no longer compared with its equals."""
    ranked = []
    for derived, _, phrases in _candidates_of(roots, budget):
        failures = list(failures_of(combiner, derived))
        unsupported = sum(entry not in supported for entry in derived.entries()) if supported else 0
        rank = (derived.edge.cost, unsupported, *_unlikeliness(failures, phrases, combiner.grammar.category_feature))
        ranked.append(NearAnalysis(derived, failures, rank))
        if budget.is_spent():
            break
    return distinct(sorted(ranked, key=lambda each: each.rank))


def distinct(analyses: list[NearAnalysis]) -> list[NearAnalysis]:
    """Those that fail in the same place, because of the same words, become one."""
    merged: dict[object, NearAnalysis] = {}
    for analysis in analyses:
        key = tuple(_gist(failure) for failure in analysis.failures)
        merged[key] = _merged(merged.get(key, analysis), analysis)
    return [analysis for analysis in merged.values() if analysis.failures]


class _Candidate(NamedTuple):
    """A derivation, its faults with their places, and the number of phrases in its tree."""

    derived: Derived
    faults: frozenset[object]
    phrases: int


def _candidates_of(roots: list[RobustEdge], budget: Budget) -> list[_Candidate]:
    found: dict[RobustEdge, list[_Candidate]] = {}
    return _best([each for root in roots for each in _candidates(root, found, budget)])


def _candidates(edge: RobustEdge, found: dict[RobustEdge, list[_Candidate]], budget: Budget) -> list[_Candidate]:
    """The smallest few derivations of `edge` that differ in their faults."""
    if edge not in found:
        candidates: list[_Candidate] = []
        for way in edge.ways:
            if candidates and budget.is_spent():
                break
            if not all(_precedes(part, edge) for part in (way.left, way.right)):
                continue
            faults = way.outcome.faults
            own = frozenset([(way.source, edge.start, edge.end, faults)] if faults else [])
            is_phrase = isinstance(way.source, Move) and way.source.target is None
            for left in [None] if way.left is None else _candidates(way.left, found, budget):
                for right in [None] if way.right is None else _candidates(way.right, found, budget):
                    parts = [part for part in (left, right) if part is not None]
                    derived = Derived(edge, way, left.derived if left else None, right.derived if right else None)
                    phrases = is_phrase + sum(part.phrases for part in parts)
                    candidates.append(_Candidate(derived, own.union(*[part.faults for part in parts]), phrases))
        found[edge] = _best(candidates)
    return found[edge]


def _precedes(part: RobustEdge | None, edge: RobustEdge) -> bool:
    """False only for a way that may lead round a cycle."""
    return part is None or part.end - part.start < edge.end - edge.start or part.serial < edge.serial


def _best(candidates: list[_Candidate]) -> list[_Candidate]:
    smallest: dict[frozenset[object], _Candidate] = {}
    for candidate in sorted(candidates, key=lambda each: each.phrases):
        smallest.setdefault(candidate.faults, candidate)
    return list(smallest.values())[:_CANDIDATES]


def _unlikeliness(failures: list[Failure], phrases: int, category_feature: str) -> tuple[int, ...]:
    """Among analyses that are equally near, the order in which a teacher would think of them."""
    values = [value for failure in failures for value in failure.values]
    structures = [value for value in values if value.is_structure]
    return (
        sum(not any(value.words() for value in each.values) for each in failures),  # a word is to blame,
        sum(each.feature == category_feature for each in failures),  # for its form and not its category,
        phrases,  # in the plainest tree;
        sum(not value.words() for value in values),  # it disagrees with another word rather than a rule;
        len(failures),  # in few features;
        sum(len(value.origins) for value in structures),  # a missing phrase is missed where it belongs;
        -sum(each.end - each.start for each in failures),  # and phrases that are right in themselves stay whole
    )


def _gist(failure: Failure) -> object:
    words = tuple(value.words() for value in failure.values)
    return failure.kind, failure.rule, failure.start, failure.end, failure.path, words


def _merged(first: NearAnalysis, second: NearAnalysis) -> NearAnalysis:
    """`first`, with the values of `second` as further alternatives wherever only one side differs."""
    failures = []
    for failure, other in zip(first.failures, second.failures, strict=True):
        pairs = list(zip(failure.values, other.values, strict=True))
        if sum(theirs.alternatives[0] not in ours.alternatives for ours, theirs in pairs) == 1 and not any(
            theirs.alternatives[0] in rival.alternatives
            for ours, theirs in pairs
            for rival in failure.values
            if rival is not ours
        ):
            values = [
                ours._replace(alternatives=tuple(dict.fromkeys(ours.alternatives + theirs.alternatives)))
                for ours, theirs in pairs
            ]
            failure = failure._replace(values=tuple(values))
        failures.append(failure)
    return first._replace(failures=failures)


def _brackets(derived: Derived) -> str:
    category = category_name(derived.edge.label.category)
    if not derived.edge.cost:
        words = " ".join(derived.words())
        return words if is_word_category(category) else f"[{category} {words}".rstrip() + "]"
    star = "*" * any(step.way.outcome.faults for step in derived.moves())
    return f"[{' '.join([star + category, *map(_brackets, derived.daughters())])}]"
