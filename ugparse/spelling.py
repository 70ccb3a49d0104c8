"""Near spellings.

>>> near_spellings("slepes", ["sleeps", "sleep", "sweeps", "knights"])
['sleeps']
"""

from __future__ import annotations

import re
from collections.abc import Iterable

_SUGGESTIONS = 3
_SHORTEST_NAME = 3  # names shorter than this are all alike
_SHORT_WORD = 4  # up to this length, two edits would make any word of any other
_LETTERS_FOR_AN_EDIT = 4  # a long name may be further off


def edit_distance(first: str, second: str) -> int:
    """How many letters must be added, dropped, changed or swapped with a neighbour."""
    earlier: list[int] = []
    previous = list(range(len(second) + 1))
    for row, letter in enumerate(first, 1):
        current = [row]
        for column, other in enumerate(second, 1):
            best = min(previous[column] + 1, current[-1] + 1, previous[column - 1] + (letter != other))
            if row > 1 and column > 1 and letter == second[column - 2] and other == first[row - 2]:
                best = min(best, earlier[column - 2] + 1)
            current.append(best)
        earlier, previous = previous, current
    return previous[-1]


def near_spellings(word: str, known: Iterable[str]) -> list[str]:
    """The few members of `known` that are nearest to `word`, if any is near. Letter case is ignored."""
    typed = word.lower()
    letters = set(typed)
    reach = min(len(typed) - 1, 1 if len(typed) <= _SHORT_WORD else max(2, len(typed) // _LETTERS_FOR_AN_EDIT))
    found: list[tuple[int, bool, str]] = []
    for candidate in known:
        if abs(len(candidate) - len(typed)) > reach or candidate == word:
            continue
        spelling = candidate.lower()
        # An edit brings in one letter at most and takes out one, which rules out nearly every word cheaply.
        if len(letters.difference(spelling)) > reach or len(set(spelling) - letters) > reach:
            continue
        distance = edit_distance(typed, spelling)
        if distance <= reach:
            reach = distance
            found.append((len(letters.symmetric_difference(spelling)), spelling[:1] != typed[:1], candidate))
    nearest = [candidate for *_, candidate in sorted(found) if edit_distance(typed, candidate.lower()) == reach]
    return nearest[:_SUGGESTIONS]


def is_slip(written: str, meant: str) -> bool:
    """Whether two names in a grammar are a slip of the finger apart. A series such as `arg1`, `arg2` is not."""
    if written.lower() == meant.lower():
        return True
    if len(meant) < _SHORTEST_NAME or re.sub(r"\d", "", written) == re.sub(r"\d", "", meant):
        return sorted(written) == sorted(meant) and not any(map(str.isdigit, meant))
    return abs(len(written) - len(meant)) < 2 and edit_distance(written.lower(), meant.lower()) == 1
