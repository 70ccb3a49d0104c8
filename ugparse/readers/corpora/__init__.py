"""Corpora and test suites. Each format has a module, listed in `formats.py`; `corpus.py` chooses among them."""
