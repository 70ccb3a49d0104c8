"""A corpus in any of its forms, as a stream of items. See `docs/corpora.md`."""

from __future__ import annotations

import os
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from io import BufferedReader
from itertools import chain, islice
from typing import IO, NamedTuple, cast

from ugparse import bundled
from ugparse.errors import InputError, Place, Problem
from ugparse.readers.corpora import conllu, plain
from ugparse.readers.corpora.items import Item
from ugparse.readers.options import ReadOptions
from ugparse.readers.text import decode_lines, file_error

STANDARD_INPUT = "-"
FORMATS = ("text", "csv", "conllu", "ana")
_BY_EXTENSION = {".csv": "csv", ".tsv": "csv", ".conllu": "conllu", ".conll": "conllu", ".ana": "ana"}
_GZIP_MAGIC = b"\x1f\x8b"
_ARCHIVES = {
    b"PK\x03\x04": "a workbook or a zip archive; save the sheet as CSV, or unpack it",
    b"\xd0\xcf\x11\xe0": "an Office document; save it as CSV or plain text",
    b"\xfd7zXZ": "compressed with xz; unpack it, or pipe it in",
    b"BZh91AY": "compressed with bzip2; unpack it, or pipe it in",
}
_MAX_SNIFFED_LINES = 1_000
_MAX_TITLE_LINES = 5

Warn = Callable[[Problem], None]


class Corpus(NamedTuple):
    """A path, a bundled name or `-`, and how to read it. Without a `format`, its name or its content tells."""

    source: str
    options: ReadOptions = ReadOptions()
    format: str | None = None
    column: str | None = None

    @property
    def name(self) -> str:
        return "(standard input)" if self.source == STANDARD_INPUT else self.source

    @property
    def path(self) -> str:
        return bundled.resolve("corpora", self.source)

    def can_be_reread(self) -> bool:
        return self.source != STANDARD_INPUT and os.path.isfile(self.path) and not self.path.startswith("/dev/")

    def items(self, warn: Warn) -> Iterator[Item]:
        """Each sentence as soon as it has been read. Raises `InputError` for a mistake, or if there is none."""
        item = None
        with ExitStack() as stack:
            try:
                stream = self._open(stack)
                content = unzipped(stream)
                is_live = content is stream and not self.can_be_reread()
                arrived = stream.peek().count(b"\n") if is_live else _MAX_SNIFFED_LINES
                lines = decode_lines(self.name, content, self.options.encoding, warn)
                for item in self._parse(lines, arrived, warn):
                    yield item
            except (EOFError, zlib.error) as error:
                raise InputError(Problem(Place(self.name), f"this gzip file is damaged: {error}")) from None
            except OSError as error:
                raise file_error(self.name, error) from None
        if item is None:
            raise InputError(Problem(Place(self.name), "there is no sentence in this corpus"))

    def _open(self, stack: ExitStack) -> BufferedReader:
        if self.source != STANDARD_INPUT:
            stream = stack.enter_context(open(self.path, "rb"))  # noqa: SIM115 - the stack closes it
        elif sys.stdin is None:
            raise InputError(Problem(Place(self.name), "it is closed"))
        else:
            # A buffer of our own: Python aborts at exit if a thread is still waiting on the one of `sys.stdin`.
            stream = BufferedReader(getattr(sys.stdin.buffer, "raw", sys.stdin.buffer))  # type: ignore[arg-type]
            stack.callback(stream.detach)
        for magic, what in _ARCHIVES.items():
            if stream.peek().startswith(magic):
                raise InputError(Problem(Place(self.name), f"this is {what}"))
        return stream

    def _parse(self, lines: Iterator[str], arrived: int, warn: Warn) -> Iterator[Item]:
        extension = os.path.splitext(self.source.lower().removesuffix(".gz"))[1]
        form = self.format or ("csv" if self.column else _BY_EXTENSION.get(extension))
        if form is None:
            head: list[str] = []
            form = _sniff(lines, head, arrived)
            lines = chain(head, lines)
        if form == "csv":
            from ugparse.readers.corpora import table

            return table.items(self.name, lines, self.column, warn)
        if form == "conllu":
            return conllu.items(self.name, lines)
        if form == "ana":
            from ugparse.readers.patr import ana

            return (
                Item(line, " ".join(token.word for token in tokens), tokens=tuple(tokens))
                for line, tokens in ana.sentences(self.name, lines, self.options)
            )
        return plain.items(lines)


def unzipped(stream: BufferedReader) -> IO[bytes]:
    """`stream`, or what it holds if it starts as a gzip file does."""
    if not stream.peek().startswith(_GZIP_MAGIC):
        return stream
    import gzip

    return cast("IO[bytes]", gzip.GzipFile(fileobj=stream))


def _sniff(lines: Iterator[str], head: list[str], arrived: int) -> str:
    """The format, by the first lines, which are moved to `head`.

    Once it has a line that could be a sentence, it reads no more than the lines that have `arrived`,
    because a pipe's next line may be long in coming.
    """
    candidates = 0
    for line in islice(lines, _MAX_SNIFFED_LINES):
        head.append(line)
        text = line.strip()
        if text.startswith(("\\a ", "\\a\t")):
            return "ana"
        if conllu.is_token_line(text):
            return "conllu"
        is_comment = text.startswith(plain.COMMENT_MARKS) and text[1:2] == " "
        if not is_comment and any(mark in text for mark in "\t,;|"):
            from ugparse.readers.corpora.table import is_heading_row

            if is_heading_row(line):
                return "csv"
        candidates += bool(text) and not text.startswith((*plain.COMMENT_MARKS, "\\"))
        if candidates > _MAX_TITLE_LINES or (candidates and len(head) >= arrived):
            break
    return "text"
