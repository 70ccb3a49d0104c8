"""What commands say on standard error while they work."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click

from ugparse.parsing.result import Result
from ugparse.render.columns import harmless


def note(message: str) -> None:
    """One line, which may quote users' text."""
    click.echo(harmless(message), err=True)


def note_warnings(result: Result) -> None:
    for warning in result.warnings:
        note(f"warning: {warning}")


@contextmanager
def progress_bar(total: Callable[[], int | None] = lambda: None) -> Iterator[Callable[[int], object]]:
    """Something to call with the number of sentences just done. Only a terminal gets a bar, and asks for `total`."""
    if not sys.stderr.isatty():
        yield lambda count: None
        return
    from tqdm import tqdm

    with tqdm(total=total(), unit=" sentences", delay=0.5, leave=False) as bar:
        yield bar.update
