"""Formats and the order on them (Véronis, definitions 3.10 and 5.1 to 5.3).

>>> unify_formats(fs_format("A", "B C"), fs_format("B", "D", "C"))
<{A}, {B, D}, {C}>
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence, Set
from itertools import zip_longest

from ugparse.errors import UgparseError
from ugparse.features.dag import Path

DagFormat = frozenset[Path]
# A dag-format, or its extended labels as text: "cat agr:num agr:per".
Labels = str | Iterable[Path]

NO_LABELS: DagFormat = frozenset()


class FormatError(UgparseError):
    """An operation of the FNF algebra is not defined for these operands."""


class Format(tuple[DagFormat, ...]):
    """An fs-format: disjoint dag-formats, one for each layer. Make one with `fs_format`."""

    def layer(self, depth: int) -> DagFormat:
        """A format counts as padded on the right with empty layers."""
        return self[depth] if depth < len(self) else NO_LABELS

    def down_to(self, depth: int) -> DagFormat:
        """The labels of the layers from 0 to `depth`."""
        return NO_LABELS.union(*self[: depth + 1])

    def depths(self) -> dict[Path, int]:
        return {label: depth for depth, labels in enumerate(self) for label in labels}

    def __repr__(self) -> str:
        layers = [", ".join(":".join(label) for label in sorted(labels)) for labels in self]
        return f"<{', '.join(f'{{{each}}}' for each in layers)}>"


def dag_format(labels: Labels) -> DagFormat:
    """Definition 3.10: a set of extended labels."""
    return frozenset([tuple(label.split(":")) for label in labels.split()] if isinstance(labels, str) else labels)


def fs_format(*layers: Labels) -> Format:
    """Definition 3.10. Empty layers at the end are left out."""
    sets = [dag_format(each) for each in layers] or [NO_LABELS]
    if not are_disjoint(sets):
        raise FormatError("the layers of a format must be disjoint")
    while len(sets) > 1 and not sets[-1]:
        sets.pop()
    return Format(sets)


def are_disjoint(sets: Sequence[Set[object]]) -> bool:
    return sum(map(len, sets)) == len({member for each in sets for member in each})


def format_subsumes(first: Format, second: Format) -> bool:
    """Definition 5.1: each label of `first` is in `second`, in the same layer or a deeper one."""
    depths = second.depths()
    return all(depths.get(label, -1) >= depth for label, depth in first.depths().items())


def unify_formats(first: Format, second: Format) -> Format:
    """Definition 5.2: each label of either, in the deeper of its layers."""
    layers: list[DagFormat] = []
    for one, other in reversed(list(zip_longest(first, second, fillvalue=NO_LABELS))):
        layers.insert(0, (one | other).difference(*layers))
    return fs_format(*layers)


def generalize_formats(first: Format, second: Format) -> Format:
    """Definition 5.2: each label of both, in the shallower of its layers."""
    common = first.down_to(len(first)) & second.down_to(len(second))
    layers: list[DagFormat] = []
    for one, other in zip_longest(first, second, fillvalue=NO_LABELS):
        layers.append((common & (one | other)).difference(*layers))
    return fs_format(*layers)


def is_subformat(part: Format, whole: Format) -> bool:
    """Definition 5.3: each layer of `part` is included in the same layer of `whole`."""
    return all(labels <= whole.layer(depth) for depth, labels in enumerate(part))


def are_compatible(first: Format, second: Format) -> bool:
    """Definition 5.3: both are sub-formats of one format."""
    both = unify_formats(first, second)
    return is_subformat(first, both) and is_subformat(second, both)
