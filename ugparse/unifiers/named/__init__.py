"""Strömbäck's named disjunction (1992)."""
