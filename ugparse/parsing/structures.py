"""Feature structures as users see them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ugparse.features import cases
from ugparse.features.dag import EMPTY, Dag, Node
from ugparse.features.description import Description, expand
from ugparse.features.unification import DagUnifier
from ugparse.features.values import TOP, Atom
from ugparse.grammar.rules import MOTHER
from ugparse.parsing.display import render


class FeatureStructure(Mapping[str, Any]):
    """A feature structure, possibly disjunctive: a read-only mapping from features to values.

    A value is a string if it is one atom in every alternative, None if it is unspecified, and otherwise a
    `FeatureStructure`. A tuple of features is a path: `features["agr", "num"]`.
    """

    def __init__(self, description: Description, attribute_order: tuple[str, ...] = ()) -> None:
        self.description = description
        self.attribute_order = attribute_order

    def alternatives(self) -> list[Any]:
        """Each way to resolve the disjunctions. Raises `LimitError` if there are too many."""
        return [self._value(Description(dag)) for dag in expand(DagUnifier(), self.description)]

    def ordered(self, features: Iterable[str]) -> list[str]:
        """`features` in the grammar's attribute order, the rest alphabetically."""
        rank = {feature: position for position, feature in enumerate(self.attribute_order)}
        return sorted(features, key=lambda feature: (rank.get(feature, len(rank)), feature))

    def __iter__(self) -> Iterator[str]:
        return iter(self.ordered({feature for dag in self.description.dags() for feature in dag.features()}))

    def __len__(self) -> int:
        return len(list(iter(self)))

    def __getitem__(self, key: str | tuple[str, ...]) -> Any:
        description = self.description
        for feature in (key,) if isinstance(key, str) else key:
            if not any(feature in dag.features() for dag in description.dags()):
                raise KeyError(key)
            description = unwrapped(cases.project(DagUnifier(), description, {feature: MOTHER}))
        return self._value(description)

    def _value(self, description: Description) -> Any:
        root = description.definite.root
        if description.disjunctions or isinstance(root, Node):
            return FeatureStructure(description, self.attribute_order)
        return None if root is TOP else root.name if isinstance(root, Atom) else repr(root)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, FeatureStructure):
            return equivalent(self.description, other.description)
        return super().__eq__(other)

    def __repr__(self) -> str:
        return f"FeatureStructure({self.description!r})"

    def __str__(self) -> str:
        return render("text", "features_text", self)

    def _repr_html_(self) -> str:
        return render("notebook", "features_html", self)


def unwrapped(description: Description) -> Description:
    """What `description` says about `MOTHER`, its only root feature."""
    dags = DagUnifier()

    def inner(dag: Dag) -> Dag:
        return dags.subdag(dag, (MOTHER,)) or EMPTY

    return description.map(inner)


def equivalent(first: Description, second: Description) -> bool:
    """Whether two descriptions stand for the same dags. Raises `LimitError` if there are too many to list."""
    dags = DagUnifier()
    return first == second or set(expand(dags, first)) == set(expand(dags, second))
