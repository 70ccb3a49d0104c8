"""The formats of `parse`. Each imports what it needs when it is used, so that text starts quickly."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import Any, NamedTuple

from ugparse.parsing.parser import Parser
from ugparse.parsing.result import NO_PARSE, PARSED, Result
from ugparse.render.columns import harmless
from ugparse.render.parses.selection import Selection
from ugparse.render.terminal import fit_encoding
from ugparse.render.text import result_text

_MOST_UNFILTERED_EDGES = 50_000


class View(NamedTuple):
    """What the user asked to see of the results of `parser`."""

    parser: Parser
    max_trees: int
    features: str
    width: int


class Format(NamedTuple):
    """`section` renders one result. Sections are printed as they come, unless they make one `document`."""

    section: Callable[[Result, View], Any]
    document: Callable[[list[Any]], str] | None = None
    separator: str = ""


def _text(result: Result, view: View) -> str:
    lines = [result_text(result, view.max_trees, view.width, view.features)]
    if result.status != PARSED:
        from ugparse.render.hints import brief_explanation, hints

        lines += map(harmless, hints(brief_explanation(view.parser, result)))
    return fit_encoding("\n".join(lines))


def _json(result: Result, view: View) -> str:
    from ugparse import deep_json
    from ugparse.evaluation.records import record

    return deep_json.dumps(record(result, view.max_trees))


def _bracket(result: Result, view: View) -> str:
    from ugparse.render.parses.bracket import tree_bracket

    return "\n".join(map(tree_bracket, Selection(result, view.max_trees).trees))


def _svg(result: Result, view: View) -> Any:
    from ugparse.render.parses.svg import section

    return section(Selection(result, view.max_trees))


def _latex(result: Result, view: View) -> str:
    from ugparse.render.parses.latex import section

    return section(Selection(result, view.max_trees), view.features)


def _html(result: Result, view: View) -> str:
    from ugparse.render.hints import brief_explanation, hints
    from ugparse.render.parses.page import section

    explanation = " ".join(hints(brief_explanation(view.parser, result)))
    if result.status == NO_PARSE:  # the filters drop fragments that lead nowhere, which are now what there is to see
        limits = view.parser.limits
        limits = limits._replace(max_edges=min(limits.max_edges, _MOST_UNFILTERED_EDGES))
        unfiltered = Parser(view.parser.grammar, filters=False, limits=limits).parse(result.sentence)
        result = unfiltered if unfiltered.status == NO_PARSE else result
    return section(Selection(result, view.max_trees), explanation)


def _document_of(module: str) -> Callable[[list[Any]], str]:
    return lambda sections: str(import_module(f"ugparse.render.parses.{module}").document(sections))


FORMATS = {
    "text": Format(_text, separator="\n"),
    "json": Format(_json),
    "bracket": Format(_bracket, separator="\n"),
    "svg": Format(_svg, _document_of("svg")),
    "latex": Format(_latex, _document_of("latex")),
    "html": Format(_html, _document_of("page")),
}
