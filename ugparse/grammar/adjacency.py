"""Which categories can stand next to which words, worked out for the parser's neighbour filter.

Sets of categories are integers, with a bit for each. The relations ignore features, so they only pay in a
grammar that says much through its categories.
"""

from __future__ import annotations

from collections.abc import Iterator

from ugparse.grammar.draft import Draft
from ugparse.grammar.rules import ANY, BOUNDARY, END, START, Rule
from ugparse.grammar.steps import PriorityUnion

MIN_CATEGORIES = 100


def adjacency(draft: Draft, start: str) -> tuple[list[str], dict[str, list[str]]]:
    """All categories; and for each lexical one, the sets that can start just after it and end just before it.

    The sets are in hexadecimal. Both results are empty where the filter would not pay,
    or a mother's category is not known in advance.
    """
    names = [start, *(entry.category for entry in draft.entries + draft.samples)]
    names += [name for rule in draft.rules for name in (rule.category, *(each.category for each in rule.daughters))]
    numbers = {name: number for number, name in enumerate(dict.fromkeys(names))}
    overwrites = any(isinstance(step, PriorityUnion) for rule in draft.rules for step in rule.steps)
    if len(numbers) < MIN_CATEGORIES or ANY in numbers or overwrites:
        return [], {}
    nullable = _nullable(draft.rules)
    left_corners: list[tuple[str, str]] = []
    right_corners: list[tuple[str, str]] = []
    neighbours = [(BOUNDARY, start), (start, BOUNDARY)]
    for rule in draft.rules:
        for left, right in _adjacent(rule, nullable):
            if left and right:
                neighbours.append((left, right))
            elif left or right:
                (right_corners if left else left_corners).append((rule.category, left or right))
    bits = {name: 1 << number for name, number in numbers.items()}
    after = _beside(neighbours, bits, left_corners, right_corners)
    before = _beside([(right, left) for left, right in neighbours], bits, right_corners, left_corners)
    lexical = {entry.category for entry in draft.entries + draft.samples} | (
        numbers.keys() - {rule.category for rule in draft.rules}
    )
    table = {name: [f"{after.get(name, 0):x}", f"{before.get(name, 0):x}"] for name in lexical | {BOUNDARY}}
    return list(numbers), table


def out_of_reach(draft: Draft, start: str) -> list[str]:
    """The mothers' categories that `start` cannot lead to. There are none where a category is not known in advance."""
    daughters: dict[str, set[str]] = {}
    category = draft.definitions.feature_names["cat"]
    for rule in draft.rules:
        daughters.setdefault(rule.category, set()).update([each.category for each in rule.daughters])
        if any(isinstance(step, PriorityUnion) and step.target[1:] in ((), (category,)) for step in rule.steps):
            return []
    reached, pending = {start}, [start]
    while pending:
        found = daughters.get(pending.pop(), set()) - reached
        reached |= found
        pending += found
    return [] if ANY in reached or ANY in daughters else sorted(daughters.keys() - reached)


def _nullable(rules: list[Rule]) -> set[str]:
    nullable: set[str] = set()
    while found := {rule.category for rule in rules if END in _reach(rule, START, nullable)} - nullable:
        nullable |= found
    return nullable


def _reach(rule: Rule, position: int, nullable: set[str]) -> list[int]:
    """The positions that can come after `position` with no word in between."""
    found = list(rule.after(position))
    for successor in found:
        if successor != END and rule.daughters[successor].category in nullable:
            found += [each for each in rule.after(successor) if each not in found]
    return found


def _adjacent(rule: Rule, nullable: set[str]) -> Iterator[tuple[str, str]]:
    """The pairs of daughters that can touch. The empty string stands for either end of the rule."""
    for position in range(START, len(rule.daughters)):
        left = "" if position == START else rule.daughters[position].category
        for successor in _reach(rule, position, nullable):
            yield left, "" if successor == END else rule.daughters[successor].category


def _beside(
    neighbours: list[tuple[str, str]], bits: dict[str, int], near: list[tuple[str, str]], far: list[tuple[str, str]]
) -> dict[str, int]:
    """For each category, the `near` corners of the neighbours of whatever it is a `far` corner of."""
    corners = _closure(near, bits)
    direct: dict[str, int] = {}
    for category, neighbour in set(neighbours):
        direct[category] = direct.get(category, 0) | corners.get(neighbour, 0)
    return _closure([(daughter, mother) for mother, daughter in far], direct)


def _closure(arcs: list[tuple[str, str]], sets: dict[str, int]) -> dict[str, int]:
    """For each category, the union of `sets` over all that it reaches by `arcs`, itself included."""
    import networkx

    components = networkx.condensation(networkx.DiGraph(arcs))
    result = dict(sets)
    united: dict[int, int] = {}
    for component in reversed(list(networkx.topological_sort(components))):
        members = components.nodes[component]["members"]
        united[component] = 0
        for each in [sets.get(name, 0) for name in members] + [united[below] for below in components[component]]:
            united[component] |= each
        result.update(dict.fromkeys(members, united[component]))
    return result
