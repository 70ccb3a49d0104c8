"""The one exception family, and the messages that point into a user's file."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from typing import NamedTuple

from ugparse.width import columns

_SHOWN_ERRORS = 20
_SHOWN_WARNINGS_OF_A_KIND = 3
_EXCERPT_WIDTH = 100


class Place(NamedTuple):
    """A position in a file. Line and column count from 1; 0 means unknown."""

    file: str
    line: int = 0
    column: int = 0

    def __str__(self) -> str:
        return ":".join([self.file, *(str(number) for number in (self.line, self.column) if number)])


class Problem(NamedTuple):
    """One mistake or warning. `excerpt` is the line it is on; problems of one `kind` are summed up."""

    place: Place
    message: str
    excerpt: str = ""
    kind: str = ""

    def __str__(self) -> str:
        heading = f"{self.place}: {self.message}"
        if not self.excerpt.strip():
            return heading
        column = max(self.place.column - 1, 0)
        first = max(0, column - _EXCERPT_WIDTH * 2 // 3) if column >= _EXCERPT_WIDTH else 0
        shown = "".join(c if c.isprintable() else " " for c in self.excerpt[first : first + _EXCERPT_WIDTH])
        if not self.place.column:
            return f"{heading}\n    {shown}"
        return f"{heading}\n    {shown}\n    {' ' * columns(shown[: column - first])}^"


class UgparseError(Exception):
    """Base of every error that ugparse raises for a user's mistake."""


class InputError(UgparseError):
    """A file could not be used. `problems` lists every mistake that was found."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[:_SHOWN_ERRORS]]
        if len(self.problems) > _SHOWN_ERRORS:
            lines.append(f"and {len(self.problems) - _SHOWN_ERRORS} more mistakes")
        return "\n".join(lines)


class LimitError(UgparseError):
    """Work was refused at one of the `Limits`. The message names the limit and its flag."""


def reason(error: OSError) -> str:
    """What the system says went wrong, as the tail of a message."""
    return (error.strerror or str(error)).lower()


def missing_extra(what: str, extra: str, package: str = "") -> UgparseError:
    command = f"{sys.executable} -m pip install {package or extra}"
    return UgparseError(f"{what} needs the extra ugparse[{extra}]; install it with: {command}")


class Problems:
    """Collects mistakes and warnings, so that one run can report them all."""

    def __init__(self) -> None:
        self.errors: list[Problem] = []
        self.warnings: list[Problem] = []

    def error(self, problem: Problem) -> None:
        self.errors.append(problem)

    def warn(self, problem: Problem) -> None:
        self.warnings.append(problem)

    def raise_errors(self) -> None:
        if self.errors:
            raise InputError(*dict.fromkeys(self.errors))


def sum_up(warnings: Iterable[Problem]) -> list[str]:
    """One line for each warning, with the tail of a repeated kind reduced to a count."""
    kinds: dict[str, list[Problem]] = {}
    for warning in dict.fromkeys(warnings):
        kinds.setdefault(warning.kind or warning.message, []).append(warning)
    lines = []
    for kind, found in kinds.items():
        lines += [f"{each.place}: warning: {each.message}" for each in found[:_SHOWN_WARNINGS_OF_A_KIND]]
        if len(found) > _SHOWN_WARNINGS_OF_A_KIND:
            lines.append(f"warning: and {len(found) - _SHOWN_WARNINGS_OF_A_KIND} more like this: {kind}")
    return lines


def suggestion(wrong: str, known: Iterable[str]) -> str:
    """A tail for a message that names the nearest known spelling, or nothing if none is near."""
    from ugparse.spelling import near_spellings

    nearest = near_spellings(wrong, known)
    return f"; did you mean '{nearest[0]}'?" if nearest else ""
