"""Readers: one module for each notation, and one place that decodes text."""
