"""Sealing: leaving out of a structure what no rule tests, so that edges which differ only there are equal.

Most of a meaning is built and never looked at (Maxwell and Kaplan 1996). So a constituent keeps only the
`KeptPaths`, and each part that hangs below them becomes a `Seal`. A seal that meets an unbound node is passed
on like any value. One that meets anything else is *touched*: the work stops with `TouchedError`, the path is
kept from then on, and the work is done again. Where no seal is touched, the result is exactly right.

>>> from ugparse.features.unification import DagUnifier
>>> from ugparse.features.values import atom
>>> kept = KeptPaths([("num",)])
>>> noun = Dag(node({"num": atom("sg"), "sem": node({"pred": atom("dog")})}))
>>> seal(DagUnifier(), noun.under(("n",)), "n", kept)
[n:[num:sg, sem:<sem>]]

A sealed part may lead back to nodes that are kept, and a cycle can close through it. So the root feature
`REACHED` lists those nodes for each seal.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Final

from ugparse.features.dag import EMPTY, Dag, Node, Path, Ref, nest, node, ref
from ugparse.features.unification import DagUnifier, cell_at
from ugparse.features.values import COMPLETE, INCOMPLETE, TOP, Atom, Computed, Seal, Term, TouchedError, Value, quoted
from ugparse.features.workspace import Workspace

REACHED: Final = "(reached)"
# The root feature of a rule that has gone on after a touch, and the name of the seal there (see `postponing.py`).
TOUCHED: Final = "(touched)"


class KeptPath:
    """A node of the tree of kept paths. Until it `is_touched`, it is only a guess, which holds for atoms."""

    __slots__ = ("path", "name", "below", "is_touched", "_seals")

    def __init__(self, path: Path) -> None:
        self.path = path
        self.name = _name(path)
        self.below: dict[str, KeptPath] = {}
        self.is_touched = False
        self._seals: dict[str, Seal] = {}

    def seal(self, feature: str) -> Seal:
        """The plainest seal for the value of `feature` here."""
        found = self._seals.get(feature)
        if found is None:
            path = (*self.path, feature)
            found = self._seals[feature] = Seal(_name(path), frozenset([path]), False, False, False)
        return found


class KeptPaths:
    """The paths into a constituent that some rule has been seen to test."""

    def __init__(self, guesses: Iterable[Path]) -> None:
        self.root = KeptPath(())
        self.count = 0
        for path in guesses:
            self._add(path)

    def _add(self, path: Path) -> KeptPath:
        place = self.root
        for feature in path:
            if feature not in place.below:
                place.below[feature] = KeptPath((*place.path, feature))
                self.count += 1
            place = place.below[feature]
        return place

    def has(self, path: Path) -> bool:
        return self._length_kept(path) == len(path)

    def _length_kept(self, path: Path) -> int:
        place = self.root
        for feature in path:
            if feature not in place.below:
                break
            place = place.below[feature]
        return len(place.path)

    def learn(self, error: TouchedError) -> set[Path]:
        """Keep what was touched. Return the paths at which a sealed structure would now look different."""
        paths = paths_to_keep(error.touches)
        changed = {path[: self._length_kept(path) + 1] for path in paths}
        for path in paths:
            self._add(path).is_touched = True
        return changed


def paths_to_keep(touches: list[tuple[Seal, Term]]) -> list[Path]:
    """What the touched seals stood for, and under it all that they were seen to be tested for."""
    tested = [(touched, [()] if is_doubt(touched) else _tested(other)) for touched, other in touches]
    return [origin + path for touched, paths in tested for origin in touched.origins for path in paths]


def is_doubt(term: Term) -> bool:
    """Whether `term` stands for a node that a touch may have changed. Unlike other seals, it may be unbound."""
    return isinstance(term, Seal) and term.name == TOUCHED


def is_in_doubt(space: Workspace, root: Ref) -> bool:
    """Whether the rule whose structure is at `root` has gone on after a touch."""
    return space.follow(root, (TOUCHED,)) is not None


def _tested(term: Term) -> list[Path]:
    if not isinstance(term, Node):
        return [()]
    arcs = [(feature, child) for feature, child in term.arcs().items() if not isinstance(child, Ref | Seal)]
    return [(), *[(feature, *path) for feature, child in arcs for path in _tested(child)]]


def _name(path: Path) -> str:
    return " ".join([quoted(feature) for feature in path])


def seal(dags: DagUnifier, dag: Dag, slot: str, kept: KeptPaths) -> Dag | None:
    """What `dag` has at `slot`, sealed below the paths in `kept`. None if a cycle runs through an older seal.

    Raises `TouchedError` if `dag` was finished in spite of a touch."""
    top = dag.root.get(slot) if isinstance(dag.root, Node) else None
    if has_hidden_cycle(dag):
        return None
    doubt = dag.at((TOUCHED,))
    if isinstance(doubt, Seal):
        raise TouchedError([(doubt, TOP)])
    return EMPTY if top is None else dags.canonical(_Sealing(dag).run(slot, top, kept.root))


class _Contents:
    """What is under a seal: whether the incomplete value is, and which shared nodes that stay."""

    __slots__ = ("unfilled", "reached", "derived")

    def __init__(self) -> None:
        self.unfilled = False
        self.reached: set[int] = set()
        self.derived = False


class _Sealing:
    """Three walks: which shared nodes stay; the copy with its seals; and what each seal leads back to."""

    def __init__(self, dag: Dag) -> None:
        self.dag = dag
        self.table = _table(dag)
        self.places: dict[int, list[KeptPath]] = {}  # for each shared node that stays, the kept paths that lead to it
        self.names: dict[int, str] = {}  # ... and the first path
        self.shared: list[Term] = [TOP] * len(dag.shared)
        self.seals: dict[Term, Seal] = {}  # the new seal for a shared node or an older seal
        self.reached: dict[str, set[int]] = {}

    def run(self, slot: str, top: Term, root: KeptPath) -> Dag:
        self._find_kept(top, root)
        for index in list(self.places):
            self._find_unbound(self.dag.shared[index], self.places[index])
        self._find_unbound(top, [root])
        arcs = {slot: self._kept(top, [root])}
        if self.reached:
            lists = {
                name: node({self.names[each]: ref(each) for each in found}) for name, found in self.reached.items()
            }
            arcs[REACHED] = node(lists)
        return Dag(node(arcs), tuple(self.shared))

    def _find_kept(self, term: Term, place: KeptPath) -> None:
        if isinstance(term, Ref):
            self.places.setdefault(term.index, []).append(place)
            term = self.dag.shared[term.index]
        if isinstance(term, Node) and term.open:
            for position, child in enumerate(term.children):
                if child.open:
                    below = place.below.get(term.shape.features[position])
                    if below is not None:
                        self._find_kept(child, below)

    def _find_unbound(self, term: Term, places: list[KeptPath]) -> None:
        """A node that anything can still fill has nothing to hide, so it stays as a child of one that is kept."""
        if isinstance(term, Node) and term.open:
            for position, child in enumerate(term.children):
                if isinstance(child, Ref):
                    if child.index not in self.places and _stays(self.dag.shared[child.index]):
                        self.places[child.index] = []
                elif child.open:
                    below = _below(places, term.shape.features[position])
                    if below:
                        self._find_unbound(child, below)

    def _kept(self, term: Term, places: list[KeptPath]) -> Term:
        """The copy of a term to which the kept paths `places` lead."""
        if isinstance(term, Ref):
            return self._shared(term, places[0].name)
        if isinstance(term, Seal):  # an older one: only its own origin can open it
            return self._sealed(term, Seal(places[0].name, term.origins, False, False, False))
        if isinstance(term, Computed) and not any(place.is_touched for place in places):
            return Seal(places[0].name, frozenset([places[0].path]), False, False, False)
        if not isinstance(term, Node):
            return term
        children: list[Term] = []
        for position, child in enumerate(term.children):
            feature = term.shape.features[position]
            if isinstance(child, Ref) and child.index in self.places:
                children.append(self._shared(child, places[0].seal(feature).name))
            elif below := _below(places, feature):
                children.append(self._kept(child, below))
            else:
                children.append(child if _stays(child) else self._sealed(child, places[0].seal(feature)))
        return Node(term.shape, tuple(children))

    def _shared(self, term: Ref, name: str) -> Term:
        index = term.index
        if index not in self.names:
            self.names[index] = name
            content, places = self.dag.shared[index], self.places[index]
            self.shared[index] = self._kept(content, places) if places else content
        return term

    def _sealed(self, term: Term, plain: Seal) -> Seal:
        """The seal for `term`, with the name and origins of `plain` unless it has one already."""
        has_identity = isinstance(term, Ref | Seal)
        if has_identity and term in self.seals:
            return self.seals[term]
        found = plain
        if not isinstance(term, Atom):
            contents = _Contents()
            self._search(term, contents, set())
            if contents.reached:
                self.reached[plain.name] = contents.reached
            if contents.reached or contents.unfilled:
                reaches = bool(contents.reached)
                found = Seal(plain.name, plain.origins, contents.unfilled, reaches, reaches and contents.derived)
        if has_identity:
            self.seals[term] = found
        return found

    def _search(self, term: Term, contents: _Contents, seen: set[int]) -> None:
        if isinstance(term, Node):
            for child in term.children:
                if not isinstance(child, Atom):
                    self._search(child, contents, seen)
        elif isinstance(term, Ref):
            if term.index in self.places:
                contents.reached.add(term.index)
            elif term.index not in seen:
                seen.add(term.index)
                self._search(self.dag.shared[term.index], contents, seen)
        elif isinstance(term, Seal):
            contents.unfilled = contents.unfilled or term.unfilled
            contents.derived = contents.derived or term.derived
            if term.reaches:
                self._search(self.table.get(term.name, TOP), contents, seen)
        elif term is INCOMPLETE:
            contents.unfilled = True


def _below(places: list[KeptPath], feature: str) -> list[KeptPath]:
    return [place.below[feature] for place in places if feature in place.below]


def _stays(term: Term) -> bool:
    """Whether `term` is a value that gives way to another, or that does not take in such a value."""
    return isinstance(term, Value) and (term.yields or term is COMPLETE)


def _table(dag: Dag) -> dict[str, Term]:
    table = dag.at((REACHED,))
    return table.arcs() if isinstance(table, Node) else {}


def has_hidden_cycle(dag: Dag) -> bool:
    """Whether a seal leads back to a node that has come to contain it."""
    table = _table(dag)
    visits: dict[Term, bool] = {}
    return any(_cycles(dag, table, each, visits) for each in table.values())


def _cycles(dag: Dag, table: dict[str, Term], term: Term, visits: dict[Term, bool]) -> bool:
    """Depth first. `visits` says of each seal and shared node whether it is on the present path."""
    if isinstance(term, Node):
        for child in term.children:  # noqa: SIM110 - a generator would be slow in compiled code
            if not isinstance(child, Atom) and _cycles(dag, table, child, visits):
                return True
        return False
    if isinstance(term, Ref):
        below = dag.shared[term.index]
    elif isinstance(term, Seal) and term.reaches:
        below = table.get(term.name, TOP)
    else:
        return False
    if term not in visits:
        visits[term] = True
        visits[term] = _cycles(dag, table, below, visits)
    elif visits[term]:
        doubtful = [each for each, on_path in visits.items() if on_path and isinstance(each, Seal) and each.derived]
        if doubtful:
            raise TouchedError([(each, TOP) for each in doubtful])
    return visits[term]


def seals_in(dag: Dag) -> list[Seal]:
    return [leaf for _, leaf in dag.leaves() if isinstance(leaf, Seal)]


def replace_seals(dag: Dag, change: Callable[[Seal], Term]) -> Dag:
    def changed(term: Term) -> Term:
        if isinstance(term, Node):
            return Node(term.shape, tuple([changed(child) for child in term.children]))
        return change(term) if isinstance(term, Seal) else term

    return Dag(changed(dag.root), tuple([changed(term) for term in dag.shared]))


def renamed_apart(dag: Dag, prefix: str) -> Dag:
    """`dag` with `prefix` before the name of each seal: two seals that only look alike are not the same node."""
    dag = replace_seals(dag, lambda old: Seal(prefix + old.name, old.origins, old.unfilled, old.reaches, old.derived))
    table = _table(dag)
    if not table or not isinstance(dag.root, Node):
        return dag
    return Dag(dag.root.with_arc(REACHED, node({prefix + name: each for name, each in table.items()})), dag.shared)


def derived_seal(space: Workspace, root: Ref, function: str, arguments: list[Path]) -> Seal | None:
    """A seal for the value of `function`, if its `arguments` have seals in them: it need not be computed yet."""
    terms = {str(number): space.follow(root, path) or TOP for number, path in enumerate(arguments)}
    given = space.extract(node(terms)) or EMPTY
    seals = seals_in(given)
    if not seals:
        return None
    name = f"{function} of {given!r}"
    # The value may share an unbound variable with its arguments.
    reaches = any(each.reaches for each in seals) or any(leaf is TOP for _, leaf in given.leaves())
    if reaches:
        cells: dict[str, Term] = {str(n): cell_at(space, root, path) or TOP for n, path in enumerate(arguments)}
        space.merge(root, 0, nest((REACHED, name), node(cells)), 0, True)
    return Seal(name, frozenset([origin for each in seals for origin in each.origins]), False, reaches, reaches)


def atom_at(dag: Dag, path: Path) -> str | None:
    """The name of the atom at `path`, if there is one. Raises `TouchedError` if a seal hides it."""
    term: Term | None = None
    for length in range(1, len(path) + 1):
        term = dag.at(path[:length])
        if isinstance(term, Seal):
            raise TouchedError([(term, nest(path[length:], TOP))])
    return term.name if isinstance(term, Atom) else None
