"""SIL's standard format: fields that each start with a `\\marker` at the start of a line."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable, Iterator
from typing import NamedTuple

_MARKER = re.compile(r"\\(\S+)")


class Field(NamedTuple):
    marker: str
    text: str  # everything after the marker, continuation lines included
    line: int
    offset: int  # of `text`, in the lines joined by line feeds


def fields(lines: Iterable[str], verbatim: Container[str] = ()) -> Iterator[Field]:
    """The fields of a file. Text before the first marker is a header, and is skipped.

    A marker may be indented, but in a field whose marker is in `verbatim` a line that starts with a tab is text.
    """
    start: Field | None = None
    parts: list[str] = []
    offset = 0
    for number, line in enumerate(lines, 1):
        marker = _MARKER.match(line.lstrip(" \t"))
        if marker and not (line[0] == "\t" and start and start.marker in verbatim):
            if start:
                yield start._replace(text="\n".join(parts))
            text = line.lstrip(" \t")[marker.end() :]
            start, parts = Field(marker[1], "", number, offset + len(line) - len(text)), [text]
        else:
            parts.append(line)
        offset += len(line) + 1
    if start:
        yield start._replace(text="\n".join(parts))


def records(found: Iterable[Field], record_marker: str) -> Iterator[list[Field]]:
    """The fields grouped into records. Those before the first record, such as Toolbox's `\\_sh`, are skipped."""
    record: list[Field] = []
    for field in found:
        if field.marker == record_marker:
            if record:
                yield record
            record = [field]
        elif record:
            record.append(field)
    if record:
        yield record
