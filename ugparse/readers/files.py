"""Reading a grammar's files into a draft: which notation each is in, and in what order they are read."""

from __future__ import annotations

import os
import re

from ugparse.errors import InputError, Place, Problem
from ugparse.grammar.draft import Draft
from ugparse.limits import Limits, room_to_work
from ugparse.readers import unimorph
from ugparse.readers.foreign_comments import note_foreign_comments
from ugparse.readers.lo import lexicon as lo
from ugparse.readers.nltk import cfg, fcfg
from ugparse.readers.options import ReadOptions
from ugparse.readers.patr import grammar as patr
from ugparse.readers.patr import lexicon as lex
from ugparse.readers.text import SourceText, decode

_LEXICONS = ("lex", "lo", "ana", "lift")
_BY_EXTENSION = {".grm": "patr", ".patr": "patr", ".fcfg": "fcfg", ".pcfg": "cfg"}
_BY_EXTENSION |= {f".{notation}": notation for notation in _LEXICONS}


def notation_of(source: SourceText, is_lexicon: bool) -> str:
    """The notation that the extension names or, failing that, the one that the text looks like."""
    named = _BY_EXTENSION.get(os.path.splitext(source.name)[1].lower())
    if named and (named in _LEXICONS) != is_lexicon:
        kind, flag, other = ("grammar", "-g", "lexicon with -l") if is_lexicon else ("lexicon", "-l", "grammar with -g")
        raise InputError(Problem(Place(source.name), f"this is a {kind}: give it with {flag}, and a {other}"))
    if is_lexicon:
        return _lexicon_notation(source.text, named)
    if named:
        return named
    if re.search(r"^[ \t]*\\?(rule|let|parameter)\b(?!\s*(->|\[))", source.text, re.MULTILINE | re.IGNORECASE):
        return "patr"
    code = re.sub(r"""#.*|"[^"\n]*"|'[^'\n]*'|\[[\d.]+(?:[eE][+-]?\d+)?\]""", "", source.text)
    return "fcfg" if "[" in code or "/?" in code else "cfg"


def _lexicon_notation(text: str, named: str | None) -> str:
    """Several programs call their files `.lex`, so there the text decides too."""
    if named not in (None, "lex"):
        return named
    if re.match(r"\s*<(\?xml|!--|lift\b)", text):
        return "lift"
    if lex.is_pc_kimmo(text):
        return "kimmo"
    if named or re.search(r"^[ \t]*\\\w", text, re.MULTILINE):
        return "ana" if lex.is_analyses(text) else "lex"
    return "unimorph" if unimorph.recognises(text) else "lo"


def _is_usable(lexicon: SourceText, notation: str, draft: Draft) -> bool:
    """A PC-Kimmo lexicon is not. It often has the name of a grammar beside it, so that is only worth a warning."""
    if notation != "kimmo":
        return True
    message = "this is a PC-Kimmo lexicon, which lists morphemes and not words, so it is not read"
    is_beside = os.path.splitext(lexicon.name)[0] == os.path.splitext(draft.files[0])[0]
    (draft.problems.warn if is_beside else draft.problems.error)(Problem(Place(lexicon.name), message))
    return False


def _read_lexicon(source: SourceText, notation: str, draft: Draft, options: ReadOptions) -> None:
    if notation == "lift":
        from ugparse.readers.patr import lift

        lift.read(source, draft, options)
    elif notation == "unimorph":
        unimorph.read(source, draft)
    else:
        (lex.read_analyses if notation == "ana" else lex.read)(source, draft, options)


def read_draft(files: list[tuple[str, bytes]], options: ReadOptions, limits: Limits) -> Draft:
    """Read a grammar file and its lexicons, given as names and contents. Raises `InputError`."""
    draft = Draft(limits)
    draft.files = [name for name, _ in files]
    grammar, *lexicons = [decode(name, data, options.encoding, draft.problems.warn) for name, data in files]
    with room_to_work(limits):
        notation = options.notation or notation_of(grammar, is_lexicon=False)
        notations = {source: notation_of(source, is_lexicon=True) for source in lexicons}
        lexicons = [source for source in lexicons if _is_usable(source, notations[source], draft)]
        if notation == "patr":
            patr.read(grammar, draft, options, with_words=not lexicons and not options.pcpatr)
        else:
            (fcfg if notation == "fcfg" else cfg).read(grammar, draft, options)
        if not draft.rules and not draft.start and not draft.problems.errors:
            cause = "it has no rules" if grammar.text.strip() else "the file is empty"
            draft.problems.error(Problem(Place(grammar.name), f"this is not a grammar: {cause}"))
        objects = [source for source in lexicons if notations[source] == "lo"]
        for source in lexicons:
            if source not in objects:
                try:
                    _read_lexicon(source, notations[source], draft, options)
                except InputError as error:
                    draft.problems.errors += error.problems
        if objects:
            lo.read(objects, draft)
        for source in [source for source in lexicons if notations[source] == "unimorph"]:
            unimorph.require_tags(source, draft)
    for source in [] if options.pcpatr else [grammar, *[each for each in lexicons if notations[each] == "lex"]]:
        note_foreign_comments(draft, source, is_nltk=source is grammar and notation != "patr")
    draft.problems.raise_errors()
    return draft
