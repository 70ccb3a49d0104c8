"""NLTK's `max_time`, which its parsers have had since 3.10."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ugparse.errors import LimitError
from ugparse.limits import Limits


def limits_of(parser: Any) -> Limits:
    seconds = getattr(parser, "_max_time", None)
    return Limits(timeout=math.inf if seconds is None else seconds)


def is_timeout(error: LimitError, limits: Limits) -> bool:
    return str(error) == str(limits.exceeded("timeout"))


def timeout(limits: Limits) -> TimeoutError:
    return TimeoutError(f"parsing exceeded its {limits.timeout}s time limit; pass max_time=None to disable the limit")


@contextmanager
def pythons_errors(limits: Limits) -> Iterator[None]:
    """A script that was written for NLTK does not expect a `LimitError`."""
    try:
        yield
    except LimitError as error:
        raise (timeout(limits) if is_timeout(error, limits) else MemoryError(str(error))) from None
