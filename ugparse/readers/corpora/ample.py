"""An AMPLE analysis file as a corpus: every word comes with its analyses."""

from __future__ import annotations

from collections.abc import Iterator

from ugparse.readers.corpora.items import CorpusFile, Item


def recognises(line: str) -> bool:
    return line.lstrip().startswith(("\\a ", "\\a\t"))


def items(file: CorpusFile) -> Iterator[Item]:
    from ugparse.readers.patr import ana

    for line, tokens in ana.sentences(file.name, file, file.options.reading, file.report_problem):
        yield Item(line, " ".join(token.word for token in tokens), tokens=tuple(tokens))
