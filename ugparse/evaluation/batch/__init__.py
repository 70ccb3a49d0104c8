"""Running a corpus: `runs.py` drives it, and `jobs.py` is the work on one sentence."""
