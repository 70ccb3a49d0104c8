"""The distributions of ambiguity and of time, in bounded memory."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from itertools import accumulate

from ugparse.evaluation.records import Record

# The upper bound of each bin. One more bin takes what is above them all.
_COUNT_BOUNDS = (1, 2, 3, 5, 10, 30, 100, 1_000, 10_000, 1_000_000)
_TIME_BOUNDS = (0.0001, 0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100)


class AmbiguityCounts:
    """How many trees and readings the parsed sentences have."""

    def __init__(self) -> None:
        self._bins: dict[str, Counter[int | None]] = {"trees": Counter(), "readings": Counter()}
        self._most: dict[str, int | None] = dict.fromkeys(self._bins)

    def add(self, record: Record) -> None:
        for kind, bins in self._bins.items():
            count = record[kind]
            if count is None:
                bins[None] += 1
            else:
                bins[bisect_left(_COUNT_BOUNDS, count)] += 1
                self._most[kind] = max(self._most[kind] or 0, count)

    def data(self) -> Record:
        last = max([number for bins in self._bins.values() for number in bins if number is not None], default=-1)
        bounds = zip((0, *_COUNT_BOUNDS), (*_COUNT_BOUNDS, None), strict=True)
        return {
            "bins": [
                {"from": lower + 1, "to": upper} | {kind: bins[number] for kind, bins in self._bins.items()}
                for number, (lower, upper) in enumerate(bounds)
                if number <= last
            ],
            "most": dict(self._most),
            "not_counted": {kind: bins[None] for kind, bins in self._bins.items()},
        }


class Times:
    """The seconds that sentences took. Each is kept to two digits, so the percentiles are that exact."""

    def __init__(self) -> None:
        self._rounded: Counter[float] = Counter()
        self._total = self._most = 0.0

    def add(self, seconds: float) -> None:
        self._rounded[float(f"{seconds:.2g}")] += 1
        self._total += seconds
        self._most = max(self._most, seconds)

    def _percentile(self, share: float) -> float:
        values = sorted(self._rounded)
        running = list(accumulate(self._rounded[value] for value in values))
        return min(values[bisect_left(running, share * running[-1])], self._most) if values else 0.0

    def data(self) -> Record:
        bins: Counter[int] = Counter()
        for seconds, count in self._rounded.items():
            bins[bisect_left(_TIME_BOUNDS, seconds)] += count
        bounds = zip((0, *_TIME_BOUNDS), (*_TIME_BOUNDS, None), strict=True)
        return {
            "total": round(self._total, 6),
            "median": self._percentile(0.5),
            "p90": self._percentile(0.9),
            "p99": self._percentile(0.99),
            "most": self._most,
            "bins": [
                {"from": lower, "to": upper, "sentences": bins[number]}
                for number, (lower, upper) in enumerate(bounds)
                if bins and min(bins) <= number <= max(bins)
            ],
        }
