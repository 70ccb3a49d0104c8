"""The algebra of Véronis (1992), under the paper's names. See `docs/fnf.md`.

>>> x = read("{[cat: N, num: sg], [cat: N, num: pl]}")
>>> factor(x, "cat")
[cat: N, {[num: sg], [num: pl]}]
>>> format_of(factor(x, "cat"))
<{cat}, {num}>
"""

from ugparse.unifiers.fnf.dag_trees import dag_format_of, span
from ugparse.unifiers.fnf.export import to_dot
from ugparse.unifiers.fnf.formats import (
    Format,
    FormatError,
    are_compatible,
    dag_format,
    format_subsumes,
    fs_format,
    generalize_formats,
    is_subformat,
    unify_formats,
)
from ugparse.unifiers.fnf.hypergraph import Hypergraph, Vertex, is_dag, is_valid, to_networkx, violations
from ugparse.unifiers.fnf.language import read
from ugparse.unifiers.fnf.normal_forms import format_of, is_anf, is_dnf, is_fnf, is_hnf, is_lnf, is_nrnf, layers
from ugparse.unifiers.fnf.operators import factor, format, group, spans_common_factor, unfactor, unformat, ungroup
from ugparse.unifiers.fnf.order import dnf_generalize, dnf_subsumes, dnf_unify, generalize, subsumes, unify
from ugparse.unifiers.fnf.projections import dag_projections, dnf, dnf_equivalent, projections

__all__ = [
    "Format",
    "FormatError",
    "Hypergraph",
    "Vertex",
    "are_compatible",
    "dag_format",
    "dag_format_of",
    "dag_projections",
    "dnf",
    "dnf_equivalent",
    "dnf_generalize",
    "dnf_subsumes",
    "dnf_unify",
    "factor",
    "format",
    "format_of",
    "format_subsumes",
    "fs_format",
    "generalize",
    "generalize_formats",
    "group",
    "is_anf",
    "is_dag",
    "is_dnf",
    "is_fnf",
    "is_hnf",
    "is_lnf",
    "is_nrnf",
    "is_subformat",
    "is_valid",
    "layers",
    "projections",
    "read",
    "span",
    "spans_common_factor",
    "subsumes",
    "to_dot",
    "to_networkx",
    "unfactor",
    "unformat",
    "ungroup",
    "unify",
    "unify_formats",
    "violations",
]
