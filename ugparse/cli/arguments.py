"""Checks on kinds of argument that several commands take."""

from __future__ import annotations

from pathlib import Path

from ugparse.errors import UgparseError


def refuse_to_replace(path: str | Path, force: bool) -> None:
    if Path(path).exists() and not force:
        raise UgparseError(f"{path} exists; give --force to replace it")
