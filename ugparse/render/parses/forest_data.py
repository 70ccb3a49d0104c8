"""A packed forest as JSON, from which the page counts and draws any tree. `forest.js` reads it."""

from __future__ import annotations

import json

from ugparse.grammar.rules import Entry, Rule, category_name, is_word_category
from ugparse.parsing.combiner import SENTENCE
from ugparse.parsing.edges import Edge
from ugparse.parsing.forest import Forest
from ugparse.parsing.labels import Constituent
from ugparse.render.columns import harmless
from ugparse.render.explanations import features_text
from ugparse.workbench.explain.ambiguity import differences_of
from ugparse.workbench.wording import short_place

MOST_DERIVATIONS = 200_000  # about 3 MB


class Sources:
    """Numbers the rules and entries of a page."""

    def __init__(self) -> None:
        self.numbers: dict[Rule | Entry, int] = {}

    def number(self, source: Rule | Entry) -> int:
        return self.numbers.setdefault(source, len(self.numbers))


def origin_text(source: Rule | Entry) -> str:
    """The rule or entry that made a node. A page may be passed on, so it does not name folders."""
    what = source.text + f" {{{source.name}}}" * bool(source.name) if isinstance(source, Rule) else "entry"
    return what + f" · {short_place(source.place)}" * bool(source.place.line)


def forest_json(forest: Forest, sources: Sources) -> str:
    """Empty if the forest is too large for a page.

    An edge is `[label, start, end, source, left, right, source, left, right, ...]`, with three numbers for each
    derivation; -1 stands for no part. The label is null for what is not drawn as a node: an active edge, the
    check on the root, and a word that a rule names. Edges come after their parts.
    """
    if sum(len(forest.derivations(edge)) for edge in forest.edges) > MOST_DERIVATIONS:
        return ""
    numbers: dict[Edge | None, int] = {None: -1} | {edge: number for number, edge in enumerate(forest.edges)}
    edges = []
    for edge in forest.edges:
        row: list[object] = [_label(edge), edge.start, edge.end]
        for each in forest.derivations(edge):
            source = each.source if isinstance(each.source, Entry) else each.source.rule
            row += [sources.number(source), numbers[each.left], numbers[each.right]]
        edges.append(row)
    details = _telling_features([each for each in sources.numbers if isinstance(each, Entry)])
    described = [
        {
            "origin": harmless(origin_text(each) + details.get(each, "")),
            "word": harmless(each.word) if isinstance(each, Entry) else None,
        }
        for each in sources.numbers
    ]
    data = {"edges": edges, "roots": [numbers[root] for root in forest.roots], "sources": described}
    return json.dumps(data, ensure_ascii=False, separators=(",", ":"))


def _telling_features(entries: list[Entry]) -> dict[Rule | Entry, str]:
    """What sets an entry apart from the others of its word and category."""
    homonyms: dict[tuple[str, str], list[Entry]] = {}
    for entry in entries:
        homonyms.setdefault((entry.word, entry.category), []).append(entry)
    return {
        entry: f" · {features_text(features)}"
        for group in homonyms.values()
        for entry, features in zip(group, differences_of([each.description.definite for each in group]), strict=True)
        if features
    }


def _label(edge: Edge) -> str | None:
    label = edge.label
    if not isinstance(label, Constituent) or label.category == SENTENCE or is_word_category(label.category):
        return None
    return harmless(category_name(label.category))
