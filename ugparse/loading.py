"""From file names to a compiled grammar, by way of the cache."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager, nullcontext, suppress

from ugparse import bundled, cache
from ugparse.errors import InputError, Place, Problem, UgparseError, suggestion
from ugparse.grammar.compiled import Grammar
from ugparse.limits import DEFAULT_LIMITS, Limits, room_to_work
from ugparse.readers.options import MARKER_ROLES, ROOT_GLOSS_MODES, ReadOptions
from ugparse.readers.text import read_bytes

FileName = str | os.PathLike[str]


def load(
    grammar: FileName = "english",
    lexicons: Iterable[FileName] | None = None,
    *,
    encoding: str | None = None,
    comment: str | None = None,
    markers: Mapping[str, str] | None = None,
    rootgloss: str = "off",
    limits: Limits = DEFAULT_LIMITS,
) -> Grammar:
    """Read a grammar and its lexicons, each a path or a bundled name. Raises `InputError` for a bad file.

    Without `lexicons`, the one with the grammar's name beside it is used, if there is one. `encoding`,
    `comment`, `markers` and `rootgloss` are the command line's options of those names.
    """
    options = read_options(encoding, comment, markers or {}, rootgloss)
    return compile_files(grammar_files(grammar, lexicons, limits), options, limits)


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
    if isinstance(lexicons, str | os.PathLike):
        lexicons = [lexicons]
    names = (
        bundled.lexicons_beside(path) if lexicons is None else [bundled.resolve("lexicons", each) for each in lexicons]
    )
    return [(name, read_bytes(name, limits)) for name in [path, *names]]


def compile_files(
    files: list[tuple[str, bytes]],
    options: ReadOptions,
    limits: Limits,
    while_compiling: Callable[[], AbstractContextManager[object]] = nullcontext,
) -> Grammar:
    """The grammar from the cache or else, inside the context that `while_compiling` makes, compiled anew."""
    names = [name for name, _ in files]
    key = cache.key(files, (options, limits.max_nesting))
    with suppress(ValueError, LookupError, TypeError):
        return Grammar(cache.fetch(key), names)
    # Only now is lark needed, which takes longer to import than a cached grammar takes to load.
    from ugparse.grammar.compiler import compile_draft
    from ugparse.readers.files import read_draft

    with while_compiling(), room_to_work(limits):
        data = compile_draft(read_draft(files, options, limits))
    cache.store(key, data)
    return Grammar(data, names)
