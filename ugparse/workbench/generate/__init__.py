"""`ugparse generate`: the sentences that a grammar accepts. Start with `generator.py`."""
