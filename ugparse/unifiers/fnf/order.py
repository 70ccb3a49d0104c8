"""Subsumption, unification and generalization of FNF structures (Véronis, sections 5.2 and 5.3)."""

from __future__ import annotations

from contextlib import suppress

from ugparse.features.dag import Dag
from ugparse.features.subsumption import covers, most_general
from ugparse.features.unification import DagUnifier
from ugparse.unifiers.fnf.dag_trees import Factored, arranged, hypergraph_for, span, tree_for, with_format
from ugparse.unifiers.fnf.formats import (
    Format,
    FormatError,
    format_subsumes,
    fs_format,
    generalize_formats,
    is_subformat,
    unify_formats,
)
from ugparse.unifiers.fnf.hypergraph import Hypergraph
from ugparse.unifiers.fnf.normal_forms import format_of, is_fnf
from ugparse.unifiers.fnf.projections import dag_projections, disjunction_of


def dnf_subsumes(x: Hypergraph, y: Hypergraph) -> bool:
    """Each dag-projection of `y` is subsumed by one of `x`."""
    return covers(DagUnifier(), dag_projections(x), dag_projections(y))


def dnf_unify(x: Hypergraph, y: Hypergraph) -> Hypergraph | None:
    """The DNF of every unification of a dag-projection of `x` with one of `y`; None if there is none."""
    dags = DagUnifier()
    lefts, rights = dag_projections(x), dag_projections(y)
    unified = dict.fromkeys(dags.unify(left, right) for left in lefts for right in rights)
    found = [dag for dag in unified if dag is not None]
    return disjunction_of(found) if found else None


def dnf_generalize(x: Hypergraph, y: Hypergraph) -> Hypergraph:
    """The DNF of the most general dag-projections of the two."""
    return disjunction_of(most_general(DagUnifier(), dag_projections(x) + dag_projections(y)))


def subsumes(x: Hypergraph, y: Hypergraph) -> bool:
    """Definition 5.4."""
    return dnf_subsumes(x, y) and format_subsumes(format_of(x), format_of(y))


def unify(x: Hypergraph, y: Hypergraph, dags: DagUnifier | None = None) -> Hypergraph | None:
    """Definition 5.5, by Algorithm 5.1; None is failure. `dags.work` counts the dag-unifications."""
    dags = dags or DagUnifier()
    x_format, y_format = format_of(x), format_of(y)
    target = unify_formats(x_format, y_format)
    z = _unify(dags, match_format(tree_for(x), x_format, target), match_format(tree_for(y), y_format, target))
    if z is None:
        return None
    result = hypergraph_for(z)
    return result if is_fnf(result) else _as_near_as_possible(z.leaves(), target)


def _unify(dags: DagUnifier, x: Factored, y: Factored) -> Factored | None:
    """The function `unify` of Algorithm 5.1, once the formats match."""
    and_part = dags.unify(x.dag, y.dag)
    if and_part is None:
        return None
    if not x.disjuncts and not y.disjuncts:
        return Factored(and_part)
    disjuncts = _unify_disjuncts(dags, x, y)
    return Factored(and_part, disjuncts) if disjuncts else None


def _unify_disjuncts(dags: DagUnifier, x: Factored, y: Factored) -> tuple[Factored, ...]:
    """The function `unify-disjuncts`. An operand that has no layer left is its own one disjunct."""
    pairs = [_unify(dags, left, right) for left in x.disjuncts or [x] for right in y.disjuncts or [y]]
    return _without_repeats([each for each in pairs if each is not None])


def _without_repeats(disjuncts: list[Factored]) -> tuple[Factored, ...]:
    """Different pairs can unify to the same AND-part. Such disjuncts are joined, or they would be redundant."""
    groups: dict[Dag, list[Factored]] = {}
    for disjunct in disjuncts:
        groups.setdefault(disjunct.dag, []).append(disjunct)
    joined = []
    for dag, group in groups.items():
        below = [each for member in group for each in member.disjuncts or [member]]
        joined.append(Factored(dag, _without_repeats(below) if any(each.disjuncts for each in group) else ()))
    return tuple(joined)


def match_format(tree: Factored, own: Format, target: Format) -> Factored:
    """`match-formats`, for one operand: keep the layers that are as in `target`, and unfactor from there on."""
    if is_subformat(own, target):
        return tree
    labels = own.down_to(len(own))
    matched = fs_format(*[layer & labels for layer in target])

    def rearranged(tree: Factored, depth: int) -> Factored:
        if own.layer(depth + 1) != matched.layer(depth + 1) and tree.disjuncts:
            return Factored(tree.dag, arranged(tree.leaves(), matched, depth + 1))
        return Factored(tree.dag, tuple(rearranged(each, depth + 1) for each in tree.disjuncts))

    if own[0] == matched[0]:
        return rearranged(tree, 0)
    return Factored(span(tree.dag, matched[0]), arranged(tree.leaves(), matched, 1))


def generalize(x: Hypergraph, y: Hypergraph) -> Hypergraph:
    """Definition 5.5, by the dual of proposition 5.2. A label that only one of them has stays in its layer."""
    x_format, y_format = format_of(x), format_of(y)
    target = generalize_formats(x_format, y_format)
    common = target.down_to(len(target))
    for own in (x_format, y_format):
        target = unify_formats(target, fs_format(*[layer - common for layer in own]))
    return _as_near_as_possible(dag_projections(dnf_generalize(x, y)), target)


def _as_near_as_possible(dags: list[Dag], target: Format) -> Hypergraph:
    """`dags` in the format `target`, with what is not common to all moved out of layer 0; failing that, in DNF."""
    common = {label for label in target[0] if len({span(dag, frozenset([label])) for dag in dags}) == 1}
    with suppress(FormatError):
        return with_format(dags, fs_format(common, target.down_to(1) - common, *target[2:]))
    return disjunction_of(dict.fromkeys(dags))
