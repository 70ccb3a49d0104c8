"""Véronis's factored normal form (1992): the backend, and the paper's algebra as a library."""
