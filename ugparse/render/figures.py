"""Numbers as they are written for the reader: counts, rates, times and ranges."""

from __future__ import annotations


def counted(count: int, noun: str) -> str:
    """
    >>> counted(1, "tree"), counted(1200, "tree")
    ('1 tree', '1,200 trees')
    """
    return f"{count:,} {noun}{'s' * (count != 1)}"


def percent(rate: float | None) -> str:
    """Never rounded to all or to none.

    >>> percent(0.99999)
    '99.9%'
    """
    return "-" if rate is None else f"{rate if rate in (0, 1) else min(max(rate, 0.001), 0.999):.1%}"


def duration(seconds: float) -> str:
    if seconds < 0.9995:
        return f"{seconds * 1000:.3g} ms"
    return f"{seconds:.3g} s" if seconds < 100 else f"{seconds:,.0f} s"


def span(lower: int, upper: int | None) -> str:
    return f"over {lower - 1:,}" if upper is None else f"{lower:,}" if lower == upper else f"{lower:,}-{upper:,}"
