"""The `ugparse` command. Each subcommand is the object `command` of the module with its name."""

from __future__ import annotations

import gc
import io
import os
import sys
from importlib import import_module
from typing import Any

from ugparse.limits import room_to_work

with room_to_work():  # collecting while click is imported would go through all of the package again
    import click

    from ugparse import supervision
    from ugparse.cli.help_pages import HelpPage, summary
    from ugparse.cli.progress import SlowSentence
    from ugparse.errors import UgparseError, reason
    from ugparse.features import workspace
    from ugparse.version import VERSION

COMMANDS = (
    "parse",
    "explain",
    "shell",
    "lookup",
    "check",
    "generate",
    "batch",
    "report",
    "diff",
    "compare",
    "unify",
    "learn",
    "convert",
    "pcpatr",
)
TROUBLE = 2  # anything that kept the command from answering; 1 is for the answer "no"
INTERRUPTED = 130
CLOSED_PIPE = 141
# Charts are freed by reference counting, so Python's usual 700 only makes it scan the parser's tables in vain.
_ALLOCATIONS_BETWEEN_COLLECTIONS = 1_000_000
_LONG_RUN_SECONDS = 10
_OUT_OF_MEMORY = b"ugparse: out of memory; allow the process more, or lower --max-memory-mb\n"
_SIGNS_OF_NO_MEMORY = ("failed to map segment", "Cannot allocate memory", "can't start new thread")
_EXAMPLES = """\
ugparse parse "the dog barks"
ugparse explain -g my.grm "a sentence that should parse"
ugparse batch --help"""


class _Commands(HelpPage, click.Group):
    """Imports only the command that is run, and turns every expected failure into a message and a status."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        return HelpPage.of(import_module(f"ugparse.cli.{cmd_name}").command)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        commands = {name: self.get_command(ctx, name) for name in COMMANDS}
        with formatter.section("Commands"):
            formatter.write_dl([(name, summary(command)) for name, command in commands.items() if command])
        super().format_options(ctx, formatter)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            try:
                return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except UgparseError as error:
            click.echo(f"ugparse: {error}", err=True)
            ctx.exit(TROUBLE)
        except KeyboardInterrupt:
            ctx.exit(INTERRUPTED)
        except OSError as error:
            if sys.stdout is sys.__stdout__:  # or Python would try the lost output again as it exits
                os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
            if isinstance(error, BrokenPipeError):
                ctx.exit(CLOSED_PIPE)
            click.echo(f"ugparse: {error.filename or 'output'}: {reason(error)}", err=True)
            ctx.exit(TROUBLE)
        except Exception as error:
            if not _is_lack_of_memory(error):
                raise
        # Only now, outside the handler, has the traceback let go of the memory that the message needs.
        gc.collect()
        click.echo(_OUT_OF_MEMORY, err=True, nl=False)
        raise click.exceptions.Exit(TROUBLE)


def _is_lack_of_memory(error: Exception) -> bool:
    """Under `ulimit -v`, loading a library or starting a thread may be the first thing to fail."""
    return isinstance(error, MemoryError) or (
        isinstance(error, ImportError | RuntimeError) and any(sign in str(error) for sign in _SIGNS_OF_NO_MEMORY)
    )


def _build() -> str:
    return "interpreted" if workspace.__file__.endswith(".py") else "compiled"


@click.group(
    cls=_Commands, epilog=_EXAMPLES, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100}
)
@click.version_option(f"{VERSION} ({_build()})", prog_name="ugparse", message="%(prog)s %(version)s")
def cli() -> None:
    """A chart parser for unification grammars."""


def _cpu_seconds() -> float:
    """Of this process and its ended children. `./run` becomes this process, so its setting up is included."""
    return sum(os.times()[:4])


def _mention_compiling(seconds: float) -> None:
    """After a long interpreted run that `./run` started; it sets the variable."""
    if "UGPARSE_CHECKOUT" in os.environ and _build() == "interpreted" and seconds > _LONG_RUN_SECONDS:
        click.echo("hint: this ran interpreted; `./run --compile` makes parsing up to three times as fast", err=True)


def main() -> None:
    started = _cpu_seconds()
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    # NLTK imports NumPy if it is there, whose library reserves memory for each core and exits with 1 if it cannot.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # closed by the caller, who then wants only the exit status
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115 - it lasts as long as the process
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Files and pipes get UTF-8 everywhere; a terminal gets what it can show.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
    if sys.stderr.isatty():
        supervision.progress.set(SlowSentence())
    try:
        cli(prog_name="ugparse")
    except MemoryError:  # even the message failed, so write it and leave in a way that allocates nothing
        os.write(2, _OUT_OF_MEMORY)
        os._exit(TROUBLE)
    except Exception:  # a fault of ours; Python's own status for it is 1, which a script would take for "no parse"
        sys.excepthook(*sys.exc_info())
        sys.exit(TROUBLE)
    finally:
        gc.freeze()  # taking the tables apart on the way out would add a fifth to a short run
        _mention_compiling(_cpu_seconds() - started)
