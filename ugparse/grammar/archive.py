"""The container of a compiled grammar: JSON only, checksummed, and unpacked a little at a time.

    magic | CRC-32 of the rest | length of the header | header | buckets

The header is JSON. A table is a dictionary spread by hash over buckets, each compressed JSON, so looking
up one word costs the same in a lexicon of any size. A bucket starts with a bit for each of its keys, so that most
absent words cost no unpacking.
"""

from __future__ import annotations

import json
import zlib
from collections.abc import Iterator
from typing import Any, Final

_MAGIC: Final = b"ugparse\0"
_BUCKET_BYTES: Final = 1_024
_MANY_BUCKETS: Final = 1_024  # their bounds are read at every start, so a large table has larger ones
_LARGE_BUCKET_BYTES: Final = 8_192
_KEY_BYTES: Final = 16


def _slot(key: str, count: int) -> tuple[int, int]:
    """The bucket for `key`, among `count`, and its bit there."""
    bit, number = divmod(zlib.crc32(key.encode(errors="replace")), count)
    return number, bit % (8 * _KEY_BYTES)


def _dump(data: Any) -> str:
    return json.dumps(data, separators=(",", ":"), check_circular=False)


def pack(header: dict[str, Any], tables: dict[str, dict[str, Any]]) -> bytes:
    body = bytearray()
    bounds = {}
    for name, table in tables.items():
        members = {key: f"{_dump(key)}:{_dump(value)}" for key, value in table.items()}
        size = sum(map(len, members.values()))
        count = max(min(size // _BUCKET_BYTES, _MANY_BUCKETS), size // _LARGE_BUCKET_BYTES) + 1
        buckets: list[list[str]] = [[] for _ in range(count)]
        masks = [0] * count
        for key, member in members.items():
            number, bit = _slot(key, count)
            buckets[number].append(member)
            masks[number] |= 1 << bit
        bounds[name] = [len(body)]
        for mask, bucket in zip(masks, buckets, strict=True):
            body += mask.to_bytes(_KEY_BYTES, "little") + zlib.compress(("{" + ",".join(bucket) + "}").encode(), 1)
            bounds[name].append(len(body))
    head = _dump([header, bounds]).encode()
    payload = len(head).to_bytes(4) + head + body
    return _MAGIC + zlib.crc32(payload).to_bytes(4) + payload


class Table:
    """One dictionary of an archive."""

    def __init__(self, body: memoryview, bounds: list[int]) -> None:
        self._body = body
        self._bounds = bounds
        self._unpacked: dict[int, dict[str, Any]] = {}

    def _unpack(self, number: int) -> dict[str, Any]:
        bucket: dict[str, Any] = json.loads(
            zlib.decompress(self._body[self._bounds[number] + _KEY_BYTES : self._bounds[number + 1]])
        )
        return bucket

    def get(self, key: str) -> Any:
        number, bit = _slot(key, len(self._bounds) - 1)
        if number not in self._unpacked:
            if not self._body[self._bounds[number] + bit // 8] >> bit % 8 & 1:
                return None
            self._unpacked[number] = self._unpack(number)
        return self._unpacked[number].get(key)

    def is_empty(self) -> bool:
        return len(self._bounds) == 2 and not self._unpack(0)

    def items(self) -> Iterator[tuple[str, Any]]:
        for number in range(len(self._bounds) - 1):
            yield from (self._unpacked.get(number) or self._unpack(number)).items()


def unpack(data: bytes) -> tuple[dict[str, Any], dict[str, Table]]:
    """The header and the tables. Raises `ValueError` if `data` is not a whole archive."""
    start = len(_MAGIC) + 4
    payload = memoryview(data)[start:]
    if data[:start] != _MAGIC + zlib.crc32(payload).to_bytes(4):
        raise ValueError("not a whole grammar archive")
    end = 4 + int.from_bytes(payload[:4])
    header, bounds = json.loads(bytes(payload[4:end]))
    return header, {name: Table(payload[end:], each) for name, each in bounds.items()}
