"""What the words of a corpus say about its failures, in bounded memory.

The search for suspect words and pairs is van Noord's error mining: a sequence is suspect if the sentences
that have it fail more often than others do, and a pair only if it is more suspect than either of its words.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from itertools import pairwise
from math import sqrt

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
        self.lines: dict[str, int] = {}
        self.exact = True
        self._capacity = capacity

    def add(self, keys: Iterable[str], line: int, marked: bool = True) -> None:
        distinct = list(dict.fromkeys(keys))
        self.seen.update(distinct)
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
        self._sentences = self._failed = 0

    def add(self, words: list[str], line: int, failed: bool) -> None:
        self._sentences += 1
        self._failed += failed
        self._words.add(words, line, failed)
        self._pairs.add(map(" ".join, pairwise(words)), line, failed)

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

    def _listing(self, counts: Frequencies, keys: Iterable[str], label: str, top: int) -> Record:
        failed, seen = counts.marked, counts.seen
        # Where every sentence fails, no word is worse than the rest, but the commonest are still the place to start.
        suspect = [
            key for key in keys if failed[key] * self._sentences > self._failed * seen[key] or failed[key] == seen[key]
        ]
        suspect.sort(key=lambda key: -suspicion(failed[key], seen[key]))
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
