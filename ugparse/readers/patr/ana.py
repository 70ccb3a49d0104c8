"""AMPLE analysis files: a record for each word, with its analyses side by side in each field."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from ugparse.errors import InputError, Place, Problem
from ugparse.grammar.tokens import Analysis, Token
from ugparse.readers.options import ReadOptions
from ugparse.readers.patr.standard_format import Field, fields, records

_FINAL_PUNCTUATION = re.compile("[.!?:;\u061f\u06d4\u0964\u3002]")
_AMBIGUOUS = re.compile(r"([^\w\s<])(\d{1,6})\1(.*)\1", re.DOTALL)
_ROOTS = re.compile(r"<\s(.*?)\s>")
# The fields that PC-PATR copies into a word's structure as they stand.
_COPIED = {"d": "decomposition", "u": "underlyingForm", "fd": "featureDescriptors", "p": "properties"}


def sentences(name: str, lines: Iterable[str], options: ReadOptions) -> Iterator[tuple[int, list[Token]]]:
    """Each sentence with the line that it starts on. It ends at final punctuation in a `\\n` field."""
    words: list[Token] = []
    line = 0
    for record in records(fields(lines), "a"):
        line = line if words else record[0].line
        words.append(_token(name, record, options))
        if any(field.marker == "n" and _FINAL_PUNCTUATION.search(field.text) for field in record):
            yield line, words
            words = []
    if words:
        yield line, words
    elif not line:
        raise InputError(Problem(Place(name), "no line starts with \\a, so this is not an AMPLE analysis file"))


def _token(name: str, record: list[Field], options: ReadOptions) -> Token:
    by_marker = {field.marker: field for field in reversed(record)}
    failure = _AMBIGUOUS.fullmatch(record[0].text.strip())
    word = " ".join(by_marker["w"].text.split()) if "w" in by_marker else ""
    if failure and int(failure[2]) == 0:
        return Token(word or failure[3])
    count = len(_alternatives(name, record[0], None))
    columns = {
        marker: _alternatives(name, by_marker[marker], count) if marker in by_marker else [""] * count
        for marker in ("a", "cat", *_COPIED)
    }
    analyses = [
        _analysis({marker: column[number] for marker, column in columns.items()}, options) for number in range(count)
    ]
    word = word or columns["d"][0].replace("-", "") or analyses[0].gloss
    return Token(word, [analysis for analysis in analyses if analysis.category])


def _alternatives(name: str, field: Field, expected: int | None) -> list[str]:
    text = " ".join(field.text.split())
    ambiguous = _AMBIGUOUS.fullmatch(text)
    if not ambiguous:
        return [text] * (expected or 1)
    found = ambiguous[3].split(ambiguous[1])
    if len(found) != int(ambiguous[2]) or expected not in (None, len(found)):
        message = f"expected {expected or int(ambiguous[2])} analyses in \\{field.marker}, but found {len(found)}"
        raise InputError(Problem(Place(name, field.line), message, f"\\{field.marker} {text}"))
    return found


def _analysis(row: dict[str, str], options: ReadOptions) -> Analysis:
    """`row["a"]` is prefixes, then `< category root ... >`, then suffixes."""
    roots = [root for group in _ROOTS.findall(row["a"]) for root in group.split()[1::2]]
    chosen = {"off": [], "all": roots, "rightheaded": roots[-1:]}.get(options.rootgloss, roots[:1])
    categories = row["cat"].split() or [group.split()[0] for group in _ROOTS.findall(row["a"]) if group.split()]
    return Analysis(
        category=categories[0] if categories else "",
        templates=tuple(row["fd"].replace("=", " ").split()),
        features={feature: row[marker] for marker, feature in _COPIED.items() if row[marker].strip("= ")},
        gloss=_ROOTS.sub(lambda match: " ".join(match[1].split()[1::2]), row["a"]),
        rootgloss=" ".join(chosen),
    )
