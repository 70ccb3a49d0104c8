"""`ugparse explain`: why a sentence has no parse, or several. Start with `diagnosis.py`."""
