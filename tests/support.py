"""What many tests need."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from ugparse.cli.main import cli

PROJECT = Path(__file__).resolve().parent.parent
REFERENCE = Path(os.environ.get("UGPARSE_REFERENCE") or PROJECT.parent / "shared" / "reference")
BACKENDS = ["fnf", "kasper", "named", "dnf"]

needs_reference = pytest.mark.skipif(
    not REFERENCE.is_dir(), reason="the reference grammars are absent; set UGPARSE_REFERENCE to their folder"
)
each_backend = pytest.mark.parametrize("backend", BACKENDS)


def run(*arguments, stdin=None):
    """Run the command line in this process. The result has `exit_code`, `stdout` and `stderr`."""
    return CliRunner().invoke(cli, [str(each) for each in arguments], input=stdin, catch_exceptions=False)


def command_line(*arguments):
    """The arguments that run ugparse in a process of its own."""
    return [sys.executable, "-m", "ugparse", *map(str, arguments)]


def run_process(*arguments, **options):
    return subprocess.run(command_line(*arguments), capture_output=True, encoding="utf-8", check=False, **options)
