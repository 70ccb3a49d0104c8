"""Telling a corpus's format from its first lines, and naming the structured files that we cannot read."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain, islice

from ugparse.errors import InputError, Place, Problem
from ugparse.readers.corpora import formats
from ugparse.readers.corpora.plain import COMMENT_MARKS

_MAX_LINES = 1_000
_MAX_TITLE_LINES = 5

_BINARY = {
    b"\xd0\xcf\x11\xe0": "an Office document of the old kind; save it as .xlsx, CSV or plain text",
    b"\xfd7zXZ": "compressed with xz; unpack it, or pipe it in",
    b"BZh91AY": "compressed with bzip2; unpack it, or pipe it in",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it, or pipe it in",
    b"%PDF-": "a PDF document; save its sentences as plain text",
    b"PAR1\x15": "a Parquet table; export it as CSV or JSON Lines",
    b"SQLite format 3": "an SQLite database; export the table as CSV",
}
# Each pattern is matched at the first line that is no comment. They are strict, because the sentences of a
# formal language can be full of brackets too.
_STRUCTURED = {
    r"""(?i)<\?xml|<!doctype|<!--|<html|<[\w:.-]+\s+[\w:.-]+=["']|<([\w:.-]+)>\s*<[\w:.-]+[ >].*</""": "XML or HTML",
    r"""\[\s*\{\s*"[^"\n]*":|\{\s*"[^"\n]*"\s*:|\[\s*"[^"\n]* [^"\n]*",\s*\"""": "one JSON document",
    r"""(?:\["[^"\n]*"(?:, ?"[^"\n]*")+\]\n){2}""": "JSON with an array on each line, and not an object",
    r"\{'[^'\n]*': ": "Python's notation and not JSON, which has double quotation marks",
    r"\[\[[\w.-]+\]\]\n[\w-]+ = ": "TOML",
    r"(?s)<\w+>\n.*</\w": "XML or HTML",
    r"\{\\rtf": "an RTF document",
    r"\\documentclass|\\begin\{": "a LaTeX document",
    r"\\\w+(?: .*)?\n\\\w+": "a Toolbox file with no AMPLE analyses",
    r"(?:\(\s*)?\([A-Z][\w$=-]*\s+\([A-Z][\w$=-]*\s": "a treebank of bracketed trees",
    r"[\w-]+:\n\s+[\w-]+ :(?:integer|string)": "the schema of an [incr tsdb()] profile, not its file `item`",
    r"(?:\S+\t[A-Z$.,:][A-Z$.,:-]*(?:\t.*)?\n){4}|-DOCSTART-": "a list of tagged words, one a line, and not CoNLL-U",
    r"(?:\S+ [A-Z$.,:]+ (?:O|[BI]-\w+)(?: \S+)?\n){3}": "a list of tagged words, one a line, and not CoNLL-U",
    r"1(?:(?:\t\S+){3,}\n2(?:\t\S+){3,}| .* _ .* _\n2 .* _ .* _)\n": "a treebank with a word a line, and not CoNLL-U",
    r"(?:(?:\S+/[A-Z$.,:][A-Z$.,:-]*[ \n]){3,}(?<=\n)){2}": "tagged text, as in dog/NN",
    r'"<.+>"\n\s+"': "a Constraint Grammar stream",
    r"S .*\nA -?\d+ -?\d+\|\|\|": "an M2 file of corrections",
    r"\(\w+ / [\w-]+\n\s+:": "a bank of AMR graphs",
    r"1\n\d\d:\d\d:\d\d[,.]\d+ --> |WEBVTT": "a file of subtitles",
    r"@(?:UTF8|Begin)\n@": "a CHAT transcript",
    r"(?:\d+(?:@[^@\n]*){5,}\n){2}": "a table of an [incr tsdb()] profile, with too few fields for `item`",
    r"---\n[\w -]+:|- \w+: .*\n  \w+: ": "YAML",
}
_BY_EXTENSION = {
    **dict.fromkeys((".xml", ".html", ".htm", ".tei", ".flextext", ".eaf", ".lift"), "XML or HTML"),
    **dict.fromkeys((".yaml", ".yml"), "YAML"),
    **dict.fromkeys((".grm", ".cfg", ".fcfg", ".pcfg"), "a grammar, which goes with -g"),
    **dict.fromkeys((".lo", ".lex"), "a lexicon, which goes with -l"),
    ".json": "one JSON document",
}


def refuse_binary(name: str, start: bytes) -> None:
    for magic, what in _BINARY.items():
        if start.startswith(magic):
            raise InputError(Problem(Place(name), f"this is {what}"))


def recognise(name: str, lines: Iterator[str], arrived: int | None, has_columns: bool) -> tuple[str, Iterator[str]]:
    """The format, and all the lines again. A file that `has_columns`, by the user's word, is no plain text.

    Once it has a line that could be a sentence, it reads no more than the lines that have `arrived`.
    """
    head: list[str] = []
    candidates = 0
    form = None
    for line in islice(lines, _MAX_LINES):
        head.append(line)
        if form := next((form for form in formats.FORMATS if formats.reader(form).recognises(line)), None):
            break
        text = line.strip()
        candidates += bool(text) and not text.startswith((*COMMENT_MARKS, "\\"))
        if candidates > _MAX_TITLE_LINES or (candidates and arrived is not None and len(head) >= arrived):
            break
    if has_columns and form != "jsonl":
        form = "csv"
    content = [line.rstrip() for line in head if line.strip() and not line.lstrip().startswith(COMMENT_MARKS)]
    # A line in the middle of a structured file can look like one of our formats, so the start has the last word.
    if not has_columns and form != "ana" and (form is None or len(content) > 1):
        _refuse_structured(name, content)
    if form is None:
        from ugparse.readers.corpora.table import is_table_without_headings

        form = "csv" if is_table_without_headings(content) else "text"
    return form, chain(head, lines)


def _refuse_structured(name: str, content: list[str]) -> None:
    start = "".join(f"{line[:500]}\n" for line in content[:10]).lstrip()
    found = (what for pattern, what in _STRUCTURED.items() if re.match(pattern, start))
    what = next(found, _BY_EXTENSION.get(formats.extension(name)))
    if what and content:
        message = (
            f"this is {what}; a corpus is plain text, a table, JSON Lines, CoNLL-U, a profile or analysed words."
            " If its lines are sentences after all, give --corpus-format text"
        )
        raise InputError(Problem(Place(name), message))
