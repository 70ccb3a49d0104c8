"""Projections, and the disjunctive normal form (Véronis, sections 2.1 and 3.1)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import product

from ugparse.features.dag import Dag, Node, Ref, nest
from ugparse.features.unification import DagUnifier
from ugparse.features.values import Term, Value
from ugparse.unifiers.fnf.hypergraph import Hypergraph, Vertex

# The output node that is kept, for each OR-arc of each node that is reached.
_Selection = dict[Vertex, tuple[Vertex, ...]]


def projections(x: Hypergraph) -> Iterator[Hypergraph]:
    """Definition 2.5: `x` with all but one output node of each OR-arc removed, in every way."""
    for selection in _selections([x.root], {}):
        copies: dict[Vertex, Vertex] = {vertex: Vertex(value=vertex.value) for vertex in selection}
        for vertex, outputs in selection.items():
            copies[vertex].feature_arcs = [(feature, copies[child]) for feature, child in vertex.feature_arcs]
            copies[vertex].or_arcs = [[copies[output]] for output in outputs]
        yield Hypergraph(copies[x.root])


def _selections(pending: list[Vertex], selection: _Selection) -> Iterator[_Selection]:
    while pending:
        vertex = pending.pop()
        if vertex in selection:
            continue
        pending += [child for _, child in vertex.feature_arcs]
        if vertex.or_arcs:
            for outputs in product(*vertex.or_arcs):
                yield from _selections([*pending, *outputs], {**selection, vertex: outputs})
            return
        selection[vertex] = ()
    yield selection


def merged(dags: DagUnifier, projection: Hypergraph) -> Dag | None:
    """Definition 2.6: merge the ends of each 1-OR-arc, and paths with common prefixes. None if values clash."""
    space = dags.workspace()
    cells = {vertex: space.box(vertex.value, 0) for vertex in projection.nodes}
    for vertex, cell in cells.items():
        features = [nest((feature,), cells[child]) for feature, child in vertex.feature_arcs]
        for term in [*features, *[cells[output] for output in vertex.disjuncts()]]:
            if space.merge(cell, 0, term, 0, True) is None:
                return None
    return space.extract(cells[projection.root])


@lru_cache(maxsize=16)  # an operation checks the normal form of a structure, and then reads its DNF
def merged_projections(root: Vertex) -> tuple[Dag | None, ...]:
    """Each projection of the structure under `root`, merged. Raises `LimitError` if there are too many."""
    dags = DagUnifier()
    found = []
    for projection in projections(Hypergraph(root)):
        found.append(merged(dags, projection))
        dags.work.check_alternatives(len(found))
    return tuple(found)


def dag_projections(x: Hypergraph) -> list[Dag]:
    """The different dag-projections of `x`."""
    return [dag for dag in dict.fromkeys(merged_projections(x.root)) if dag is not None]


def vertex_for(dag: Dag, known: dict[int, Vertex] | None = None) -> Vertex:
    """The root of a hypergraph for `dag`. `known` has the nodes to use for some of its shared ones."""
    shared = dict(known or {})

    def vertex(term: Term) -> Vertex:
        if isinstance(term, Node):
            return Vertex([(feature, vertex(child)) for feature, child in term.arcs().items()])
        if isinstance(term, Ref):
            if term.index not in shared:
                shared[term.index] = vertex(dag.shared[term.index])
            return shared[term.index]
        assert isinstance(term, Value)
        return Vertex(value=term)

    return vertex(dag.root)


def disjunction_of(dags: Iterable[Dag]) -> Hypergraph:
    return Hypergraph(Vertex([], [[vertex_for(dag) for dag in dags]]))


def dnf(x: Hypergraph) -> Hypergraph:
    """Definition 3.2: the structure whose disjuncts are the dag-projections of `x`."""
    return disjunction_of(dag_projections(x))


def dnf_equivalent(x: Hypergraph, y: Hypergraph) -> bool:
    """Definition 3.3."""
    return set(dag_projections(x)) == set(dag_projections(y))
