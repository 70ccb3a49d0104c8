"""Sections 2 and 3 of Véronis: validity, projections and the normal forms. And the exports."""

import shutil
import subprocess

import networkx
import pytest

from ugparse import UgparseError
from ugparse.unifiers.fnf import algebra
from ugparse.unifiers.fnf.algebra import (
    FormatError,
    Hypergraph,
    Vertex,
    dag_format,
    dag_format_of,
    dag_projections,
    dnf,
    dnf_equivalent,
    format_of,
    fs_format,
    is_dag,
    layers,
    projections,
    read,
    span,
    to_dot,
    to_networkx,
    violations,
)


@pytest.mark.parametrize(
    ("text", "broken"),
    [
        ("[a: [b: x, {[c: x], [c: y]}], {[d: x], [a: [e: x]]}]", []),
        ("[a: {x, y}]", ["C1"]),
        ("[a: x, {[], [b: x]}]", ["C1"]),
        ("[a: #1 [b: x], c: {#1, [b: y]}]", ["C2"]),
        ("[a: x, {[a: [b: x]], [c: x]}]", ["C4"]),
        ("[{[a: [], c: x], [c: y]}, {[a: [b: x]], [d: x]}]", ["C4"]),
        ("{[a: x], [a: [b: x]]}", []),  # one hyperarc
    ],
)
def test_consistency_conditions(text, broken):
    assert violations(read(text)) == broken


def test_two_feature_arcs_with_one_label_break_c3():
    assert violations(Hypergraph(Vertex([("a", Vertex()), ("a", Vertex())]))) == ["C3"]


def test_a_projection_keeps_one_output_of_each_or_arc_that_it_reaches():
    x = read("[a: {[b: x], [b: y, {[c: x], [c: y]}]}]")
    expected = ["[a: {[b: x]}]", "[a: {[b: y, {[c: x]}]}]", "[a: {[b: y, {[c: y]}]}]"]
    assert sorted(map(repr, projections(x))) == sorted(expected)
    assert dnf(x) == read("{[a: [b: x]], [a: [b: y, c: x]], [a: [b: y, c: y]]}")


def test_an_or_arc_under_a_merging_node_is_one_choice():
    x = read("[a: #1 {[n: x], [n: y]}, b: #1]")
    assert dnf(x) == read("{[a: #1 [n: x], b: #1], [a: #2 [n: y], b: #2]}")


def test_a_projection_whose_values_clash_has_no_dag_projection():
    x = read("[a: x, {[a: y], [b: x]}]")
    assert len(list(projections(x))) == 2
    assert dnf_equivalent(x, read("[a: x, b: x]"))


FORMS = ["nrnf", "hnf", "anf", "lnf", "fnf", "dnf"]


@pytest.mark.parametrize(
    ("text", "forms"),
    [
        ("[a: x, {[a: x, b: x], [b: x]}]", ""),
        ("[a: {x, y}]", ""),
        ("[{[a: x], [a: y]}, {[b: x], [b: y]}, c: {[d: x], [d: y]}]", "nrnf"),
        ("[c: {[d: x], [d: y]}]", "nrnf hnf"),
        ("[{[a: x], [a: y]}, {[b: x], [b: y]}]", "nrnf anf"),
        ("{[a: x, {[b: x], [b: y]}], [b: z, {[a: x], [a: y]}]}", "nrnf hnf anf lnf"),
        ("{[a: #1 [n: x], b: x], [a: #1, b: y]}", "nrnf hnf anf lnf"),
        ("[c: #1 [n: x], {[a: #1, b: x], [a: #1, b: y]}]", "nrnf hnf anf lnf fnf"),
        ("[a: x]", "nrnf hnf anf lnf fnf"),
        ("{[a: x], [a: y, b: #1, c: #1]}", "nrnf hnf anf lnf fnf dnf"),
        ("{[a: x], [a: x]}", ""),
    ],
)
def test_typology_of_normal_forms(text, forms):
    assert [form for form in FORMS if getattr(algebra, f"is_{form}")(read(text))] == forms.split()


def test_layers_and_format():
    x = read("[a: [b: x], {[a: [c: x], {[d: x], [e: x]}], [f: x]}]")
    assert [len(layer) for layer in layers(x)] == [1, 2, 2]
    assert format_of(x) == fs_format("a:b", "a:c f", "d e")
    with pytest.raises(FormatError, match="not in factored normal form"):
        format_of(read("[c: {[d: x], [d: y]}]"))


def test_span_keeps_sharing_where_both_paths_keep_the_same():
    (dag,) = dag_projections(read("[a: #1 [n: x, p: y], b: #1, c: z]"))
    assert dag_format_of(dag) == dag_format("a:n a:p b:n b:p c")
    assert [span(dag, dag_format("a:n b:n d"))] == dag_projections(read("[a: #1 [n: x], b: #1]"))
    assert [span(dag, dag_format("a:n b:p"))] == dag_projections(read("[a: [n: x], b: [p: y]]"))


def test_equality_is_isomorphism():
    assert read("[a: x, {[b: x], [b: y]}]") == read("[{[b: y], [b: x]}, a: #1 x]")
    assert read("[a: #1, b: #1, c: #2, d: #2]") == read("[d: #1, c: #1, b: #2, a: #2]")
    assert read("[a: #1, b: #1, c: #2, d: #2]") != read("[a: #1, b: #2, c: #1, d: #2]")
    assert read("{[a: x], [a: x]}") != read("{[a: x]}")
    assert is_dag(read("[a: x]")) and not is_dag(read("{[a: x]}"))


@pytest.mark.parametrize(
    ("text", "message"),
    [("{@a: [b: x]}", "no named"), ("[a: #1 [b: #1]]", "contains itself"), ("[a: #1 x, b: #1 y]", "two values")],
)
def test_what_is_no_hypergraph_is_refused(text, message):
    with pytest.raises(UgparseError, match=message):
        read(text)


def test_networkx_export():
    graph = to_networkx(read("[a: #1, b: #1, {[c: x], [c: y]}]"))
    assert networkx.is_directed_acyclic_graph(graph)
    assert sorted(label for _, _, label in graph.out_edges(0, data="label")) == ["", "a", "b"]
    (arc,) = [number for number, kind in graph.nodes(data="kind") if kind == "or"]
    assert graph.out_degree(arc) == 2
    assert sorted(data["label"] for _, data in graph.nodes(data=True) if data["kind"] == "leaf") == ["", "x", "y"]


def test_dot_export_keeps_text_as_text():
    dot = to_dot(read(r'["a\"]; \\N": {[b: x], [b: y]}]'))
    assert r'[label="a\"]; \\N"];' in dot
    assert dot.count("style=dashed") == 3
    if shutil.which("dot"):
        assert subprocess.run(["dot", "-Tsvg"], input=dot, text=True, capture_output=True, check=True).stdout
