"""Checks on kinds of argument that several commands take."""

from __future__ import annotations

import os
import sys
from typing import Any

import click

from ugparse.errors import UgparseError


class Count(click.IntRange):
    """How many to show at most. It may be of any size, but `islice` takes none above `sys.maxsize`."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        return min(super().convert(value, param, ctx), sys.maxsize)


def refuse_to_replace(path: str | os.PathLike[str], force: bool, inputs: list[str]) -> None:
    if os.path.isfile(path) and any(os.path.isfile(each) and os.path.samefile(each, path) for each in inputs):
        raise UgparseError(f"{path} is an input of this command; write the output elsewhere")
    if os.path.exists(path) and not force:
        raise UgparseError(f"{path} exists; give --force to replace it")
