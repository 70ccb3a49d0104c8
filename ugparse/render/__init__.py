"""Rendering: results as text, JSON and pictures."""
