"""The few repairs that are named: the four searches of `repairs.py` in turn, and the best of what they find."""

from __future__ import annotations

import math
from collections import Counter
from operator import eq

from ugparse.errors import UgparseError
from ugparse.parsing.result import Result
from ugparse.workbench.explain.budget import Budget
from ugparse.workbench.explain.lattice import MISSING, WRONG_FORM, Edit
from ugparse.workbench.explain.repairs import LONG_SENTENCE, MOST_REPAIRS, Repair, Repairer, is_doubled

_MARGIN = 7.0  # a repair that costs this much more than the best is not worth naming
_MOST_EXAMPLES = 3


def find_repairs(repairer: Repairer, result: Result, whole: Budget, is_brief: bool) -> tuple[list[Repair], bool]:
    """The likeliest first, and whether a search was cut short. It leaves a part of the `whole` budget unspent."""
    assert result.chart is not None
    words, lexical = result.words, result.chart.entries
    budget = whole.share(0.5 if len(words) > LONG_SENTENCE else 0.8)
    searches = [repairer.wrong_forms, repairer.moved_words, repairer.missing_words]  # the quickest first
    searches.insert(0 if any(map(eq, words, words[1:])) else 1, repairer.surplus_words)
    found: list[Repair] = []
    is_cut = False
    for search in searches:
        try:
            found += search(words, lexical, budget.share(0.8))
        except UgparseError:
            is_cut = True
        # A doubled word is beyond doubt, and a wrong form is good enough for a hint.
        if any(is_doubled(each.edit, words) or (is_brief and each.edit.kind == WRONG_FORM) for each in found):
            break
    ranked = gathered(found, words)[:MOST_REPAIRS]
    return [repair for repair in ranked if repair.cost <= ranked[0].cost + _MARGIN], is_cut


def gathered(repairs: list[Repair], words: list[str]) -> list[Repair]:
    """One repair for each kind and place, the cheapest first. Edits that give the same sentence count once.

    The chances of all that are gathered add up: a gap that many words would fill is likelier than one that few would.
    """
    groups: dict[tuple[str, int], list[Repair]] = {}
    sentences = set()
    for repair in sorted(repairs, key=lambda each: each.cost):
        edit = repair.edit
        sentence = (*edit.applied(words), edit.category * (not edit.word))
        if sentence not in sentences:
            sentences.add(sentence)
            groups.setdefault((edit.kind, edit.position), []).append(repair)
    found = []
    for first, *rest in groups.values():
        cost = first.cost - math.log1p(sum(math.exp(first.cost - each.cost) for each in rest if each.edit.is_sure))
        found.append(first._replace(cost=cost, rivals=_rivals(first.edit, [each.edit for each in rest])))
    return sorted(found, key=lambda each: each.cost)


def _rivals(first: Edit, others: list[Edit]) -> tuple[Edit, ...]:
    """Other forms of a word; for a missing word, one example of each other category before any second one."""
    if first.kind != MISSING:
        forms = {
            edit.word: edit for edit in others if edit.word not in ("", first.word) and edit.is_sure >= first.is_sure
        }
        return tuple(forms.values())[: _MOST_EXAMPLES - 1]
    others = [edit for edit in others if edit.word or not first.word]  # beside an example, a mere category is noise
    seen = Counter([first.category])
    ranks = {}
    for edit in others:
        ranks[edit] = seen[edit.category]
        seen[edit.category] += 1
    return tuple(sorted(others, key=ranks.__getitem__)[: _MOST_EXAMPLES - 1])
