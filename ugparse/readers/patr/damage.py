"""Damaged equations, read as PC-PATR reads them.

PC-PATR loads many grammars that have typing mistakes in them, and grammars in use depend on that. Here a
statement is mended so that our own syntax gives it PC-PATR's meaning. What PC-PATR skips is blanked, and
punctuation that it takes for part of a name is *masked*: swapped for a character that is no punctuation, until
`unmask` swaps it back. Every offset stays the same.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Container

_PUNCTUATION = "(){}[]<>=:/"
_MASKS = "".join(map(chr, range(0xFDD0, 0xFDD0 + len(_PUNCTUATION))))  # code points that Unicode keeps for such use
_MASK, _UNMASK = str.maketrans(_PUNCTUATION, _MASKS), str.maketrans(_MASKS, _PUNCTUATION)
_TOKEN = re.compile(r"\s*(<->|<=|==|=>|->|<[^>]*>|[(){}\[\]<>=:]|[^\s(){}\[\]<>=:]+|\Z)")
_OPERATORS = ("=", "==", "<=")

Note = Callable[[int, str], None]  # a warning at an offset


def unmask(name: str) -> str:
    return str(name) if name.isascii() else name.translate(_UNMASK)


def mask_lexicon_atoms(text: str) -> str:
    r"""A `\f` field in which each value runs up to white space, whatever is in it."""
    return re.sub(r"(>\s*=\s*)([^\s<\[{]\S*)", lambda match: match[1] + match[2].translate(_MASK), text)


class Mender:
    """Mends the equations of one rule or template. `constraints` are the names of the constraint templates."""

    def __init__(self, text: str, constraints: Container[str], note: Note) -> None:
        self.text = text
        self._constraints = constraints
        self._note = note
        self._start = self._end = 0  # of the token that was read last

    def rule(self, is_last: bool) -> str:
        name = re.match(r"\s*\{[^}]*\}", self.text)
        self._end = name.end() if name else 0
        while token := self._next():
            if _is_path(token):
                # After a missing operator PC-PATR swallows the next keyword, and then refuses the statement it began.
                self._equation(in_rule=True, may_skip_rest=is_last)
        return self.text

    def template(self) -> str:
        while token := self._next():
            if _is_path(token):
                self._equation(in_rule=False, may_skip_rest=True)
            elif token in ("[", "{"):
                self._skip_brackets()
            elif token in _PUNCTUATION or token in _OPERATORS:
                self._blank(self._start, f"this '{token}' belongs to no equation, and is skipped")
        return self.text

    def _equation(self, in_rule: bool, may_skip_rest: bool) -> None:
        start, path = self._start, self.text[self._start : self._end]
        if re.search("[<=]", path[1:]):
            self._mask(self._start + 1, self._end - 1, "this path has no '>', so all up to the next one is skipped")
        operator = self._next()
        if operator not in (_OPERATORS if in_rule else ("=",)):
            if may_skip_rest:
                self._end = len(self.text)
                self._blank(start, "no '=' follows this path, so the rest of the statement is skipped")
            return
        value = self._next()
        if operator == "=" and (value in ("=", "==", ":", ")", "(", "]", ">")):
            self._mask(self._start, self._end, f"the value is missing, so '{value}' is taken for it")
        elif operator == "<=" and value[:1] in ("[", "{", "!"):
            self._skip_brackets()
            self._blank(start, "priority union takes a path or a plain atom, so this one is skipped")
        elif operator == "==" and value[:1] not in ("[", "(", "~", "") and value not in self._constraints:
            self._skip_brackets()
            self._blank(start, f"'{value}' is neither a formula nor a constraint's name, so this constraint is skipped")
        elif value in ("[", "{"):
            self._skip_brackets()

    def _next(self) -> str:
        match = _TOKEN.match(self.text, self._end)
        assert match is not None
        self._start, self._end = match.span(1)
        return match[1]

    def _skip_brackets(self) -> None:
        """Read on to the bracket that closes the token read last, if that opens one."""
        depth, token = 0, self.text[self._start : self._end]
        while token and (depth := depth + (token in ("[", "{")) - (token in ("]", "}"))) > 0:
            token = self._next()

    def _mask(self, start: int, end: int, message: str) -> None:
        self._replace(start, self.text[start:end].translate(_MASK), message)

    def _blank(self, start: int, message: str) -> None:
        self._replace(start, " " * (self._end - start), message)

    def _replace(self, start: int, text: str, message: str) -> None:
        self.text = self.text[:start] + text + self.text[start + len(text) :]
        self._note(start, message)


def _is_path(token: str) -> bool:
    return token[0] == "<" and token[-1] == ">" and token != "<->"
