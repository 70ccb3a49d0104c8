"""The formats of a corpus. To add one, write a module like `plain.py` and give it a row in `FORMATS`."""

from __future__ import annotations

import os
from collections.abc import Iterator
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple, Protocol, cast

if TYPE_CHECKING:
    from ugparse.readers.corpora.items import CorpusFile, Item


class CorpusReader(Protocol):
    """The two functions of a format's module."""

    def recognises(self, line: str) -> bool:
        """Whether one of a file's first lines shows that it is in this format."""

    def items(self, file: CorpusFile) -> Iterator[Item]:
        """Each sentence as soon as it has been read."""


class CorpusFormat(NamedTuple):
    module: str
    extensions: tuple[str, ...] = ()


# By the name that `--corpus-format` takes. A line is shown to each in this order.
FORMATS = {
    "ana": CorpusFormat("ample", (".ana",)),
    "conllu": CorpusFormat("conllu", (".conllu", ".conll", ".conllup", ".cupt")),
    "jsonl": CorpusFormat("jsonl", (".jsonl", ".ndjson")),
    "tsdb": CorpusFormat("tsdb"),
    "apertium": CorpusFormat("apertium"),
    "csv": CorpusFormat("table", (".csv", ".tsv")),
    "text": CorpusFormat("plain"),
}


def reader(form: str) -> CorpusReader:
    return cast("CorpusReader", import_module(f"{__package__}.{FORMATS[form].module}"))


def extension(name: str) -> str:
    return os.path.splitext(name.lower().removesuffix(".gz"))[1]


def by_name(name: str) -> str | None:
    """The format that a file's extension stands for, if any."""
    return next((form for form, each in FORMATS.items() if extension(name) in each.extensions), None)
