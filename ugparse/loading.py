"""From file names to a compiled grammar, by way of the cache."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager, nullcontext, suppress
from typing import Any

from ugparse import bundled, cache
from ugparse.errors import InputError, Place, Problem, UgparseError, suggestion
from ugparse.grammar.compiled import Grammar
from ugparse.limits import DEFAULT_LIMITS, Limits, room_to_work
from ugparse.readers.options import MARKER_ROLES, ROOT_GLOSS_MODES, ReadOptions
from ugparse.readers.text import read_bytes

FileName = str | os.PathLike[str]

_NOTATIONS = {"patr": "patr", "fcfg": "fcfg", "cfg": "cfg", "pcfg": "cfg"}  # each with its reader
_LEAST_CACHED_BYTES = 20_000  # of a string: shorter ones compile at once, and would push files out of the cache


def load(
    grammar: FileName = "english",
    lexicons: Iterable[FileName] | None = None,
    *,
    encoding: str | None = None,
    comment: str | None = None,
    markers: Mapping[str, str] | None = None,
    rootgloss: str = "off",
    logic_parser: Any = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Grammar:
    """Read a grammar and its lexicons, each a path or a bundled name. Raises `InputError` for a bad file.

    Without `lexicons`, the one with the grammar's name beside it is used, if there is one. `encoding`,
    `comment`, `markers` and `rootgloss` are the command line's options of those names. So is `logic_parser`,
    which can also be one of NLTK's parser objects.
    """
    options = _with_logic_parser(read_options(encoding, comment, markers or {}, rootgloss), logic_parser)
    return compile_files(grammar_files(grammar, lexicons, limits), options, limits)


def loads(
    text: str,
    lexicons: Iterable[FileName] | None = None,
    *,
    notation: str | None = None,
    lexicon_text: str | None = None,
    encoding: str | None = None,
    comment: str | None = None,
    markers: Mapping[str, str] | None = None,
    rootgloss: str = "off",
    logic_parser: Any = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Grammar:
    """As `load`, for a grammar in a string. `notation` is `patr`, `fcfg`, `cfg` or `pcfg`; by default the text tells.

    `lexicons` are files, as for `load`, and `lexicon_text` is one more lexicon in a string.

    >>> loads("S -> 'hello' | 'goodbye'").start
    'S'
    """
    if notation is not None and notation not in _NOTATIONS:
        raise UgparseError(f"notation must be one of {', '.join(_NOTATIONS)}, not '{notation}'")
    options = _with_logic_parser(read_options(encoding, comment, markers or {}, rootgloss), logic_parser)
    options = options._replace(notation=notation and _NOTATIONS[notation])
    files = [_as_file("<string>", text, limits), *_lexicon_files(lexicons or [], limits)]
    files += [] if lexicon_text is None else [_as_file("<lexicon>", lexicon_text, limits)]
    if sum(len(data) for _, data in files) < _LEAST_CACHED_BYTES:
        return Grammar(_compiled(files, options, limits), [name for name, _ in files])
    return compile_files(files, options, limits)


def _as_file(name: str, text: str, limits: Limits) -> tuple[str, bytes]:
    if not isinstance(text, str):
        raise TypeError(f"loads takes a string, not {type(text).__name__}")
    data = text.encode("utf-8-sig", "surrogatepass")  # the mark says that `encoding` is for the other files
    if len(data) > limits.max_file_mb << 20:
        raise InputError(Problem(Place(name), str(limits.exceeded("max_file_mb"))))
    return name, data


def _with_logic_parser(options: ReadOptions, choice: Any) -> ReadOptions:
    if choice not in (None, "logic", "drt") and not hasattr(choice, "parse"):
        raise UgparseError(f"logic_parser must be 'logic', 'drt' or one of NLTK's parsers, not {choice!r}")
    if isinstance(choice, type):
        choice = choice()
    return options._replace(logic_parser=choice)


def read_options(encoding: str | None, comment: str | None, markers: Mapping[str, str], rootgloss: str) -> ReadOptions:
    if comment is not None and (len(comment) != 1 or comment.isspace()):
        raise UgparseError(f"the comment character must be one visible character, not '{comment}'")
    if rootgloss not in ROOT_GLOSS_MODES:
        raise UgparseError(f"rootgloss must be one of {', '.join(ROOT_GLOSS_MODES)}, not '{rootgloss}'")
    for role in markers:
        if role not in MARKER_ROLES:
            raise UgparseError(f"a marker's role must be one of {', '.join(MARKER_ROLES)}, not '{role}'")
    named = tuple(sorted((role, marker.lstrip("\\")) for role, marker in markers.items()))
    return ReadOptions(encoding, comment, named, rootgloss)


def grammar_files(grammar: FileName, lexicons: Iterable[FileName] | None, limits: Limits) -> list[tuple[str, bytes]]:
    """The name and content of the grammar file, and then of each lexicon."""
    path = bundled.resolve("grammars", grammar)
    if not os.path.exists(path):
        known = bundled.near_misses("grammars", path)
        hint = f"; did you mean '{path}.grm'?" if f"{path}.grm" in known else suggestion(path, known)
        raise InputError(Problem(Place(path), f"cannot read it: no such file or directory{hint}"))
    words = bundled.lexicons_beside(path) if lexicons is None else lexicons
    return [(path, read_bytes(path, limits)), *_lexicon_files(words, limits)]


def _lexicon_files(lexicons: Iterable[FileName], limits: Limits) -> list[tuple[str, bytes]]:
    if isinstance(lexicons, str | os.PathLike):
        lexicons = [lexicons]
    names = [bundled.resolve("lexicons", each) for each in lexicons]
    return [(name, read_bytes(name, limits)) for name in names]


def compile_files(
    files: list[tuple[str, bytes]],
    options: ReadOptions,
    limits: Limits,
    while_compiling: Callable[[], AbstractContextManager[object]] = nullcontext,
) -> Grammar:
    """The grammar from the cache or else, inside the context that `while_compiling` makes, compiled anew."""
    names = [name for name, _ in files]
    if not isinstance(options.logic_parser, str | None):  # no key can say how an object parses
        return Grammar(_compiled(files, options, limits), names)
    key = cache.key(files, (options, limits.max_nesting))
    with suppress(ValueError, LookupError, TypeError):
        return Grammar(cache.fetch(key), names)
    with while_compiling():
        data = _compiled(files, options, limits)
    cache.store(key, data)
    return Grammar(data, names)


def _compiled(files: list[tuple[str, bytes]], options: ReadOptions, limits: Limits) -> bytes:
    # Only now is lark needed, which takes longer to import than a cached grammar takes to load.
    from ugparse.grammar.compiler import compile_draft
    from ugparse.readers.files import read_draft

    with room_to_work(limits):
        return compile_draft(read_draft(files, options, limits))
