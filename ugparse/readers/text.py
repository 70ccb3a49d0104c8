"""The one place where bytes become text: encodings, line ends, and Unicode normalisation."""

from __future__ import annotations

import codecs
import io
import os
import re
import unicodedata
from bisect import bisect_right
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import IO, Any

from ugparse.errors import InputError, Place, Problem, UgparseError, reason
from ugparse.limits import Limits

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SNIFFED_BYTES = 4096
_MAX_LINE_CHARACTERS = 1 << 20
# Spaces that only look like one, marks that show nothing, and the end-of-file mark of DOS.
_LOOKALIKES = "[\u00a0\u2000-\u200a\u202f\u3000]"
_INVISIBLE = "[\ufeff\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\x1a]"
_CONTROL = "[\x00-\x08\x0e-\x19\x1b-\x1f]"
_UNDECODED = "[\udc80-\udcff]"
LEGACY_NOTE = "not UTF-8, so read as Windows-1252; give --encoding if that is wrong"


class SourceText:
    """The text of one file, which can say where an offset is."""

    def __init__(self, name: str, text: str) -> None:
        self.name = name
        self.text = text

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    def place(self, offset: int) -> Place:
        line = bisect_right(self._line_starts, offset)
        return Place(self.name, line, offset - self._line_starts[line - 1] + 1)

    def problem(self, offset: int, message: str, kind: str = "") -> Problem:
        place = self.place(offset)
        start = self._line_starts[place.line - 1]
        end = self.text.find("\n", start)
        return Problem(place, message, self.text[start : end if end >= 0 else None], kind)


def clean(text: str) -> str:
    """`text` in NFC, with plain line ends and spaces and without invisible marks."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.isascii():
        return text.replace("\x1a", "")
    if re.search(_UNDECODED, text):  # a command-line argument that the locale could not decode
        text = _decode_line(re.sub("[\ud800-\udc7f\udd00-\udfff]", "?", text).encode("utf-8", "surrogateescape"))
    text = re.sub(_LOOKALIKES, " ", re.sub(_INVISIBLE, "", text))
    return unicodedata.normalize("NFC", re.sub("[\u2028\u2029]", "\n", text))


def file_error(name: str, error: OSError) -> InputError:
    return InputError(Problem(Place(name), f"cannot read it: {reason(error)}"))


def read_bytes(path: str | os.PathLike[str], limits: Limits) -> bytes:
    name = os.fspath(path)
    most = limits.max_file_mb << 20
    chunks: list[bytes] = []
    try:
        with open(name, "rb") as file:
            size = os.fstat(file.fileno()).st_size  # 0 for a pipe or a device, which may never end
            total = 0
            while max(size, total) <= most and (chunk := file.read(max(size, 1 << 16))):
                chunks.append(chunk)
                total += len(chunk)
    except OSError as error:
        raise file_error(name, error) from None
    if max(size, total) > most:
        raise InputError(Problem(Place(name), str(limits.exceeded("max_file_mb"))))
    return b"".join(chunks)


def _declared_encoding(head: bytes, encoding: str | None) -> str | None:
    """The encoding that a byte-order mark, the user, or the zero bytes of UTF-16 give away.

    The user names one encoding for all files, so it does not apply to text that is evidently UTF-8.
    """
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    if encoding:
        try:
            b"ab  ".decode(encoding, "ignore")
        except (LookupError, UnicodeError):
            raise UgparseError(f"there is no text encoding called '{encoding}'") from None
        return "utf-8" if _is_evidently_utf8(head) else encoding
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 20 and min(even, odd) <= max(even, odd) // 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _is_evidently_utf8(head: bytes) -> bool:
    try:
        return b"\0" not in head and not codecs.getincrementaldecoder("utf-8")().decode(head).isascii()
    except UnicodeDecodeError:
        return False


def _windows_1252(data: bytes) -> str:
    """Like Windows itself, and unlike Python's codec, this accepts every byte."""
    text = data.decode("cp1252", "surrogateescape")
    return re.sub(_UNDECODED, lambda match: chr(ord(match[0]) - 0xDC00), text)


def _not_text(name: str) -> InputError:
    return InputError(Problem(Place(name), "this is a binary file, not text"))


def decode(name: str, data: bytes, encoding: str | None, warn: Callable[[Problem], None]) -> SourceText:
    """The clean text of a whole file."""
    return SourceText(name, clean(decode_verbatim(name, data, encoding, warn)))


def decode_verbatim(name: str, data: bytes, encoding: str | None, warn: Callable[[Problem], None]) -> str:
    """The text of a whole file as it stands, for copying it to another."""
    declared = _declared_encoding(data if encoding else data[:_SNIFFED_BYTES], encoding)
    try:
        text = data.decode(declared or "utf-8")
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(declared or "utf-8", "replace")
        place = Place(name, clean(before).count("\n") + 1)
        if declared:
            message = f"this is not valid {declared.removesuffix('-sig')}; give the right --encoding"
            raise InputError(Problem(place, message)) from None
        # Line by line, so that a stray byte in a comment does not garble the UTF-8 around it.
        text = "".join(_decode_line(line) for line in data.splitlines(keepends=True))
        warn(Problem(place, LEGACY_NOTE))
    if "\0" in text or len(re.findall(_CONTROL, text[:_SNIFFED_BYTES])) > min(len(text), _SNIFFED_BYTES) // 20 + 2:
        raise _not_text(name)
    return text


def _decode_line(line: bytes) -> str:
    try:
        return line.decode()
    except UnicodeDecodeError:
        return _windows_1252(line)


class _Replayed(io.RawIOBase):
    """A stream with the bytes that were read from its start put back."""

    def __init__(self, head: bytes, rest: IO[bytes]) -> None:
        self._head = head
        self._read = getattr(rest, "read1", rest.read)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._head[: len(buffer)] or self._read(len(buffer))
        self._head = self._head[len(data) :]
        buffer[: len(data)] = data
        return len(data)


def decode_lines(name: str, stream: IO[bytes], encoding: str | None, warn: Callable[[Problem], None]) -> Iterator[str]:
    """The clean lines of a stream of any length, without their line ends, as soon as each arrives."""
    head = getattr(stream, "read1", stream.read)(_SNIFFED_BYTES)
    declared = _declared_encoding(head, encoding)
    errors = "strict" if declared else "surrogateescape"
    reader = io.TextIOWrapper(io.BufferedReader(_Replayed(head, stream)), declared or "utf-8", errors)
    number, noted = 0, False
    try:
        while line := reader.readline(_MAX_LINE_CHARACTERS):
            number += 1
            if "\0" in line:
                raise _not_text(name)
            if len(line) == _MAX_LINE_CHARACTERS:
                raise InputError(Problem(Place(name, number), "this line is over a million characters long"))
            if not line.isascii() and re.search(_UNDECODED, line):
                line = _windows_1252(line.encode("utf-8", "surrogateescape"))
                if not noted:
                    warn(Problem(Place(name, number), LEGACY_NOTE))
                noted = True
            yield from clean(line.removesuffix("\n")).split("\n")
    except UnicodeError:
        message = f"the text after this point is not valid {declared}; give the right --encoding"
        raise InputError(Problem(Place(name, number + 1), message)) from None
