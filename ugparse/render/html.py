"""The offline pages for `batch`, `report` and `compare`. Each is made from the data of `--format json`."""

from ugparse.render.comparison_page import comparison_page
from ugparse.render.coverage_page import coverage_page

__all__ = ["comparison_page", "coverage_page"]
