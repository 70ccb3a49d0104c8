"""Another notation's comment character, which is read as part of a statement. The messages about it name the cause."""

from __future__ import annotations

import re

from ugparse.errors import Place, Problem
from ugparse.grammar.draft import Draft
from ugparse.readers.text import SourceText

_MARK = re.compile(r"(?<!\S)(#|%(?! *start\b)|;|\||//|/\*|--)[#%;|/*-]*(?:\s*$|\s*\w)")
_QUOTED = re.compile(r"""(?<!\w)("[^"]*"|'[^']*')""")


def note_foreign_comments(draft: Draft, source: SourceText, is_nltk: bool) -> None:
    """Add a hint to the problems that such a comment in `source` caused, and warn of one that became daughters."""
    own = "#" if is_nltk else draft.comment or ";"
    lines = source.text.split("\n")

    def mark_on(line: int) -> re.Match[str] | None:
        text = _QUOTED.sub(lambda quoted: "_" * len(quoted[0]), lines[line - 1]).partition(own)[0]
        if is_nltk and text.lstrip().startswith("|"):
            return None  # the continuation of a rule
        return next((mark for mark in _MARK.finditer(text) if mark[1] != "|" or not text[: mark.start()].strip()), None)

    def hinted(problem: Problem) -> Problem:
        file, line, column = problem.place
        if file == source.name and (named := re.search(r"template '([#%])", problem.message)):
            return problem._replace(message=f"{problem.message}; {_hint(named[1], own, is_nltk)}")  # at its record
        mark = mark_on(line) if file == source.name and 0 < line <= len(lines) else None
        if mark is None or 0 < column <= mark.start() or "comment starts" in problem.message:
            return problem
        return problem._replace(message=f"{problem.message}; {_hint(mark[1], own, is_nltk)}")

    problems = draft.problems
    problems.errors = list(map(hinted, problems.errors))
    problems.warnings = list(map(hinted, problems.warnings))
    if source.name != draft.files[0]:
        return
    # Of an induced treebank grammar, `--` and `;` are true categories; they have rules or words of their own.
    defined = {rule.category for rule in draft.rules} | {entry.category for entry in draft.entries}
    odd = {each.category[0] for rule in draft.rules for each in rule.daughters if each.category not in defined}
    warned = {each.place.line for each in problems.warnings if "comment starts" in each.message}
    for line, text in enumerate(lines, 1):
        mark = mark_on(line) if "//" in text or not odd.isdisjoint("#%-") else None
        if mark and line not in warned and (mark[1] == "//" or mark[1][0] in odd - {"|", ";"}):
            message = f"{mark[1]} is read as part of a rule; {_hint(mark[1], own, is_nltk)}"
            problems.warn(Problem(Place(source.name, line, mark.start() + 1), message, kind="foreign comment"))


def _hint(mark: str, own: str, is_nltk: bool) -> str:
    option = f" (--comment '{mark}' changes that)" * (len(mark) == 1 and not is_nltk)
    return f"a comment starts with {own} here, not with {mark}{option}"
