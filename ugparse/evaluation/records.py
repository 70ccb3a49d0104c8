"""A result as JSON data: a line of `parse --format json`, and of a results file. See `docs/json.md`."""

from __future__ import annotations

from itertools import islice
from typing import Any

from ugparse.errors import LimitError
from ugparse.features.dag import Dag, Node, Ref
from ugparse.features.description import Description
from ugparse.features.values import TOP, Atom, Term
from ugparse.limits import room_to_work
from ugparse.parsing.result import Result
from ugparse.parsing.structures import FeatureStructure
from ugparse.parsing.trees import Tree

Record = dict[str, Any]
OUT_OF_MEMORY = "out of memory"  # the message of a sentence for which an allocation failed


def record(result: Result, max_trees: int) -> Record:
    """The record for `result`, with its first `max_trees` trees under `parses`."""
    data: Record = {
        "sentence": result.sentence,
        "status": result.status,
        "trees": result.tree_count,
        "readings": result.reading_count,
        "unknown": result.unknown,
        "guessed": result.guessed,
        "seconds": round(result.seconds, 6),
        "words": result.words,
        "message": result.message,
        "warnings": list(result.warnings),
        "parses": [],
    }
    try:
        with room_to_work():
            for tree in islice(result.trees(), max_trees):
                data["parses"].append(tree_data(tree))
    except LimitError as error:
        data["warnings"].append(f"not all the trees are shown: {error}")
    return data


def tree_data(tree: Tree) -> Record:
    source = tree.rule or tree.entry
    assert source is not None
    return {
        "label": tree.label,
        "start": tree.start,
        "end": tree.end,
        "source": f"{source.place.file}:{source.place.line}",
        **({} if tree.probability is None else {"probability": tree.probability}),
        "features": features_data(tree.features),
        "children": [child if isinstance(child, str) else tree_data(child) for child in tree.children],
    }


def features_data(features: FeatureStructure) -> Any:
    """Nested objects. The keys `(tag)`, `(value)` and `(or)` mark sharing, rich values and disjunction."""
    tags: dict[tuple[tuple[int, ...], int], int] = {}

    def described(description: Description, path: tuple[int, ...]) -> Any:
        data = term_data(description.definite.root, description.definite, path)
        if not description.disjunctions:
            return data
        choices = [
            [described(disjunct, (*path, number, position)) for position, disjunct in enumerate(each)]
            for number, each in enumerate(description.disjunctions)
        ]
        return _as_object(data) | {"(or)": choices}

    def term_data(term: Term, dag: Dag, scope: tuple[int, ...]) -> Any:
        if isinstance(term, Ref):
            if (scope, term.index) in tags:
                return {"(tag)": tags[scope, term.index]}
            tag = tags[scope, term.index] = len(tags) + 1
            return {"(tag)": tag} | _as_object(term_data(dag.shared[term.index], dag, scope))
        if isinstance(term, Node):
            arcs = term.arcs()
            return {feature: term_data(arcs[feature], dag, scope) for feature in features.ordered(arcs)}
        return None if term is TOP else term.name if isinstance(term, Atom) else {"(value)": repr(term)}

    return described(features.description, ())


def _as_object(data: Any) -> Record:
    return data if isinstance(data, dict) else {} if data is None else {"(value)": data}
