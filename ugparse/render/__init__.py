"""Rendering: parses, reports, explanations, lexicons and grammars, as text, markup and pictures."""
