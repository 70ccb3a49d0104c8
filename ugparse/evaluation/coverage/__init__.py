"""The coverage report, as data. `report.py` gathers it, and each other module counts one part."""
