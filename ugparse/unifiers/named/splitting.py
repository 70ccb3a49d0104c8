"""Dividing a formula into the part that a step reads and the rest, so that the rest need not be unfolded."""

from __future__ import annotations

from ugparse.features.dag import Node, Path, Ref, Structure, node
from ugparse.features.description import Description
from ugparse.features.locations import ROOT, Footprint, Location
from ugparse.features.values import TOP, Term, is_unfilled
from ugparse.unifiers.named.formula import Choice, parts
from ugparse.unifiers.named.pruning import prune
from ugparse.unifiers.named.unfolding import Unfolding, links_under


def split(formula: Unfolding, paths: list[Path]) -> tuple[Description, Structure | None]:
    """See `Unifier.split_off`."""
    valuation, outermost = formula.valuation, formula.outermost
    nothing: frozenset[int] = frozenset()
    ends = [_end_of(formula, path) for path in paths]
    read: Footprint = {link for _, term in ends for link in links_under(term, valuation, nothing)}
    links = [links_under(each, valuation, nothing) for each in outermost]
    for number, each in enumerate(outermost):
        if _has_gap(each, valuation, set()):
            read |= links[number]
    group = formula.groups([read, *links])[0]
    if len(group) > len(outermost):
        return formula.description(), None
    wanted = [outermost[number - 1] for number in group[1:]]
    part = formula.description(wanted)
    skeleton = _Skeleton({location for location, _ in ends}, {each.switch for each in wanted}, read)
    formula.space.terms = [
        skeleton.of(term, (str(number),)) or TOP if number in formula.certain else term
        for number, term in enumerate(valuation)
    ]
    return part, prune(formula.dags, formula.space, skeleton.of(formula.root, (ROOT,)) or TOP)


def _end_of(formula: Unfolding, path: Path) -> tuple[Location, Term]:
    """The last arc of `path` and its value; or the disjunction that stands in the way."""
    location: Location = (ROOT,)
    term = formula.root
    for feature in path:
        while isinstance(term, Ref):
            location, term = (str(term.index),), formula.valuation[term.index]
        if isinstance(term, Choice):
            break
        location, term = (*location, feature), (term.get(feature) if isinstance(term, Node) else None) or TOP
    return location, term


def _has_gap(term: Term, valuation: list[Term], seen: set[int]) -> bool:
    if not isinstance(term, Ref):
        return is_unfilled(term) or any(_has_gap(part, valuation, seen) for part in parts(term))
    is_new = term.index not in seen
    seen.add(term.index)
    return is_new and _has_gap(valuation[term.index], valuation, seen)


class _Skeleton:
    """Keeps the way to the disjunctions and variables that are not read. The part has all that is definite."""

    def __init__(self, arcs: Footprint, switches: set[int], read: Footprint) -> None:
        self.arcs = arcs
        self.switches = switches
        self.read = read

    def of(self, term: Term, location: Location) -> Term | None:
        if not term.open or location in self.arcs:
            return None
        if isinstance(term, Choice):
            return None if term.switch in self.switches else term
        if isinstance(term, Ref):
            return None if (f"variable {term.index}",) in self.read else term
        assert isinstance(term, Node)
        children = {feature: self.of(child, (*location, feature)) for feature, child in term.arcs().items()}
        arcs = {feature: child for feature, child in children.items() if child is not None}
        return node(arcs) if arcs else None
