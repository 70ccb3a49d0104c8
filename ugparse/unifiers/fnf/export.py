"""A hypergraph in Graphviz's language."""

from __future__ import annotations

from ugparse.unifiers.fnf.hypergraph import Hypergraph, to_networkx

_LOOKS = {"leaf": "shape=plaintext", "node": "shape=circle, width=0.15", "or": "shape=diamond, width=0.2, height=0.2"}


def to_dot(x: Hypergraph) -> str:
    """The graph of `to_networkx`, with diamonds and dashed lines for OR-arcs."""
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
