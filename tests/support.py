"""What many tests need."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from ugparse import Parser
from ugparse.cli.main import cli
from ugparse.workbench.explain.diagnosis import explain

PROJECT = Path(__file__).resolve().parent.parent
REFERENCE = Path(os.environ.get("UGPARSE_REFERENCE") or PROJECT.parent / "shared" / "reference")
BACKENDS = ["fnf", "kasper", "named", "dnf"]

needs_reference = pytest.mark.skipif(
    not REFERENCE.is_dir(), reason="the reference grammars are absent; set UGPARSE_REFERENCE to their folder"
)
each_backend = pytest.mark.parametrize("backend", BACKENDS)
# For a long test: the quick run takes the default backend only.
each_backend_when_slow = pytest.mark.parametrize(
    "backend", [pytest.param(each, marks=[pytest.mark.slow] * (each != "kasper")) for each in BACKENDS]
)


def run(*arguments, stdin=None):
    """Run the command line in this process. The result has `exit_code`, `stdout` and `stderr`."""
    return CliRunner().invoke(cli, [str(each) for each in arguments], input=stdin, catch_exceptions=False)


def command_line(*arguments):
    """The arguments that run ugparse in a process of its own."""
    return [sys.executable, "-m", "ugparse", *map(str, arguments)]


def run_process(*arguments, **options):
    return subprocess.run(command_line(*arguments), capture_output=True, encoding="utf-8", check=False, **options)


def explained(grammar, sentence, **options):
    parser = Parser(grammar, **options)
    return explain(parser, parser.parse(sentence))


def seeds(quick, in_all):
    """Seeds for a random test. Those after the first `quick` are slow; UGPARSE_TEST_SEEDS says how many there are."""
    count = int(os.environ.get("UGPARSE_TEST_SEEDS", in_all))
    return [pytest.param(seed, marks=[pytest.mark.slow] * (seed >= quick)) for seed in range(count)]
