"""The propositions of Véronis on seeded random structures, and a counterexample for each condition in docs/fnf.md."""

import random

import pytest
from random_fnf import LABELS, random_layers, random_structure

from ugparse.features.unification import DagUnifier
from ugparse.unifiers.fnf.algebra import (
    FormatError,
    are_compatible,
    dag_format,
    dag_projections,
    dnf,
    dnf_equivalent,
    dnf_generalize,
    dnf_subsumes,
    dnf_unify,
    factor,
    format,
    format_of,
    format_subsumes,
    fs_format,
    generalize,
    generalize_formats,
    group,
    is_fnf,
    is_subformat,
    read,
    spans_common_factor,
    subsumes,
    unfactor,
    unformat,
    ungroup,
    unify,
    unify_formats,
    violations,
)
from ugparse.unifiers.fnf.dag_trees import hypergraph_for, tree_for
from ugparse.unifiers.fnf.order import match_format

ROUNDS = 16


def some_of(rng, labels):
    """A non-empty part of `labels` that keeps the two paths to the shared node together."""
    chosen = set(rng.sample(sorted(labels), rng.randint(1, len(labels))))
    return frozenset(chosen | dag_format("s:v t:v") if chosen & dag_format("s:v t:v") else chosen)


def rounds():
    return [random.Random(seed) for seed in range(ROUNDS)]


def structures(and_part=True):
    return [(rng, random_structure(rng, random_layers(rng, and_part=and_part))) for rng in rounds()]


def unifiable_pairs(and_part=True, same_layers=False):
    pairs = []
    for rng in rounds():
        layers = random_layers(rng, and_part=and_part)
        x = random_structure(rng, layers)
        y = random_structure(rng, layers if same_layers else random_layers(rng, and_part=and_part))
        if dnf_unify(x, y) is None:
            assert unify(x, y) is None
        else:
            pairs.append((rng, x, y))
    assert len(pairs) > ROUNDS // 2
    return pairs


def test_the_random_structures_are_in_fnf_and_can_be_read_back():
    for _, x in structures():
        assert is_fnf(x)
        assert read(repr(x)) == x


def test_3_2_the_dnf_and_the_format_determine_the_structure():
    equal = set()
    for rng in map(random.Random, range(100)):
        layers = [[], ["a"], ["b"]]
        x, y = random_structure(rng, layers), random_structure(rng, layers)
        assert format_of(x) == format_of(y)
        assert (x == y) == (dnf(x) == dnf(y))
        equal.add(x == y)
    assert equal == {True, False}


def test_3_2_needs_sisters_to_have_different_and_parts():
    x, y = read("{[a: x, {[b: x]}], [a: x, {[b: y]}]}"), read("{[a: x, {[b: x], [b: y]}]}")
    assert dnf(x) == dnf(y) and format_of(x) == format_of(y)
    assert x != y
    assert format(dnf(x), format_of(x)) == y


def test_4_1_factor_and_unfactor_are_inverses():
    for rng, x in structures():
        s = some_of(rng, format_of(x)[0])
        lowered = unfactor(x, s)
        assert lowered != x and spans_common_factor(lowered, s)
        assert factor(lowered, s) == x
        assert unfactor(factor(lowered, s), s) == lowered


def test_4_1_needs_s_to_lie_in_one_layer():
    x = read("[a: x, {[b: x, c: x], [b: x, c: y]}]")
    assert unfactor(factor(x, "a b"), "a b") != x
    assert factor(unfactor(x, "a b"), "a b") != x


def test_4_2_factorings_commute_and_add_up():
    for rng, x in structures():
        root = format_of(x)[0]
        s, t = some_of(rng, root), some_of(rng, root)
        assert unfactor(unfactor(x, s), t) == unfactor(unfactor(x, t), s) == unfactor(x, s | t)
        y = unfactor(x, root)
        assert factor(factor(y, s), t) == factor(factor(y, t), s) == factor(y, s | t)


def test_only_a_common_factor_can_be_factored():
    x = read("{[a: x, b: x], [a: y, b: x]}")
    assert not spans_common_factor(x, "a")
    with pytest.raises(FormatError, match="common factor"):
        factor(x, "a")


def test_4_3_group_and_ungroup_are_inverses():
    for rng, x in structures(and_part=False):
        first = format_of(x)[1]
        s = some_of(rng, first)
        assert ungroup(group(x, s), s) == x
        assert group(ungroup(x, first), first) == x


def test_4_3_group_undoes_only_the_ungrouping_of_a_whole_layer():
    x = read("{[a: x, b: x, {[c: x], [c: y]}], [a: x, b: y, {[c: x]}]}")
    assert format_of(group(ungroup(x, "b"), "b")) == fs_format("", "", "a", "b c") != format_of(x)
    with pytest.raises(FormatError, match="unfactor it first"):
        group(read("[a: x, {[b: x]}]"), "b")


def test_4_4_the_operators_keep_fnf_and_the_dnf():
    for rng, x in structures():
        f = format_of(x)
        s = some_of(rng, f[0])
        y = unfactor(x, f[0])
        t = some_of(rng, format_of(y)[1])
        for result in [unfactor(x, s), factor(y, s), group(y, t), ungroup(y, t)]:
            assert is_fnf(result) and dnf_equivalent(result, x)


def test_4_4_needs_that_no_disjunct_is_left_empty():
    x = read("{[a: x], [a: x, b: x]}")  # [a: x, {[], [b: x]}] would break C1
    assert is_fnf(x) and spans_common_factor(x, "a")
    with pytest.raises(FormatError, match="no FNF structure"):
        factor(x, "a")


def test_4_5_and_4_6_formatting_leads_from_the_dnf_and_unformatting_back():
    for _, x in structures():
        assert format(dnf(x), format_of(x)) == x
        assert unformat(x, format_of(x)) == dnf(x)


@pytest.mark.parametrize(
    "text",
    [
        "[c: #1 [n: x], {[a: #1, b: x], [a: [n: y], b: y]}]",
        "[c: #1, {[a: #1, {[b: #1], [b: x]}], [a: y, {[b: #1]}]}]",
        "[a: x, {[b: x], [b: y, {[c: x], [d: x]}]}]",
    ],
)
def test_4_5_also_holds_for_merging_into_a_higher_layer_and_for_uneven_depth(text):
    x = read(text)
    assert format(dnf(x), format_of(x)) == x


def test_4_5_needs_a_structure_that_is_not_empty():
    assert is_fnf(read("[]")) and violations(dnf(read("[]"))) == ["C1"]


def test_4_7_format_and_unformat_are_inverses():
    for rng, x in structures():
        assert format(unformat(x, format_of(x)), format_of(x)) == x
        labels = format_of(x).down_to(9)
        s = some_of(rng, labels)
        other = fs_format("", s, labels - s)
        assert unformat(format(dnf(x), other), other) == dnf(x)


def test_4_7_each_half_has_its_own_domain():
    x = read("[a: x, {[b: x, c: x], [b: y, c: y]}]")
    with pytest.raises(FormatError, match="disjunctive normal form"):
        format(x, format_of(x))
    other = fs_format("a", "b", "c")
    assert format(unformat(x, other), other) != x


def test_formats_are_a_lattice():
    def random_format(rng):
        depths = {label: rng.randrange(4) for label in "ABC"}
        return fs_format(*[" ".join(label for label in depths if depths[label] == depth) for depth in range(3)])

    for rng in rounds():
        first, second = random_format(rng), random_format(rng)
        above, below = unify_formats(first, second), generalize_formats(first, second)
        for other in [above, below, *[random_format(rng) for _ in range(30)]]:
            assert format_subsumes(above, other) == (format_subsumes(first, other) and format_subsumes(second, other))
            assert format_subsumes(other, below) == (format_subsumes(other, first) and format_subsumes(other, second))
        moved = [label for label, depth in first.depths().items() if second.depths().get(label, depth) != depth]
        assert are_compatible(first, second) == (not moved)


def test_the_format_example_of_section_5_3():
    x_format = fs_format("A", "B C", "D E", "F", "G", "H")
    y_format = fs_format("I", "B J", "D F", "E K", "G", "L")
    target = unify_formats(x_format, y_format)
    assert target == fs_format("A I", "B C J", "D", "E F K", "G", "H L")
    assert not are_compatible(x_format, y_format)
    x = read("[A: x, {[B: x, C: x, {[D: x, E: x, {[F: x, {[G: x, {[H: x], [H: y]}]}]}]}]}]")
    y = read("[I: x, {[B: x, J: x, {[D: x, F: x, {[E: x, K: x, {[G: x, {[L: x], [L: y]}]}]}]}]}]")
    matched = [format_of(hypergraph_for(match_format(tree_for(each), format_of(each), target))) for each in (x, y)]
    assert matched == [fs_format("A", "B C", "D", "E F", "G", "H"), fs_format("I", "B J", "D", "E F K", "G", "L")]
    assert all(is_subformat(each, target) for each in matched)
    assert format_of(unify(x, y)) == target


def test_5_1_unification_unifies_the_dnfs_and_the_formats():
    for _, x, y in unifiable_pairs():
        z = unify(x, y)
        assert dnf(z) == dnf_unify(dnf(x), dnf(y))
        assert format_of(z) == unify_formats(format_of(x), format_of(y))
        assert subsumes(x, z) and subsumes(y, z)


def test_5_1_the_format_needs_homogeneous_operands():
    x, y = read("{[a: x, b: x], [a: y]}"), read("{[a: y]}")
    assert format_of(unify(x, y)) == fs_format("", "a") != unify_formats(format_of(x), format_of(y))
    assert not subsumes(x, unify(x, y))


def test_5_1_the_format_needs_that_no_node_is_shared_between_layers():
    x, y = read("[a: #1, {[b: #1]}]"), read("{[b: x], [b: y]}")
    assert are_compatible(format_of(x), format_of(y))
    assert unify(x, y) == read("{[a: x, b: x], [a: y, b: y]}")


def test_5_2_unification_is_formatting_after_dnf_unification():
    for _, x, y in unifiable_pairs():
        fx, fy = format_of(x), format_of(y)
        assert unify(x, y) == format(dnf_unify(unformat(x, fx), unformat(y, fy)), unify_formats(fx, fy))


def test_5_1_and_5_2_dual_for_generalization():
    for rng in rounds():
        x, y = [random_structure(rng, random_layers(rng, LABELS[:5], and_part=False)) for _ in "xy"]
        z, target = generalize(x, y), generalize_formats(format_of(x), format_of(y))
        assert dnf(z) == dnf_generalize(x, y)
        assert format_of(z) == target
        assert z == format(dnf_generalize(x, y), target)
        assert subsumes(z, x) and subsumes(z, y)


def test_the_dual_needs_the_same_labels_and_a_common_root():
    x, y = read("[a: x, b: x]"), read("[a: x, b: y]")
    assert generalize(x, y) == read("[a: x, {[b: x], [b: y]}]")
    assert generalize_formats(format_of(x), format_of(y)) == fs_format("a b")
    x, y = read("{[a: x]}"), read("{[b: x]}")
    assert generalize(x, y) == read("{[a: x], [b: x]}")
    assert generalize_formats(format_of(x), format_of(y)) == fs_format()
    assert generalize(read("[a: x]"), read("[a: x, b: x]")) == read("[a: x]")


def untidy_structure(rng):
    """Any FNF structure: with missing labels, uneven depth, and merging into higher layers."""

    def text(layers, tags):
        items = []
        for label in layers[0]:
            value = rng.choice(["x", "y", "[]", "[n: x]", "(x;y)", "new", *tags[-1:]])
            if value == "new":
                value = f"#{rng.randrange(10**6)}"
                tags = [*tags, value]
            items += [f"{label}: {value}"] * (rng.random() < 0.8)
        if layers[1:] and rng.random() < 0.8:
            items.append("{" + ", ".join(text(layers[1:], tags) for _ in range(rng.randint(1, 3))) + "}")
        return f"[{', '.join(items)}]"

    while True:
        x = read(text(random_layers(rng, rng.sample("abcde", 3)), []))
        if is_fnf(x):
            return x


def test_5_1_for_the_dnf_and_5_3_hold_without_conditions():
    unified = 0
    for seed in range(120):
        rng = random.Random(seed)
        x, y = untidy_structure(rng), untidy_structure(rng)
        z, expected = unify(x, y), dnf_unify(x, y)
        assert (z is None) == (expected is None)
        if z is not None:
            unified += 1
            assert is_fnf(z) and dnf_equivalent(z, expected)
        z = generalize(x, y)
        assert is_fnf(z) and dnf_subsumes(z, x) and dnf_subsumes(z, y)
        assert set(dag_projections(z)) <= {*dag_projections(x), *dag_projections(y)}
    assert unified > 60


@pytest.mark.parametrize("operation", [unify, generalize])
def test_5_4_the_operators_are_homomorphisms(operation):
    for rng, x, y in unifiable_pairs(and_part=False, same_layers=True):
        s = some_of(rng, format_of(x)[1])
        assert group(operation(x, y), s) == operation(group(x, s), group(y, s))
        assert ungroup(operation(x, y), s) == operation(ungroup(x, s), ungroup(y, s))
    for rng, x, y in unifiable_pairs(same_layers=True):
        s = some_of(rng, format_of(x)[0])
        lowered = [unfactor(each, s) for each in (x, y)]
        assert unfactor(operation(x, y), s) == operation(*lowered)
        assert factor(operation(*lowered), s) == operation(*[factor(each, s) for each in lowered])


def test_5_3_needs_operands_that_are_not_atoms():
    assert violations(generalize(read("x"), read("y"))) == ["C1"]


def test_5_4_needs_the_same_top_layers():
    x, y = read("{[a: x, {[b: x]}]}"), read("{[a: x, c: x, {[d: x]}]}")
    assert are_compatible(format_of(x), format_of(y))
    assert ungroup(unify(x, y), "a") != unify(ungroup(x, "a"), ungroup(y, "a"))


def test_compatible_formats_cost_at_most_quadratically_many_dag_unifications():
    for _, x, y in unifiable_pairs(same_layers=True):
        dags = DagUnifier()
        unify(x, y, dags)
        disjuncts = [sum(len(vertex.disjuncts()) for vertex in each.nodes) for each in (x, y)]
        assert 0 < dags.work.dag_unifications <= 1 + disjuncts[0] * disjuncts[1]
