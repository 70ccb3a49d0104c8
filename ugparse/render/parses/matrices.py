"""A feature structure as a linguist writes it down: what text, HTML and LaTeX all draw."""

from __future__ import annotations

from ugparse.features.dag import Dag, Node, Ref
from ugparse.features.description import Description
from ugparse.features.values import COMPLETE, TOP, Atom, AtomList, AtomSet, Term
from ugparse.limits import room_to_work
from ugparse.parsing.structures import FeatureStructure
from ugparse.render.common_factors import with_common_factors

# The features that NLTK's notation implies.
_TYPE, _SLASH, _LENGTH = "*type*", "*slash*", "*length*"
_UNNUMBERED = -1


class Matrix:
    """A value as it is drawn: a tag, then text, then rows, then choices. Any of these may be missing.

    A shared value has a `tag` from 1 up, and is spelled out only where it first appears. `text` is an atomic
    value, or the name of an NLTK category. Each of `choices` is a disjunction: a list of alternatives.
    """

    def __init__(self, text: str = "", tag: int = 0) -> None:
        self.tag = tag
        self.text = text
        self.rows: dict[str, Matrix] = {}
        self.choices: list[list[Matrix]] = []

    def has_parts(self) -> bool:
        return bool(self.rows or self.choices)

    def is_empty(self) -> bool:
        return not (self.tag or self.text or self.has_parts())

    def parts(self) -> list[Matrix]:
        return [*self.rows.values(), *(alternative for choice in self.choices for alternative in choice)]

    def extent(self) -> tuple[int, int]:
        """How many levels it has, and how many values."""
        levels = values = 0
        level = [self]
        while level:
            levels, values = levels + 1, values + len(level)
            level = [part for matrix in level for part in matrix.parts()]
        return levels, values


def matrix_of(features: FeatureStructure) -> Matrix:
    """Each disjunction stands at the deepest feature that its disjuncts share. Features with no value are left out."""
    with room_to_work():
        return _Writer(features).write(_graph(with_common_factors(features.description)))


def value_text(value: Term) -> str:
    """
    >>> from ugparse.features.values import atom_set
    >>> value_text(atom_set(["nom", "acc"])), value_text(atom_set(["gen", "dat"], negated=True))
    ('acc|nom', '¬(dat|gen)')
    """
    if isinstance(value, Atom):
        return _name(value.name)
    if isinstance(value, AtomList):
        return f"⟨{', '.join(map(value_text, value.members))}⟩"
    if not isinstance(value, AtomSet):
        return "[]" if value is TOP else "(complete)" if value is COMPLETE else repr(value)
    names = value.names()
    prefix = "_" * value.demanded + "?" * value.weak + "¬" * value.negated
    listed = "|".join(map(_name, names))
    return f"{prefix}({listed})" if prefix and len(names) != 1 else prefix + listed


def _name(name: str) -> str:
    return name if name.strip() else f'"{name}"'


def _graph(description: Description) -> Matrix:
    """A matrix in which a shared value is one object, and has a tag that is not yet its number."""
    root = _definite_graph(description.definite)
    for disjunction in description.disjunctions:
        place, alternatives = root, [_graph(disjunct) for disjunct in disjunction]
        while (feature := _only_feature(alternatives)) is not None:
            place = place.rows.setdefault(feature, Matrix())
            alternatives = [alternative.rows.get(feature, Matrix()) for alternative in alternatives]
        if not all(alternative.is_empty() for alternative in alternatives):
            place.choices.append([each for alternative in alternatives for each in _flattened(alternative)])
        if all(alternative.text for alternative in alternatives):
            place.text = ""  # a set of atoms, which each alternative narrows
    return _trimmed(root, set())


def _definite_graph(dag: Dag) -> Matrix:
    shared: dict[int, Matrix] = {}

    def build(term: Term) -> Matrix:
        if isinstance(term, Ref):
            if term.index not in shared:
                shared[term.index] = build(dag.shared[term.index])
                shared[term.index].tag = _UNNUMBERED
            return shared[term.index]
        if not isinstance(term, Node):
            return Matrix("" if term is TOP else value_text(term))
        matrix = Matrix()
        matrix.rows = {feature: build(child) for feature, child in term.arcs().items()}
        return matrix

    return build(dag.root)


def _only_feature(alternatives: list[Matrix]) -> str | None:
    """The feature that the alternatives are about, if they say nothing else."""
    features = {feature for alternative in alternatives for feature in alternative.rows}
    if len(features) != 1 or any(each.tag or each.text or each.choices for each in alternatives):
        return None
    return features.pop()


def _flattened(alternative: Matrix) -> list[Matrix]:
    """`{a | {b | c}}` is `{a | b | c}`."""
    only_a_choice = len(alternative.choices) == 1 and not (alternative.tag or alternative.text or alternative.rows)
    return alternative.choices[0] if only_a_choice else [alternative]


def _trimmed(matrix: Matrix, seen: set[Matrix]) -> Matrix:
    if matrix not in seen:
        seen.add(matrix)
        matrix.rows = {feature: value for feature, value in matrix.rows.items() if not _trimmed(value, seen).is_empty()}
    return matrix


class _Writer:
    """Unfolds a graph in reading order: sorts the rows, numbers the tags, and hides NLTK's own features."""

    def __init__(self, features: FeatureStructure) -> None:
        self._ordered = features.ordered
        self._tags: dict[Matrix, int] = {}

    def write(self, node: Matrix) -> Matrix:
        if node in self._tags:
            return Matrix(tag=self._tags[node])
        matrix = Matrix(node.text)
        if node.tag:
            matrix.tag = self._tags[node] = len(self._tags) + 1
        features = self._ordered(node.rows)
        if _LENGTH in features:  # a list, whose features are positions
            features.remove(_LENGTH)
            features.sort(key=len)
        features.sort(key=lambda feature: feature == _SLASH)
        matrix.rows = {feature: self.write(node.rows[feature]) for feature in features}
        matrix.choices = [[self.write(alternative) for alternative in choice] for choice in node.choices]
        _name_category(matrix)
        return matrix


def _name_category(matrix: Matrix) -> None:
    """Write `[*type*: S, *slash*: NP]` as `S/NP`."""
    if _TYPE in matrix.rows and _is_plain(matrix.rows[_TYPE]):
        matrix.text = matrix.rows.pop(_TYPE).text
    slash = matrix.rows.pop(_SLASH, None)
    if slash is None or (_is_plain(slash) and slash.text == "-"):
        return
    if _is_plain(slash) and matrix.text:
        matrix.text += "/" + slash.text
    else:
        matrix.rows["/"] = slash


def _is_plain(matrix: Matrix) -> bool:
    return not (matrix.tag or matrix.has_parts())
