"""Unification in factored normal form: Algorithm 5.1 of Véronis (1992)."""

from __future__ import annotations

from mypy_extensions import mypyc_attr

from ugparse.features.cases import in_linked_order
from ugparse.features.dag import EMPTY, Dag, Path, Structure
from ugparse.features.description import Description, Disjunction
from ugparse.features.lattice import difference
from ugparse.features.locations import footprint, meet, subtree_footprint
from ugparse.features.unification import DagUnifier, Renaming, extract_projection
from ugparse.features.values import is_unfilled
from ugparse.unifiers.fnf.diagram import Diagrams, Disjunct, Or, levels
from ugparse.unifiers.fnf.formats import DagFormat
from ugparse.unifiers.fnf.layers import Layer, Reformatting, as_one, fit_format, tied_runs, unify_formats
from ugparse.unifiers.protocol import Unifier


class Fnf(Structure):
    """The root's AND-part (layer 0), and the diagram of the other layers."""

    __slots__ = ("root", "top", "layers", "disjunct_count")

    def __init__(self, root: Dag, top: Or | None) -> None:
        self.root = root
        self.top = top
        self.layers: list[Layer] = []
        self.disjunct_count = 0
        for level in levels(top):
            dags = [dag for arc in level for dag, _ in arc.disjuncts]
            self.layers.append(Layer(list(dict.fromkeys(dags)), len(level) > 1))
            self.disjunct_count += len(dags)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Fnf) and self.top is other.top and self.root == other.root

    def __hash__(self) -> int:
        return hash((self.root, self.top))


def _fnf(structure: Structure) -> Fnf:
    if isinstance(structure, Dag):
        return Fnf(structure, None)
    assert isinstance(structure, Fnf)
    return structure


@mypyc_attr(allow_interpreted_subclasses=True)
class FnfUnifier(Unifier):
    def __init__(self, dags: DagUnifier, reformat: str = "small") -> None:
        super().__init__(dags, reformat)
        self.diagrams = Diagrams(dags.work)

    def takes_bundles(self) -> bool:
        return type(self) is FnfUnifier

    def build(self, description: Description) -> Structure | None:
        result: Structure | None = description.definite
        for disjunction in in_linked_order(description):
            union = self._union(disjunction)
            # Each disjunction gets layers of its own, whichever way the parser is to match formats.
            result = None if result is None or union is None else self._unify(_fnf(result), _fnf(union), False)
        return result

    def unify(self, large: Structure, small: Structure) -> Structure | None:
        return self._unify(_fnf(large), _fnf(small), self.reformat == "both", counted=True)

    def unify_with_grammar(self, grammar: Structure, constituent: Structure) -> Structure | None:
        """The rule's format is kept even where the constituent has more disjuncts."""
        if isinstance(grammar, Dag) and isinstance(constituent, Dag):
            return self.dags.unify(grammar, constituent)
        return self.unify(grammar, constituent)

    def _unify(self, x: Fnf, y: Fnf, symmetric: bool, counted: bool = False) -> Structure | None:
        """The function `unify` of Algorithm 5.1."""
        root = self.dags.unify(y.root, x.root)
        if root is None or (x.top is None and y.top is None):
            return root
        runs = [[layer] for layer in x.layers] if symmetric else tied_runs(root, x.layers, y.layers)
        large = [as_one(run) for run in runs]
        format = unify_formats(root, [large, y.layers]) if symmetric else fit_format(root, large, y.layers)
        x_top, x_steps, x_rebuilt = self.match_format(x.top, runs, format)
        y_top, y_steps, y_rebuilt = self.match_format(y.top, [[layer] for layer in y.layers], format)
        if counted:
            self.work.reformatted_large += x_rebuilt
            self.work.reformatted_small += y_rebuilt
        top = _DisjunctUnification(self, root, x_steps, y_steps).run(x_top, y_top, 0)
        return None if top is None else self._factored(root, top)

    def match_format(
        self, top: Or | None, runs: list[list[Layer]], format: list[DagFormat]
    ) -> tuple[Or | None, list[int], int]:
        """A diagram in a sub-format of `format`; how many of its layers each layer of `format` takes; the work done."""
        old = [as_one(run).labels for run in runs]
        own = frozenset([label for labels in old for label in labels])
        shares = [labels & own for labels in format]
        new = [labels for labels in shares if labels]
        if new == old:
            lengths = [len(run) for run in reversed(runs)]
            return top, [lengths.pop() if labels else 0 for labels in shares], 0
        reformatting = Reformatting(self.dags, self.diagrams, [layer.labels for run in runs for layer in run], new)
        return reformatting.run(top), [1 if labels else 0 for labels in shares], reformatting.rebuilt

    def _union(self, disjunction: Disjunction) -> Structure | None:
        """The structure for a disjunction: each disjunct's root becomes a disjunct of layer 1."""
        if not any(disjunct.disjunctions for disjunct in disjunction):
            flat: list[Disjunct] = [(disjunct.definite, None) for disjunct in disjunction]
            return self._factored(EMPTY, self.diagrams.make(flat)) if flat else None
        built = [self.structure_for(disjunct) for disjunct in disjunction]
        members = [_fnf(structure) for structure in built if structure is not None]
        unfactored = [Fnf(EMPTY, self.diagrams.make([(each.root, each.top)])) for each in members]
        format = unify_formats(EMPTY, [each.layers for each in unfactored]) or [frozenset()]
        disjuncts: list[Disjunct] = []
        for each in unfactored:
            old = [layer.labels for layer in each.layers]
            own = frozenset([label for labels in old for label in labels])
            top = Reformatting(self.dags, self.diagrams, old, [labels & own for labels in format]).run(each.top)
            assert top is not None
            disjuncts += top.disjuncts
        return self._factored(EMPTY, self.diagrams.make(disjuncts)) if disjuncts else None

    def _factored(self, root: Dag, top: Or | None) -> Structure:
        """Factor into the root each layer that offers no choice."""
        constant: dict[int, Dag] = {}
        for depth, level in enumerate(levels(top)):
            first = level[0].disjuncts[0][0]
            if all(len(arc.disjuncts) == 1 and arc.disjuncts[0][0] == first for arc in level):
                constant[depth] = first
        if constant and top is not None:
            top = self.diagrams.map(top, lambda depth, dag: None if depth in constant else dag)
            joined = self.dags.unify_all([root, *[dag for dag in constant.values() if dag != EMPTY]])
            assert joined is not None, "every layer is consistent with the root"
            root = joined
        if top is None:
            return root
        result = Fnf(root, top)
        self.work.check_alternatives(result.disjunct_count)
        return result

    def project(self, structure: Structure, renaming: Renaming) -> Structure:
        """Restate each disjunct as what it adds to the part of the root that stays."""
        whole = _fnf(structure)
        root = self.dags.project(whole.root, renaming)
        if whole.top is None:
            return root
        mentioned = [*whole.root.features(), *[label[0] for layer in whole.layers for label in layer.labels]]
        if all(feature in renaming for feature in mentioned):
            return Fnf(root, self.diagrams.map(whole.top, lambda depth, dag: self.dags.project(dag, renaming)))
        space = self.dags.workspace()
        cell = space.hold(whole.root)
        mark = space.mark()

        def restated(depth: int, dag: Dag) -> Dag:
            space.add(cell, dag)
            chosen = extract_projection(space, cell, renaming)
            space.undo(mark)
            return difference(self.dags, chosen, root)

        return self._factored(root, self.diagrams.map(whole.top, restated))

    def describe(self, structure: Structure) -> Description:
        """Nested disjunctions, cut into separate ones at each layer that does not depend on those above."""
        whole = _fnf(structure)
        disjunctions: list[Disjunction] = []
        below: dict[Or | None, tuple[Disjunction, ...]] = {}
        sizes: dict[Or | None, int] = {}
        for level in reversed(levels(whole.top)):
            for arc in level:
                sizes[arc] = sum([1 + sizes.get(rest, 0) for _, rest in arc.disjuncts])
                self.work.check_alternatives(sizes[arc])
                below[arc] = (tuple([Description(dag, below.get(rest, ())) for dag, rest in arc.disjuncts]),)
            if len(level) == 1:
                disjunctions += below.pop(level[0])
                del sizes[level[0]]
        return Description(whole.root, tuple(reversed(disjunctions)))

    def split_off(self, structure: Structure, paths: list[Path]) -> tuple[Description, Structure | None]:
        """The part has each run of dependent layers of which one speaks of `paths`."""
        whole = _fnf(structure)
        read = {location for path in paths for location in subtree_footprint(whole.root, path)}
        runs: list[int] = []  # for each layer, the first layer of its run
        wanted: set[int] = set()
        for depth, level in enumerate(levels(whole.top)):
            runs.append(runs[-1] if whole.layers[depth].is_dependent else depth)
            dags = list({dag: None for arc in level for dag, _ in arc.disjuncts})
            has_gap = any(is_unfilled(leaf) for dag in dags for _, leaf in dag.leaves())
            if has_gap or meet(read, footprint(whole.root, dags)):
                wanted.add(runs[-1])
        if whole.top is None or wanted == set(runs):
            return self.describe(whole), None
        part = self.diagrams.map(whole.top, lambda depth, dag: dag if runs[depth] in wanted else None)
        rest = self.diagrams.map(whole.top, lambda depth, dag: None if runs[depth] in wanted else dag)
        return self.describe(Fnf(whole.root, part)), Fnf(EMPTY, rest)

    def list_alternatives(self, structure: Structure, most: int) -> list[Dag] | None:
        paths: dict[Or | None, int] = {None: 1}
        top = _fnf(structure).top
        for level in reversed(levels(top)):
            for arc in level:
                paths[arc] = sum([paths[rest] for _, rest in arc.disjuncts])
        return None if paths[top] > most else super().list_alternatives(structure, most)

    def definite(self, structure: Structure) -> Dag:
        return _fnf(structure).root

    def size(self, structure: Structure) -> int:
        return _fnf(structure).disjunct_count


class _DisjunctUnification:
    """The function `unify-disjuncts` of Algorithm 5.1, memoised on pairs of sub-layers.

    The operands' formats match, but each may lack some layers: it passes those with the empty dag. Or it may
    take several steps for one layer, where the other operand has tied its layers together.
    """

    def __init__(self, owner: FnfUnifier, root: Dag, x_steps: list[int], y_steps: list[int]) -> None:
        self.owner = owner
        self.space = owner.dags.workspace()
        self.root = self.space.hold(root)
        self.x_steps = x_steps
        self.y_steps = y_steps
        self._done: dict[tuple[Or | None, Or | None, int], Or | None] = {}
        self._and_parts: dict[tuple[Dag, Dag], Dag | None] = {}

    def run(self, x: Or | None, y: Or | None, depth: int) -> Or | None:
        """The unification of two sub-layers; None is failure, as there is always a layer left."""
        key = (x, y, depth)
        if key in self._done:
            return self._done[key]
        lefts, rights = self._descend(x, self.x_steps[depth]), self._descend(y, self.y_steps[depth])
        last = depth + 1 == len(self.x_steps)
        disjuncts: list[Disjunct] = []
        for left, left_rest in lefts:
            for right, right_rest in rights:
                dag = self._and_part(left, right)
                if dag is not None:
                    rest = None if last else self.run(left_rest, right_rest, depth + 1)
                    if last or rest is not None:
                        disjuncts.append((dag, rest))
            self.owner.work.check_alternatives(max(len(disjuncts), len(self._done)))
        result = self._done[key] = self.owner.diagrams.make(disjuncts) if disjuncts else None
        return result

    def _descend(self, arc: Or | None, steps: int) -> list[Disjunct]:
        """The ways through the next `steps` layers. The root's bindings are carried down, and prune at each."""
        if arc is None or steps == 0:
            return [(EMPTY, arc)]
        ways = arc.disjuncts
        for _ in range(steps - 1):
            longer: list[Disjunct] = []
            for above, rest in ways:
                for dag, below in [] if rest is None else rest.disjuncts:
                    both = self._and_part(above, dag)
                    if both is not None:
                        longer.append((both, below))
                self.owner.work.check_alternatives(len(longer))
            ways = longer
        return ways

    def _and_part(self, left: Dag, right: Dag) -> Dag | None:
        """The unification of two AND-parts, if it also agrees with the root."""
        key = (left, right)
        if key not in self._and_parts:
            dag = self.owner.dags.unify(left, right)
            agrees = dag is not None and (dag == EMPTY or self.space.accepts(self.root, dag))
            self._and_parts[key] = dag if agrees else None
        return self._and_parts[key]
