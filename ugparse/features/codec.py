"""Dags and descriptions as JSON data, for the grammar cache.

An atom is a string, a shared node its number, no value `null`, and a node a list of its features, joined
into one string, followed by its children. Any other value is an object with one key.
"""

from __future__ import annotations

from typing import Any, Final

from ugparse.features import values
from ugparse.features.dag import Dag, Node, Ref, Shape, ref, shape_of
from ugparse.features.description import Description
from ugparse.features.values import Atom, AtomList, AtomSet, Computed, Default, Special, Term, Value

_SEPARATOR: Final = "\0"  # which no text file holds
_SPECIALS: Final = {special.sign: special for special in (values.INCOMPLETE, values.COMPLETE)}
_shapes: Final[dict[str, Shape]] = {}


def encode_term(term: Term) -> Any:
    if isinstance(term, Atom):
        return term.name
    if isinstance(term, Node):
        names = _SEPARATOR.join(term.shape.features)
        return [names, *[encode_term(child) for child in term.children]] if term.children else []
    if isinstance(term, Ref):
        return term.index
    if isinstance(term, Special):
        return None if term is values.TOP else {"special": term.sign}
    if isinstance(term, AtomSet):
        return {"set": [term.names(), term.negated, term.weak, term.demanded]}
    if isinstance(term, AtomList):
        return {"list": [encode_term(member) for member in term.members]}
    if isinstance(term, Default):
        return {"default": term.name}
    assert isinstance(term, Computed)
    return {"computed": [term.kind, term.text, [encode_term(member) for member in term.members]]}


def decode_term(data: Any) -> Term:
    if isinstance(data, str):
        return values.atom(data)
    if isinstance(data, list):
        if not data:
            return Node(shape_of(()), ())
        shape = _shapes.get(data[0])
        if shape is None:
            shape = _shapes[data[0]] = shape_of(tuple(data[0].split(_SEPARATOR)))
        return Node(shape, tuple([decode_term(child) for child in data[1:]]))
    return ref(data) if isinstance(data, int) else decode_value(data)


def decode_value(data: Any) -> Value:
    if data is None:
        return values.TOP
    if isinstance(data, str):
        return values.atom(data)
    ((kind, parts),) = data.items()
    value: Value | None
    if kind == "special":
        value = _SPECIALS[parts]
    elif kind == "set":
        value = values.atom_set(parts[0], parts[1], parts[2], parts[3])
    elif kind == "list":
        value = values.atom_list([decode_value(member) for member in parts])
    elif kind == "default":
        value = values.default(parts)
    else:
        value = Computed(parts[0], parts[1], tuple([decode_value(member) for member in parts[2]]))
    assert value is not None
    return value


def encode_dag(dag: Dag) -> list[Any]:
    return [encode_term(dag.root), *[encode_term(term) for term in dag.shared]]


def decode_dag(data: list[Any]) -> Dag:
    return Dag(decode_term(data[0]), tuple([decode_term(term) for term in data[1:]]))


def encode_description(description: Description) -> list[Any]:
    choices = [[encode_description(disjunct) for disjunct in each] for each in description.disjunctions]
    return [encode_dag(description.definite), *choices]


def decode_description(data: list[Any]) -> Description:
    choices = [tuple([decode_description(disjunct) for disjunct in each]) for each in data[1:]]
    return Description(decode_dag(data[0]), tuple(choices))
