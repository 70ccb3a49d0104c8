"""Disjunctive unifiers: the protocol, the registry and the backends."""
