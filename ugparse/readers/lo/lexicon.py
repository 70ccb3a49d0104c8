"""Reading the `.lo` lexicons of a grammar."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterable
from typing import Final, TypeVar

from ugparse.errors import InputError, Place, Problem
from ugparse.grammar.draft import Draft
from ugparse.grammar.lexical_objects.entries import Lexicon
from ugparse.grammar.lexical_objects.hierarchy import CLASS_KEYWORDS
from ugparse.grammar.lexical_objects.libraries import giving_way
from ugparse.grammar.lexical_objects.objects import LoStatement
from ugparse.readers.lo.hints import warn_of_plus, with_bracket_hint, with_lexicon_hint
from ugparse.readers.lo.pieces import Piece, pieces
from ugparse.readers.lo.statements import parse_statement
from ugparse.readers.text import SourceText

_Item = TypeVar("_Item")

_NAMES = re.compile(r"""\s*["']?([^\s="']+)["']?(?:\s+as\s+([^\s=]+))?""")
_HINTED_ERRORS: Final = 20  # as many as are shown


def read(sources: list[SourceText], draft: Draft) -> None:
    """Add the entries of `sources` to `draft`. They share their classes and domains."""
    earlier = len(draft.problems.errors)
    found, broken = statements(sources, draft)
    lexicon = Lexicon(found, broken, draft)
    for statement, features in _with_progress(lexicon.statements, "compiling the lexicon"):
        lexicon.add(statement, features)
    errors, files = draft.problems.errors, [source.name for source in sources]
    errors[earlier:] = sorted(
        errors[earlier:],
        key=lambda each: (files.index(each.place.file) if each.place.file in files else -1, each.place),
    )
    errors[:_HINTED_ERRORS] = [with_lexicon_hint(with_bracket_hint(each), draft) for each in errors[:_HINTED_ERRORS]]
    if errors:
        return
    lexicon.finish()
    if any(re.search(r"[:(;]\s*\+", source.text) for source in sources):
        warn_of_plus(found, draft)
    if not lexicon.statements:
        draft.problems.warn(Problem(Place(files[0]), "this lexicon has no 'word' statement, so it has no entries"))


def statements(
    sources: list[SourceText], draft: Draft, wanted: Callable[[Piece], bool] = lambda piece: True
) -> tuple[list[LoStatement], set[str]]:
    """The `wanted` statements that can be read, and the names of the classes that cannot."""
    found, broken = [], set()
    for source in sources:
        for piece in _with_progress(list(filter(wanted, pieces(source.text))), "reading the lexicon"):
            try:
                found.append(parse_statement(piece, source, draft))
            except InputError as error:
                draft.problems.errors += error.problems
                if piece.keyword in CLASS_KEYWORDS or (piece.keyword == "lemma" and " as " in piece.text):
                    broken.add(class_name(piece))
    return giving_way(found), broken


def class_name(piece: Piece) -> str:
    """The name by which others would inherit from a statement, found without parsing it."""
    names = _NAMES.match(piece.text)
    return names[2] or names[1] if names else ""


def _with_progress(items: list[_Item], title: str) -> Iterable[_Item]:
    if not (sys.stderr and sys.stderr.isatty()):
        return items
    from tqdm import tqdm

    return tqdm(items, title, unit=" statements", delay=0.5, leave=False)
