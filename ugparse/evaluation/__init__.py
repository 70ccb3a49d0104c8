"""Evaluation: corpus runs, coverage, comparison of results and of backends."""
