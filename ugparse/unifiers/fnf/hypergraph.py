"""Disjunctive feature structures as hypergraphs, and their consistency conditions (Véronis, section 2.1)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count, permutations
from typing import TYPE_CHECKING

from ugparse.features.dag import Path
from ugparse.features.notation import Bracketed, Expression, OneOf, Tagged, Written
from ugparse.features.values import TOP, Value

if TYPE_CHECKING:
    import networkx


@dataclass(eq=False, repr=False)
class Vertex:
    """A node of a hypergraph, with the hyperarcs that leave it (definition 2.2). Only a leaf has a `value`."""

    feature_arcs: list[tuple[str, Vertex]] = field(default_factory=list)
    or_arcs: list[list[Vertex]] = field(default_factory=list)
    value: Value = TOP

    def successors(self) -> list[Vertex]:
        return [child for _, child in self.feature_arcs] + self.disjuncts()

    def disjuncts(self) -> list[Vertex]:
        return [output for arc in self.or_arcs for output in arc]

    def is_leaf(self) -> bool:
        return not self.feature_arcs and not self.or_arcs

    def and_part(self) -> Vertex:
        """Definition 2.7: what this node leads to by its feature-arcs."""
        return Vertex(self.feature_arcs, [], self.value)

    def or_parts(self) -> list[Vertex]:
        """Definition 2.7: what this node leads to by each of its OR-arcs."""
        return [Vertex([], [arc]) for arc in self.or_arcs]

    def reachable(self) -> list[Vertex]:
        """This node and all that it leads to, each once and after its successors."""
        found: dict[Vertex, None] = {}

        def visit(vertex: Vertex) -> None:
            if vertex not in found:
                for successor in vertex.successors():
                    visit(successor)
                found[vertex] = None

        visit(self)
        return list(found)

    def paths(self, label: Path = ()) -> Iterator[tuple[Path, Vertex]]:
        """Definition 2.3: the extended label of each path from here, and the node at its end."""
        yield label, self
        for feature, child in self.feature_arcs:
            yield from child.paths((*label, feature))
        for output in self.disjuncts():
            yield from output.paths(label)


class Hypergraph:
    """Definition 2.1: a disjunctive feature structure. Isomorphic ones are equal. Do not change its nodes."""

    def __init__(self, root: Vertex) -> None:
        self.root = root
        self.nodes = root.reachable()
        arcs_into = Counter(successor for vertex in self.nodes for successor in vertex.successors())
        self.merging_nodes = {vertex for vertex, arcs in arcs_into.items() if arcs > 1}

    @cached_property
    def unfoldings(self) -> dict[Vertex, Hashable]:
        """For each node, the tree that it would root if no paths merged. Isomorphic nodes have the same."""
        trees: dict[Vertex, Hashable] = {}
        for vertex in self.nodes:
            features = _bag([(feature, trees[child]) for feature, child in vertex.feature_arcs])
            choices = _bag([_bag([trees[output] for output in arc]) for arc in vertex.or_arcs])
            trees[vertex] = (vertex.value, vertex in self.merging_nodes, features, choices)
        return trees

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Hypergraph) or self.unfoldings[self.root] != other.unfoldings[other.root]:
            return False
        return not self.merging_nodes or _are_isomorphic(self, other)

    def __hash__(self) -> int:
        return hash(self.unfoldings[self.root])

    def __repr__(self) -> str:
        """Its description in the representation language (section 2.2)."""
        return str(Written(_Describing(self.merging_nodes).expression(self.root)))


def to_networkx(x: Hypergraph) -> networkx.MultiDiGraph[int]:
    """An ordinary graph, in which each OR-arc is a node of its own. The root is node 0.

    A node has a `kind` (`node`, `leaf` or `or`), and nodes and edges have a `label`.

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


def _are_isomorphic(x: Hypergraph, y: Hypergraph) -> bool:
    import networkx
    from networkx.algorithms.isomorphism import categorical_multiedge_match

    graphs = [to_networkx(x), to_networkx(y)]
    for graph, each in zip(graphs, (x, y), strict=True):  # with these, the search seldom has to go back
        for number, vertex in enumerate(reversed(each.nodes)):
            graph.nodes[number]["unfolding"] = each.unfoldings[vertex]
    return networkx.is_isomorphic(graphs[0], graphs[1], dict.__eq__, categorical_multiedge_match("label", ""))


def _bag(members: list[Hashable]) -> Hashable:
    return frozenset(Counter(members).items())


class _Describing:
    def __init__(self, merging_nodes: set[Vertex]) -> None:
        self.merging_nodes = merging_nodes
        self.tags: dict[Vertex, str] = {}
        self.numbers = count(1)

    def expression(self, vertex: Vertex) -> Expression:
        if vertex not in self.merging_nodes:
            return self._content(vertex)
        if vertex in self.tags:
            return Tagged(self.tags[vertex], TOP)
        tag = self.tags[vertex] = str(next(self.numbers))
        return Tagged(tag, self._content(vertex))

    def _content(self, vertex: Vertex) -> Expression:
        if vertex.is_leaf():
            return vertex.value
        arcs = [(feature, self.expression(child)) for feature, child in vertex.feature_arcs]
        choices = [OneOf([("", self.expression(output)) for output in arc]) for arc in vertex.or_arcs]
        return choices[0] if len(choices) == 1 and not arcs else Bracketed(arcs, choices)


def c1(x: Hypergraph) -> bool:
    """No output node of an OR-arc is a leaf."""
    return not any(output.is_leaf() for vertex in x.nodes for output in vertex.disjuncts())


def c2(x: Hypergraph) -> bool:
    """Output nodes of OR-arcs are not merging nodes."""
    return not any(output in x.merging_nodes for vertex in x.nodes for output in vertex.disjuncts())


def c3(x: Hypergraph) -> bool:
    """All feature-arcs from the same node have different labels."""
    return all(len(dict(vertex.feature_arcs)) == len(vertex.feature_arcs) for vertex in x.nodes)


def c4(x: Hypergraph) -> bool:
    """No maximal extended label from a node is a prefix of a non-maximal one that follows another hyperarc."""
    for vertex in x.nodes:
        by_hyperarc = [Vertex([arc]) for arc in vertex.feature_arcs] + vertex.or_parts()
        paths = [list(each.paths()) for each in by_hyperarc] if len(by_hyperarc) > 1 else []
        maximal = [{label for label, end in each if label and end.is_leaf()} for each in paths]
        # A prefix of a non-maximal label is itself one.
        non_maximal = [{label for label, end in each if not end.is_leaf()} for each in paths]
        if any(maximal[one] & non_maximal[other] for one, other in permutations(range(len(paths)), 2)):
            return False
    return True


_CONDITIONS: dict[str, Callable[[Hypergraph], bool]] = {"C1": c1, "C2": c2, "C3": c3, "C4": c4}


def violations(x: Hypergraph) -> list[str]:
    """Conditions 2.1: the names of those that `x` breaks."""
    return [name for name, holds in _CONDITIONS.items() if not holds(x)]


def is_valid(x: Hypergraph) -> bool:
    return not violations(x)


def is_dag(x: Hypergraph) -> bool:
    """Definition 2.4: it has no OR-arc."""
    return not any(vertex.or_arcs for vertex in x.nodes)
