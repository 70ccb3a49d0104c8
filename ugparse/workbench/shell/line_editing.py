"""History and completion at a prompt, where Python has `readline`."""

from __future__ import annotations

import os
from bisect import bisect_left
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import takewhile

_HISTORY_LINES = 1_000


def history_file() -> str:
    from platformdirs import user_state_dir

    return os.environ.get("UGPARSE_HISTORY") or os.path.join(user_state_dir("ugparse", appauthor=False), "history")


def starting_with(prefix: str, ordered: list[str]) -> list[str]:
    """The members of a sorted list that start with `prefix`.

    >>> starting_with("do", ["cat", "dog", "dogs", "eats"])
    ['dog', 'dogs']
    """
    return list(takewhile(lambda word: word.startswith(prefix), ordered[bisect_left(ordered, prefix) :]))


@contextmanager
def line_editing(completions: Callable[[str, str], list[str]]) -> Iterator[None]:
    """Within it `input` has history, and Tab offers `completions(the line before the word, the word so far)`.

    A history that cannot be read or written is done without.
    """
    try:
        import readline
    except ImportError:
        yield
        return
    offered: list[str] = []

    def complete(prefix: str, number: int) -> str | None:
        if not number:
            offered[:] = completions(readline.get_line_buffer()[: readline.get_begidx()], prefix)
        return offered[number] + " " * (len(offered) == 1) if number < len(offered) else None

    readline.set_completer(complete)
    readline.set_completer_delims(" \t")
    readline.parse_and_bind("bind ^I rl_complete" if "libedit" in (readline.__doc__ or "") else "tab: complete")
    readline.set_history_length(_HISTORY_LINES)
    path = history_file()
    with suppress(OSError):
        readline.read_history_file(path)
    try:
        yield
    finally:
        with suppress(OSError):
            os.makedirs(os.path.dirname(path) or ".", exist_ok=True)
            readline.write_history_file(path)
