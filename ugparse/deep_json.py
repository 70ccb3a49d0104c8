"""JSON of any depth, for records with trees: a right-branching tree is as deep as its sentence is long.

From Python 3.12 on, the `json` module's C code has a fixed bound on nesting, whatever the recursion limit is.
Data that is too deep for it is handled in Python, which is slower and gives the same result.
"""

from __future__ import annotations

import json
import json.scanner
from typing import Any


def dumps(data: Any) -> str:
    """As `json.dumps(data, ensure_ascii=False)`. Keys must be strings."""
    try:
        return json.dumps(data, ensure_ascii=False)
    except RecursionError:
        return _dumps_without_recursion(data)


def _dumps_without_recursion(data: Any) -> str:
    scalar = json.JSONEncoder(ensure_ascii=False).encode
    written: list[str] = []
    closing = object()  # in place of a value, after a closing bracket
    pending: list[tuple[str, Any]] = [("", data)]  # values, each with the text that goes before it
    while pending:
        before, value = pending.pop()
        written.append(before)
        if isinstance(value, dict):
            brackets, members = "{}", [(f"{scalar(key)}: ", each) for key, each in value.items()]
        elif isinstance(value, list | tuple):
            brackets, members = "[]", [("", each) for each in value]
        else:
            written.append("" if value is closing else scalar(value))
            continue
        written.append(brackets[0])
        pending.append((brackets[1], closing))
        pending += reversed([(", " * bool(place) + key, each) for place, (key, each) in enumerate(members)])
    return "".join(written)


def loads(text: bytes) -> Any:
    """As `json.loads`, but only the recursion limit bounds the depth."""
    try:
        return json.loads(text)
    except RecursionError:
        decoder: Any = json.JSONDecoder()
        decoder.scan_once = json.scanner.py_make_scanner(decoder)  # type: ignore[attr-defined]
        return decoder.decode(text.decode(json.detect_encoding(text), "surrogatepass"))
