"""NLTK's computed values: tuples, sets, concatenations and logic expressions, which can contain variables.

A value with no variable left in it is a leaf. Any other is a node, with the value under `VALUE` and a feature for each
of its variables. `<see(x,?y)>` is

    [*value*: see(x,?y), x: [], ?y: []]

So a variable is just a node without a value. It is new at each use of its rule or entry, it is the same as another
only if the two are shared, and a rule higher up can still bind it. `written_out` turns such nodes into leaves.
"""

from __future__ import annotations

from functools import lru_cache
from typing import Final

from ugparse.features.dag import EMPTY, Dag, Node, Path, Ref, nest, node, ref
from ugparse.features.sealing import derived_seal, is_in_doubt
from ugparse.features.unification import DagUnifier, cell_at
from ugparse.features.values import TOP, Atom, Computed, Term, Value
from ugparse.features.workspace import Workspace
from ugparse.grammar.steps import Step

# The slot of a rule's structure that has a feature for each variable which its expressions read.
VARIABLES: Final = "(variables)"
VALUE: Final = "*value*"
_FINISHED: Final = {"concatenation": "tuple", "union": "set"}


def variable(name: str) -> Computed:
    return Computed("variable", name)


def variables_of(value: Value) -> list[str]:
    if not isinstance(value, Computed):
        return []
    if value.kind == "variable":
        return [value.text]
    return list(dict.fromkeys([name for member in value.members for name in variables_of(member)]))


def collection(kind: str, members: list[Value]) -> Value:
    """A `tuple`, `set`, `concatenation` or `union`. The last two become the first two once no member is a variable.

    >>> from ugparse.features.values import atom
    >>> pair = collection("tuple", [atom("a"), atom("b")])
    >>> collection("concatenation", [pair, atom("c")]), collection("concatenation", [pair, variable("?c")])
    ((a, b, c), ((a, b)+?c))
    """
    if kind in _FINISHED:
        members = _spliced(members, kind)
        if not any(isinstance(member, Computed) and member.kind == "variable" for member in members):
            kind = _FINISHED[kind]
            members = _spliced(members, kind)
        elif len(members) == 1:
            return members[0]
    is_ordered = kind in ("tuple", "concatenation")
    if not is_ordered:
        members = sorted(set(members), key=lambda member: (_plain(member), isinstance(member, Atom)))
    text = ("+" if kind in _FINISHED else ", ").join([_plain(member) for member in members])
    return Computed(kind, f"({text})" if is_ordered else f"{{{text}}}", tuple(members))


def _plain(value: Value) -> str:
    return value.name if isinstance(value, Atom) else repr(value)


def _spliced(members: list[Value], kind: str) -> list[Value]:
    found: list[Value] = []
    for member in members:
        found += member.members if isinstance(member, Computed) and member.kind == kind else (member,)
    return found


def _substitute(value: Value, bindings: dict[str, Value]) -> Value:
    if not isinstance(value, Computed) or value.kind == "structure":
        return value
    if value.kind == "variable":
        return bindings.get(value.text, value)
    if value.kind != "logic":
        return collection(value.kind, [_substitute(member, bindings) for member in value.members])
    from ugparse.grammar import logic

    used = [(name, _as_logic(bindings[name])) for name in variables_of(value) if name in bindings]
    return logic.substitute(value, tuple(used))


@lru_cache(maxsize=1024)
def _as_logic(value: Value) -> Computed:
    """An atom that is put into an expression is read as one: `john`, or `'likes(mary)'`."""
    from ugparse.grammar import logic

    if isinstance(value, Computed) and value.kind in ("logic", "variable"):
        return value
    return logic.read(_plain(value), logic.parser_for("logic"))


class _Evaluation:
    """Works out values in one structure, and gives each unbound variable that it meets a name of its own."""

    def __init__(self, space: Workspace, root: Ref) -> None:
        self._space = space
        self._root = root
        self._names: dict[int, str] = {}  # by cell

    def value(self, written: Value, holder: Path) -> Value:
        """`written`, with its variables replaced by the features of their names under `holder`."""
        bindings: dict[str, Value] = {}
        for name in variables_of(written):
            term = self._space.follow(self._root, (*holder, name))
            if term is not None:
                bindings[name] = self._bound_to(self._space.inspect(term), (*holder, name))
        return _substitute(written, bindings)

    def _bound_to(self, found: Term, path: Path) -> Value:
        space = self._space
        if isinstance(found, Node):
            inner = space.inspect(found.get(VALUE) or TOP)
            if isinstance(inner, Computed):
                return self.value(inner, path)
            dag = space.extract(found)
            return Computed("structure", repr(dag and written_out(dag)))
        assert isinstance(found, Value)
        return variable(self._name(path)) if found is TOP else found

    def _name(self, path: Path) -> str:
        """The variable's own name or, if another has that, the first of `x2`, `x3`, ... that is free."""
        cell = cell_at(self._space, self._root, path)
        assert cell is not None, "the path exists"
        number = self._space.find(cell.index)
        if number not in self._names:
            name, suffix = path[-1], 1
            while name in self._names.values():
                suffix += 1
                name = f"{path[-1].rstrip('0123456789')}{suffix}"
            self._names[number] = name
        return self._names[number]

    def term(self, value: Value) -> Term:
        """A result of `value`, as it stands in a structure."""
        cells: dict[str, Term] = {name: ref(number) for number, name in self._names.items()}
        if isinstance(value, Computed) and value.kind == "variable":
            return cells[value.text]
        arcs = {name: cells[name] for name in variables_of(value) if name in cells} if cells else {}
        return node({VALUE: value, **arcs}) if arcs else value


class Compute(Step):
    """Fill in the variables of `value`, and unify the result into `target`: `SEM=<?verb(?object)>`.

    Unlike plain unification, this keeps free variables apart: one word's `<x>` clashes with another's.
    """

    def __init__(self, target: Path, value: Value) -> None:
        self.target = target
        self.value = value

    def paths(self) -> list[Path]:
        return [self.target, *[(VARIABLES, name) for name in variables_of(self.value)]]

    def apply(self, space: Workspace, root: Ref) -> bool:
        if is_in_doubt(space, root):  # there may be no such analysis, so nothing is computed
            return True
        result = self._result(space, root)
        mark = len(space.trail)
        if not isinstance(space.content(space.follow(root, self.target) or TOP), Node):
            return space.merge(root, 0, nest(self.target, result), 0, True) is not None and space.is_acyclic(mark)
        old, new = cell_at(space, root, self.target) or TOP, space.box(result, 0)
        both = space.box(node({"old": old, "new": new}), 0)
        before = _open_values(space, both, space.extract(both) or EMPTY)
        if space.merge(old, 0, new, 0, True) is None or not space.is_acyclic(mark):
            return False
        space.check_seals()
        cells = [(cell_at(space, both, path) or both, value) for path, value in before.items()]
        merged = {(space.find(cell.index), value) for cell, value in cells}
        return len(dict(merged)) == len(merged)

    def _result(self, space: Workspace, root: Ref) -> Term:
        if isinstance(self.value, Computed) and self.value.kind == "variable":
            return cell_at(space, root, (VARIABLES, self.value.text)) or TOP
        evaluation = _Evaluation(space, root)
        sealed = derived_seal(space, root, repr(self.value), self.paths()[1:])
        return sealed or evaluation.term(evaluation.value(self.value, (VARIABLES,)))


def _open_values(space: Workspace, root: Ref, dag: Dag) -> dict[Path, Value]:
    """The values that still have variables in `dag`, which `root` holds. Different variables get different names."""
    evaluation = _Evaluation(space, root)
    written = [(path[:-1], leaf) for path, leaf in dag.leaves() if path and path[-1] == VALUE]
    return {path: evaluation.value(leaf, path) for path, leaf in written if isinstance(leaf, Computed)}


def written_out(dag: Dag) -> Dag:
    """`dag` as users see it, with a leaf for each value that still has variables."""
    if not any(VALUE in path for path, _ in dag.leaves()):
        return dag
    dags = DagUnifier()
    space = dags.workspace()
    leaves = _open_values(space, space.hold(dag), dag)
    shared = list(dag.shared)
    done: set[int] = set()

    def rewritten(term: Term, path: Path) -> Term:
        """It goes in the order of `Dag.leaves`, so it comes to each shared node by the same path."""
        if isinstance(term, Ref) and term.index not in done:
            done.add(term.index)
            shared[term.index] = rewritten(dag.shared[term.index], path)
        if not isinstance(term, Node):
            return term
        arcs = {name: rewritten(child, (*path, name)) for name, child in term.arcs().items() if name != VALUE}
        return leaves[path] if path in leaves else node(arcs)

    root = rewritten(dag.root, ())
    return dags.part(Dag(root, tuple(shared)), root)
