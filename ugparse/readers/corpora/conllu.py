"""CoNLL-U treebanks, and CoNLL-U Plus, whose first line names its columns.

Words are taken as they are written: a multiword token such as "zum" stays whole.
With `--use-tags`, each brings its tags.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain

from ugparse.grammar.tokens import Tags, Token
from ugparse.readers.corpora.items import CorpusFile, Item

_COLUMNS = ["ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC"]
_ID = re.compile(r"([0-9]{1,9})(?:-([0-9]{1,9})|(\.[0-9]+))?")
_NEW_DOCUMENT = re.compile(r"#\s*newdoc(?:\s+id\s*=(.*))?")
_GLOBAL_COLUMNS = re.compile(r"#\s*global\.columns\s*=(.*)")

# A line's fields by the names of their columns.
_Fields = dict[str, str]


def recognises(line: str) -> bool:
    fields = line.strip().split("\t")
    return bool(_GLOBAL_COLUMNS.match(fields[0]) or (len(fields) == len(_COLUMNS) and _ID.fullmatch(fields[0].strip())))


def items(file: CorpusFile) -> Iterator[Item]:
    """An item for each sentence, in the section that is named by its document's id."""
    columns, section = _COLUMNS, ""
    tokens: list[list[_Fields]] = []  # each token's line, and after a multiword token's, those of its words
    start = covered = 0  # `covered` is the id of the last word that `tokens` accounts for
    for number, line in enumerate(chain(file, [""]), 1):
        text = line.strip()
        if not text:
            if tokens:
                yield _item(file, start, section, tokens)
            tokens, covered = [], 0
        elif declared := _GLOBAL_COLUMNS.match(text):
            columns = declared[1].upper().split()
            if "FORM" not in columns:
                raise file.error("there is no column FORM, so this file has no words", number, line)
        elif text.startswith("#") and not (columns[0] == "FORM" and text.startswith("#\t")):
            if document := _NEW_DOCUMENT.fullmatch(text):
                section = (document[1] or "").strip()
        else:
            fields = _fields(file, number, line, columns)
            identifier = _ID.fullmatch(fields.get("ID", str(covered + 1)))
            assert identifier is not None
            first, last, is_empty_node = int(identifier[1]), int(identifier[2] or identifier[1]), identifier[3]
            if is_empty_node:
                continue
            if first > covered:
                start = start if tokens else number
                tokens.append([fields])
                covered = last
            elif first == 1 and len(tokens) > 1:
                raise file.error("expected an empty line before a new sentence", number, line)
            elif tokens:
                tokens[-1].append(fields)


def _fields(file: CorpusFile, number: int, line: str, columns: list[str]) -> _Fields:
    text = line.strip()
    values = [value.strip() for value in (text.split("\t") if "\t" in text else text.split())]
    fields = dict(zip(columns, values, strict=False))
    is_numbered = _ID.fullmatch(fields.get("ID", "1"))
    if columns is _COLUMNS and not (is_numbered and "FORM" in fields):
        raise file.error("expected a word's number, a tab and the word, as in CoNLL-U", number, line)
    if columns is not _COLUMNS and not (is_numbered and len(values) == len(columns)):
        raise file.error(f"expected the columns {' '.join(columns)}, with tabs between them", number, line)
    return fields


def _item(file: CorpusFile, line: int, section: str, tokens: list[list[_Fields]]) -> Item:
    sentence = " ".join(word for token in tokens for word in token[0]["FORM"].split())
    tagged = tuple(map(_tagged, tokens)) if file.options.use_tags else ()
    return Item(line, sentence, section, tokens=tagged if any(isinstance(each, Token) for each in tagged) else ())


def _tagged(token: list[_Fields]) -> str | Token:
    """A token with its one analysis, in which a multiword token's words are joined."""
    first, *others = map(_tags, token[1:] or token)
    form = token[0]["FORM"]
    return Token(form, [first._replace(joined=tuple(others))]) if first.tags else form


def _tags(word: _Fields) -> Tags:
    tags = [word.get("UPOS", ""), word.get("XPOS", ""), *word.get("FEATS", "").split("|")]
    lemma = word.get("LEMMA", "_")
    return Tags("" if lemma == "_" else lemma, tuple(tag for tag in tags if tag not in ("", "_")), word["FORM"])
