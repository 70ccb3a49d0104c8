"""How results draw themselves for `print` and Jupyter: the one call from this package up into `render`."""

from importlib import import_module


def render(module: str, function: str, *arguments: object) -> str:
    return str(getattr(import_module(f"ugparse.render.{module}"), function)(*arguments))
