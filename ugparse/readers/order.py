"""The file that `ugparse learn` writes: how often each feature made a unification fail."""

from __future__ import annotations

import json

from ugparse.errors import InputError, Place, Problem
from ugparse.limits import Limits
from ugparse.readers.text import decode, read_bytes

FORMAT = "ugparse-order"
VERSION = 1


def order_text(failures: dict[str, int]) -> str:
    ranked = dict(sorted(failures.items(), key=lambda item: (-item[1], item[0])))
    return json.dumps({"format": FORMAT, "version": VERSION, "failures": ranked}, indent=1, ensure_ascii=False)


def read_order(path: str, limits: Limits) -> dict[str, int]:
    source = decode(path, read_bytes(path, limits), None, lambda problem: None)
    try:
        data = json.loads(source.text)
    except json.JSONDecodeError as error:
        raise InputError(source.problem(error.pos, f"this is not JSON: {error.msg}")) from None
    except (RecursionError, ValueError):
        data = None
    failures = data.get("failures") if isinstance(data, dict) and data.get("format") == FORMAT else None
    if not isinstance(failures, dict) or not all(isinstance(count, int) for count in failures.values()):
        raise InputError(Problem(Place(path), "this is not a feature order; `ugparse learn` writes one"))
    return failures
