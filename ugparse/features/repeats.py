"""Merging disjunctions about the same features. Otherwise a row of agreeing words would pile up one each."""

from __future__ import annotations

from typing import Final

from ugparse.features.dag import EMPTY, Dag
from ugparse.features.description import Description, Disjunction, choice_count, dags_of, tally
from ugparse.features.locations import Footprint, footprint, overlaps
from ugparse.features.unification import DagUnifier

# Two disjunctions with no more pairs of choices than this are multiplied out, to see what comes of it.
_FEW_PAIRS: Final = 1024


def without_repeats(dags: DagUnifier, description: Description) -> Description:
    """The same alternatives, with one disjunction for two wherever that takes no more disjuncts."""
    definite, given = description.definite, description.disjunctions
    if len(given) < 2:
        return description
    prints = [footprint(definite, dags_of(each)) for each in given]
    disjunctions: list[Disjunction] = []
    for group in overlaps(prints).groups():
        kept: list[tuple[Disjunction, Footprint]] = []
        for number in group:
            disjunction, touched = given[number], prints[number]
            for position, (other, theirs) in enumerate(kept):
                product = _product(dags, definite, other, disjunction) if _nests(touched, theirs) else None
                if product is not None:
                    kept[position] = (product, touched | theirs)
                    break
            else:
                kept.append((disjunction, touched))
        disjunctions += [each for each, _ in kept]
    return Description(definite, tuple(disjunctions), description.weight)


def _nests(first: Footprint, second: Footprint) -> bool:
    return first <= second or second <= first


def _product(dags: DagUnifier, definite: Dag, first: Disjunction, second: Disjunction) -> Disjunction | None:
    """The conjunction of two disjunctions as one; None if that would be larger than they are."""
    both = Description(EMPTY, (first, second))
    is_flat = both.disjunct_count() == len(first) + len(second)
    is_small = choice_count(both.disjunctions) <= _FEW_PAIRS
    if is_small or (is_flat and first == second):
        found = {Description(dag): weight for dag, weight in tally(dags, both).items()}
    elif len(first) * len(second) <= _FEW_PAIRS:
        found = _outer_product(dags, definite, first, second)
    else:
        return None
    space = dags.workspace()
    root = space.hold(definite)
    product = tuple([each.times(weight) for each, weight in found.items() if space.accepts(root, each.definite)])
    # The square of a disjunction may be larger, but squaring comes to an end, and piling up does not.
    is_square = first == second and (is_small or is_flat)
    return product if is_square or Description(EMPTY, (product,)).disjunct_count() <= both.disjunct_count() else None


def _outer_product(dags: DagUnifier, definite: Dag, first: Disjunction, second: Disjunction) -> dict[Description, int]:
    """Each pair of disjuncts that agree, with the disjunctions inside them merged in turn."""
    found: dict[Description, int] = {}
    for left in first:
        for right in second:
            dag = dags.unify(left.definite, right.definite)
            whole = None if dag is None else dags.unify(definite, dag)
            if dag is not None and whole is not None:
                inner = without_repeats(dags, Description(whole, left.disjunctions + right.disjunctions))
                pair = Description(dag, inner.disjunctions)
                found[pair] = dags.plus(found.get(pair, 0), left.weight * right.weight)
    return found
