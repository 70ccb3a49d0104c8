"""UniMorph tables: a lemma, a form and its tags on each line, with tabs between them.

    dog	dogs	N;PL

The `tag` statements of a `.lo` lexicon say what the tags mean. Entries are built when a form is met.
"""

from __future__ import annotations

import re
from typing import Any, Final

from ugparse.errors import InputError, Place, Problem
from ugparse.grammar.draft import Draft
from ugparse.readers.text import SourceText

_ROW: Final = re.compile(r"[^%=]*(?:\t[^=]*\t|,[^=:]*,|;[^=:]*;)[^=]*")  # other separators too, to refuse them by name
_SNIFFED_LINES: Final = 10
_HEADING: Final = re.compile(r"lemma\t[^\t]*(form|word|inflect)[^\t]*\t[^;]*", re.IGNORECASE)


def recognises(text: str) -> bool:
    """Whether most of the first lines are rows of a table, and none is a `.lo` statement."""
    lines = [line for line in text[:10_000].split("\n") if line.strip()][:_SNIFFED_LINES]
    if any(re.match(r"\s*(%|\w+\s+\S.*=|domain\s.*endless)", line) for line in lines):
        return False
    return 2 * sum(bool(_ROW.fullmatch(line)) for line in lines) > len(lines)


def read(source: SourceText, draft: Draft) -> None:
    """Add the table's forms to `draft`. Raises `InputError`."""
    listed: dict[str, list[Any]] = draft.morphology.setdefault("listed", {})
    by_lemma: dict[str, list[str]] = draft.morphology.setdefault("listed by lemma", {})
    file = draft.files.index(source.name)
    problems = []
    for number, line in enumerate(source.text.split("\n"), 1):
        fields = [" ".join(_unquoted(field.strip()).split()) for field in line.split("\t")]
        if not any(fields) or (line.startswith("#") and len(fields) < 3) or _HEADING.fullmatch("\t".join(fields)):
            continue
        if len(fields) < 3 or not (fields[0] and fields[2]):
            message = "expected a lemma, a form and its tags, with tabs between them, as in UniMorph"
            problems.append(Problem(Place(source.name, number), message, line))
        elif fields[1] not in ("", "--", "\u2014"):  # which mark a cell that has no form
            lemma, form = fields[:2]
            tags = ";".join(re.findall(r"[^;|\s]+", fields[2]))  # UniMorph 4 can put | between the tags of two morphs
            rows = listed.setdefault(form, [])
            row = next((each for each in rows if each[0] == lemma), None)
            if row is None:
                rows.append([lemma, file, number, [tags]])
                by_lemma.setdefault(lemma, []).append(form)
            elif tags not in row[3]:
                row[3].append(tags)
    if problems:
        raise InputError(*problems)


def _unquoted(field: str) -> str:
    """A spreadsheet may have put quotes round a field."""
    return field[1:-1].replace('""', '"') if len(field) > 1 and field[0] == field[-1] == '"' else field


def require_tags(source: SourceText, draft: Draft) -> None:
    if "tag" not in draft.statement_kinds and not draft.problems.errors:
        message = "a UniMorph table needs a .lo lexicon that says what its tags mean, such as: tag N = cat:N."
        draft.problems.error(Problem(Place(source.name), f"{message} Give both with -l"))
