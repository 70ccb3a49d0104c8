r"""Dictionaries in the Multi-Dictionary Formatter's markers, as Toolbox keeps them and FLEx exports them.

A headword (`\lx`) can have subentries (`\se`), which are words of their own. Each has parts of speech (`\ps`)
and numbered senses (`\sn`), and either of those two may be the one that groups the other:

    \lx bank            \lx go
    \ps n               \sn 1
    \sn 1               \ps v
    \ge shore           \ge move
    \sn 2               \sn 2
    \ge money.house     \ps n
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import cached_property

from ugparse.readers.patr.senses import Sense
from ugparse.readers.patr.standard_format import Field

# For each role, the markers that can have it, best first.
_CANDIDATES = {"word": ("lx",), "category": ("ps",), "gloss": ("ge", "g"), "subentry": ("se",)}


def base(marker: str) -> str:
    """A marker without the suffix by which FLEx names its language: `ps` for `ps_Eng`."""
    return marker.partition("_")[0]


def usual_markers(found: list[Field]) -> dict[str, str]:
    """The marker for each role. Of one that comes in several languages: the plain one, or else the commonest."""
    counts = Counter(field.marker for field in found if field.text.strip())
    chosen = {}
    for role, names in _CANDIDATES.items():
        ranked = [marker for name in names for marker in [name, *dict(counts.most_common())] if base(marker) == name]
        chosen[role] = next((marker for marker in ranked if marker in counts), names[0])
    return chosen


class Dictionary:
    r"""All the records, since a variant has only the name of its main entry (`\mn`), and takes its senses."""

    def __init__(self, records: list[list[Field]], markers: dict[str, str]) -> None:
        self._records = records
        self._markers = markers

    def senses(self, record: list[Field]) -> list[Sense]:
        own = list(_senses(record, self._markers))
        if len(own) != 1 or own[0].category or not own[0].word:
            return own
        names = ["".join(field.text.split()) for field in record if base(field.marker) == "mn"]
        found = [sense for name in names for sense in self._by_name.get(name, []) if sense.category]
        return [sense._replace(line=own[0].line, word=own[0].word) for sense in found] or own

    @cached_property
    def _by_name(self) -> dict[str, list[Sense]]:
        """A headword goes by its spelling, with or without its homograph number."""
        found: dict[str, list[Sense]] = {}
        for record in self._records:
            numbers = ["", *[field.text.strip() for field in record if base(field.marker) == "hm"][:1]]
            for sense in _senses(record, self._markers):
                for number in dict.fromkeys(numbers) if sense.line == record[0].line else [""]:
                    found.setdefault("".join(sense.word.split()) + number, []).append(sense)
        return found


def _senses(record: list[Field], markers: dict[str, str]) -> Iterator[Sense]:
    """Every sense of a headword and of its subentries, with an empty word or category where it has none."""
    # An empty field is only a slot left over from the dictionary's template.
    record = [field._replace(marker="sn") if base(field.marker) == "sn" else field for field in record]
    filled = [field for field in record if field.text.strip() or field.marker == "sn" or field is record[0]]
    for entry in _entries(filled, markers):
        role = "subentry" if base(entry[0].marker) == base(markers["subentry"]) else "word"
        word = _text(entry, markers[role], first_only=True)
        for part in _sense_fields(entry, markers):
            yield Sense(
                entry[0].line,
                word,
                _text(part[::-1], markers["category"], first_only=True),
                _text(part, markers["gloss"]),
                _text(part, markers["rootgloss"], first_only=True),
                [field for field in part if field.marker == markers["features"]],
            )


def _entries(record: list[Field], markers: dict[str, str]) -> list[list[Field]]:
    """The headword's fields, and each subentry's.

    A word's spellings in several writing systems stand together. One that lacks the chosen system is still an entry,
    or its senses would go to the word before it.
    """
    heads = {base(markers["subentry"])}
    if markers["record"] == markers["word"]:
        heads.add(base(markers["word"]))
    entries = [record[:1]]
    for field in record[1:]:
        kind, entry = base(field.marker), entries[-1]
        is_respelling = kind == base(entry[0].marker) and not any(
            each.marker in (field.marker, markers["category"], markers["gloss"]) for each in entry
        )
        if kind in heads and not is_respelling:
            entries.append([])
        entries[-1].append(field)
    return entries


def _sense_fields(entry: list[Field], markers: dict[str, str]) -> Iterator[list[Field]]:
    """The fields that hold for each sense: those that it inherits, and then its own."""
    category, gloss = markers["category"], markers["gloss"]
    order = [field.marker for field in entry if field.marker in ("sn", category)]
    if order[:1] == ["sn"]:
        common, *numbered = _cut(entry, "sn")
        inherited: list[Field] = []  # a sense with no part of speech has that of the one before
        for sense in numbered:
            for part in _by_category(sense, category, gloss):
                yield [*common, *inherited, *part]
                inherited = [field for field in part if field.marker == category] or inherited
        return
    groups = _by_category(entry, category, gloss)
    for group in groups:
        common, *numbered = _cut(group, "sn")
        if numbered and group is not groups[-1] and len(numbered[-1]) == 1:
            numbered.pop()  # this number belongs to the part of speech that follows it
        if not numbered or _text(common, gloss):
            yield common
        yield from ([*[field for field in common if field.marker != gloss], *sense] for sense in numbered)


def _by_category(among: list[Field], category: str, gloss: str) -> list[list[Field]]:
    """`among`, cut into one part for each part of speech. Its gloss may stand before it, if all of them do."""
    order = [field.marker for field in among if field.marker in (category, gloss)]
    before, *parts = _cut(among, gloss if order == [gloss, category] * (len(order) // 2) else category)
    return [before + parts[0], *parts[1:]] if parts else [before]


def _cut(among: list[Field], marker: str) -> list[list[Field]]:
    """What stands before the first `marker`, and then each run of fields that starts with one."""
    parts: list[list[Field]] = [[]]
    for field in among:
        if field.marker == marker:
            parts.append([])
        parts[-1].append(field)
    return parts


def _text(among: list[Field], marker: str, first_only: bool = False) -> str:
    texts = [" ".join(field.text.split()) for field in among if field.marker == marker]
    return "; ".join(texts[:1] if first_only else texts)
