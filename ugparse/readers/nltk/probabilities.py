"""The probabilities of a PCFG's productions, and what is doubtful about them."""

from __future__ import annotations

import math
from typing import NamedTuple

from ugparse.grammar.draft import Draft
from ugparse.grammar.rules import Entry, Rule
from ugparse.readers.text import SourceText

_TOLERANCE = 0.01  # NLTK's, for the sum of a category's probabilities


class Weighted(NamedTuple):
    """One right side in a file. A production that is written twice has two."""

    production: Rule | Entry
    probability: str | None
    offset: int


def assign_probabilities(weighted: list[Weighted], source: SourceText, draft: Draft) -> bool:
    """Give each production its probability. False if the grammar has none, or none that can be used."""
    written = [each for each in weighted if each.probability is not None]
    wrong = [each for each in written if not _number(each) <= 1]
    for each in wrong:
        message = f"[{each.probability}] is not a probability, so all are ignored"
        draft.problems.warn(source.problem(each.offset, message, "not a probability"))
    if wrong or not written:
        return False
    by_mother: dict[str, list[Weighted]] = {}
    for each in weighted:
        each.production.probability = 0.0
        by_mother.setdefault(each.production.category, []).append(each)
    for mother, rights in by_mother.items():
        total = math.fsum(map(_number, rights))
        missing = [each for each in rights if each.probability is None]
        share = max(1 - total, 0) / len(missing) if missing else 0
        for each in rights:
            probability = share if each.probability is None else _number(each)
            each.production.probability = max(each.production.probability, probability)
        if missing:
            message = f"a production of {mother} has no probability, so it gets its share of the rest, {share:g}"
            draft.problems.warn(source.problem(missing[0].offset, message, "no probability"))
        elif abs(total - 1) > _TOLERANCE:
            message = f"the probabilities of {mother} add up to {total:g}, not 1"
            draft.problems.warn(source.problem(rights[0].offset, message, "probabilities do not add up to 1"))
    return True


def _number(each: Weighted) -> float:
    try:
        return float(each.probability or 0)
    except ValueError:
        return math.nan
