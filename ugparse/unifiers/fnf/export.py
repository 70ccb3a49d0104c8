"""A hypergraph as an ordinary graph, for networkx and Graphviz. Each OR-arc becomes a node of its own."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ugparse.features.values import TOP
from ugparse.unifiers.fnf.hypergraph import Hypergraph

if TYPE_CHECKING:
    import networkx

_LOOKS = {"leaf": "shape=plaintext", "node": "shape=circle, width=0.15", "or": "shape=diamond, width=0.2, height=0.2"}


def to_networkx(x: Hypergraph) -> networkx.MultiDiGraph[int]:
    """The root is node 0. A node has a `kind` (`node`, `leaf` or `or`), and nodes and edges have a `label`.

    The label of a leaf is its value, and that of a feature-arc its feature. All others are empty.
    """
    import networkx

    graph: networkx.MultiDiGraph[int] = networkx.MultiDiGraph()
    numbers = {vertex: number for number, vertex in enumerate(reversed(x.nodes))}
    for vertex, number in numbers.items():
        label = "" if vertex.value is TOP else repr(vertex.value)
        graph.add_node(number, kind="leaf" if vertex.is_leaf() else "node", label=label)
    for vertex, number in numbers.items():
        for feature, child in vertex.feature_arcs:
            graph.add_edge(number, numbers[child], label=feature)
        for outputs in vertex.or_arcs:
            arc = len(graph)
            graph.add_node(arc, kind="or", label="")
            graph.add_edges_from([(number, arc), *[(arc, numbers[output]) for output in outputs]], label="")
    return graph


def are_isomorphic(x: Hypergraph, y: Hypergraph) -> bool:
    import networkx
    from networkx.algorithms.isomorphism import categorical_multiedge_match

    graphs = [to_networkx(x), to_networkx(y)]
    for graph, each in zip(graphs, (x, y), strict=True):  # with these, the search seldom has to go back
        for number, vertex in enumerate(reversed(each.nodes)):
            graph.nodes[number]["unfolding"] = each.unfoldings[vertex]
    return networkx.is_isomorphic(graphs[0], graphs[1], dict.__eq__, categorical_multiedge_match("label", ""))


def to_dot(x: Hypergraph) -> str:
    """The same graph in Graphviz's language, with diamonds and dashed lines for OR-arcs."""
    graph = to_networkx(x)
    or_arcs = {number for number, data in graph.nodes(data=True) if data["kind"] == "or"}
    lines = ["digraph {"]
    for number, data in graph.nodes(data=True):
        look = _LOOKS["node" if data["kind"] == "leaf" and not data["label"] else data["kind"]]
        lines.append(f"  {number} [label={_string(data['label'])}, {look}];")
    for source, target, data in graph.edges(data=True):
        look = "style=dashed" if or_arcs & {source, target} else f"label={_string(data['label'])}"
        lines.append(f"  {source} -> {target} [{look}];")
    return "\n".join([*lines, "}\n"])


def _string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n").replace("&", "&amp;") + '"'
