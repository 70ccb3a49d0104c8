"""Corpora and test suites. Each format has a module with `items`; `corpus.py` chooses among them."""
