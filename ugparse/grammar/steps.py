"""What a rule does besides unification, once all its daughters are found.

A step works on one dag. `run_steps` takes it to each alternative of the part of a description that it
reads, so no backend needs to know about steps.
"""

from __future__ import annotations

from ugparse.features.cases import cases, factored
from ugparse.features.dag import Dag, Node, Path, Ref
from ugparse.features.description import Description, dags_of
from ugparse.features.locations import Footprint, footprint, locate, overlaps, subtree_footprint
from ugparse.features.sealing import REACHED, has_hidden_cycle, is_doubt, is_in_doubt, seals_in
from ugparse.features.unification import DagUnifier, Renaming, cell_at, select
from ugparse.features.values import TOP, Atom, AtomSet, Seal, Term, TouchedError, Value, atom, is_unfilled
from ugparse.features.workspace import Workspace


class Step:
    """One operation on a finished rule's structure."""

    def paths(self) -> list[Path]:
        """The paths under which it reads and writes."""
        raise NotImplementedError

    def apply(self, space: Workspace, root: Ref) -> bool:
        """Do it in place. False rejects the structure."""
        raise NotImplementedError

    def reads(self, base: Dag) -> list[Path]:
        """The paths under which a disjunction can matter to it, in a structure whose definite part is `base`."""
        return self.paths()

    def footprint(self, base: Dag) -> Footprint:
        return {location for path in self.reads(base) for location in subtree_footprint(base, path)}

    def pieces(self, description: Description) -> list[Step]:
        """Steps that do the same to `description` and each read less of it."""
        return [self]


class PriorityUnion(Step):
    """`<target> <= source`: like unification, but the source wins every clash and is itself unchanged."""

    def __init__(self, target: Path, source: Path, value: Value | None) -> None:
        self.target = target
        self.source = source  # unused if there is a `value`
        self.value = value

    def paths(self) -> list[Path]:
        return [self.target] if self.value is not None else [self.target, self.source]

    def reads(self, base: Dag) -> list[Path]:
        return [*self.paths(), (REACHED,)] if REACHED in base.features() else self.paths()

    def apply(self, space: Workspace, root: Ref) -> bool:
        source = self.value if self.value is not None else space.follow(root, self.source)
        if source is None or space.content(source) is TOP:
            return True
        # Overwriting could cut a cycle that unification has made through a seal.
        if space.follow(root, (REACHED,)) is not None and has_hidden_cycle(space.extract(root) or Dag(TOP)):
            return False
        target = space.follow(root, self.target)
        if is_doubt(space.content(source)):  # it may be unbound, and then nothing is written
            space.inspect(source)
        mark = len(space.trail)
        try:
            merged = self._merged(space, root, target or TOP, source)
        except TouchedError as error:
            merged = space.postpone(root, error.touches)
        space.overwrite(root, self.target, merged)
        return isinstance(merged, Value) or space.is_acyclic(mark)

    def _merged(self, space: Workspace, root: Ref, target: Term, source: Term) -> Term:
        old, new = space.content(target), space.content(source)
        _check_unsealed(old, new)
        # A default is shared, as a structure is: what overrides it later does so in both places.
        if isinstance(new, Value) and (isinstance(old, Node) or not (isinstance(new, AtomSet) and new.weak)):
            return new
        if isinstance(old, Node):
            return _override(space, _copy(space, root, target), _copy(space, root, source), set())
        shared = cell_at(space, root, self.source)
        assert shared is not None, "the source path exists"
        return shared


def _check_unsealed(old: Term, new: Term) -> None:
    """Two structures are merged, and anything else is replaced; so it matters whether a seal hides a structure."""
    if isinstance(old, Node | Seal) and isinstance(new, Node | Seal):
        touches: list[tuple[Seal, Term]] = [(each, TOP) for each in (old, new) if isinstance(each, Seal)]
        if touches:
            raise TouchedError(touches)


def _copy(space: Workspace, root: Ref, term: Term) -> Term:
    dag = space.extract(term)
    assert dag is not None
    if space.follow(root, (REACHED,)) is not None:  # a copy of a seal would have to lead to copies of kept nodes
        touches: list[tuple[Seal, Term]] = [(each, TOP) for each in seals_in(dag) if each.reaches]
        if touches:
            raise TouchedError(touches)
    return space.place(dag.root, space.load(dag))


def _override(space: Workspace, weak: Term, strong: Term, seen: set[tuple[int, int]]) -> Term:
    old, new = space.content(weak), space.content(strong)
    _check_unsealed(old, new)
    if not (isinstance(old, Node) and isinstance(new, Node)):
        return weak if new is TOP and old is not TOP else strong
    if isinstance(weak, Ref) and isinstance(strong, Ref):
        if (weak.index, strong.index) in seen:
            return weak
        seen.add((weak.index, strong.index))
    for feature, child in new.arcs().items():
        own = space.follow(weak, (feature,))
        if own is not child:
            weak = space.overwrite(weak, (feature,), child if own is None else _override(space, own, child, seen))
    return weak


class Condition:
    """A logical expression. With no `operator` it asks whether `pattern` subsumes the value.

    In a pattern, `Ref(n)` is the variable `^n`: it takes the first atom it meets, and must meet that again.
    """

    def __init__(self, operator: str, operands: list[Condition], pattern: Term = TOP) -> None:
        self.operator = operator
        self.operands = operands
        self.pattern = pattern
        self.size: int = pattern.size + sum([operand.size for operand in operands])
        self.depth: int = max([operand.depth + 1 for operand in operands], default=0)

    def holds(self, space: Workspace, term: Term, variables: dict[int, Term]) -> bool:
        if not self.operator:
            return _matches(space, self.pattern, term, variables)
        left = self.operands[0].holds(space, term, variables)
        if self.operator == "~":
            return not left
        if self.operator == "&":
            return left and self.operands[1].holds(space, term, variables)
        if self.operator == "/":
            return left or self.operands[1].holds(space, term, variables)
        right = self.operands[1].holds(space, term, variables)
        return (right or not left) if self.operator == "->" else left == right

    def patterns(self) -> list[Term]:
        return [pattern for operand in self.operands for pattern in operand.patterns()] or [self.pattern]


def _matches(space: Workspace, pattern: Term, term: Term, variables: dict[int, Term]) -> bool:
    if pattern is TOP:
        return True
    found = space.content(term)
    if isinstance(found, Seal):
        raise TouchedError([(found, pattern)])
    if isinstance(pattern, Node):
        if not isinstance(found, Node):
            return False
        for position, feature in enumerate(pattern.shape.features):
            child = found.get(feature)
            if child is None or not _matches(space, pattern.children[position], child, variables):
                return False
        return True
    if (
        isinstance(found, AtomSet)
        and not found.negated
        and len(found.names()) == 1
        and not isinstance(pattern, AtomSet)
    ):
        found = atom(found.names()[0])  # a default that nothing overrode
    if isinstance(pattern, Ref):
        return isinstance(found, Atom) and variables.setdefault(pattern.index, found) is found
    return found is pattern


class LogicalConstraint(Step):
    """`<path> == formula`. It holds vacuously if there is no such path."""

    def __init__(self, path: Path, formula: Condition) -> None:
        self.path = path
        self.formula = formula
        self.leaves = list({path + leaf: None for each in formula.patterns() for leaf in _leaf_paths(each)})

    def paths(self) -> list[Path]:
        return [self.path]

    def reads(self, base: Dag) -> list[Path]:
        return self.leaves if base.at(self.path) is not None else [self.path]

    def footprint(self, base: Dag) -> Footprint:
        return {locate(base, path)[0] for path in self.reads(base)}

    def apply(self, space: Workspace, root: Ref) -> bool:
        term = space.follow(root, self.path)
        return term is None or self.formula.holds(space, term, {})


def _leaf_paths(term: Term) -> list[Path]:
    if not isinstance(term, Node):
        return [()]
    return [(feature, *path) for feature, child in term.arcs().items() for path in _leaf_paths(child)]


class Filled(Step):
    """Quesada's check for incomplete values: none may be left under `path`."""

    def __init__(self, path: Path) -> None:
        self.path = path

    def paths(self) -> list[Path]:
        return [self.path]

    def reads(self, base: Dag) -> list[Path]:
        return [path for path, leaf in base.leaves() if is_unfilled(leaf)]

    def footprint(self, base: Dag) -> Footprint:
        return subtree_footprint(base, self.path)

    def pieces(self, description: Description) -> list[Step]:
        gaps = [path for dag in description.dags() for path, leaf in dag.leaves() if is_unfilled(leaf)]
        return [Filled(path) for path in dict.fromkeys(gaps)]

    def apply(self, space: Workspace, root: Ref) -> bool:
        if is_in_doubt(space, root):  # the touch may have filled one
            return True
        term = space.follow(root, self.path)
        dag = None if term is None else space.extract(term)
        return dag is None or not any(is_unfilled(leaf) for _, leaf in dag.leaves())


def apply_steps(dags: DagUnifier, dag: Dag, steps: list[Step], renaming: Renaming | None = None) -> Dag | None:
    """`dag` after `steps`, projected by `renaming` if there is one; None if a step rejects it."""
    space = dags.workspace()
    return finish(space, space.hold(dag), steps, renaming)


def finish(space: Workspace, root: Ref, steps: list[Step], renaming: Renaming | None) -> Dag | None:
    """`apply_steps`, for a structure that is already in a workspace."""
    for step in steps:
        if not step.apply(space, root):
            return None
        space.check_seals()
    return space.extract(root if renaming is None else select(space.content(root), renaming))


def run_steps(dags: DagUnifier, description: Description, steps: list[Step]) -> Description | None:
    """The alternatives of `description` that survive `steps`, as the steps leave them. There may be none."""
    steps = [piece for step in steps for piece in step.pieces(description)]
    base = description.definite
    prints = [step.footprint(base) for step in steps]
    prints += [footprint(base, dags_of(each)) for each in description.disjunctions]
    # Steps in different groups commute. Those that meet no disjunction can run as one batch.
    batches: list[list[Step]] = [[]]
    for group in overlaps(prints).groups():
        members = [steps[number] for number in group if number < len(steps)]
        if len(members) == len(group):
            batches[0] += members
        else:
            batches.append(members)
    for batch in batches:
        if batch:
            read = {location for step in batch for location in step.footprint(description.definite)}
            alternatives, others = cases(dags, description, read)
            survivors: dict[Dag, int] = {}
            for dag, weight in alternatives.items():
                result = apply_steps(dags, dag, batch)
                if result is not None:
                    survivors[result] = dags.plus(survivors.get(result, 0), weight)
            if not survivors:
                return None
            description = factored(dags, survivors, others)
    return description
