"""The `--help` of every command."""

import re
import shlex

import click
import pytest
from support import PROJECT, run

from ugparse.cli.help_pages import SECTIONS, summary
from ugparse.cli.main import COMMANDS, cli

each_command = pytest.mark.parametrize("name", COMMANDS)
SHARED = {"--grammar": "Reading the grammar", "--timeout": "Limits", "--corpus-format": "Reading the corpus"}


def command(name):
    return cli.get_command(click.Context(cli), name)


def sections(name):
    """The text under each heading, in order."""
    _, *parts = re.split(r"^(\w[\w ]*):$", run(name, "--help").stdout, flags=re.MULTILINE)
    return dict(zip(parts[::2], parts[1::2], strict=True))


@each_command
def test_the_list_of_commands_has_the_whole_summary(name):
    text = summary(command(name))
    assert re.fullmatch(r"[A-Z].*[^.]\.", text)
    assert f"{name} {text}" in " ".join(run("--help").stdout.split())


@each_command
def test_examples_come_first_then_own_options_then_shared_ones(name):
    found = sections(name)
    first, *rest = found
    assert first in ("Example", "Examples")
    assert rest == [each for each in SECTIONS if each in rest]
    assert rest[0] == "Options"
    for heading in rest:
        for flag in re.findall(r"^  (?:-\w, )?(--[\w-]+)", found[heading], flags=re.MULTILINE):
            assert heading == SHARED.get(flag, heading) or name == "pcpatr"  # its -g is PC-PATR's


@each_command
def test_the_examples_are_command_lines_that_it_accepts(name):
    for example in command(name).epilog.splitlines():
        assert len(example) <= 78
        program, subcommand, *arguments = shlex.split(re.sub(r" [<>|] [^'\"]*$", "", example), comments=True)
        assert (program, subcommand) == ("ugparse", name)
        command(name).make_context(name, arguments)


def test_the_manual_lists_every_command():
    page = (PROJECT / "docs" / "commands.md").read_text("utf-8")
    assert [name for name in COMMANDS if f"`{name}`" not in page] == []
