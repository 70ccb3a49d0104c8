"""Naming the cause of mistakes that come from another notation, or from a lexicon that was left out."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator

from ugparse import bundled
from ugparse.errors import Problem
from ugparse.features.values import COMPLETE, Atom
from ugparse.grammar.draft import Draft
from ugparse.grammar.lexical_objects import objects
from ugparse.grammar.lexical_objects.objects import LexicalObject, LoStatement

_QUOTED = r'"(?:[^"\\]|\\.)*"'
# Where another notation would start a comment: at the start of a line, or after a statement or a comma.
_COMMENT = re.compile(r"(?:^\s*|[.,]\s+)(#|;|//|/\*|\(\*|<!--|--|\||!)|\s(#|//|/\*|--)\s*\w")
_MISSING = re.compile(r"there is no (?:class, template or lexical rule|paradigm|change) '([^']*)'")


def with_syntax_hint(problem: Problem) -> Problem:
    """`problem`, with its likely cause if the line shows one."""
    line = re.sub(_QUOTED, lambda quoted: "x" * len(quoted[0]), problem.excerpt)
    column = max(problem.place.column - 1, 0)
    hint = _hint(line[:column], line[column:], "a statement" in problem.message)
    return problem._replace(message=f"{problem.message}; {hint}") if hint else problem


def _hint(before: str, after: str, is_between_statements: bool) -> str:
    """What a line that goes wrong between `before` and `after` was meant to say."""
    if (minus := re.search(r"(?:([\w-]+)\s*:|[(;])\s*-\s*$", before)) and after.lstrip()[:1] in ",;).|":
        return f'a bare - means "not", so write the atom in quotes: {minus[1] or "feature"}:"-"'
    for each in re.finditer(r"[=,(]\s*([+-])(\w+)\s*(?=[,.)]|$)", before + after):  # as NLTK writes them
        if each.start(1) <= len(before) <= each.end():
            return f'write the feature and its value: {each[2]}:"{each[1]}"'
    comments = [each for each in _COMMENT.finditer(before + after) if each.start(each.lastindex or 0) <= len(before)]
    mark = comments[-1][1] or comments[-1][2] if comments else ""
    if mark and (mark != "|" or is_between_statements) and (mark != ";" or before.strip()[-1:] in ".,"):
        return f"a comment starts with %, not {mark}"
    if after.startswith("=") and "=" in before and (feature := re.search(r"([\w-]+)\s*$", before)):
        value = re.match(r"=\s*([+-](?!\w)|\w*)", after)
        written = f'"{value[1]}"' if value and value[1] in ("+", "-") else (value and value[1]) or "..."
        return f"a colon joins a feature and its value: {feature[1]}:{written}"
    if after.startswith("<") and re.match(r"<[\w\s-]+>\s*=", after):
        return "a path and its value are written with colons: agr:num:sg"
    if re.search(r":\s*$", before) and (listed := re.match(r"\{([\w\s,-]+)\}", after)):
        return f"one of several values is written ({';'.join(listed[1].replace(',', ' ').split())})"
    if (first := re.search(r":\s*([\w-]+)\s*$", before)) and (rest := re.match(r"(?:/\s*[\w-]+\s*)+", after)):
        return f"one of several values is written ({first[1]}{''.join(rest[0].split()).replace('/', ';')})"
    if after.startswith("|") and re.match(r"\s*word\s", before):
        return "'or' is written ';', and only a lemma has rows"
    return ""


def with_bracket_hint(problem: Problem) -> Problem:
    """PATR and NLTK write a structure in square brackets, which here make a list."""
    if problem.message != "a list holds only atoms, but this is a pair":
        return problem
    return problem._replace(message=f"{problem.message}; a structure is written in parentheses: agr:(num:sg)")


def with_lexicon_hint(problem: Problem, draft: Draft) -> Problem:
    """If a name is missing that the grammar's own lexicon or a bundled one defines, say how to add that lexicon."""
    missing = _MISSING.match(problem.message)
    if missing is None:
        return problem
    beside = {path: path for path in bundled.lexicons_beside(draft.files[0])}
    names = [name for name in bundled.near_misses("lexicons", "") if name.isalpha()]
    candidates = beside | {path: name for name in names if (path := bundled.resolve("lexicons", name)) != name}
    for path, name in candidates.items():
        if not any(os.path.abspath(path) == os.path.abspath(each) for each in draft.files) and missing[1] in _defined(
            path
        ):
            hint = f"; it is defined in {os.path.basename(path)}, and -l replaces that lexicon: add -l {name}"
            if path not in beside:
                hint = f"; it is defined in the bundled {os.path.basename(path)}: give -g {name} -l {name} as well"
            return problem._replace(message=missing[0] + hint)
    return problem


def _defined(path: str) -> set[str]:
    try:
        with open(path, encoding="utf-8", errors="replace") as file:
            text = file.read()
    except OSError:
        return set()
    return set(
        re.findall(r"^(?:class|paradigm|spelling|change|lemma\s+\S+\s+as|lemma)\s+([^\s=]+)", text, re.MULTILINE)
    )


def warn_of_plus(statements: list[LoStatement], draft: Draft) -> None:
    """A bare `+` is the complete value, which fails with the atom `+` that a rule is likely to mean by it."""
    dags = [dag for rule in draft.rules for dag in rule.constraints.dags()]
    dags += [dag for template in draft.definitions.templates.values() for dag in template.description.dags()]
    signed: set[str] | None = None
    for statement in statements:
        written = [statement.body, *[row.features for row in statement.details.rows if row.features]]
        for pair in [pair for item in written for pair in _pairs_with_plus(item, None)]:
            if signed is None:
                leaves = [
                    (path, leaf) for dag in dags for path, leaf in dag.leaves() if path and isinstance(leaf, Atom)
                ]
                signed = {path[-1] for path, leaf in leaves if leaf.name in ("+", "-")}
            if pair.feature in signed:
                message = f'a bare + is the complete value, which fails with the grammar\'s +; write {pair.feature}:"+"'
                draft.problems.warn(statement.problem(message, pair.offset)._replace(kind="bare +"))


def _pairs_with_plus(item: LexicalObject, above: objects.Pair | None) -> Iterator[objects.Pair]:
    if isinstance(item, objects.Pair):
        yield from _pairs_with_plus(item.value, item)
    elif isinstance(item, objects.Junction):
        for part in item.parts:
            yield from _pairs_with_plus(part, above)
    elif isinstance(item, objects.SpecialValue) and item.value is COMPLETE and above is not None:
        yield above
