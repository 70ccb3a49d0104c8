"""A grammar that follows its files."""

from __future__ import annotations

from collections.abc import Callable

from ugparse.errors import UgparseError
from ugparse.grammar.compiled import Grammar

Files = list[tuple[str, bytes]]


class WatchedGrammar:
    """`grammar` is the last one that loaded. Contents are compared, as times can miss a quick edit."""

    def __init__(self, read: Callable[[], Files], compile_files: Callable[[Files], Grammar]) -> None:
        self._read = read
        self._compile = compile_files
        files = read()
        self.grammar = compile_files(files)
        self._seen: Files | str = files  # or why they could not be read
        self.is_stale = False

    def refresh(self) -> bool:
        """Load the files if they have changed, and say whether they had. Each bad state raises its error once."""
        try:
            files = self._read()
        except UgparseError as error:
            if self._seen == str(error):
                return False
            self._seen, self.is_stale = str(error), True
            raise
        if files == self._seen:
            return False
        try:
            self.grammar = self._compile(files)
        except UgparseError:
            self._seen, self.is_stale = files, True
            raise
        self._seen, self.is_stale = files, False
        return True
