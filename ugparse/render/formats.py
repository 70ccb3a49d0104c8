"""The formats of `parse`. Each imports what it needs when it is used, so that text starts quickly."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import Any, NamedTuple

from ugparse.parsing.parser import Parser
from ugparse.parsing.result import PARSED, Result
from ugparse.render.columns import harmless
from ugparse.render.parses.selection import Selection
from ugparse.render.terminal import fit_encoding
from ugparse.render.text import result_text

_SECONDS_FOR_A_PAGE = 5.0


class View(NamedTuple):
    """What the user asked to see of the results of `parser`."""

    parser: Parser
    max_trees: int
    features: str
    width: int
    first: int = 0  # how many trees are skipped

    def selection(self, result: Result) -> Selection:
        return Selection(result, self.max_trees, self.first)


class OutputFormat(NamedTuple):
    """`section` renders one result. Sections are printed as they come, unless they make one `document`."""

    section: Callable[[Result, View], Any]
    document: Callable[[list[Any]], str] | None = None
    separator: str = ""


def _text(result: Result, view: View) -> str:
    lines = [result_text(result, view.max_trees, view.width, view.features, view.first)]
    if result.status != PARSED:
        from ugparse.render.hints import brief_explanation, hints

        lines += map(harmless, hints(brief_explanation(view.parser, result)))
    return fit_encoding("\n".join(lines))


def _json(result: Result, view: View) -> str:
    from ugparse import deep_json
    from ugparse.evaluation.records import record, tree_data

    data = record(result, 0 if view.first else view.max_trees)
    if view.first:
        data["parses"] = [tree_data(tree) for tree in view.selection(result).trees]
    return deep_json.dumps(data)


def _bracket(result: Result, view: View) -> str:
    from ugparse.render.parses.bracket import tree_bracket

    return "\n".join(map(tree_bracket, view.selection(result).trees))


def _svg(result: Result, view: View) -> Any:
    from ugparse.render.parses.svg import section

    return section(view.selection(result))


def _latex(result: Result, view: View) -> str:
    from ugparse.render.parses.latex import section

    return section(view.selection(result), view.features)


def _html(result: Result, view: View) -> str:
    from ugparse.render.hints import brief_explanation
    from ugparse.render.parses.page import section

    return section(view.selection(result), brief_explanation(view.parser, result, _SECONDS_FOR_A_PAGE))


def _document_of(module: str) -> Callable[[list[Any]], str]:
    return lambda sections: str(import_module(f"ugparse.render.parses.{module}").document(sections))


FORMATS = {
    "text": OutputFormat(_text, separator="\n"),
    "json": OutputFormat(_json),
    "bracket": OutputFormat(_bracket, separator="\n"),
    "svg": OutputFormat(_svg, _document_of("svg")),
    "latex": OutputFormat(_latex, _document_of("latex")),
    "html": OutputFormat(_html, _document_of("page")),
}
