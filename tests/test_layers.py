"""Imports point one way, as docs/architecture.md says."""

import ast

from support import PROJECT

import ugparse

LAYERS = [
    "version memory deep_json width spelling",
    "errors limits supervision bundled cache",
    "features",
    "grammar",
    "readers",
    "loading",
    "unifiers",
    "parsing",
    "operations",
    "nltk",
    "evaluation",
    "workbench",
    "generation",
    "render",
    "pcpatr",
    "cli",
    "__init__ __main__",
]
RANK = {name: rank for rank, names in enumerate(LAYERS) for name in names.split()}


def imported(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module == "ugparse":
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and (node.module or "").startswith("ugparse."):
            yield node.module.split(".")[1]


def test_no_import_points_upwards():
    package = PROJECT / "ugparse"
    upward = [
        f"{path.relative_to(package)} imports {name}"
        for path in package.rglob("*.py")
        for name in imported(path)
        if RANK[name] > RANK[path.relative_to(package).parts[0].removesuffix(".py")]
    ]
    assert upward == []


def test_the_api_page_names_everything_that_is_public():
    page = (PROJECT / "docs" / "api.md").read_text("utf-8")
    assert [name for name in ugparse.__all__ if f"`{name}" not in page and name != "__version__"] == []
