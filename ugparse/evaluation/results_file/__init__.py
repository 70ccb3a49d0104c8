"""The results file of a run: writing and resuming it, reading it, and comparing two."""
