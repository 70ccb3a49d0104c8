"""`ugparse check`: what is doubtful in a grammar that loads. Start with `findings.py`."""
