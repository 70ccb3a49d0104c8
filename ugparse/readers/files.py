"""Reading a grammar's files into a draft: which notation each is in, and in what order they are read."""

from __future__ import annotations

import os
import re

from ugparse.errors import InputError, Place, Problem
from ugparse.grammar.draft import Draft
from ugparse.limits import Limits, room_to_work
from ugparse.readers import lo
from ugparse.readers.nltk import cfg, fcfg
from ugparse.readers.options import ReadOptions
from ugparse.readers.patr import grammar as patr
from ugparse.readers.patr import lexicon as lex
from ugparse.readers.text import SourceText, decode

_BY_EXTENSION = {".grm": "patr", ".patr": "patr", ".fcfg": "fcfg", ".pcfg": "cfg", ".lex": "lex", ".lo": "lo"}


def notation_of(source: SourceText, is_lexicon: bool) -> str:
    """The notation that the extension names or, failing that, the one that the text looks like."""
    named = _BY_EXTENSION.get(os.path.splitext(source.name)[1].lower())
    if named and (named in ("lex", "lo")) == is_lexicon:
        return named
    if is_lexicon and named:
        raise InputError(Problem(Place(source.name), "this is a grammar: give it with -g, and a lexicon with -l"))
    if is_lexicon:
        return "lex" if re.search(r"^[ \t]*\\\w", source.text, re.MULTILINE) else "lo"
    if named:
        raise InputError(Problem(Place(source.name), "this is a lexicon: give it with -l, and a grammar with -g"))
    if re.search(r"^[ \t]*\\?(rule|let|parameter)\b(?!\s*(->|\[))", source.text, re.MULTILINE | re.IGNORECASE):
        return "patr"
    code = re.sub(r"""#.*|"[^"\n]*"|'[^'\n]*'|\[[\d.]+(?:[eE][+-]?\d+)?\]""", "", source.text)
    return "fcfg" if "[" in code or "/?" in code else "cfg"


def read_draft(files: list[tuple[str, bytes]], options: ReadOptions, limits: Limits) -> Draft:
    """Read a grammar file and its lexicons, given as names and contents. Raises `InputError`."""
    draft = Draft(limits)
    draft.files = [name for name, _ in files]
    grammar, *lexicons = [decode(name, data, options.encoding, draft.problems.warn) for name, data in files]
    with room_to_work(limits):
        notation = options.notation or notation_of(grammar, is_lexicon=False)
        if notation == "patr":
            patr.read(grammar, draft, options, with_words=not lexicons)
        else:
            (fcfg if notation == "fcfg" else cfg).read(grammar, draft, options)
        if not draft.rules and not draft.start and not draft.problems.errors:
            cause = "it has no rules" if grammar.text.strip() else "the file is empty"
            draft.problems.error(Problem(Place(grammar.name), f"this is not a grammar: {cause}"))
        objects = [source for source in lexicons if notation_of(source, is_lexicon=True) == "lo"]
        for source in lexicons:
            if source not in objects:
                try:
                    lex.read(source, draft, options)
                except InputError as error:
                    draft.problems.errors += error.problems
        if objects:
            lo.read(objects, draft)
    draft.problems.raise_errors()
    return draft
