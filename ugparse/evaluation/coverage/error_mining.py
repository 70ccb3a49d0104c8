"""What the words of a corpus say about its failures, in bounded memory.

The search for suspect words and pairs is van Noord's error mining: a sequence is suspect if the sentences
that have it fail more often than others do, and a pair only if it is more suspect than either of its words.
Long sentences fail more often and have all the common words, so "others" are sentences of about the same length.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import pairwise
from math import log2, sqrt

from ugparse.evaluation.records import Record

CAPACITY = 20_000
_Z = 1.96  # for 95% confidence


class Frequencies:
    """In how many sentences each key occurs, in how many of those it was marked, and the line of the first.

    When it holds `capacity` keys, it keeps the half that were most often marked or, after that, seen. It is
    then no longer `exact`: a rare key may be missing, or be counted only since it came back.
    """

    def __init__(self, capacity: int = CAPACITY) -> None:
        self.seen: Counter[str] = Counter()
        self.marked: Counter[str] = Counter()
        self.seen_by_band: dict[int, Counter[str]] = defaultdict(Counter)
        self.lines: dict[str, int] = {}
        self.exact = True
        self._capacity = capacity

    def add(self, keys: Iterable[str], line: int, marked: bool = True, band: int | None = None) -> None:
        """The keys of one sentence. With its `band` of lengths, they are counted within that too."""
        distinct = list(dict.fromkeys(keys))
        self.seen.update(distinct)
        if band is not None:
            self.seen_by_band[band].update(distinct)
        if marked:
            self.marked.update(distinct)
            for key in distinct:
                self.lines.setdefault(key, line)
        if len(self.seen) > self._capacity:
            self._forget()

    def _forget(self) -> None:
        self.exact = False
        ranked = sorted(self.seen, key=self.seen.__getitem__)
        ranked.sort(key=self.marked.__getitem__)
        for key in ranked[: len(ranked) - self._capacity // 2]:
            del self.seen[key], self.marked[key]
            self.lines.pop(key, None)
        for band, seen in self.seen_by_band.items():
            self.seen_by_band[band] = Counter({key: count for key, count in seen.items() if key in self.seen})

    def commonest(self, label: str, top: int) -> Record:
        """A listing of the marked keys, each under `label`."""
        rows = [
            {label: key, "sentences": count, "line": self.lines[key]} for key, count in self.marked.most_common(top)
        ]
        return {"total": len(self.marked), "exact": self.exact, "rows": rows}


def suspicion(failed: int, sentences: int) -> float:
    """The lower end of Wilson's interval for the rate of failure, so that evidence counts as well as the rate.

    >>> suspicion(1, 1) < suspicion(8, 10) < suspicion(10, 10)
    True
    """
    rate, spread = failed / sentences, _Z * _Z / sentences
    return (rate + spread / 2 - sqrt(rate * (1 - rate) * spread + spread * spread / 4)) / (1 + spread)


class Suspects:
    """The words and the pairs of adjacent words that go with failure."""

    def __init__(self, capacity: int = CAPACITY) -> None:
        self._words = Frequencies(capacity)
        self._pairs = Frequencies(capacity)
        self._sentences: Counter[int] = Counter()
        self._failed: Counter[int] = Counter()

    def add(self, words: list[str], line: int, failed: bool) -> None:
        band = int(3 * log2(len(words) or 1))  # each band's sentences are about a quarter longer than the last's
        self._sentences[band] += 1
        self._failed[band] += failed
        self._words.add(words, line, failed, band)
        self._pairs.add(map(" ".join, pairwise(words)), line, failed, band)

    def words(self, top: int) -> Record:
        return self._listing(self._words, self._words.marked, "word", top)

    def pairs(self, top: int) -> Record:
        return self._listing(self._pairs, filter(self._is_worse_than_its_words, self._pairs.marked), "pair", top)

    def _is_worse_than_its_words(self, pair: str) -> bool:
        pairs, words = self._pairs, self._words
        return all(
            pairs.marked[pair] * words.seen[word] > words.marked[word] * pairs.seen[pair]
            for word in pair.split(" ")
            if word in words.seen
        )

    def _usual_rate(self, counts: Frequencies, key: str) -> float:
        """How often sentences fail that are as long as those with `key`."""
        bands = counts.seen_by_band.items()
        return sum(seen[key] * self._failed[band] / self._sentences[band] for band, seen in bands) / counts.seen[key]

    def _listing(self, counts: Frequencies, keys: Iterable[str], label: str, top: int) -> Record:
        failed, seen = counts.marked, counts.seen
        excess = {key: suspicion(failed[key], seen[key]) - self._usual_rate(counts, key) for key in keys}
        suspect = sorted((key for key in excess if excess[key] > 0), key=lambda key: -excess[key])
        # What has never parsed follows, though the evidence is too little: it is still a place to start.
        never_parsed = [key for key in excess if excess[key] <= 0 and failed[key] == seen[key]]
        suspect += sorted(never_parsed, key=lambda key: -seen[key])
        rows = [
            {
                label: key,
                "failed": failed[key],
                "sentences": seen[key],
                "suspicion": round(suspicion(failed[key], seen[key]), 4),
                "line": counts.lines[key],
            }
            for key in suspect[:top]
        ]
        return {"total": len(suspect), "exact": counts.exact, "rows": rows}
