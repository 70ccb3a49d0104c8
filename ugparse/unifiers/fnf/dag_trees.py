"""The form in which the algebra computes: an FNF structure as a tree of dags.

Each dag of the tree repeats the AND-parts above it. So a node that two layers share is an ordinary shared
node of one dag, the dag unifier can do all the work, and the leaves of the tree are the DNF.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ugparse.features.dag import EMPTY, Dag, Node, Path, Ref, node, ref
from ugparse.features.lattice import difference, subsumes
from ugparse.features.unification import DagUnifier
from ugparse.features.values import TOP, Term
from ugparse.unifiers.fnf.formats import DagFormat, Format, FormatError
from ugparse.unifiers.fnf.hypergraph import Hypergraph, Vertex
from ugparse.unifiers.fnf.normal_forms import is_fnf
from ugparse.unifiers.fnf.projections import merged, vertex_for


class Factored(NamedTuple):
    dag: Dag
    disjuncts: tuple[Factored, ...] = ()

    def leaves(self) -> list[Dag]:
        return [dag for each in self.disjuncts for dag in each.leaves()] or [self.dag]


def dag_format_of(dag: Dag) -> DagFormat:
    """Definition 3.7: its maximal extended labels."""
    return frozenset(label for label, end in vertex_for(dag).paths() if label and end.is_leaf())


def span(dag: Dag, labels: DagFormat) -> Dag:
    """Definition 4.1: the part of `dag` whose maximal labels are in `labels`.

    Two paths to a shared node still share it if they keep the same of it.
    """
    shared: dict[tuple[int, Term], int] = {}

    def kept(term: Term, path: Path) -> Term | None:
        if isinstance(term, Ref):
            content = kept(dag.shared[term.index], path)
            return content and ref(shared.setdefault((term.index, content), len(shared)))
        if not (isinstance(term, Node) and term.children):
            return term if path in labels else None
        return _filtered(term, path, kept)

    root = kept(dag.root, ())
    return EMPTY if root is None else DagUnifier().part(Dag(root, tuple(content for _, content in shared)), root)


def arranged(dags: list[Dag], format: Format, depth: int) -> tuple[Factored, ...]:
    """The disjuncts of layer `depth`: `dags` in groups that agree on all the labels down to that layer."""
    if depth >= len(format) - 1:
        return tuple(Factored(dag) for dag in dict.fromkeys(dags))
    labels = format.down_to(depth)
    groups: dict[Dag, list[Dag]] = {}
    for dag in dags:
        groups.setdefault(span(dag, labels), []).append(dag)
    return tuple(
        Factored(factor, () if set(group) == {factor} else arranged(group, format, depth + 1))
        for factor, group in groups.items()
    )


def with_format(dags: list[Dag], format: Format) -> Hypergraph:
    """The FNF structure with these dag-projections and this format. Raises `FormatError` if there is none."""
    if not format.down_to(len(format)).issuperset(label for dag in dags for label in dag_format_of(dag)):
        raise FormatError(f"the structure has labels that are not in the format {format}")
    roots = arranged(dags, format, 0)
    if len(roots) != 1:
        raise FormatError(f"layer 0 of the format {format} does not span a common factor")
    result = hypergraph_for(roots[0])
    if not is_fnf(result):
        raise FormatError(f"no FNF structure has these alternatives and the format {format}")
    return result


def tree_for(x: Hypergraph) -> Factored:
    """The tree of dags for the FNF structure `x`."""
    dags = DagUnifier()

    def tree(vertex: Vertex, above: list[Vertex]) -> Factored:
        parts = [*above, vertex.and_part()]
        dag = merged(dags, Hypergraph(Vertex([], [[part] for part in parts])))
        assert dag is not None, "every projection of an FNF structure is consistent"
        return Factored(dag, tuple(tree(output, parts) for output in vertex.disjuncts()))

    return tree(x.root, [])


def hypergraph_for(tree: Factored) -> Hypergraph:
    """The structure in which each AND-part says only what those above it do not."""
    dags = DagUnifier()

    def vertex(tree: Factored, known: Dag, above: dict[Path, Vertex]) -> Vertex:
        full = dags.unify(known, tree.dag)
        assert full is not None, "both subsume the leaves"
        result = _and_part(dags, difference(dags, full, known), known, above)
        above = above | dict(result.paths())
        result.or_arcs = [[vertex(each, full, above) for each in tree.disjuncts]] if tree.disjuncts else []
        return result

    return Hypergraph(vertex(tree, EMPTY, {}))


def _and_part(dags: DagUnifier, added: Dag, known: Dag, above: dict[Path, Vertex]) -> Vertex:
    """The nodes for `added`. Where it equates a new path with a `known` one, it merges into the node `above`."""
    anchors: dict[int, Path] = {}

    def is_known(content: Term, path: Path) -> bool:
        return path in above and not content.open and subsumes(dags, Dag(content).under(path), known)

    def without_anchors(term: Term, path: Path) -> Term | None:
        if isinstance(term, Ref) and is_known(added.shared[term.index], path):
            return None if anchors.setdefault(term.index, path) == path else term
        if not (isinstance(term, Node) and term.open):
            return term
        return _filtered(term, path, without_anchors)

    root = without_anchors(added.root, ()) or TOP
    return vertex_for(Dag(root, added.shared), {index: above[path] for index, path in anchors.items()})


def _filtered(parent: Node, path: Path, keep: Callable[[Term, Path], Term | None]) -> Node | None:
    """`parent`, which is at `path`, with what `keep` leaves of each child; None if that is nothing."""
    children = {feature: keep(child, (*path, feature)) for feature, child in parent.arcs().items()}
    arcs = {feature: child for feature, child in children.items() if child is not None}
    return node(arcs) if arcs else None
