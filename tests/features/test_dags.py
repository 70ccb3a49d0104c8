"""Laws of dag unification, on random dags with sharing and the whole value algebra."""

import brute_force
from hypothesis import given
from hypothesis import strategies as st

from ugparse.features import codec
from ugparse.features.dag import EMPTY, Dag, node, path_equation, path_value, ref
from ugparse.features.lattice import difference, generalize, subsumes
from ugparse.features.unification import DagUnifier
from ugparse.features.values import COMPLETE, INCOMPLETE, TOP, atom, atom_list, atom_set

DAGS = DagUnifier()
VALUES = [
    *[atom("x"), atom("y"), TOP] * 3,
    atom_set("xy"),
    atom_set("x", negated=True),
    atom_set("y", weak=True),
    atom_list([atom("x"), atom("y")]),
    INCOMPLETE,
    COMPLETE,
]
paths = st.lists(st.sampled_from("abc"), min_size=1, max_size=3).map(tuple)
equations = st.builds(path_value, paths, st.sampled_from(VALUES)) | st.builds(path_equation, paths, paths)


@st.composite
def dags(draw):
    result = EMPTY
    for equation in draw(st.lists(equations, max_size=6)):
        result = unify(result, equation) or result
    return result


def unify(left, right):
    return None if left is None or right is None else DAGS.unify(left, right)


@given(dags(), dags(), dags())
def test_unification_is_commutative_associative_and_idempotent(a, b, c):
    assert unify(a, b) == unify(b, a)
    assert unify(unify(a, b), c) == unify(a, unify(b, c)) == DAGS.unify_all([a, b, c])
    assert unify(a, a) == a


@given(dags(), dags())
def test_the_result_is_canonical_and_subsumed_by_both(a, b):
    both = unify(a, b) or a
    assert DAGS.canonical(both) == both
    assert hash(DAGS.canonical(both)) == hash(both)
    assert subsumes(DAGS, a, both)


@given(dags(), dags(), st.booleans())
def test_generalization_subsumes_both(a, b, widen):
    common = generalize(DAGS, a, b, widen)
    assert subsumes(DAGS, common, a)
    assert subsumes(DAGS, common, b)
    assert generalize(DAGS, a, a, widen) == a


@given(dags(), dags())
def test_difference_restores_the_whole(a, b):
    whole = unify(a, b) or a
    assert unify(a, difference(DAGS, whole, a)) == whole


@given(dags(), st.lists(dags(), max_size=4))
def test_undo_restores_the_cells(a, others):
    space = DAGS.workspace()
    root = space.hold(a)
    for other in others:
        assert space.accepts(root, other) == (unify(a, other) is not None)
    assert space.extract(root) == a


@given(dags(), dags())
def test_strategic_order_changes_no_result(a, b):
    assert DagUnifier(failures={"c": 9, "b": 5}).unify(a, b) == unify(a, b)


@given(dags())
def test_the_codec_keeps_everything(a):
    assert codec.decode_dag(codec.encode_dag(a)) == a


@given(st.lists(st.tuples(paths, paths | st.sampled_from("xy")), max_size=6))
def test_satisfiability_agrees_with_an_independent_solver(pairs):
    result = EMPTY
    for left, right in pairs:
        result = unify(result, path_value(left, atom(right)) if isinstance(right, str) else path_equation(left, right))
    assert (result is None) == (brute_force.solve(pairs) is None)


def test_generalization_keeps_common_sharing_and_unites_atoms():
    shared = path_equation(("a",), ("b",))
    left, right = (unify(shared, path_value(("a", "n"), atom(name))) for name in ("sg", "pl"))
    assert repr(generalize(DAGS, left, right)) == "[a:#0, b:#0] where #0=[n:(pl;sg)]"
    assert repr(generalize(DAGS, left, right, widen=False)) == "[a:#0, b:#0] where #0=[n:#]"


def test_a_cycle_is_a_failure():
    assert unify(path_equation(("a",), ("b",)), path_equation(("a", "c"), ("b",))) is None
    assert DAGS.canonical(Dag(node({"a": ref(0)}), (node({"a": ref(0)}),))) is None


def test_unchanged_substructure_is_not_copied():
    big = node({f"f{number}": atom("x") for number in range(50)})
    assert unify(path_value(("a",), big), path_equation(("a",), ("b",))).at(("b",)) is big
