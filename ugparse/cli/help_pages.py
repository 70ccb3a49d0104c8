"""The layout of `--help`: what a command does, examples, its own options, and then the shared ones by section.

A command's `epilog` holds its examples, one command line on each line.
"""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable
from typing import Any

import click

SECTIONS = ("Options", "Reading the corpus", "Reading the grammar", "Parsing", "Limits")
OWN, CORPUS, GRAMMAR, PARSING, LIMITS = SECTIONS
_RANGE = re.compile(r"\s+\[\S*x[<>]\S+\]$")  # click's "[x>=1]", which only a mistake needs to mention
_FLAG_COLUMNS = 24


class _SharedOption(click.Option):
    def __init__(self, *arguments: Any, section: str, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self.section = section


def shared_option(section: str, *flags: str, **settings: Any) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """As `click.option`, for an option that is listed under one of the `SECTIONS`."""
    return click.option(*flags, cls=_SharedOption, section=section, **settings)


def summary(command: click.Command) -> str:
    """The first paragraph of the command's docstring, whole."""
    return " ".join(inspect.cleandoc(command.help or "").split("\n\n")[0].split())


class HelpPage(click.Command):
    """A command whose help has our layout."""

    @classmethod
    def of(cls, command: click.Command) -> click.Command:
        """`command` with this layout, unless it has a class of its own."""
        if type(command) is not click.Command:
            return command
        page = cls(command.name)
        vars(page).update(vars(command))
        return page

    def format_help(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        self.format_usage(ctx, formatter)
        self.format_help_text(ctx, formatter)
        self.format_epilog(ctx, formatter)
        self.format_options(ctx, formatter)

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        if examples := (self.epilog or "").splitlines():
            with formatter.section("Examples" if len(examples) > 1 else "Example"):
                for example in examples:  # never wrapped, so that it can be copied
                    formatter.write(f"  {example}\n")

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        rows: dict[str, list[tuple[str, str]]] = {section: [] for section in SECTIONS}
        for option in self.get_params(ctx):
            if isinstance(option, click.Option) and (row := option.get_help_record(ctx)):
                section = option.section if isinstance(option, _SharedOption) else OWN
                rows[section].append((row[0], _RANGE.sub("", row[1])))
        for section in filter(rows.get, SECTIONS):
            with formatter.section(section):
                formatter.write_dl(rows[section], col_max=_FLAG_COLUMNS)
