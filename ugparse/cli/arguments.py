"""Checks on kinds of argument that several commands take."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import click

from ugparse.errors import UgparseError


class Count(click.IntRange):
    """How many to show at most. It may be of any size, but `islice` takes none above `sys.maxsize`."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        return min(super().convert(value, param, ctx), sys.maxsize)


def refuse_to_replace(path: str | Path, force: bool, inputs: list[str]) -> None:
    if Path(path).is_file() and any(Path(each).is_file() and Path(each).samefile(path) for each in inputs):
        raise UgparseError(f"{path} is an input of this command; write the output elsewhere")
    if Path(path).exists() and not force:
        raise UgparseError(f"{path} exists; give --force to replace it")
