"""Categories that are undefined, unreachable or unproductive."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

import networkx

from ugparse.errors import Place, Problem
from ugparse.features.values import Atom
from ugparse.grammar.draft import Draft
from ugparse.grammar.rules import ANY, END, START, Rule, is_word_category
from ugparse.grammar.steps import PriorityUnion
from ugparse.spelling import is_slip


def can_finish(rule: Rule, available: Sequence[bool]) -> bool:
    """Whether the rule can be completed with only those daughters that are `available`."""
    reached = {START}
    for position in range(START, len(rule.daughters)):
        if position in reached and (position == START or available[position]):
            reached.update(rule.after(position))
    return END in reached


def _hint(category: str, known: Iterable[str]) -> str:
    return next((f"; did you mean {each}?" for each in known if is_slip(category, each)), "")


class Categories:
    """`relabelling` has the rules whose mother may get any category, and `other_starts` what `--start` may name."""

    def __init__(self, draft: Draft, start: str, relabelling: list[Rule], other_starts: list[str]) -> None:
        self.other_starts = other_starts
        self.draft = draft
        self.start = start
        self.relabelling = relabelling
        self.defined: dict[str, Place] = {}
        self.users: dict[str, dict[Rule, None]] = {}
        for rule in draft.rules:
            self.defined.setdefault(rule.category, rule.place)
            for daughter in rule.daughters:
                self.users.setdefault(daughter.category, {})[rule] = None
        for entry in draft.entries:
            self.defined.setdefault(entry.category, entry.place)

    def problems(self) -> Iterator[Problem]:
        yield from self._undefined()
        if self.start in self.defined:
            yield from self._unreachable()
        if self.draft.entries:  # or else a lexicon may yet give words to a category that has rules
            yield from self._unproductive()

    def _undefined(self) -> Iterator[Problem]:
        """Without a lexicon, any category that has no rule may be a word's."""
        places = {category: next(iter(rules)).place for category, rules in self.users.items() if self.draft.entries}
        places[self.start] = self.draft.start_place if self.draft.start_place.file else Place(self.draft.files[0], 1)
        assigned = self._assigned()
        for category, place in places.items():
            if category not in self.defined and category != ANY and category not in assigned:
                hint = _hint(category, self.defined)
                yield Problem(place, f"no rule or entry has the category {category}{hint}", kind="undefined category")

    def _assigned(self) -> set[str]:
        """The atoms that a relabelling rule could take its category from."""
        if not self.relabelling:
            return set()
        dags = [dag for rule in self.draft.rules for dag in rule.constraints.dags()]
        dags += [dag for entry in self.draft.entries for dag in entry.description.dags()]
        values = [step.value for rule in self.relabelling for step in rule.steps if isinstance(step, PriorityUnion)]
        leaves = [leaf for dag in dags for _, leaf in dag.leaves()]
        return {each.name for each in [*values, *leaves] if isinstance(each, Atom)}

    def _unreachable(self) -> Iterator[Problem]:
        graph: networkx.DiGraph[str] = networkx.DiGraph()
        graph.add_node(self.start)
        graph.add_edges_from((self.start, other) for other in self.other_starts)
        for rule in self.draft.rules:
            mother = self.start if rule in self.relabelling else rule.category
            graph.add_edges_from((mother, daughter.category) for daughter in rule.daughters)
        reached = networkx.descendants(graph, self.start) | {self.start}
        if ANY in reached:
            return
        for category, place in self.defined.items():
            if category not in reached and category != ANY and not is_word_category(category):
                cause = "only unreachable rules use it" if category in self.users else "no rule uses it"
                cause += _hint(category, [] if category in self.users else self.users)
                message = f"{category} cannot be part of {self.start}: {cause}"
                yield Problem(place, message, kind="unreachable category")

    def _unproductive(self) -> Iterator[Problem]:
        """What is undefined is taken to have words, so that one mistake is reported once."""
        barren = {rule.category for rule in self.draft.rules} - {entry.category for entry in self.draft.entries}
        barren -= {ANY} | self._assigned()
        pending = list(self.draft.rules)
        while pending:
            rule = pending.pop()
            available = [daughter.category not in barren for daughter in rule.daughters]
            if rule.category in barren and can_finish(rule, available):
                barren.remove(rule.category)
                pending += self.users.get(rule.category, ())
        for category in barren:
            message = f"{category} never comes down to words: each of its rules needs such a category"
            yield Problem(self.defined[category], message, kind="unproductive category")
