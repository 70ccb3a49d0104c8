"""What to call a value that is blamed for a failure. A structure that describes a phrase is called that phrase."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

from ugparse.features.dag import Dag, Node, Path, Ref
from ugparse.features.values import Atom, AtomSet, Term
from ugparse.grammar.compiled import Grammar
from ugparse.grammar.rules import ANY, MOTHER, Rule
from ugparse.parsing.automaton import Move
from ugparse.workbench.explain.provenance import Derived
from ugparse.workbench.wording import listed, value_text

_SLASH = "*slash*"
_MOST_CATEGORIES = 4


def name_of(grammar: Grammar, step: Derived, path: Path, value: Term) -> str:
    """`value` stands at `path` in the structure of the move `step`."""
    if path[-1] == _SLASH and isinstance(value, Atom):
        return "no gap"
    if not isinstance(value, Node):
        return value_text(value)
    move = step.way.source
    assert isinstance(move, Move)
    categories = _stated(value, grammar.category_feature) or _filling(move.rule, path) or _usual(grammar, move, path)
    if path[-1] == _SLASH:
        return f"{_with_article(categories)} gap" if categories else "a gap"
    return _with_article(categories) if categories else value_text(value)


def _stated(value: Node, category_feature: str) -> list[str]:
    """The structure's own category or, in a list of complements, that of the first."""
    first = value.get("first")
    category = value.get(category_feature)
    if category is None and isinstance(first, Node):
        category = first.get(category_feature)
    if isinstance(category, AtomSet) and not category.negated:
        return list(category.names())
    return [category.name] if isinstance(category, Atom) else []


def _filling(rule: Rule, path: Path) -> list[str]:
    """The other daughters that `rule` puts at `path`, whole or by one feature: NP for `<V obj> = <NP head>`."""
    categories = {daughter.slot: daughter.category for daughter in rule.daughters}
    slots = [slot for dag in rule.constraints.dags() for slot in _slots_sharing(dag, path)]
    return [categories[slot] for slot in dict.fromkeys(slots) if categories.get(slot, ANY) != ANY and slot != path[0]]


def _slots_sharing(dag: Dag, path: Path) -> Iterator[str]:
    parent = dag.at(path[:-1])
    shared = parent.get(path[-1]) if isinstance(parent, Node) else None
    if isinstance(shared, Ref) and isinstance(dag.root, Node):
        for slot, daughter in dag.root.arcs().items():
            inside = dag.resolve(daughter)
            # Two daughters that share a feature of one name merely agree in it.
            parts = (
                [term for name, term in inside.arcs().items() if name != path[-1]] if isinstance(inside, Node) else []
            )
            if daughter is shared or shared in parts:
                yield slot


def _usual(grammar: Grammar, move: Move, path: Path) -> list[str]:
    slots = {MOTHER: move.rule.category} | dict(move.rule.daughters)
    return _filling_anywhere(grammar, slots.get(path[0], ANY), path[1:]) if path[1:] else []


@lru_cache(maxsize=64)
def _filling_anywhere(grammar: Grammar, category: str, path: Path) -> list[str]:
    """What any rule puts at `path` in a daughter of `category`."""
    uses = [(rule, each.slot) for rule in grammar.all_rules() for each in rule.daughters if each.category == category]
    return list(dict.fromkeys(each for rule, slot in uses for each in _filling(rule, (slot, *path))))


def _with_article(categories: list[str]) -> str:
    first = categories[0]
    is_spelt_out = not first[1:2].islower()  # "an NP", but "a Noun"
    article = "an" if first[:1].upper() in ("AEFHILMNORSX" if is_spelt_out else "AEIO") else "a"
    return f"{article} {listed(categories, 'or', _MOST_CATEGORIES)}"
