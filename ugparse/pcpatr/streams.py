"""Where a session's text comes from and goes to: input files, output files, the log and the screen."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import IO

from ugparse.errors import Problem, UgparseError, reason, sum_up
from ugparse.pcpatr.settings import Preferences
from ugparse.readers.text import decode_verbatim, read_bytes
from ugparse.render.columns import harmless


class Streams:
    """FLEx never reads what we print, and would wait on a full pipe. So with a log, little goes to the screen."""

    def __init__(self, preferences: Preferences, quiet: bool) -> None:
        self.preferences = preferences
        self._quiet = quiet
        self._log: IO[str] | None = None
        self._warned: set[str] = set()

    def open_log(self, name: str | None) -> None:
        """Close the log, and start another if it has a `name`."""
        log, self._log = self._log, None
        if log is not None:
            log.close()
        if name is not None:
            self._log = _opened(name, name)

    def error(self, message: str) -> None:
        self.log(f"ERROR: {message}\n")
        lines = message.split("\n")[: None if self._log is None else 1]
        sys.stderr.write("ugparse: " + "".join(f"{harmless(line)}\n" for line in lines))

    @property
    def has_log(self) -> bool:
        return self._log is not None

    def log(self, text: str) -> None:
        if self._log is not None:
            self._log.write(text)

    def tell(self, text: str) -> None:
        """Say something that is neither a result nor an error."""
        if not self._quiet:
            sys.stderr.write("".join(f"{harmless(line)}\n" for line in text.splitlines()))

    def warn(self, *problems: Problem) -> None:
        self.warn_once(sum_up(problems))

    def warn_once(self, lines: list[str]) -> None:
        for line in lines:
            if self.preferences.on["warnings"] and line not in self._warned:
                self._warned.add(line)
                (self.tell if self._log is None else self.log)(f"{line}\n")

    def lines(self, name: str) -> list[str]:
        """The lines of a file, with its text as it stands."""
        text = decode_verbatim(name, read_bytes(name, self.preferences.limits), None, self.warn)
        return text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a").split("\n")

    @contextmanager
    def output(self, name: str | None, inputs: Sequence[str], line_end: str | None) -> Iterator[IO[str] | None]:
        """Where a file's results go. A named file appears only once it is complete."""
        if name is None:
            yield None if self._quiet else sys.stdout
            return
        is_stream = os.path.exists(name) and not os.path.isfile(name)
        target = os.path.realpath(name)
        if not is_stream and target in map(os.path.realpath, inputs):
            raise UgparseError(f"{name}: this is an input, so it is not overwritten")
        partial = name if is_stream else f"{target}.{os.getpid()}.part"
        try:
            with _opened(partial, name, line_end) as file:
                yield file
            if not is_stream:
                os.replace(partial, target)
        except OSError as error:
            raise UgparseError(f"{name}: cannot write it: {reason(error)}") from None
        finally:
            if not is_stream:
                with suppress(OSError):
                    os.remove(partial)


def _opened(path: str, name: str, line_end: str | None = None) -> IO[str]:
    try:
        return open(path, "w", encoding="utf-8", errors="backslashreplace", newline=line_end)
    except OSError as error:
        raise UgparseError(f"{name}: cannot write it: {reason(error)}") from None
