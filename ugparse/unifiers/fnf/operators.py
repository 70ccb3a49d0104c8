"""The operators that change the format of an FNF structure and keep its DNF (Véronis, section 4).

The paper defines each as "the FNF structure DNF-equivalent to x with format ...", and so does this module.
Each raises `FormatError` where it is not defined.
"""

from __future__ import annotations

from ugparse.unifiers.fnf.dag_trees import span, with_format
from ugparse.unifiers.fnf.formats import NO_LABELS, DagFormat, Format, FormatError, Labels, dag_format, fs_format
from ugparse.unifiers.fnf.hypergraph import Hypergraph
from ugparse.unifiers.fnf.normal_forms import format_of, is_dnf
from ugparse.unifiers.fnf.projections import dag_projections


def _with_layers(x: Hypergraph, *layers: DagFormat) -> Hypergraph:
    return with_format(dag_projections(x), fs_format(*layers))


def spans_common_factor(x: Hypergraph, s: Labels) -> bool:
    """Definition 4.2: all the top-level disjuncts have the same spanning according to `s`."""
    f = format_of(x)
    labels = f[0] | (f.layer(1) & dag_format(s))
    return len({span(dag, labels) for dag in dag_projections(x)}) == 1


def factor(x: Hypergraph, s: Labels) -> Hypergraph:
    """Definition 4.3, φ: raise the common factor that `s` spans from layer 1 to the root."""
    f = format_of(x)
    moved = f.layer(1) & dag_format(s)
    return _with_layers(x, f[0] | moved, f.layer(1) - moved, *f[2:])


def unfactor(x: Hypergraph, s: Labels) -> Hypergraph:
    """Definition 4.4: lower what `s` spans in the root's AND-part into each top-level disjunct."""
    f = format_of(x)
    moved = f[0] & dag_format(s)
    return _with_layers(x, f[0] - moved, f.layer(1) | moved, *f[2:])


def _format_without_and_part(x: Hypergraph) -> Format:
    f = format_of(x)
    if f[0]:
        raise FormatError("grouping and ungrouping need a root with no AND-part; unfactor it first")
    return f


def group(x: Hypergraph, s: Labels) -> Hypergraph:
    """Definition 4.5, γ: gather the top-level disjuncts that agree on `s`, and factor each group."""
    f = _format_without_and_part(x)
    moved = f.layer(1) & dag_format(s)
    return _with_layers(x, NO_LABELS, moved, f.layer(1) - moved, *f[2:])


def ungroup(x: Hypergraph, s: Labels) -> Hypergraph:
    """Definition 4.6: lower what `s` spans from layer 1 to layer 2, and dissolve layer 1 if that empties it."""
    f = _format_without_and_part(x)
    moved = f.layer(1) & dag_format(s)
    if moved == f.layer(1):
        return _with_layers(x, NO_LABELS, f.layer(1) | f.layer(2), *f[3:])
    return _with_layers(x, NO_LABELS, f.layer(1) - moved, moved | f.layer(2), *f[3:])


def format(x: Hypergraph, target: Format) -> Hypergraph:
    """Definition 4.7, ν: bring a DNF structure into the format `target`, from the deepest layer up."""
    if not is_dnf(x):
        raise FormatError("only a structure in disjunctive normal form can be formatted")
    for depth in range(len(target) - 1, 0, -1):
        x = group(x, target.down_to(depth))
    return factor(x, target[0])


def unformat(x: Hypergraph, source: Format) -> Hypergraph:
    """Definition 4.8: undo the format `source`, from the root down."""
    x = unfactor(x, source[0])
    for depth in range(1, len(source)):
        x = ungroup(x, source.down_to(depth))
    return x
