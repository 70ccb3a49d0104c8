"""For the tests that compare the parser with an enumerator."""

import brute_force

from ugparse.features.dag import Node, Ref
from ugparse.features.description import expand
from ugparse.features.sealing import KeptPaths
from ugparse.features.unification import DagUnifier
from ugparse.features.values import INCOMPLETE, Atom


def as_cells(dag):
    """The dag as the enumerator's graph, without the features that the parser adds by itself."""
    shared = {}

    def convert(term):
        if isinstance(term, Ref):
            if term.index not in shared:
                shared[term.index] = convert(dag.shared[term.index])
            return shared[term.index]
        cell = brute_force.Cell(term.name if isinstance(term, Atom) else "_" if term is INCOMPLETE else None)
        if isinstance(term, Node):
            cell.arcs = {name: convert(child) for name, child in term.arcs().items() if name not in ("cat", "lex")}
        return cell

    return convert(dag.root)


def alternatives(tree):
    return frozenset(brute_force.facts(as_cells(dag)) for dag in expand(DagUnifier(), tree.features.description))


def always_seal(parser):
    """Make `parser` seal even the shortest sentence, and keep nothing until it has been touched."""
    tables = parser._fresh_enough()
    tables.packing._kept = KeptPaths([])
    unsealed = tables.analyse
    tables.analyse = lambda lattice, exact: tables.analyse_sealed(lattice, exact) or unsealed(lattice, exact)
    return parser
