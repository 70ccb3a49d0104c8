"""What every kind of SIL lexicon comes down to: a list of senses, and the entries that are made of them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from lark import Token, Tree

from ugparse.errors import InputError, LimitError, Place, Problem
from ugparse.features.dag import path_value
from ugparse.features.description import Description
from ugparse.features.values import atom
from ugparse.grammar.draft import Draft
from ugparse.readers.options import ReadOptions
from ugparse.readers.patr.damage import mask_lexicon_atoms
from ugparse.readers.patr.features import FeatureReader
from ugparse.readers.patr.standard_format import Field
from ugparse.readers.text import SourceText

_ITEM = re.compile(r"<[^>]*>[^=]*=\s*(?:<[^>]*>|\S*)|<.*|\S+", re.DOTALL)
_EQUATION = re.compile(r"(< ?[^>= ][^>=]*>) ?= ?(< ?[^> ][^>]*>|[^< ]\S*)")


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
    if reader.as_pcpatr:
        return list(_parts_as_pcpatr(field.text, reader))
    try:
        return reader.parts(reader.parse("features", field.text).children[0])
    except InputError as error:
        # In a lexicon only white space ends an atom, so `a:b` is one. Our own brackets were tried first.
        try:
            return reader.parts(reader.parse("features", mask_lexicon_atoms(field.text)).children[0])
        except InputError:
            raise error from None


def _parts_as_pcpatr(text: str, reader: FeatureReader) -> Iterator[str | Description]:
    """In a lexicon PC-PATR knows names, and equations with a path or an atom on the right. No mark is special."""
    for item in _ITEM.finditer(text):
        whole = Token("NAME", " ".join(item[0].split()), item.start())
        equation = _EQUATION.fullmatch(whole)
        if equation is None and whole[0] in "<[{":
            reader.warn(whole, f"'{whole}' is damaged, and is skipped", "damaged equation")
        elif equation is None:
            yield str(whole)
        elif equation[2][0] == "<":
            left, right = (Token("PATH", each, item.start()) for each in equation.groups())
            yield reader.described(Tree("equation", [left, right]))
        else:
            if equation[2][0] in "[{!":
                message = f"in a lexicon PC-PATR takes '{equation[2]}' for a plain atom; use a template"
                reader.warn(whole, message, "damaged equation")
            yield Description(path_value(reader.path(Token("PATH", equation[1], item.start())), atom(equation[2])))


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
