"""What every kind of SIL lexicon comes down to: a list of senses, and the entries that are made of them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ugparse.errors import InputError, LimitError, Place, Problem
from ugparse.features.description import Description
from ugparse.grammar.draft import Draft
from ugparse.readers.options import ReadOptions
from ugparse.readers.patr.damage import mask_lexicon_atoms
from ugparse.readers.patr.features import FeatureReader
from ugparse.readers.patr.standard_format import Field
from ugparse.readers.text import SourceText


class Sense(NamedTuple):
    """A word in one of its uses. `features` are the names of templates, and fields in PATR's feature notation."""

    line: int
    word: str
    category: str
    gloss: str = ""
    rootgloss: str = ""
    features: Sequence[str | Field] = ()


def add_entries(senses: Iterable[Sense], source: SourceText, draft: Draft, options: ReadOptions) -> None:
    """Add the entries for `senses` to `draft`, and their mistakes to its problems."""
    for sense in senses:
        try:
            _add(sense, source, draft, options)
        except InputError as error:
            draft.problems.errors += error.problems
        except LimitError as error:
            draft.problems.error(Problem(Place(source.name, sense.line), str(error)))


def _add(sense: Sense, source: SourceText, draft: Draft, options: ReadOptions) -> None:
    place = Place(source.name, sense.line)

    def warn(message: str, kind: str) -> None:
        draft.problems.warn(Problem(place, message, kind=kind))

    parts: list[str | Description] = []
    for item in sense.features:
        if isinstance(item, str):
            parts.append(item)
        elif item.text.strip():
            parts += _parts(item, FeatureReader(draft, source, item.offset, options.pcpatr))
    rootgloss = sense.rootgloss if options.rootgloss != "off" else ""
    fixed = draft.definitions.reserved(lex=sense.word, gloss=sense.gloss, rootgloss=rootgloss)
    draft.entries += draft.definitions.build_entries(
        draft.dags, sense.word, sense.category, parts, fixed, place, warn, "lexicon"
    )


def _parts(field: Field, reader: FeatureReader) -> list[str | Description]:
    try:
        return reader.parts(reader.parse("features", field.text).children[0])
    except InputError as error:
        # In a lexicon only white space ends an atom, so `a:b` is one. Our own brackets were tried first.
        try:
            return reader.parts(reader.parse("features", mask_lexicon_atoms(field.text)).children[0])
        except InputError:
            if not reader.as_pcpatr:
                raise error from None
    parts: list[str | Description] = []
    for item in re.finditer(r"<[^>]*>[^=]*=\s*(?:<[^>]*>|\S*)|<.*|\S+", field.text, re.DOTALL):
        part = FeatureReader(reader.draft, reader.source, field.offset + item.start(), True)
        try:
            parts += part.parts(part.parse("features", mask_lexicon_atoms(item[0])).children[0])
        except InputError:
            message = f"'{' '.join(item[0].split())}' is damaged, and is skipped"
            reader.draft.problems.warn(reader.source.problem(part.offset, message, "damaged equation"))
    return parts


def of_dictionary(senses: Iterable[Sense], draft: Draft) -> list[Sense]:
    """A dictionary's senses, fit for a grammar: each only once, and with a category that a rule can name.

    `proper noun` becomes `proper-noun`, unless the grammar knows only `proper`.
    """
    known = {daughter.category for rule in draft.rules for daughter in rule.daughters} | {*draft.definitions.templates}
    distinct: dict[object, Sense] = {}
    for sense in senses:
        names = sense.category.split()
        category = names[0] if names[0] in known and "-".join(names) not in known else "-".join(names)
        features = [each if isinstance(each, str) else each.text.strip() for each in sense.features]
        key = (sense.word, category, sense.gloss, sense.rootgloss, *features)
        distinct.setdefault(key, sense._replace(category=category))
    return list(distinct.values())
