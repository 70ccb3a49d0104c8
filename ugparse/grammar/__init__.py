"""Grammars: rules, entries, inheritance, and the compiled form that the parser reads."""
