"""Running a `.lark` grammar over part of a file, and saying what was expected when that fails."""

from __future__ import annotations

import re
from collections.abc import Mapping
from importlib import resources
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedCharacters, UnexpectedToken
from lark.lexer import PatternStr

from ugparse.errors import InputError
from ugparse.limits import Limits
from ugparse.readers.text import SourceText

_BRACKET = re.compile(r"[\[({]|([\])}])")
_NEXT_WORD = re.compile(r"\w{1,30}|.", re.DOTALL)


class Syntax:
    """An LALR parser for one notation. `names` says how messages refer to the terminals that are patterns."""

    def __init__(
        self,
        notation: str,
        starts: list[str],
        names: Mapping[str, str],
        transformer: Transformer[Token, Any] | None = None,
    ) -> None:
        grammar = resources.files("ugparse.readers").joinpath(f"{notation}.lark").read_text("utf-8")
        self._lark = Lark(grammar, parser="lalr", start=starts, transformer=transformer)
        self._names = {
            each.name: f"'{each.pattern.value}'"
            for each in self._lark.terminals
            if isinstance(each.pattern, PatternStr)
        }
        self._names.update(names)

    def parse(self, start: str, text: str, source: SourceText, offset: int, limits: Limits) -> Any:
        """Parse `text`, which stands at `offset` in `source`. The tokens' positions count from `offset`."""
        _check_nesting(text, source, offset, limits)
        try:
            return self._lark.parse(text, start)
        except UnexpectedCharacters as error:
            position = error.pos_in_stream or 0
            expected = error.interactive_parser.accepts()  # type: ignore[no-untyped-call]
        except UnexpectedToken as error:
            at_end = error.token.type == "$END"
            position = len(text.rstrip()) if at_end else error.token.start_pos or 0
            expected = error.accepts or error.expected
        word = _NEXT_WORD.match(text.rstrip(), position)
        found = f"found '{word[0]}'" if word else "the statement ends"
        raise InputError(source.problem(offset + position, f"expected {self._listed(expected)}, but {found}"))

    def _listed(self, terminals: set[str]) -> str:
        names = sorted({self._names[name] for name in terminals if name in self._names}, key=_words_first)
        if "$END" in terminals or not names:
            names.append("the end of the statement")
        return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} or {names[-1]}"


def _words_first(name: str) -> tuple[bool, str]:
    return name.startswith("'"), name


def _check_nesting(text: str, source: SourceText, offset: int, limits: Limits) -> None:
    if sum(map(text.count, "[({")) <= limits.max_nesting:
        return
    depth = 0
    for bracket in _BRACKET.finditer(text):
        depth = max(depth - 1, 0) if bracket[1] else depth + 1
        if depth > limits.max_nesting:
            raise InputError(source.problem(offset + bracket.start(), str(limits.exceeded("max_nesting"))))
