"""Factoring a grammar: one disjunctive rule for each backbone, and one entry for each word and category.

The readings stay as they were. The trees become fewer, as those that differed only in features become one.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import reduce

from ugparse.features.dag import EMPTY, Dag
from ugparse.features.description import Description, choice_count, expand
from ugparse.features.lattice import difference, generalize
from ugparse.features.unification import DagUnifier, Renaming
from ugparse.grammar.rules import MOTHER, Constraints, Entry, Rule

# An entry with more choices than this is too large to compare with the others, and stays on its own.
_MOST_CHOICES = 10_000


def factored_rules(dags: DagUnifier, rules: list[Rule], steps_of: Callable[[Rule], Hashable]) -> list[Rule]:
    """A step cannot stand in a disjunct, so only rules that agree in `steps_of` are merged."""
    groups: dict[Hashable, list[Rule]] = {}
    for rule in rules:
        daughters = tuple(each.category for each in rule.daughters)
        backbone = (rule.category, daughters, tuple(map(tuple, rule.follow)), steps_of(rule))
        groups.setdefault(backbone if _certain(dags, rule) is not None else rule, []).append(rule)
    return [_merged_rule(dags, group) if len(group) > 1 else group[0] for group in groups.values()]


def _certain(dags: DagUnifier, rule: Rule) -> Dag | None:
    """The equations that name no optional daughter; None if they are contradictory."""
    optional = rule.optional_slots()
    return dags.unify_all([dag for dag in rule.constraints.equations if optional.isdisjoint(dag.features())])


def _merged_rule(dags: DagUnifier, rules: list[Rule]) -> Rule:
    first = rules[0]
    certain, others = [], []
    for rule in rules:
        slots = {own.slot: its.slot for own, its in zip(rule.daughters, first.daughters, strict=True)}
        slots[MOTHER] = MOTHER
        optional = rule.optional_slots()
        equations = [dag for dag in rule.constraints.equations if not optional.isdisjoint(dag.features())]
        certain.append(dags.project(_certain(dags, rule) or EMPTY, slots))
        others.append(_renamed(dags, Constraints(equations, rule.constraints.disjunctions), slots))
    common = _common(dags, certain)
    disjuncts = [
        Constraints([difference(dags, dag, common), *rest.equations], rest.disjunctions)
        for dag, rest in zip(certain, others, strict=True)
    ]
    constraints = Constraints([common], [disjuncts])
    return Rule(first.category, first.daughters, first.follow, constraints, first.steps, first.place, first.text)


def _renamed(dags: DagUnifier, constraints: Constraints, slots: Renaming) -> Constraints:
    disjunctions = [[_renamed(dags, disjunct, slots) for disjunct in each] for each in constraints.disjunctions]
    return Constraints([dags.project(dag, slots) for dag in constraints.equations], disjunctions)


def _common(dags: DagUnifier, alternatives: list[Dag]) -> Dag:
    return reduce(lambda common, dag: generalize(dags, common, dag, widen=False), alternatives)


def factored_entries(dags: DagUnifier, entries: list[Entry], written: Callable[[Dag], Hashable]) -> list[Entry]:
    """Equal alternatives of one entry are one reading. So entries with one that is `written` alike stay apart."""
    groups: dict[tuple[str, str], list[tuple[list[Entry], set[Hashable] | None]]] = {}
    for entry in entries:
        is_small = choice_count(entry.description.disjunctions) <= _MOST_CHOICES
        own = {written(dag) for dag in expand(dags, entry.description)} if is_small else None
        rivals = groups.setdefault((entry.word, entry.category), [])
        for members, taken in rivals:
            if own is not None and taken is not None and own.isdisjoint(taken):
                members.append(entry)
                taken |= own
                break
        else:
            rivals.append(([entry], own))
    return [_merged_entry(dags, members) for rivals in groups.values() for members, _ in rivals]


def _merged_entry(dags: DagUnifier, entries: list[Entry]) -> Entry:
    first = entries[0]
    if len(entries) == 1:
        return first
    descriptions = [each.description for each in entries]
    common = _common(dags, [each.definite for each in descriptions])
    disjuncts = [Description(difference(dags, each.definite, common), each.disjunctions) for each in descriptions]
    return Entry(first.word, first.category, Description(common, (tuple(disjuncts),)), first.place)
