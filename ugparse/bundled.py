"""Finding files: the bundled grammars, lexicons and corpora, and the lexicon beside a grammar."""

from __future__ import annotations

import os

_EXTENSIONS = {"grammars": ".grm", "lexicons": ".lo", "corpora": ".txt"}
_LEXICON_EXTENSIONS = (".lo", ".lex")
_PACKAGE = os.path.dirname(os.path.abspath(__file__))


def _folder(kind: str) -> str:
    """A wheel has the data inside the package; a checkout has it beside the package.

    `./run` names its checkout, so that its compiled copy of the package reads the files that the user edits.
    """
    if checkout := os.environ.get("UGPARSE_CHECKOUT"):
        return os.path.join(checkout, kind)
    installed = os.path.join(_PACKAGE, "data", kind)
    return installed if os.path.isdir(installed) else os.path.join(os.path.dirname(_PACKAGE), kind)


def resolve(kind: str, name: str | os.PathLike[str]) -> str:
    """The path for `name`: itself if it is a file, else the bundled file of that `kind` and name, if any.

    `kind` is `grammars`, `lexicons` or `corpora`.
    """
    name = os.fspath(name)
    bundled = os.path.join(_folder(kind), name + _EXTENSIONS[kind])
    return bundled if name.isalpha() and not os.path.isfile(name) and os.path.isfile(bundled) else name


def near_misses(kind: str, name: str) -> list[str]:
    """What a name that is no file may have been meant to be: a bundled name, or a file beside it."""
    folder = os.path.dirname(name)
    try:
        beside = [os.path.join(folder, each) for each in os.listdir(folder or ".")]
        return [os.path.splitext(each)[0] for each in os.listdir(_folder(kind))] + beside
    except OSError:
        return []


def lexicons_beside(grammar: str) -> list[str]:
    """The lexicons that have the grammar file's name, whatever the case of their extension."""
    folder, name = os.path.split(grammar)
    stem = os.path.splitext(name)[0]
    if os.path.abspath(folder) == _folder("grammars"):
        folder = _folder("lexicons")
    try:
        neighbours = sorted(os.listdir(folder or "."))
    except OSError:
        return []
    for extension in _LEXICON_EXTENSIONS:
        for neighbour in neighbours:
            if neighbour != name and neighbour.startswith(stem) and neighbour[len(stem) :].lower() == extension:
                return [os.path.join(folder, neighbour)]
    return []
