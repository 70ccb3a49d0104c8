"""A corpus in any of its formats, as a stream of items. See `docs/corpora.md`."""

from __future__ import annotations

import os
import sys
import zlib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from io import BufferedReader, RawIOBase
from typing import NamedTuple, cast

from ugparse import bundled
from ugparse.errors import InputError, Place, Problem
from ugparse.readers.corpora import formats
from ugparse.readers.corpora.items import CorpusFile, CorpusOptions, Item, Warn
from ugparse.readers.options import ReadOptions
from ugparse.readers.text import decode_lines, file_error

STANDARD_INPUT = "-"
_GZIP_MAGIC = b"\x1f\x8b"
_ZIP_MAGIC = b"PK\x03\x04"


class Corpus(NamedTuple):
    """A path, a bundled name or `-`, and how to read it. Without a `format`, its name or its content tells."""

    source: str
    options: ReadOptions = ReadOptions()
    format: str | None = None
    column: str | None = None
    judgement_column: str | None = None
    use_tags: bool = False

    @property
    def name(self) -> str:
        return "(standard input)" if self.source == STANDARD_INPUT else self.source

    @property
    def path(self) -> str:
        """The file that holds the sentences. Of a profile's folder, that is its table `item`."""
        path = bundled.resolve("corpora", self.source)
        if os.path.isdir(path):
            from ugparse.readers.corpora.tsdb import table_path

            return table_path(path, "item") or path
        return path

    def can_be_reread(self) -> bool:
        return self.source != STANDARD_INPUT and os.path.isfile(self.path) and not self.path.startswith("/dev/")

    def items(self, warn: Warn) -> Iterator[Item]:
        """Each sentence as soon as it has been read. Raises `InputError` for a mistake, or if there is none."""
        item, has_tags = None, False
        with ExitStack() as stack:
            try:
                for item in self._read(self._open(stack), warn):
                    has_tags = has_tags or bool(item.tokens)
                    yield item
            except (EOFError, zlib.error) as error:
                raise self._error(f"this gzip file is damaged: {error}") from None
            except OSError as error:
                raise file_error(self.name, error) from None
        if item is None:
            raise self._error("there is no sentence in this corpus")
        if self.use_tags and not has_tags:
            warn(Problem(Place(self.name), "--use-tags did nothing, because no word of this corpus has a tag"))

    def numbered(self, numbers: Sequence[int], warn: Warn) -> list[Item]:
        """The items with these numbers, from 1, in the order asked for. It reads no further than the last."""
        wanted, found, count = set(numbers), {}, 0
        for count, item in enumerate(self.items(warn), 1):
            if count in wanted:
                found[count] = item
            if len(found) == len(wanted):
                return [found[number] for number in numbers]
        raise self._error(f"there is no item {min(wanted - set(found))}; the items are numbered from 1 to {count}")

    def _error(self, message: str) -> InputError:
        return InputError(Problem(Place(self.name), message))

    def _open(self, stack: ExitStack) -> BufferedReader:
        if self.source != STANDARD_INPUT:
            if os.path.isdir(self.path):
                raise self._error("this is a folder, and it has no file `item` as an [incr tsdb()] profile does")
            return stack.enter_context(open(self.path, "rb"))
        if sys.stdin is None:
            raise self._error("it is closed")
        # A buffer of our own: Python aborts at exit if a thread is still waiting on the one of `sys.stdin`.
        stream: BufferedReader = BufferedReader(cast("RawIOBase", getattr(sys.stdin.buffer, "raw", sys.stdin.buffer)))
        stack.callback(lambda: stream.closed or stream.detach())
        return stream

    def _read(self, stream: BufferedReader, warn: Warn) -> Iterator[Item]:
        from ugparse.readers.corpora import recognition

        options = CorpusOptions(self.options, self.column, self.judgement_column, self.use_tags)
        path = self.path if self.can_be_reread() else None
        name = path if path and os.path.isdir(self.source) else self.name
        content = unzipped(stream)
        if content.peek(len(_ZIP_MAGIC)).startswith(_ZIP_MAGIC):
            from ugparse.readers.corpora import workbook

            return workbook.items(CorpusFile(name, path, iter(()), options, warn), content)
        recognition.refuse_binary(name, content.peek(16))
        # A pipe's next line may be long in coming, so its format is told from the lines that have arrived.
        arrived = stream.peek().count(b"\n") if content is stream and path is None else None
        lines = decode_lines(name, content, self.options.encoding, warn)
        form = self.format or ("tsdb" if path and _is_in_a_profile(path) else formats.by_name(name))
        has_columns = bool(self.column or self.judgement_column)
        if form is None:
            form, lines = recognition.recognise(name, lines, arrived, has_columns)
        elif has_columns and not self.format and form != "jsonl":
            form = "csv"
        return formats.reader(form).items(CorpusFile(name, path, lines, options, warn))


def _is_in_a_profile(path: str) -> bool:
    folder, name = os.path.split(path)
    return name in ("item", "item.gz") and os.path.isfile(os.path.join(folder, "relations"))


def unzipped(stream: BufferedReader) -> BufferedReader:
    """`stream`, or what it holds if it starts as a gzip file does."""
    if not stream.peek().startswith(_GZIP_MAGIC):
        return stream
    import gzip

    return cast("BufferedReader", gzip.GzipFile(fileobj=stream))
