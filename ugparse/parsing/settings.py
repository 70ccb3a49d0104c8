"""A parser's options as one value, which can be sent to another process."""

from __future__ import annotations

from typing import NamedTuple

from ugparse.grammar.compiled import Grammar
from ugparse.limits import DEFAULT_LIMITS, Limits
from ugparse.parsing.parser import Parser
from ugparse.unifiers import registry


class Settings(NamedTuple):
    unifier: str = registry.DEFAULT
    reformat: str = "small"
    filters: bool = True
    readings: bool = True
    limits: Limits = DEFAULT_LIMITS
    feature_order: dict[str, int] | None = None
    start: str | None = None
    guess: bool = False

    def parser(self, grammar: Grammar) -> Parser:
        return Parser(grammar, **self._asdict())
