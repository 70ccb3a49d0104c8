"""The typology of normal forms, and the layers and the format of a structure (Véronis, section 3)."""

from __future__ import annotations

from ugparse.unifiers.fnf.formats import DagFormat, Format, FormatError, are_disjoint, fs_format
from ugparse.unifiers.fnf.hypergraph import Hypergraph, Vertex, is_dag, is_valid
from ugparse.unifiers.fnf.projections import dag_projections, merged_projections


def is_dnf(x: Hypergraph) -> bool:
    """Definition 3.1: one OR-part and no AND-part, with disjuncts that are dags, disjoint and different."""
    disjuncts = [Hypergraph(output) for output in x.root.disjuncts()]
    return (
        len(x.root.or_arcs) == 1
        and not x.root.feature_arcs
        and all(is_dag(each) for each in disjuncts)
        and sum(len(each.nodes) for each in disjuncts) == len(x.nodes) - 1
        and len(set(disjuncts)) == len(disjuncts)
        and is_valid(x)
    )


def _is_non_redundant(x: Hypergraph) -> bool:
    """Condition 3.1: each selection of output nodes gives a dag-projection, and a different one."""
    return len(dag_projections(x)) == len(merged_projections(x.root))


def _is_hierarchical(x: Hypergraph) -> bool:
    """Condition 3.2: each node has at most one OR-part."""
    return all(len(vertex.or_arcs) <= 1 for vertex in x.nodes)


def _has_dag_and_parts(x: Hypergraph) -> bool:
    """Condition 3.3: the AND-part of each node is a dag."""
    return not any(child.or_arcs for vertex in x.nodes for _, child in vertex.feature_arcs)


def is_nrnf(x: Hypergraph) -> bool:
    """Definition 3.4 (1): non-redundant normal form."""
    return is_valid(x) and _is_non_redundant(x)


def is_hnf(x: Hypergraph) -> bool:
    """Definition 3.4 (2): hierarchical normal form."""
    return _is_hierarchical(x) and is_nrnf(x)


def is_anf(x: Hypergraph) -> bool:
    """Definition 3.4 (3): AND-normal form."""
    return _has_dag_and_parts(x) and is_nrnf(x)


def is_lnf(x: Hypergraph) -> bool:
    """Definition 3.4 (4): layered normal form."""
    return _is_hierarchical(x) and is_anf(x)


def layers(x: Hypergraph) -> list[list[Vertex]]:
    """Definition 3.6: the maximal AND-parts of each layer of an LNF structure."""
    found = []
    level = [x.root]
    while level:
        found.append([vertex.and_part() for vertex in level])
        level = [output for vertex in level for output in vertex.disjuncts()]
    return found


def _layer_format(layer: list[Vertex]) -> DagFormat:
    """Definition 3.7: the maximal extended labels of its AND-parts."""
    return frozenset(label for part in layer for label, end in part.paths() if label and end.is_leaf())


def is_fnf(x: Hypergraph) -> bool:
    """Definition 3.8: factored normal form."""
    if not is_lnf(x) or not are_disjoint([_layer_format(layer) for layer in layers(x)]):
        return False
    above: set[Vertex] = set()
    for layer in layers(x):
        own = [set(part.reachable()) - above for part in layer]
        if not are_disjoint(own):
            return False
        above = above.union(*own)
    return True


def format_of(x: Hypergraph) -> Format:
    """Definition 3.9, the paper's f(x). Raises `FormatError` unless `x` is in FNF."""
    if not is_fnf(x):
        raise FormatError("the structure is not in factored normal form")
    return fs_format(*[_layer_format(layer) for layer in layers(x)])
